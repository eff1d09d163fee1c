/* FMI's life cycle: instantiate, initialize, step, terminate, reset. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "fmi_instance.h"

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
FMI_COLD static void fmi_set_debug_logging(FmiInstance *self, int on) {
    for (int i = 0; i < N_LOG_CATEGORIES; i++) {
        self->logging[i] = on != 0 || i == LOG_STATUS_WARNING || i == LOG_STATUS_ERROR;
    }
}

/* A new instance, or null after a line in the log. */
FMI_COLD static FmiInstance *fmi_instantiate(const FmiHost *host, const char *name, int is_co_simulation,
                                             const char *guid, int logging_on) {
    const char *fault = FMI_STEM "Instantiate: out of memory";
    FmiInstance *self = NULL;
    if (name == NULL || name[0] == '\0') {
        fault = FMI_STEM "Instantiate: the instance has no name";
    } else if (!is_co_simulation) {
        fault = FMI_STEM "Instantiate: this FMU is for co-simulation only";
    } else if (guid == NULL || strcmp(guid, FMI_GUID) != 0) {
        fault = FMI_STEM "Instantiate: the GUID is not " FMI_GUID ", so modelDescription.xml is not this binary's";
    } else {
        self = calloc(1, sizeof *self + strlen(name) + 1);
    }
    if (self == NULL) {
        fmi_send(host, name != NULL ? name : "", LOG_STATUS_ERROR, fault);
        return NULL;
    }
    memcpy(self->name, name, strlen(name));
    self->host = *host;
    fmi_set_debug_logging(self, 0);
    /* Not the calls: some masters always instantiate with logging on, and a line costs more than a step. */
    self->logging[LOG_EVENTS] = logging_on != 0;
    fmi_start_over(self);
    return self;
}

FMI_COLD static int fmi_set_logging(FmiInstance *self, const char *call, int logging_on, size_t n,
                                    const char *const categories[]) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, n == 0 || categories)) {
        return FMI_ERROR;
    }
    if (n == 0) {
        fmi_set_debug_logging(self, logging_on);
    }
    for (size_t i = 0; i < n; i++) {
        const char *name = categories[i] != NULL ? categories[i] : "";
        int category = 0;
        while (category < N_LOG_CATEGORIES && strcmp(name, LOG_CATEGORY_NAMES[category]) != 0) {
            category++;
        }
        if (category == N_LOG_CATEGORIES) {
            return fmi_fail(self, call, "there is no log category \"%s\"", name);
        }
        self->logging[category] = logging_on != 0;
    }
    return FMI_OK;
}

FMI_COLD static int fmi_set_times(FmiInstance *self, const char *call, double start, int has_stop, double stop) {
    if (!fmi_allows(self, call, FMI_INSTANTIATED, 1)) {
        return FMI_ERROR;
    }
    stop = has_stop != 0 ? stop : HUGE_VAL;
    if (!(isfinite(start) && start <= stop)) {
        return fmi_fail(self, call, "cannot run from t = %g to t = %g", start, stop);
    }
    self->state.time = start;
    self->state.stop = stop;
    self->state.uninitialized = 1;
    return FMI_OK;
}

FMI_COLD static int fmi_change_mode(FmiInstance *self, const char *call, int from, int to) {
    if (!fmi_allows(self, call, from, 1)) {
        return FMI_ERROR;
    }
    self->state.mode = to;
    fmi_log(self, LOG_EVENTS, call, "done at t = %g", self->state.time);
    return FMI_OK;
}

FMI_COLD static int fmi_exit_initialization(FmiInstance *self, const char *call) {
    if (fmi_change_mode(self, call, FMI_INITIALIZING, FMI_STEPPING) != FMI_OK) {
        return FMI_ERROR;
    }
    fmi_initialize(&self->state);
    return fmi_report(self, call, self->state.start_notices, NOTICE_INVALID_PARAMETER | NOTICE_STATE_NOT_FINITE);
}

FMI_COLD static int fmi_refuse_step(FmiInstance *self, const char *call, double time, double size, int follows_on) {
    if (!(size > 0 && isfinite(size))) {
        return fmi_fail(self, call, "the step size is %g; it must be positive and finite", size);
    }
    if (!follows_on) {
        return fmi_fail(self, call, "the step starts at t = %.15g, but the FMU is at t = %.15g", time,
                        self->state.time);
    }
    return fmi_fail(self, call, "the step ends at t = %.12g, after the stop time %.12g", time + size, self->state.stop);
}

/* How far a master's clock may be from the FMU's through rounding: a share of the step, for one that counts in
 * nanoseconds, and a few last digits. Only a time that a float can hold has a float's digits: by those, a clock that
 * counts from 1970 could skip minutes unnoticed. */
static inline double fmi_clock_slack(double time, double size) {
    const int is_float = fabs(time) <= FLT_MAX && (double)(float)time == time;
    return 0.01 * size + (is_float ? 2 * FLT_EPSILON : 4 * DBL_EPSILON) * (fabs(time) + size);
}

static inline int fmi_step(FmiInstance *self, const char *call, double time, double size) {
    int notices = 0;
    if (!fmi_allows(self, call, FMI_STEPPING, 1)) {
        return FMI_ERROR;
    }
    FmiState *state = &self->state;
    const double slack = fmi_clock_slack(time, size);
    const int follows_on = fabs(time - state->time) <= slack;
    if (!(size > 0 && isfinite(time + size) && follows_on && time + size <= state->stop + slack)) {
        return fmi_refuse_step(self, call, time, size, follows_on);
    }
    if (state->unconfigured) {
        state->unconfigured = 0;
        notices = block_configure(&state->block);
    }
    notices |= block_step(&state->block, time, size);
    state->time = time;
    if ((notices & ~self->logged_notices)
        && fmi_report(self, call, notices, NOTICE_STATE_NOT_FINITE | NOTICE_TOO_FAST) != FMI_OK) {
        return FMI_ERROR;
    }
    state->time = time + size;
    return FMI_OK;
}

FMI_COLD static int fmi_reset(FmiInstance *self, const char *call) {
    if (fmi_change_mode(self, call, FMI_ANY_MODE, FMI_INSTANTIATED) != FMI_OK) {
        return FMI_ERROR;
    }
    fmi_start_over(self);
    return FMI_OK;
}

/* A request for no variable at all asks nothing of the capability, and some masters make it. */
FMI_COLD static int fmi_unsupported(FmiInstance *self, const char *call, size_t n) {
    if (!fmi_allows(self, call, FMI_ANY_MODE, 1)) {
        return FMI_ERROR;
    }
    return n == 0 ? FMI_OK : fmi_fail(self, call, "not supported, as modelDescription.xml says");
}
