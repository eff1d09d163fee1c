/* The functions of FMI 3.0 for co-simulation.
 *
 * With FMI3_FUNCTION_PREFIX defined as plant_, they are plant_fmi3DoStep and so on. With FMI3_OVERRIDE_FUNCTION_PREFIX
 * defined they have their plain names, for a shared library. */
#include "fmi3.h"

#ifdef FMI3_OVERRIDE_FUNCTION_PREFIX
#define FMI3_NAME(name) name
#else
#define FMI3_JOIN(prefix, name) prefix##name
#define FMI3_EXPAND(prefix, name) FMI3_JOIN(prefix, name)
#define FMI3_NAME(name) FMI3_EXPAND(FMI3_FUNCTION_PREFIX, name)
#endif

#ifndef FMI3_Export
#if defined(FMI_OWN_PREFIX)
#define FMI3_Export
#elif defined(_WIN32) || defined(__CYGWIN__)
#define FMI3_Export __declspec(dllexport)
#elif defined(__GNUC__)
#define FMI3_Export __attribute__((visibility("default")))
#else
#define FMI3_Export
#endif
#endif

/* The head of the definition of a function that returns a status. */
#define FMI3_FUNCTION(name) FMI3_Export fmi3Status FMI3_NAME(name)

#define FMI_STEM "fmi3"
#define FMI_ESCAPED "#"

#include "fmi_life_cycle.c"
#include "fmi_snapshots.c"
#include "fmi3_variables.c"
#include "fmi3_unsupported.c"

static void fmi_call_logger(const FmiHost *host, const char *name, int status, const char *category, const char *line) {
    (void)name;
    ((fmi3LogMessageCallback)host->logger)(host->environment, (fmi3Status)status, category, line);
}

FMI3_Export const char *FMI3_NAME(fmi3GetVersion)(void) {
    return "3.0";
}

FMI3_Export fmi3Instance FMI3_NAME(fmi3InstantiateCoSimulation)(
    fmi3String name, fmi3String token, fmi3String resources, bool visible, bool loggingOn, bool eventModeUsed,
    bool earlyReturnAllowed, const fmi3ValueReference intermediates[], size_t nIntermediates,
    fmi3InstanceEnvironment environment, fmi3LogMessageCallback logger, fmi3IntermediateUpdateCallback update) {
    const FmiHost host = {(void (*)(void))logger, environment};
    (void)resources, (void)visible, (void)earlyReturnAllowed, (void)intermediates, (void)nIntermediates, (void)update;
    if (eventModeUsed) {
        fmi_send(&host, "", LOG_STATUS_ERROR, "fmi3Instantiate: this FMU has no event mode");
        return NULL;
    }
    return fmi_instantiate(&host, name, 1, token, loggingOn);
}

FMI3_Export void FMI3_NAME(fmi3FreeInstance)(fmi3Instance c) {
    free(c);
}

FMI3_FUNCTION(fmi3SetDebugLogging)(fmi3Instance c, bool loggingOn, size_t n, const fmi3String categories[]) {
    return fmi_set_logging(c, __func__, loggingOn, n, categories);
}

FMI3_FUNCTION(fmi3EnterInitializationMode)(fmi3Instance c, bool hasTolerance, double tolerance, double start,
                                           bool hasStop, double stop) {
    (void)hasTolerance, (void)tolerance;
    if (fmi_set_times(c, __func__, start, hasStop, stop) != FMI_OK) {
        return fmi3Error;
    }
    return fmi_change_mode(c, __func__, FMI_INSTANTIATED, FMI_INITIALIZING);
}

FMI3_FUNCTION(fmi3ExitInitializationMode)(fmi3Instance c) {
    return fmi_exit_initialization(c, __func__);
}

FMI3_FUNCTION(fmi3DoStep)(fmi3Instance c, double time, double size, bool noEarlierRollback, bool *eventHandlingNeeded,
                          bool *terminateSimulation, bool *earlyReturn, double *lastSuccessfulTime) {
    const int status = fmi_step(c, __func__, time, size);
    bool *const flags[] = {eventHandlingNeeded, terminateSimulation, earlyReturn};
    (void)noEarlierRollback;
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        if (flags[i] != NULL) {
            *flags[i] = false;
        }
    }
    if (c != NULL && lastSuccessfulTime != NULL) {
        *lastSuccessfulTime = ((FmiInstance *)c)->state.time;
    }
    return status;
}

FMI3_FUNCTION(fmi3Terminate)(fmi3Instance c) {
    return fmi_change_mode(c, __func__, FMI_STEPPING, FMI_TERMINATED);
}

FMI3_FUNCTION(fmi3Reset)(fmi3Instance c) {
    return fmi_reset(c, __func__);
}

FMI3_FUNCTION(fmi3GetFMUState)(fmi3Instance c, fmi3FMUState *snapshot) {
    return fmi_get_state(c, __func__, snapshot);
}

FMI3_FUNCTION(fmi3SetFMUState)(fmi3Instance c, fmi3FMUState snapshot) {
    return fmi_set_state(c, __func__, snapshot);
}

FMI3_FUNCTION(fmi3FreeFMUState)(fmi3Instance c, fmi3FMUState *snapshot) {
    return fmi_free_state(c, __func__, snapshot);
}

FMI3_FUNCTION(fmi3SerializedFMUStateSize)(fmi3Instance c, fmi3FMUState snapshot, size_t *size) {
    return fmi_serialized_size(c, __func__, snapshot, size);
}

FMI3_FUNCTION(fmi3SerializeFMUState)(fmi3Instance c, fmi3FMUState snapshot, uint8_t bytes[], size_t size) {
    return fmi_serialize(c, __func__, snapshot, bytes, size);
}

FMI3_FUNCTION(fmi3DeserializeFMUState)(fmi3Instance c, const uint8_t bytes[], size_t size, fmi3FMUState *snapshot) {
    return fmi_deserialize(c, __func__, bytes, size, snapshot);
}
