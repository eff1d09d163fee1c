/* The status queries, and the functions whose capabilities modelDescription.xml does not declare. */
#include "fmi_instance.h"

/* fmi2Discard is FMI's word for a status that is not available. */
FMI_COLD static fmi2Status fmi_query(FmiInstance *self, const char *call, const void *value, int available) {
    if (!fmi_allows(self, call, FMI_STEPPING | FMI_TERMINATED | FMI_FAILED, value != NULL)) {
        return fmi2Error;
    }
    return available ? fmi2OK : fmi2Discard;
}

FMI_COLD FMI2_FUNCTION(fmi2GetStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Status *value) {
    (void)kind;
    return fmi_query(c, "fmi2GetStatus", value, 0);
}

FMI_COLD FMI2_FUNCTION(fmi2GetRealStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Real *value) {
    fmi2Status status = fmi_query(c, "fmi2GetRealStatus", value, kind == fmi2LastSuccessfulTime);
    if (status == fmi2OK) {
        *value = ((FmiInstance *)c)->state.time;
    }
    return status;
}

FMI_COLD FMI2_FUNCTION(fmi2GetIntegerStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Integer *value) {
    (void)kind;
    return fmi_query(c, "fmi2GetIntegerStatus", value, 0);
}

FMI_COLD FMI2_FUNCTION(fmi2GetBooleanStatus)(fmi2Component c, fmi2StatusKind kind, fmi2Boolean *value) {
    fmi2Status status = fmi_query(c, "fmi2GetBooleanStatus", value, kind == fmi2Terminated);
    if (status == fmi2OK) {
        *value = 0;
    }
    return status;
}

FMI_COLD FMI2_FUNCTION(fmi2GetStringStatus)(fmi2Component c, fmi2StatusKind kind, fmi2String *value) {
    (void)kind;
    return fmi_query(c, "fmi2GetStringStatus", value, 0);
}

/* A request for no variable at all asks nothing of the capability, and some masters make it. */
FMI_COLD static fmi2Status fmi_unsupported(FmiInstance *self, const char *call, size_t n) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, 1)) {
        return fmi2Error;
    }
    return n == 0 ? fmi2OK : fmi_fail(self, call, "not supported, as modelDescription.xml says");
}

FMI_COLD FMI2_FUNCTION(fmi2CancelStep)(fmi2Component c) {
    return fmi_unsupported(c, "fmi2CancelStep", 1);
}

FMI_COLD FMI2_FUNCTION(fmi2GetDirectionalDerivative)(fmi2Component c, const fmi2ValueReference unknowns[],
                                                     size_t nUnknowns, const fmi2ValueReference knowns[],
                                                     size_t nKnowns, const fmi2Real seed[], fmi2Real derivatives[]) {
    (void)unknowns, (void)knowns, (void)nKnowns, (void)seed, (void)derivatives;
    return fmi_unsupported(c, "fmi2GetDirectionalDerivative", nUnknowns);
}

FMI_COLD FMI2_FUNCTION(fmi2SetRealInputDerivatives)(fmi2Component c, const fmi2ValueReference ports[], size_t n,
                                                    const fmi2Integer orders[], const fmi2Real values[]) {
    (void)ports, (void)orders, (void)values;
    return fmi_unsupported(c, "fmi2SetRealInputDerivatives", n);
}

FMI_COLD FMI2_FUNCTION(fmi2GetRealOutputDerivatives)(fmi2Component c, const fmi2ValueReference ports[], size_t n,
                                                     const fmi2Integer orders[], fmi2Real values[]) {
    (void)ports, (void)orders, (void)values;
    return fmi_unsupported(c, "fmi2GetRealOutputDerivatives", n);
}
