/* The C interface of FMI 2.0, for an FMU whose sources come without it. The functions' names never get a prefix. */
#ifndef fmi2Functions_h
#define fmi2Functions_h
#define fmi2FunctionTypes_h
#define fmi2TypesPlatform_h

#include <stddef.h>
#include <stdlib.h>

#define fmi2Version "2.0"
#define fmi2TypesPlatform "default"
#define fmi2True 1
#define fmi2False 0
#define fmi2FullName(name) name

#ifndef FMI2_Export
#ifdef _WIN32
#define FMI2_Export __declspec(dllexport)
#else
#define FMI2_Export __attribute__((visibility("default")))
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef void *fmi2Component, *fmi2ComponentEnvironment, *fmi2FMUstate;
typedef unsigned int fmi2ValueReference;
typedef double fmi2Real;
typedef int fmi2Integer, fmi2Boolean;
typedef char fmi2Char, fmi2Byte;
typedef const char *fmi2String;

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum { fmi2DoStepStatus, fmi2PendingStatus, fmi2LastSuccessfulTime, fmi2Terminated } fmi2StatusKind;

typedef void (*fmi2CallbackLogger)(void *, fmi2String, fmi2Status, fmi2String, fmi2String, ...);
typedef void *(*fmi2CallbackAllocateMemory)(size_t, size_t);
typedef void (*fmi2CallbackFreeMemory)(void *);
typedef void (*fmi2StepFinished)(void *, fmi2Status);

typedef struct {
    fmi2CallbackLogger logger;
    fmi2CallbackAllocateMemory allocateMemory;
    fmi2CallbackFreeMemory freeMemory;
    fmi2StepFinished stepFinished;
    void *componentEnvironment;
} fmi2CallbackFunctions;

typedef struct {
    int newDiscreteStatesNeeded, terminateSimulation, nominalsOfContinuousStatesChanged;
    int valuesOfContinuousStatesChanged, nextEventTimeDefined;
    double nextEventTime;
} fmi2EventInfo;

/* Each function has a type of its own. Most take the instance first, and return a status. */
#define GHJB_FUNCTION(result, name, ...) \
    typedef result fmi2##name##TYPE(__VA_ARGS__); \
    FMI2_Export fmi2##name##TYPE fmi2##name
#define GHJB_MODE(name) GHJB_FUNCTION(fmi2Status, name, void *)
#define GHJB_CALL(name, ...) GHJB_FUNCTION(fmi2Status, name, void *, __VA_ARGS__)
#define GHJB_REFERENCES const fmi2ValueReference *, size_t
#define GHJB_ACCESS(type) \
    GHJB_CALL(Get##type, GHJB_REFERENCES, fmi2##type *); \
    GHJB_CALL(Set##type, GHJB_REFERENCES, const fmi2##type *); \
    GHJB_CALL(Get##type##Status, fmi2StatusKind, fmi2##type *)

GHJB_FUNCTION(fmi2String, GetTypesPlatform, void);
GHJB_FUNCTION(fmi2String, GetVersion, void);
GHJB_FUNCTION(void *, Instantiate, fmi2String, fmi2Type, fmi2String, fmi2String, const fmi2CallbackFunctions *, int, int);
GHJB_FUNCTION(void, FreeInstance, void *);
GHJB_CALL(SetDebugLogging, int, size_t, const fmi2String *);
GHJB_CALL(SetupExperiment, int, double, double, int, double);
GHJB_MODE(EnterInitializationMode);
GHJB_MODE(ExitInitializationMode);
GHJB_MODE(Terminate);
GHJB_MODE(Reset);
GHJB_ACCESS(Real);
GHJB_ACCESS(Integer);
GHJB_ACCESS(Boolean);
GHJB_ACCESS(String);
GHJB_CALL(GetFMUstate, void **);
GHJB_CALL(SetFMUstate, void *);
GHJB_CALL(FreeFMUstate, void **);
GHJB_CALL(SerializedFMUstateSize, void *, size_t *);
GHJB_CALL(SerializeFMUstate, void *, char *, size_t);
GHJB_CALL(DeSerializeFMUstate, const char *, size_t, void **);
GHJB_CALL(GetDirectionalDerivative, GHJB_REFERENCES, GHJB_REFERENCES, const double *, double *);

/* Co-simulation */
GHJB_CALL(DoStep, double, double, int);
GHJB_MODE(CancelStep);
GHJB_CALL(GetStatus, fmi2StatusKind, fmi2Status *);
GHJB_CALL(SetRealInputDerivatives, GHJB_REFERENCES, const int *, const double *);
GHJB_CALL(GetRealOutputDerivatives, GHJB_REFERENCES, const int *, double *);

/* Model exchange, which the same sources often serve too */
GHJB_MODE(EnterEventMode);
GHJB_MODE(EnterContinuousTimeMode);
GHJB_CALL(NewDiscreteStates, fmi2EventInfo *);
GHJB_CALL(CompletedIntegratorStep, int, int *, int *);
GHJB_CALL(SetTime, double);
GHJB_CALL(SetContinuousStates, const double *, size_t);
GHJB_CALL(GetContinuousStates, double *, size_t);
GHJB_CALL(GetNominalsOfContinuousStates, double *, size_t);
GHJB_CALL(GetDerivatives, double *, size_t);
GHJB_CALL(GetEventIndicators, double *, size_t);

#ifdef __cplusplus
}
#endif
#endif
