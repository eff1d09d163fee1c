/* Reading and writing one number. A port is an index into the block's values and into FMI_VARIABLES. */
#include "fmi_instance.h"

FMI_COLD static int fmi_refuse_variable(FmiInstance *self, const char *call, unsigned port, int type) {
    if (port >= N_PORTS) {
        fmi_fail(self, call, "no variable has the value reference %u", port);
    } else if (FMI_VARIABLES[port].type != type) {
        fmi_fail(self, call, "%s is of another type", FMI_VARIABLES[port].name);
    } else if (FMI_VARIABLES[port].role == FMI_OUTPUT && self->state.mode != FMI_INSTANTIATED) {
        fmi_fail(self, call, "%s is an output, which cannot be set", FMI_VARIABLES[port].name);
    } else {
        fmi_fail(self, call, "not allowed for %s %s", FMI_VARIABLES[port].name, fmi_describe_mode(self->state.mode));
    }
    return 0;
}

/* Whether the variable may be read now. Between steps an output stays as the last step left it, whatever was set. */
static inline int fmi_readable(FmiInstance *self, const char *call, unsigned port, int type) {
    if (port >= N_PORTS || FMI_VARIABLES[port].type != type) {
        return fmi_refuse_variable(self, call, port, type);
    }
    if ((self->state.mode & FMI_STARTING) && FMI_VARIABLES[port].role == FMI_OUTPUT) {
        if (self->state.mode == FMI_INSTANTIATED) {
            return fmi_refuse_variable(self, call, port, type);
        }
        fmi_initialize(&self->state);
    }
    return 1;
}

/* Sets the variable, and returns whether that was allowed. Many masters set every variable at every step, so only a
 * parameter that really changes calls for block_configure. */
static inline int fmi_write(FmiInstance *self, const char *call, unsigned port, int type, double value) {
    FmiState *state = &self->state;
    int role;
    if (port >= N_PORTS || FMI_VARIABLES[port].type != type) {
        return fmi_refuse_variable(self, call, port, type);
    }
    role = FMI_VARIABLES[port].role;
    if (role == FMI_OUTPUT || (role == FMI_FIXED_PARAMETER && state->mode == FMI_STEPPING)) {
        return fmi_refuse_variable(self, call, port, type);
    }
    if (role == FMI_INPUT && port < N_INPUT_PORTS && !state->given[port]) {
        state->given[port] = 1;
        state->uninitialized = 1;
    }
    if (memcmp(&state->block.values[port], &value, sizeof value) != 0) {
        state->block.values[port] = value;
        state->unconfigured |= role != FMI_INPUT;
        state->uninitialized = 1;
    }
    return 1;
}
