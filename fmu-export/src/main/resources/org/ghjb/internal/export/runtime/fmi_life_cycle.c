/* FMI's life cycle: instantiate, initialize, step, terminate, reset. */
#include <math.h>
#include <stdlib.h>

#include "fmi_instance.h"

const char *FMI2_NAME(fmi2GetTypesPlatform)(void) {
    return "default";
}

const char *FMI2_NAME(fmi2GetVersion)(void) {
    return "2.0";
}

FMI_COLD static void fmi_start_over(FmiInstance *self) {
    memset(&self->state, 0, sizeof self->state);
    block_reset(&self->state.block);
    /* The start values are then the last valid parameters, whatever is set next. */
    block_configure(&self->state.block);
    self->state.stop = HUGE_VAL;
    self->state.mode = FMI_INSTANTIATED;
    self->state.uninitialized = 1;
    self->logged_notices = 0;
}

/* Warnings and errors are not debug output: only naming their category turns them off. */
FMI_COLD static void fmi_set_debug_logging(FmiInstance *self, fmi2Boolean on) {
    for (int i = 0; i < N_LOG_CATEGORIES; i++) {
        self->logging[i] = on != 0 || i == LOG_STATUS_WARNING || i == LOG_STATUS_ERROR;
    }
}

FMI_COLD fmi2Component FMI2_NAME(fmi2Instantiate)(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                                                  const fmi2CallbackFunctions *callbacks, fmi2Boolean visible,
                                                  fmi2Boolean loggingOn) {
    const char *fault = "fmi2Instantiate: out of memory";
    FmiInstance *self = NULL;
    (void)resources;
    (void)visible;
    if (callbacks == NULL) {
        return NULL;
    }
    if (name == NULL || name[0] == '\0') {
        fault = "fmi2Instantiate: the instance has no name";
    } else if (type != fmi2CoSimulation) {
        fault = "fmi2Instantiate: this FMU is for co-simulation only";
    } else if (guid == NULL || strcmp(guid, FMI_GUID) != 0) {
        fault = "fmi2Instantiate: the GUID is not " FMI_GUID ", so modelDescription.xml is not this binary's";
    } else {
        self = calloc(1, sizeof *self + strlen(name) + 1);
    }
    if (self == NULL) {
        fmi_send(callbacks, name != NULL ? name : "", LOG_STATUS_ERROR, fault);
        return NULL;
    }
    memcpy(self->name, name, strlen(name));
    self->callbacks = *callbacks;
    fmi_set_debug_logging(self, 0);
    /* Not the calls: some masters always instantiate with logging on, and a line costs more than a step. */
    self->logging[LOG_EVENTS] = loggingOn != 0;
    fmi_start_over(self);
    return self;
}

void FMI2_NAME(fmi2FreeInstance)(fmi2Component c) {
    free(c);
}

FMI_COLD FMI2_FUNCTION(fmi2SetDebugLogging)(fmi2Component c, fmi2Boolean loggingOn, size_t n,
                                            const fmi2String categories[]) {
    FmiInstance *self = c;
    if (!fmi_allows(self, "fmi2SetDebugLogging", FMI_ANY_MODE, n == 0 || categories)) {
        return fmi2Error;
    }
    if (n == 0) {
        fmi_set_debug_logging(self, loggingOn);
    }
    for (size_t i = 0; i < n; i++) {
        const char *name = categories[i] != NULL ? categories[i] : "";
        int category = 0;
        while (category < N_LOG_CATEGORIES && strcmp(name, LOG_CATEGORY_NAMES[category]) != 0) {
            category++;
        }
        if (category == N_LOG_CATEGORIES) {
            return fmi_fail(self, "fmi2SetDebugLogging", "there is no log category \"%s\"", name);
        }
        self->logging[category] = loggingOn != 0;
    }
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2SetupExperiment)(fmi2Component c, fmi2Boolean hasTolerance, fmi2Real tolerance,
                                            fmi2Real start, fmi2Boolean hasStop, fmi2Real stop) {
    FmiInstance *self = c;
    (void)hasTolerance;
    (void)tolerance;
    if (!fmi_allows(self, "fmi2SetupExperiment", FMI_INSTANTIATED, 1)) {
        return fmi2Error;
    }
    stop = hasStop != 0 ? stop : HUGE_VAL;
    if (!(isfinite(start) && start <= stop)) {
        return fmi_fail(self, "fmi2SetupExperiment", "cannot run from t = %g to t = %g", start, stop);
    }
    self->state.time = start;
    self->state.stop = stop;
    return fmi2OK;
}

FMI_COLD static fmi2Status fmi_change_mode(FmiInstance *self, const char *call, int from, int to) {
    if (!fmi_allows(self, call, from, 1)) {
        return fmi2Error;
    }
    self->state.mode = to;
    fmi_log(self, LOG_EVENTS, call, "done at t = %g", self->state.time);
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2EnterInitializationMode)(fmi2Component c) {
    return fmi_change_mode(c, "fmi2EnterInitializationMode", FMI_INSTANTIATED, FMI_INITIALIZING);
}

FMI_COLD FMI2_FUNCTION(fmi2ExitInitializationMode)(fmi2Component c) {
    FmiInstance *self = c;
    if (fmi_change_mode(self, "fmi2ExitInitializationMode", FMI_INITIALIZING, FMI_STEPPING) != fmi2OK) {
        return fmi2Error;
    }
    fmi_initialize(&self->state);
    return fmi_report(self, "fmi2ExitInitializationMode", self->state.start_notices,
                      NOTICE_INVALID_PARAMETER | NOTICE_STATE_NOT_FINITE);
}

FMI_COLD static fmi2Status fmi_refuse_step(FmiInstance *self, double time, double size, int follows_on) {
    if (!(size > 0 && isfinite(size))) {
        return fmi_fail(self, "fmi2DoStep", "the step size is %g; it must be positive and finite", size);
    }
    if (!follows_on) {
        return fmi_fail(self, "fmi2DoStep", "the step starts at t = %.12g, but the FMU is at t = %.12g", time,
                        self->state.time);
    }
    return fmi_fail(self, "fmi2DoStep", "the step ends at t = %.12g, after the stop time %.12g", time + size,
                    self->state.stop);
}

FMI2_FUNCTION(fmi2DoStep)(fmi2Component c, fmi2Real time, fmi2Real size, fmi2Boolean noEarlierRollback) {
    FmiInstance *self = c;
    FmiState *state;
    double slack;
    int follows_on;
    int notices = 0;
    (void)noEarlierRollback;
    if (!fmi_allows(self, "fmi2DoStep", FMI_STEPPING, 1)) {
        return fmi2Error;
    }
    state = &self->state;
    /* Room for a master that rounds its clock, to nanoseconds or to single precision. */
    slack = 0.01 * size + 2e-7 * fabs(state->time);
    follows_on = fabs(time - state->time) <= slack;
    if (!(size > 0 && isfinite(time + size) && follows_on && time + size <= state->stop + slack)) {
        return fmi_refuse_step(self, time, size, follows_on);
    }
    if (state->unconfigured) {
        state->unconfigured = 0;
        notices = block_configure(&state->block);
    }
    notices |= block_step(&state->block, time, size);
    state->time = time;
    if ((notices & ~self->logged_notices)
        && fmi_report(self, "fmi2DoStep", notices, NOTICE_STATE_NOT_FINITE | NOTICE_TOO_FAST) != fmi2OK) {
        return fmi2Error;
    }
    state->time = time + size;
    return fmi2OK;
}

FMI_COLD FMI2_FUNCTION(fmi2Terminate)(fmi2Component c) {
    return fmi_change_mode(c, "fmi2Terminate", FMI_STEPPING, FMI_TERMINATED);
}

FMI_COLD FMI2_FUNCTION(fmi2Reset)(fmi2Component c) {
    if (fmi_change_mode(c, "fmi2Reset", FMI_ANY_MODE, FMI_INSTANTIATED) != fmi2OK) {
        return fmi2Error;
    }
    fmi_start_over(c);
    return fmi2OK;
}
