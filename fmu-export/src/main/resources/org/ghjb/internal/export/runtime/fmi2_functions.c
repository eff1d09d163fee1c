/* The functions of FMI 2.0. */
#include "fmi2.h"

#define FMI_STEM "fmi2"
/* Hosts treat a line of the log as a printf format, or do not. So it is passed with no arguments, and % is doubled. */
#define FMI_ESCAPED "#%"

#include "fmi_life_cycle.c"
#include "fmi_snapshots.c"
#include "fmi2_variables.c"

typedef void (*FmiLogger)(fmi2ComponentEnvironment, fmi2String, fmi2Status, fmi2String, fmi2String, ...);

static void fmi_call_logger(const FmiHost *host, const char *name, int status, const char *category, const char *line) {
    ((FmiLogger)host->logger)(host->environment, name, (fmi2Status)status, category, line);
}

const char *FMI2_NAME(fmi2GetTypesPlatform)(void) {
    return "default";
}

const char *FMI2_NAME(fmi2GetVersion)(void) {
    return "2.0";
}

fmi2Component FMI2_NAME(fmi2Instantiate)(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                                         const fmi2CallbackFunctions *callbacks, fmi2Boolean visible,
                                         fmi2Boolean loggingOn) {
    (void)resources, (void)visible;
    if (callbacks == NULL) {
        return NULL;
    }
    const FmiHost host = {(void (*)(void))callbacks->logger, callbacks->componentEnvironment};
    return fmi_instantiate(&host, name, type == fmi2CoSimulation, guid, loggingOn);
}

void FMI2_NAME(fmi2FreeInstance)(fmi2Component c) {
    free(c);
}

FMI2_FUNCTION(fmi2SetDebugLogging)(fmi2Component c, fmi2Boolean loggingOn, size_t n, const fmi2String categories[]) {
    return fmi_set_logging(c, __func__, loggingOn, n, categories);
}

FMI2_FUNCTION(fmi2SetupExperiment)(fmi2Component c, fmi2Boolean hasTolerance, fmi2Real tolerance, fmi2Real start,
                                   fmi2Boolean hasStop, fmi2Real stop) {
    (void)hasTolerance, (void)tolerance;
    return fmi_set_times(c, __func__, start, hasStop, stop);
}

FMI2_FUNCTION(fmi2EnterInitializationMode)(fmi2Component c) {
    return fmi_change_mode(c, __func__, FMI_INSTANTIATED, FMI_INITIALIZING);
}

FMI2_FUNCTION(fmi2ExitInitializationMode)(fmi2Component c) {
    return fmi_exit_initialization(c, __func__);
}

FMI2_FUNCTION(fmi2DoStep)(fmi2Component c, fmi2Real time, fmi2Real size, fmi2Boolean noEarlierRollback) {
    (void)noEarlierRollback;
    return fmi_step(c, __func__, time, size);
}

FMI2_FUNCTION(fmi2Terminate)(fmi2Component c) {
    return fmi_change_mode(c, __func__, FMI_STEPPING, FMI_TERMINATED);
}

FMI2_FUNCTION(fmi2Reset)(fmi2Component c) {
    return fmi_reset(c, __func__);
}

FMI2_FUNCTION(fmi2GetFMUstate)(fmi2Component c, fmi2FMUstate *snapshot) {
    return fmi_get_state(c, __func__, snapshot);
}

FMI2_FUNCTION(fmi2SetFMUstate)(fmi2Component c, fmi2FMUstate snapshot) {
    return fmi_set_state(c, __func__, snapshot);
}

FMI2_FUNCTION(fmi2FreeFMUstate)(fmi2Component c, fmi2FMUstate *snapshot) {
    return fmi_free_state(c, __func__, snapshot);
}

FMI2_FUNCTION(fmi2SerializedFMUstateSize)(fmi2Component c, fmi2FMUstate snapshot, size_t *size) {
    return fmi_serialized_size(c, __func__, snapshot, size);
}

FMI2_FUNCTION(fmi2SerializeFMUstate)(fmi2Component c, fmi2FMUstate snapshot, fmi2Byte bytes[], size_t size) {
    return fmi_serialize(c, __func__, snapshot, (unsigned char *)bytes, size);
}

FMI2_FUNCTION(fmi2DeSerializeFMUstate)(fmi2Component c, const fmi2Byte bytes[], size_t size, fmi2FMUstate *snapshot) {
    return fmi_deserialize(c, __func__, (const unsigned char *)bytes, size, snapshot);
}

/* fmi2Discard is FMI's word for a status that is not available. */
FMI_COLD static fmi2Status fmi_query(FmiInstance *self, const char *call, const void *value, int available) {
    if (!fmi_allows(self, call, FMI_STEPPING | FMI_TERMINATED | FMI_FAILED, value != NULL)) {
        return fmi2Error;
    }
    return available ? fmi2OK : fmi2Discard;
}

FMI2_FUNCTION(fmi2GetStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Status *value) {
    (void)kind;
    return fmi_query(c, "fmi2GetStatus", value, 0);
}

FMI2_FUNCTION(fmi2GetRealStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Real *value) {
    fmi2Status status = fmi_query(c, "fmi2GetRealStatus", value, kind == fmi2LastSuccessfulTime);
    if (status == fmi2OK) {
        *value = ((FmiInstance *)c)->state.time;
    }
    return status;
}

FMI2_FUNCTION(fmi2GetIntegerStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Integer *value) {
    (void)kind;
    return fmi_query(c, "fmi2GetIntegerStatus", value, 0);
}

FMI2_FUNCTION(fmi2GetBooleanStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Boolean *value) {
    fmi2Status status = fmi_query(c, "fmi2GetBooleanStatus", value, kind == fmi2Terminated);
    if (status == fmi2OK) {
        *value = 0;
    }
    return status;
}

FMI2_FUNCTION(fmi2GetStringStatus)(fmi2Component c, fmi2StatusKind kind, fmi2String *value) {
    (void)kind;
    return fmi_query(c, "fmi2GetStringStatus", value, 0);
}

FMI2_FUNCTION(fmi2CancelStep)(fmi2Component c) {
    return fmi_unsupported(c, "fmi2CancelStep", 1);
}

FMI2_FUNCTION(fmi2GetDirectionalDerivative)(fmi2Component c, const fmi2ValueReference unknowns[],
                                            size_t nUnknowns, const fmi2ValueReference knowns[],
                                            size_t nKnowns, const fmi2Real seed[], fmi2Real derivatives[]) {
    (void)unknowns, (void)knowns, (void)nKnowns, (void)seed, (void)derivatives;
    return fmi_unsupported(c, "fmi2GetDirectionalDerivative", nUnknowns);
}

FMI2_FUNCTION(fmi2SetRealInputDerivatives)(fmi2Component c, const fmi2ValueReference ports[], size_t n,
                                           const fmi2Integer orders[], const fmi2Real values[]) {
    (void)ports, (void)orders, (void)values;
    return fmi_unsupported(c, "fmi2SetRealInputDerivatives", n);
}

FMI2_FUNCTION(fmi2GetRealOutputDerivatives)(fmi2Component c, const fmi2ValueReference ports[], size_t n,
                                            const fmi2Integer orders[], fmi2Real values[]) {
    (void)ports, (void)orders, (void)values;
    return fmi_unsupported(c, "fmi2GetRealOutputDerivatives", n);
}

#include "fmi2_plain_names.h"
