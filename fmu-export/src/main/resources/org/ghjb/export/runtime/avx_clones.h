/* Has GCC compile the model's functions twice, so that the loader can choose the AVX form on a processor that has it.
 * That form takes a quarter fewer instructions, and rounds the same. Include it after <math.h>. */
#if defined(GHJB_AVX_CLONES) && defined(__GLIBC__) && defined(__x86_64__) && defined(__GNUC__) && __GNUC__ >= 8 &&     \
    !defined(__clang__)
#define MODEL_STATIC __attribute__((target_clones("avx", "default"))) static
#endif
