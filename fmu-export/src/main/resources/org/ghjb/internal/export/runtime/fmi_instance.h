/* One instance of the FMU: its state, its log, and FMI's state machine. There is no global state, so instances on
 * different threads never meet. The files fmi_* serve FMI 2.0 and 3.0 alike; FMI_STEM is "fmi2" or "fmi3". */
#ifndef GHJB_FMI_INSTANCE_H
#define GHJB_FMI_INSTANCE_H

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "block.h"

/* Marks what runs once or on errors: the compiler keeps it out of the step, and spends little time on it. */
#if defined(__clang__)
#define FMI_COLD __attribute__((cold, noinline))
#elif defined(__GNUC__)
#define FMI_COLD __attribute__((cold, noinline, optimize("O0")))
#else
#define FMI_COLD
#endif

/* The statuses, as both versions number them. */
enum { FMI_OK, FMI_WARNING, FMI_DISCARD, FMI_ERROR };

/* The states of FMI's state machine, as bits, so that a call names all that allow it. A step is never asynchronous or
 * discarded, so the standard's other states do not occur. */
enum {
    FMI_INSTANTIATED = 1,
    FMI_INITIALIZING = 2,
    FMI_STEPPING = 4,
    FMI_TERMINATED = 8,
    FMI_FAILED = 16,
    FMI_STARTING = FMI_INSTANTIATED | FMI_INITIALIZING,
    FMI_RUNNING = FMI_STARTING | FMI_STEPPING,
    FMI_ANY_MODE = FMI_RUNNING | FMI_TERMINATED | FMI_FAILED
};

/* All that a snapshot holds. It has no pointer. */
typedef struct {
    Block block;
    double time;
    double stop;       /* infinite if the master named none */
    int mode;
    int unconfigured;  /* a parameter changed since block_configure */
    int uninitialized; /* a variable changed since block_initialize */
    int start_notices; /* from the last initialization; only the final one counts */
    char given[N_INPUT_PORTS]; /* whether the master has set each input */
} FmiState;

/* The importer's logger, whose type depends on the version. */
typedef struct {
    void (*logger)(void);
    void *environment;
} FmiHost;

typedef struct {
    FmiState state;
    FmiHost host;
    int logging[N_LOG_CATEGORIES];
    int logged_notices;
    char name[];
} FmiInstance;

/* Each version defines this call of a logger that is not null. */
static void fmi_call_logger(const FmiHost *host, const char *name, int status, const char *category, const char *line);

/* Both versions read # as the start of a variable's reference, so it is doubled, as is any other of FMI_ESCAPED. */
FMI_COLD static void fmi_send(const FmiHost *host, const char *name, int category, const char *line) {
    int status = category == LOG_STATUS_ERROR ? FMI_ERROR : category == LOG_STATUS_WARNING ? FMI_WARNING : FMI_OK;
    char escaped[1024];
    size_t length = 0;
    for (; *line != '\0' && length + 2 < sizeof escaped; line++) {
        if (strchr(FMI_ESCAPED, *line) != NULL) {
            escaped[length++] = *line;
        }
        escaped[length++] = *line;
    }
    escaped[length] = '\0';
    if (host->logger != NULL) {
        fmi_call_logger(host, name, status, LOG_CATEGORY_NAMES[category], escaped);
    }
}

FMI_COLD static void fmi_vlog(FmiInstance *self, int category, const char *subject, const char *format,
                              va_list values) {
    char cause[800];
    char line[900];
    if (self->logging[category]) {
        vsnprintf(cause, sizeof cause, format, values);
        snprintf(line, sizeof line, "%s: %s", subject, cause);
        fmi_send(&self->host, self->name, category, line);
    }
}

FMI_COLD static void fmi_log(FmiInstance *self, int category, const char *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fmi_vlog(self, category, call, format, values);
    va_end(values);
}

/* Logs why a call failed. After that only a reset or a rollback lets the instance run again. */
FMI_COLD static int fmi_fail(FmiInstance *self, const char *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fmi_vlog(self, LOG_STATUS_ERROR, call, format, values);
    va_end(values);
    self->state.mode = FMI_FAILED;
    return FMI_ERROR;
}

FMI_COLD static const char *fmi_describe_mode(int mode) {
    switch (mode) {
    case FMI_INSTANTIATED:
        return "before " FMI_STEM "EnterInitializationMode";
    case FMI_INITIALIZING:
        return "in initialization mode";
    case FMI_STEPPING:
        return "after " FMI_STEM "ExitInitializationMode";
    case FMI_TERMINATED:
        return "after " FMI_STEM "Terminate";
    default:
        return "after an error, until " FMI_STEM "Reset or a rollback";
    }
}

FMI_COLD static int fmi_trace_and_check(FmiInstance *self, const char *call, int modes, int has_arguments) {
    fmi_log(self, LOG_CALLS, call, "called at t = %g", self->state.time);
    if (!(self->state.mode & modes)) {
        fmi_fail(self, call, "not allowed %s", fmi_describe_mode(self->state.mode));
        return 0;
    }
    if (!has_arguments) {
        fmi_fail(self, call, "an argument is a null pointer");
    }
    return has_arguments;
}

/* Every call starts here. Returns whether it may go on: the instance is in one of `modes`, and no pointer is null. */
static inline int fmi_allows(FmiInstance *self, const char *call, int modes, int has_arguments) {
    if (self == NULL) {
        return 0;
    }
    if ((self->state.mode & modes) && has_arguments && !self->logging[LOG_CALLS]) {
        return 1;
    }
    return fmi_trace_and_check(self, call, modes, has_arguments);
}

/* Logs each notice once. Those in `fatal` fail the call. The others leave it at FMI_OK, since several masters stop at
 * FMI_WARNING, and a controller must not stop. */
FMI_COLD static int fmi_report(FmiInstance *self, const char *call, int notices, int fatal) {
    int status = FMI_OK;
    for (int i = 0; i < N_NOTICES; i++) {
        int bit = notices & (1 << i);
        if (bit & fatal) {
            status = fmi_fail(self, call, "at t = %g: %s", self->state.time, NOTICE_MESSAGES[i]);
        } else if (bit & ~self->logged_notices) {
            self->logged_notices |= bit;
            fmi_log(self, LOG_STATUS_WARNING, call, "at t = %g: %s", self->state.time, NOTICE_MESSAGES[i]);
        }
    }
    return status;
}

/* Brings the first outputs up to date with what has been set. A master sets one variable at a time, so what is wrong
 * now may be right by the end of initialization, and nothing is reported yet. */
FMI_COLD static void fmi_initialize(FmiState *state) {
    if (state->uninitialized) {
        state->start_notices = block_configure(&state->block);
        state->start_notices |= block_initialize(&state->block, state->time);
        state->start_notices |= block_check_given(&state->block, state->given);
        state->unconfigured = 0;
        state->uninitialized = 0;
    }
}

#endif
