/* A block's functions as the native methods of org.ghjb.internal.cosim.compiled.BlockCalls, with no FMI layer round them. The
 * caller owns the memory, and passes its address as a number. No FMU holds this file. */
#include <stdint.h>

/* The little of JNI that is needed, since a Java runtime may come without its headers. */
#define JNI_METHOD(name, ...) static int32_t name(void *environment, void *self, __VA_ARGS__)
#define REGISTER_NATIVES 215 /* its place in JNI's table of functions */

typedef void (*AnyFunction)(void);

typedef struct {
    const char *name, *signature;
    AnyFunction function;
} NativeMethod;

typedef int32_t (*RegisterNatives)(void *environment, void *type, const NativeMethod *methods, int32_t count);

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED
#endif

#define AT(address) ((void)environment, (void)self, (void *)(intptr_t)(address))

JNI_METHOD(call_reset, int64_t block) {
    block_reset(AT(block));
    return 0;
}

JNI_METHOD(call_configure, int64_t block) {
    return block_configure(AT(block));
}

JNI_METHOD(call_initialize, int64_t block) {
    return block_initialize(AT(block));
}

JNI_METHOD(call_step, int64_t block, double time, double size) {
    return block_step(AT(block), time, size);
}

JNI_METHOD(call_trace, int64_t block, double size, int32_t steps, int64_t path) {
#ifdef HAS_TRACE
    return block_trace(AT(block), size, steps, AT(path));
#else
    (void)AT(block), (void)size, (void)steps, (void)path;
    return 0;
#endif
}

/* Binds the methods to this class. Returns the size of a block in bytes, or 0 if that fails. */
EXPORTED int32_t ghjb_bind(AnyFunction **environment, void *type) {
    const NativeMethod methods[] = {
        {"reset", "(J)I", (AnyFunction)call_reset},
        {"configure", "(J)I", (AnyFunction)call_configure},
        {"initialize", "(J)I", (AnyFunction)call_initialize},
        {"step", "(JDD)I", (AnyFunction)call_step},
        {"trace", "(JDIJ)I", (AnyFunction)call_trace},
    };
    const RegisterNatives bind = (RegisterNatives)(*environment)[REGISTER_NATIVES];
    return bind(environment, type, methods, sizeof methods / sizeof *methods) == 0 ? (int32_t)sizeof(Block) : 0;
}
