/* With no prefix chosen by a flag, the functions have the model's own, and their plain names as well. So one source
 * is a part of a program with several FMUs, and a shared library that any importer loads. The plain names are weak, or
 * only entries in a DLL's table, so those of two FMUs do not clash. */
#ifdef FMI_OWN_PREFIX

#if defined(_MSC_VER) && defined(_M_IX86)
#define FMI2_PLAIN(name) __pragma(comment(linker, "/EXPORT:" #name "=_" FMI_OWN_PREFIX #name))
#elif defined(_MSC_VER)
#define FMI2_PLAIN(name) __pragma(comment(linker, "/EXPORT:" #name "=" FMI_OWN_PREFIX #name))
#elif defined(__GNUC__) && (defined(_WIN32) || defined(__CYGWIN__))
#define FMI2_PLAIN(name) __asm__(".section .drectve\n.ascii \" -export:" #name "=" FMI_OWN_PREFIX #name "\"\n.text");
#elif defined(__APPLE__)
/* An alias cannot be weak here, so the plain name is a jump. */
#ifdef __aarch64__
#define FMI2_JUMP "b"
#else
#define FMI2_JUMP "jmp"
#endif
#define FMI2_PLAIN(name)                                                                                               \
    __asm__(".text\n.p2align 2\n.globl _" #name "\n.weak_definition _" #name "\n_" #name ":\n" FMI2_JUMP               \
            " _" FMI_OWN_PREFIX #name);
#elif defined(__GNUC__) && defined(__ELF__)
#define FMI2_PLAIN(name)                                                                                               \
    extern __typeof__(FMI2_NAME(name)) name __attribute__((weak, alias(FMI_OWN_PREFIX #name), visibility("default")));
#else
#define FMI2_PLAIN(name)
#endif

FMI2_PLAIN(fmi2GetTypesPlatform)
FMI2_PLAIN(fmi2GetVersion)
FMI2_PLAIN(fmi2Instantiate)
FMI2_PLAIN(fmi2FreeInstance)
FMI2_PLAIN(fmi2SetDebugLogging)
FMI2_PLAIN(fmi2SetupExperiment)
FMI2_PLAIN(fmi2EnterInitializationMode)
FMI2_PLAIN(fmi2ExitInitializationMode)
FMI2_PLAIN(fmi2DoStep)
FMI2_PLAIN(fmi2Terminate)
FMI2_PLAIN(fmi2Reset)
FMI2_PLAIN(fmi2GetReal)
FMI2_PLAIN(fmi2GetInteger)
FMI2_PLAIN(fmi2GetBoolean)
FMI2_PLAIN(fmi2GetString)
FMI2_PLAIN(fmi2SetReal)
FMI2_PLAIN(fmi2SetInteger)
FMI2_PLAIN(fmi2SetBoolean)
FMI2_PLAIN(fmi2SetString)
FMI2_PLAIN(fmi2GetFMUstate)
FMI2_PLAIN(fmi2SetFMUstate)
FMI2_PLAIN(fmi2FreeFMUstate)
FMI2_PLAIN(fmi2SerializedFMUstateSize)
FMI2_PLAIN(fmi2SerializeFMUstate)
FMI2_PLAIN(fmi2DeSerializeFMUstate)
FMI2_PLAIN(fmi2GetStatus)
FMI2_PLAIN(fmi2GetRealStatus)
FMI2_PLAIN(fmi2GetIntegerStatus)
FMI2_PLAIN(fmi2GetBooleanStatus)
FMI2_PLAIN(fmi2GetStringStatus)
FMI2_PLAIN(fmi2CancelStep)
FMI2_PLAIN(fmi2GetDirectionalDerivative)
FMI2_PLAIN(fmi2SetRealInputDerivatives)
FMI2_PLAIN(fmi2GetRealOutputDerivatives)

#endif
