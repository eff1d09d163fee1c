/* A hovercraft with the habits of other tools' FMUs. The words of its GUID choose among them. */
#define _POSIX_C_SOURCE 200809L
#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "fmi2Functions.h"

enum { P, V, U, MASS, FEED, RISE, N_REALS };

/* As in generated code, the model is global, and an instance does not set it back. */
#ifdef COMPANION
extern double real[N_REALS];
#else
double real[N_REALS] = {0, 0, 0, 1, 0, 0};
#endif
#ifdef UNIQUE
__asm__(".type real, %gnu_unique_object");
#endif

static char habits[100];
static char resources[1000];
static fmi2CallbackFunctions host;
static double own_step, now, stop = HUGE_VAL;
static int stuck, instances;
static pthread_key_t key;

static int has(const char *habit) { return strstr(habits, habit) != NULL; }

static fmi2Status refuse(const char *why) {
    host.logger(NULL, "habits", fmi2Error, "error", "%s", why);
    return fmi2Error;
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String uri,
                              const fmi2CallbackFunctions *callbacks, fmi2Boolean visible, fmi2Boolean logging) {
    (void)name, (void)type, (void)visible, (void)logging;
    host = *callbacks;
    snprintf(habits, sizeof habits, "%s", guid);
    snprintf(resources, sizeof resources, "%s/scribble", uri + strlen("file://"));
    own_step = strchr(guid, '=') ? strtod(strchr(guid, '=') + 1, NULL) : 0;
    if (has("once") && (instances++ > 0 || getenv("HABITS_ALIVE") || setenv("HABITS_ALIVE", "1", 1))) {
        return refuse("One instance only."), NULL;
    }
    if (has("locale") && strcmp(setlocale(LC_NUMERIC, NULL), "C") != 0) {
        return refuse("Cannot parse 0.5."), NULL;
    }
    if (has("keys")) {
        real[P] = real[V] = 0;
        if (instances++ == 0) {
            pthread_key_create(&key, NULL);
        }
    }
    if (has("scribbles")) {
        FILE *file = fopen(resources, "a");
        fputc('.', file);
        real[V] += 0.01 * (double)(ftell(file) - 1);
        fclose(file);
    }
    return real;
}

void fmi2FreeInstance(fmi2Component c) {
    if (c && has("once")) {
        unsetenv("HABITS_ALIVE");
    }
}

fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance, fmi2Real start,
                               fmi2Boolean has_stop, fmi2Real end) {
    (void)c;
    now = start;
    stop = has_stop == fmi2True ? end : HUGE_VAL;
    if (has("strict") && (host.stepFinished || has_tolerance != fmi2True || tolerance != 1e-7 || stop > 30.000001)) {
        return refuse("The experiment is not set up as declared.");
    }
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component c) { return c ? fmi2OK : fmi2Error; }

fmi2Status fmi2ExitInitializationMode(fmi2Component c) {
    real[V] += real[FEED] * real[U];
    if (has("printf")) {
        host.logger(c, "habits", fmi2Error, "error",
                    "#r1# = %g, #b2# ##%d, %5.2f %s %lu %.*s %x %c %e 100%% #r99# %g %g %g %g %g %g %d %g", 1.25, -7,
                    2.0, "two", 5000000000UL, 2, "abc", 255, 'z', 1500.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10, 11.0);
        return fmi2Error;
    }
    return fmi2OK;
}

fmi2Status fmi2Terminate(fmi2Component c) { return c ? fmi2OK : fmi2Error; }

fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference references[], size_t count, fmi2Real values[]) {
    for (size_t i = 0; c && i < count; i++) {
        values[i] = real[references[i]];
    }
    return has("warns") ? fmi2Warning : fmi2OK;
}

fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference references[], size_t count, const fmi2Real values[]) {
    for (size_t i = 0; c && i < count; i++) {
        /* Its speed's start is added, so that a state which was left behind shows. */
        real[references[i]] = values[i] + (references[i] == V ? real[V] : 0);
    }
    return fmi2OK;
}

fmi2Status fmi2GetBoolean(fmi2Component c, const fmi2ValueReference references[], size_t count, fmi2Boolean values[]) {
    for (size_t i = 0; c && i < count; i++) {
        values[i] = references[i] == 2;
    }
    return fmi2OK;
}

fmi2Status fmi2SetString(fmi2Component c, const fmi2ValueReference references[], size_t count,
                         const fmi2String values[]) {
    (void)c, (void)references, (void)count;
    stuck = strcmp(values[0], "s\303\274\303\237 = 1 + sticky") == 0;
    return fmi2OK;
}

static void advance(double size) {
    double acceleration = stuck ? 0 : real[U] / real[MASS] + real[RISE];
    real[P] += (real[V] + acceleration * size / 2) * size;
    real[V] += acceleration * size;
    now += size;
}

fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real size, fmi2Boolean no_rollback) {
    (void)c, (void)no_rollback;
    if (time + size > stop) {
        return refuse("The step ends after the stop time.");
    }
    if (has("rounds")) {
        while (now + own_step < time + size + 1e-9) {
            advance(own_step);
        }
    } else {
        advance(has("blind") ? own_step : size);
    }
    return fmi2OK;
}
