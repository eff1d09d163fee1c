/* The types and functions of FMI 2.0 for co-simulation, declared from the standard (version 2.0.5).
 *
 * With FMI2_FUNCTION_PREFIX defined as plant_, the functions are plant_fmi2DoStep and so on. Without it, or with
 * FMI2_OVERRIDE_FUNCTION_PREFIX defined, they have their plain names and are exported from a shared library. */
#ifndef GHJB_FMI2_H
#define GHJB_FMI2_H

#include <stddef.h>

typedef void *fmi2Component;
typedef void *fmi2ComponentEnvironment;
typedef void *fmi2FMUstate;
typedef unsigned int fmi2ValueReference;
typedef double fmi2Real;
typedef int fmi2Integer;
typedef int fmi2Boolean; /* Any value but 0 is true. */
typedef const char *fmi2String;
typedef char fmi2Byte;

typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error, fmi2Fatal, fmi2Pending } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum { fmi2DoStepStatus, fmi2PendingStatus, fmi2LastSuccessfulTime, fmi2Terminated } fmi2StatusKind;

typedef struct {
    void (*logger)(fmi2ComponentEnvironment environment, fmi2String instance, fmi2Status status, fmi2String category,
                   fmi2String format, ...);
    void *(*allocateMemory)(size_t count, size_t size);
    void (*freeMemory)(void *memory);
    void (*stepFinished)(fmi2ComponentEnvironment environment, fmi2Status status);
    fmi2ComponentEnvironment componentEnvironment;
} fmi2CallbackFunctions;

#if defined(FMI2_FUNCTION_PREFIX) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX)
#define FMI2_JOIN(prefix, name) prefix##name
#define FMI2_EXPAND(prefix, name) FMI2_JOIN(prefix, name)
#define FMI2_NAME(name) FMI2_EXPAND(FMI2_FUNCTION_PREFIX, name)
#else
#define FMI2_NAME(name) name
#endif

#ifndef FMI2_Export
#if defined(FMI2_FUNCTION_PREFIX) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX)
#define FMI2_Export
#elif defined(_WIN32) || defined(__CYGWIN__)
#define FMI2_Export __declspec(dllexport)
#elif defined(__GNUC__)
#define FMI2_Export __attribute__((visibility("default")))
#else
#define FMI2_Export
#endif
#endif

/* The head of the declaration or definition of a function that returns a status. */
#define FMI2_FUNCTION(name) FMI2_Export fmi2Status FMI2_NAME(name)

/* Life cycle */
FMI2_Export const char *FMI2_NAME(fmi2GetTypesPlatform)(void);
FMI2_Export const char *FMI2_NAME(fmi2GetVersion)(void);
FMI2_Export fmi2Component FMI2_NAME(fmi2Instantiate)(fmi2String name, fmi2Type type, fmi2String guid,
                                                     fmi2String resources, const fmi2CallbackFunctions *callbacks,
                                                     fmi2Boolean visible, fmi2Boolean loggingOn);
FMI2_Export void FMI2_NAME(fmi2FreeInstance)(fmi2Component c);
FMI2_FUNCTION(fmi2SetDebugLogging)(fmi2Component c, fmi2Boolean loggingOn, size_t n, const fmi2String categories[]);
FMI2_FUNCTION(fmi2SetupExperiment)(fmi2Component c, fmi2Boolean hasTolerance, fmi2Real tolerance, fmi2Real start,
                                   fmi2Boolean hasStop, fmi2Real stop);
FMI2_FUNCTION(fmi2EnterInitializationMode)(fmi2Component c);
FMI2_FUNCTION(fmi2ExitInitializationMode)(fmi2Component c);
FMI2_FUNCTION(fmi2DoStep)(fmi2Component c, fmi2Real time, fmi2Real size, fmi2Boolean noEarlierRollback);
FMI2_FUNCTION(fmi2Terminate)(fmi2Component c);
FMI2_FUNCTION(fmi2Reset)(fmi2Component c);

/* Variables */
FMI2_FUNCTION(fmi2GetReal)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2Real values[]);
FMI2_FUNCTION(fmi2GetInteger)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2Integer values[]);
FMI2_FUNCTION(fmi2GetBoolean)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2Boolean values[]);
FMI2_FUNCTION(fmi2GetString)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2String values[]);
FMI2_FUNCTION(fmi2SetReal)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2Real values[]);
FMI2_FUNCTION(fmi2SetInteger)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2Integer values[]);
FMI2_FUNCTION(fmi2SetBoolean)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2Boolean values[]);
FMI2_FUNCTION(fmi2SetString)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2String values[]);

/* Snapshots */
FMI2_FUNCTION(fmi2GetFMUstate)(fmi2Component c, fmi2FMUstate *snapshot);
FMI2_FUNCTION(fmi2SetFMUstate)(fmi2Component c, fmi2FMUstate snapshot);
FMI2_FUNCTION(fmi2FreeFMUstate)(fmi2Component c, fmi2FMUstate *snapshot);
FMI2_FUNCTION(fmi2SerializedFMUstateSize)(fmi2Component c, fmi2FMUstate snapshot, size_t *size);
FMI2_FUNCTION(fmi2SerializeFMUstate)(fmi2Component c, fmi2FMUstate snapshot, fmi2Byte bytes[], size_t size);
FMI2_FUNCTION(fmi2DeSerializeFMUstate)(fmi2Component c, const fmi2Byte bytes[], size_t size, fmi2FMUstate *snapshot);

/* Status */
FMI2_FUNCTION(fmi2GetStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Status *value);
FMI2_FUNCTION(fmi2GetRealStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Real *value);
FMI2_FUNCTION(fmi2GetIntegerStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Integer *value);
FMI2_FUNCTION(fmi2GetBooleanStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Boolean *value);
FMI2_FUNCTION(fmi2GetStringStatus)(fmi2Component c, fmi2StatusKind kind, fmi2String *value);

/* Capabilities that these FMUs do not declare */
FMI2_FUNCTION(fmi2CancelStep)(fmi2Component c);
FMI2_FUNCTION(fmi2GetDirectionalDerivative)(fmi2Component c, const fmi2ValueReference unknowns[], size_t nUnknowns,
                                            const fmi2ValueReference knowns[], size_t nKnowns, const fmi2Real seed[],
                                            fmi2Real derivatives[]);
FMI2_FUNCTION(fmi2SetRealInputDerivatives)(fmi2Component c, const fmi2ValueReference ports[], size_t n,
                                           const fmi2Integer orders[], const fmi2Real values[]);
FMI2_FUNCTION(fmi2GetRealOutputDerivatives)(fmi2Component c, const fmi2ValueReference ports[], size_t n,
                                            const fmi2Integer orders[], fmi2Real values[]);

#endif
