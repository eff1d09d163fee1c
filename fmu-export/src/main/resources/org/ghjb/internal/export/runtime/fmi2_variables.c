/* The variables of FMI 2.0, where a value reference is a port. */
#include "fmi_variables.c"

/* Whether a call comes between steps, with nothing to log or to refuse so far. */
static inline int fmi_is_routine(const FmiInstance *self, const void *ports, const void *values) {
    return self != NULL && self->state.mode == FMI_STEPPING && !self->logging[LOG_CALLS] && ports && values;
}

SELDOM static fmi2Status fmi_get_reals(FmiInstance *self, const fmi2ValueReference ports[], size_t n, double values[]) {
    int ok = fmi_allows(self, "fmi2GetReal", FMI_ANY_MODE, n == 0 || (ports && values));
    for (size_t i = 0; ok && i < n; i++) {
        ok = fmi_readable(self, "fmi2GetReal", ports[i], FMI_REAL);
        if (ok) {
            values[i] = self->state.block.values[ports[i]];
        }
    }
    return ok ? fmi2OK : fmi2Error;
}

FMI2_FUNCTION(fmi2GetReal)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2Real values[]) {
    FmiInstance *self = c;
    if (!fmi_is_routine(self, ports, values)) {
        return fmi_get_reals(self, ports, n, values);
    }
    for (size_t i = 0; i < n; i++) {
        if (ports[i] >= N_PORTS || FMI_VARIABLES[ports[i]].type != FMI_REAL) {
            return fmi_get_reals(self, ports, n, values);
        }
        values[i] = self->state.block.values[ports[i]];
    }
    return fmi2OK;
}

static fmi2Status fmi_get_ints(FmiInstance *self, const char *call, int type, const fmi2ValueReference ports[],
                               size_t n, int values[]) {
    int ok = fmi_allows(self, call, FMI_ANY_MODE, n == 0 || (ports && values));
    for (size_t i = 0; ok && i < n; i++) {
        ok = fmi_readable(self, call, ports[i], type);
        if (ok) {
            values[i] = (int)self->state.block.values[ports[i]];
        }
    }
    return ok ? fmi2OK : fmi2Error;
}

FMI2_FUNCTION(fmi2GetInteger)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2Integer values[]) {
    return fmi_get_ints(c, "fmi2GetInteger", FMI_INTEGER, ports, n, values);
}

FMI2_FUNCTION(fmi2GetBoolean)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2Boolean values[]) {
    return fmi_get_ints(c, "fmi2GetBoolean", FMI_BOOLEAN, ports, n, values);
}

SELDOM static fmi2Status fmi_set_reals(FmiInstance *self, const fmi2ValueReference ports[], size_t n,
                                       const double values[]) {
    int ok = fmi_allows(self, "fmi2SetReal", FMI_RUNNING, n == 0 || (ports && values));
    for (size_t i = 0; ok && i < n; i++) {
        ok = fmi_write(self, "fmi2SetReal", ports[i], FMI_REAL, values[i]);
    }
    return ok ? fmi2OK : fmi2Error;
}

FMI2_FUNCTION(fmi2SetReal)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2Real values[]) {
    FmiInstance *self = c;
    if (!fmi_is_routine(self, ports, values)) {
        return fmi_set_reals(self, ports, n, values);
    }
    /* Between steps an input needs nothing but its value. The inputs are the first variables, and all are real. */
    for (size_t i = 0; i < n; i++) {
        if (ports[i] >= N_INPUT_PORTS) {
            return fmi_set_reals(self, ports, n, values);
        }
        self->state.block.values[ports[i]] = values[i];
    }
    return fmi2OK;
}

FMI_COLD static fmi2Status fmi_set_ints(FmiInstance *self, const char *call, int type, const fmi2ValueReference ports[],
                                        size_t n, const int values[]) {
    int ok = fmi_allows(self, call, FMI_RUNNING, n == 0 || (ports && values));
    for (size_t i = 0; ok && i < n; i++) {
        ok = fmi_write(self, call, ports[i], type, type == FMI_BOOLEAN ? values[i] != 0 : values[i]);
    }
    return ok ? fmi2OK : fmi2Error;
}

FMI2_FUNCTION(fmi2SetInteger)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2Integer values[]) {
    return fmi_set_ints(c, "fmi2SetInteger", FMI_INTEGER, ports, n, values);
}

FMI2_FUNCTION(fmi2SetBoolean)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2Boolean values[]) {
    return fmi_set_ints(c, "fmi2SetBoolean", FMI_BOOLEAN, ports, n, values);
}

/* There are no strings, but some masters ask for none of each type at every step. */
FMI_COLD static fmi2Status fmi_no_strings(FmiInstance *self, const char *call, int modes, size_t n) {
    if (!fmi_allows(self, call, modes, 1)) {
        return fmi2Error;
    }
    return n == 0 ? fmi2OK : fmi_fail(self, call, "this FMU has no String variable");
}

FMI2_FUNCTION(fmi2GetString)(fmi2Component c, const fmi2ValueReference ports[], size_t n, fmi2String values[]) {
    (void)ports;
    (void)values;
    return fmi_no_strings(c, "fmi2GetString", FMI_ANY_MODE, n);
}

FMI2_FUNCTION(fmi2SetString)(fmi2Component c, const fmi2ValueReference ports[], size_t n, const fmi2String values[]) {
    (void)ports;
    (void)values;
    return fmi_no_strings(c, "fmi2SetString", FMI_RUNNING, n);
}
