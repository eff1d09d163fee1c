/* The C interface of FMI 3.0, for an FMU whose sources come without it. The functions' names never get a prefix. */
#ifndef fmi3Functions_h
#define fmi3Functions_h
#define fmi3FunctionTypes_h
#define fmi3PlatformTypes_h

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define fmi3Version "3.0"
#define fmi3True true
#define fmi3False false
#define fmi3ClockActive true
#define fmi3ClockInactive false
#define fmi3FullName(name) name

#ifndef FMI3_Export
#ifdef _WIN32
#define FMI3_Export __declspec(dllexport)
#else
#define FMI3_Export __attribute__((visibility("default")))
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef void *fmi3Instance, *fmi3InstanceEnvironment, *fmi3FMUState;
typedef float fmi3Float32;
typedef double fmi3Float64;
typedef int8_t fmi3Int8;
typedef int16_t fmi3Int16;
typedef int32_t fmi3Int32;
typedef int64_t fmi3Int64;
typedef uint8_t fmi3UInt8, fmi3Byte;
typedef uint16_t fmi3UInt16;
typedef uint32_t fmi3UInt32, fmi3ValueReference;
typedef uint64_t fmi3UInt64;
typedef bool fmi3Boolean, fmi3Clock;
typedef char fmi3Char;
typedef const char *fmi3String;
typedef const uint8_t *fmi3Binary;

typedef enum { fmi3OK, fmi3Warning, fmi3Discard, fmi3Error, fmi3Fatal } fmi3Status;
typedef enum { fmi3Independent, fmi3Constant, fmi3Fixed, fmi3Tunable, fmi3Discrete, fmi3Dependent } fmi3DependencyKind;
typedef enum { fmi3IntervalNotYetKnown, fmi3IntervalUnchanged, fmi3IntervalChanged } fmi3IntervalQualifier;

typedef void (*fmi3LogMessageCallback)(void *, fmi3Status, fmi3String, fmi3String);
typedef void (*fmi3IntermediateUpdateCallback)(void *, double, bool, bool, bool, bool, bool *, double *);
typedef void (*fmi3ClockUpdateCallback)(void *);
typedef void (*fmi3LockPreemptionCallback)(void), (*fmi3UnlockPreemptionCallback)(void);

/* Each function has a type of its own. Most take the instance first, and return a status. */
#define GHJB_FUNCTION(result, name, ...) \
    typedef result fmi3##name##TYPE(__VA_ARGS__); \
    FMI3_Export fmi3##name##TYPE fmi3##name
#define GHJB_INSTANTIATE(kind, ...) \
    GHJB_FUNCTION(void *, Instantiate##kind, fmi3String, fmi3String, fmi3String, bool, bool, __VA_ARGS__)
#define GHJB_MODE(name) GHJB_FUNCTION(fmi3Status, name, void *)
#define GHJB_CALL(name, ...) GHJB_FUNCTION(fmi3Status, name, void *, __VA_ARGS__)
#define GHJB_REFERENCES const fmi3ValueReference *, size_t
#define GHJB_ACCESS(type) \
    GHJB_CALL(Get##type, GHJB_REFERENCES, fmi3##type *, size_t); \
    GHJB_CALL(Set##type, GHJB_REFERENCES, const fmi3##type *, size_t)

GHJB_FUNCTION(fmi3String, GetVersion, void);
GHJB_FUNCTION(void, FreeInstance, void *);
GHJB_CALL(SetDebugLogging, bool, size_t, const fmi3String *);
GHJB_CALL(EnterInitializationMode, bool, double, double, bool, double);
GHJB_MODE(ExitInitializationMode);
GHJB_MODE(EnterConfigurationMode);
GHJB_MODE(ExitConfigurationMode);
GHJB_MODE(EnterEventMode);
GHJB_MODE(EvaluateDiscreteStates);
GHJB_CALL(UpdateDiscreteStates, bool *, bool *, bool *, bool *, bool *, double *);
GHJB_MODE(Terminate);
GHJB_MODE(Reset);
GHJB_ACCESS(Float32);
GHJB_ACCESS(Float64);
GHJB_ACCESS(Int8);
GHJB_ACCESS(Int16);
GHJB_ACCESS(Int32);
GHJB_ACCESS(Int64);
GHJB_ACCESS(UInt8);
GHJB_ACCESS(UInt16);
GHJB_ACCESS(UInt32);
GHJB_ACCESS(UInt64);
GHJB_ACCESS(Boolean);
GHJB_ACCESS(String);
GHJB_CALL(GetBinary, GHJB_REFERENCES, size_t *, fmi3Binary *, size_t);
GHJB_CALL(SetBinary, GHJB_REFERENCES, const size_t *, const fmi3Binary *, size_t);
GHJB_CALL(GetFMUState, void **);
GHJB_CALL(SetFMUState, void *);
GHJB_CALL(FreeFMUState, void **);
GHJB_CALL(SerializedFMUStateSize, void *, size_t *);
GHJB_CALL(SerializeFMUState, void *, uint8_t *, size_t);
GHJB_CALL(DeserializeFMUState, const uint8_t *, size_t, void **);
GHJB_CALL(GetNumberOfVariableDependencies, uint32_t, size_t *);
GHJB_CALL(GetVariableDependencies, uint32_t, size_t *, uint32_t *, size_t *, fmi3DependencyKind *, size_t);
GHJB_CALL(GetDirectionalDerivative, GHJB_REFERENCES, GHJB_REFERENCES, const double *, size_t, double *, size_t);
GHJB_CALL(GetAdjointDerivative, GHJB_REFERENCES, GHJB_REFERENCES, const double *, size_t, double *, size_t);

/* Clocks */
GHJB_CALL(GetClock, GHJB_REFERENCES, bool *);
GHJB_CALL(SetClock, GHJB_REFERENCES, const bool *);
GHJB_CALL(GetIntervalDecimal, GHJB_REFERENCES, double *, fmi3IntervalQualifier *);
GHJB_CALL(SetIntervalDecimal, GHJB_REFERENCES, const double *);
GHJB_CALL(GetIntervalFraction, GHJB_REFERENCES, uint64_t *, uint64_t *, fmi3IntervalQualifier *);
GHJB_CALL(SetIntervalFraction, GHJB_REFERENCES, const uint64_t *, const uint64_t *);
GHJB_CALL(GetShiftDecimal, GHJB_REFERENCES, double *);
GHJB_CALL(SetShiftDecimal, GHJB_REFERENCES, const double *);
GHJB_CALL(GetShiftFraction, GHJB_REFERENCES, uint64_t *, uint64_t *);
GHJB_CALL(SetShiftFraction, GHJB_REFERENCES, const uint64_t *, const uint64_t *);

/* Co-simulation */
GHJB_INSTANTIATE(CoSimulation, bool, bool, GHJB_REFERENCES, void *, fmi3LogMessageCallback,
                 fmi3IntermediateUpdateCallback);
GHJB_MODE(EnterStepMode);
GHJB_CALL(DoStep, double, double, bool, bool *, bool *, bool *, double *);
GHJB_CALL(GetOutputDerivatives, GHJB_REFERENCES, const int32_t *, double *, size_t);

/* Model exchange and scheduled execution, which the same sources often serve too */
GHJB_INSTANTIATE(ModelExchange, void *, fmi3LogMessageCallback);
GHJB_MODE(EnterContinuousTimeMode);
GHJB_CALL(CompletedIntegratorStep, bool, bool *, bool *);
GHJB_CALL(SetTime, double);
GHJB_CALL(SetContinuousStates, const double *, size_t);
GHJB_CALL(GetContinuousStates, double *, size_t);
GHJB_CALL(GetContinuousStateDerivatives, double *, size_t);
GHJB_CALL(GetNominalsOfContinuousStates, double *, size_t);
GHJB_CALL(GetNumberOfContinuousStates, size_t *);
GHJB_CALL(GetEventIndicators, double *, size_t);
GHJB_CALL(GetNumberOfEventIndicators, size_t *);
GHJB_INSTANTIATE(ScheduledExecution, void *, fmi3LogMessageCallback, fmi3ClockUpdateCallback,
                 fmi3LockPreemptionCallback, fmi3UnlockPreemptionCallback);
GHJB_CALL(ActivateModelPartition, uint32_t, double);

#ifdef __cplusplus
}
#endif
#endif
