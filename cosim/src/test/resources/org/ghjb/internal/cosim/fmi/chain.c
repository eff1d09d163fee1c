/* An FMI 3 plant of any order: a chain of integrators x, the last of which is driven by gains(1,2) * u(2) / divisor. */
#include <string.h>

#include "fmi3Functions.h"

#ifndef MOST_STATES
#error the build description defines MOST_STATES
#endif

enum { ORDER, X, U, GAINS, DIVISOR, SCALE, END, LABEL };

typedef struct {
    fmi3LogMessageCallback log;
    uint64_t order;
    double x[MOST_STATES], u[2], gains[4], end;
    int16_t divisor;
    float scale;
    bool configuring, reversed;
} Chain;

fmi3Instance fmi3InstantiateCoSimulation(fmi3String name, fmi3String token, fmi3String resources, fmi3Boolean visible,
                                         fmi3Boolean logging, fmi3Boolean events, fmi3Boolean early,
                                         const fmi3ValueReference wanted[], size_t count, fmi3InstanceEnvironment host,
                                         fmi3LogMessageCallback log, fmi3IntermediateUpdateCallback update) {
    const Chain start = {log, 3, {0}, {0, 0}, {0, 1, 0, 0}, 1e9, 1, 1, false, false};
    Chain *chain;
    if (!name || strcmp(token, "{chain}") || !strstr(resources, "/resources/") || resources[0] != '/' || visible ||
        logging || events || early || wanted || count || host || update) {
        return NULL;
    }
    chain = malloc(sizeof *chain);
    *chain = start;
    return chain;
}

void fmi3FreeInstance(fmi3Instance chain) { free(chain); }

fmi3Status fmi3EnterConfigurationMode(fmi3Instance chain) { return ((Chain *)chain)->configuring = true, fmi3OK; }

fmi3Status fmi3ExitConfigurationMode(fmi3Instance chain) { return ((Chain *)chain)->configuring = false, fmi3OK; }

fmi3Status fmi3EnterInitializationMode(fmi3Instance chain, fmi3Boolean has_tolerance, fmi3Float64 tolerance,
                                       fmi3Float64 start, fmi3Boolean has_stop, fmi3Float64 stop) {
    return chain && !has_tolerance && tolerance == 0 && start == 0 && has_stop && stop >= 30 ? fmi3OK : fmi3Error;
}

fmi3Status fmi3ExitInitializationMode(fmi3Instance chain) { return chain ? fmi3OK : fmi3Error; }

fmi3Status fmi3Terminate(fmi3Instance chain) { return chain ? fmi3OK : fmi3Error; }

static double *locate(Chain *chain, fmi3ValueReference reference, size_t *size) {
    *size = reference == U ? 2 : reference == GAINS ? 4 : reference == END ? 1 : chain->order;
    return reference == U ? chain->u : reference == GAINS ? chain->gains : reference == END ? &chain->end : chain->x;
}

fmi3Status fmi3GetFloat64(fmi3Instance chain, const fmi3ValueReference references[], size_t n, fmi3Float64 values[],
                          size_t count) {
    size_t done = 0, size;
    for (size_t i = 0; i < n; i++, done += size) {
        const double *from = locate(chain, references[i], &size);
        memcpy(values + done, from, size * sizeof *values);
    }
    return done == count ? fmi3OK : fmi3Error;
}

fmi3Status fmi3SetFloat64(fmi3Instance chain, const fmi3ValueReference references[], size_t n,
                          const fmi3Float64 values[], size_t count) {
    size_t done = 0, size;
    for (size_t i = 0; i < n; i++, done += size) {
        double *to = locate(chain, references[i], &size);
        memcpy(to, values + done, size * sizeof *values);
    }
    return done == count ? fmi3OK : fmi3Error;
}

#define SETTER(type, reference, statement) \
    fmi3Status fmi3Set##type(fmi3Instance instance, const fmi3ValueReference references[], size_t n, \
                             const fmi3##type values[], size_t count) { \
        Chain *chain = instance; \
        statement; \
        return n == 1 && count == 1 && references[0] == reference && chain->configuring == (reference == ORDER) \
                   ? fmi3OK \
                   : fmi3Error; \
    }

SETTER(UInt64, ORDER, chain->order = values[0])
SETTER(Int16, DIVISOR, chain->divisor = values[0])
SETTER(Float32, SCALE, chain->scale = values[0])
SETTER(String, LABEL, chain->reversed = strcmp(values[0], "reversed") == 0)

fmi3Status fmi3DoStep(fmi3Instance instance, fmi3Float64 time, fmi3Float64 size, fmi3Boolean no_rollback,
                      fmi3Boolean *event, fmi3Boolean *terminate, fmi3Boolean *early, fmi3Float64 *reached) {
    Chain *chain = instance;
    const double drive = (chain->reversed ? -1 : 1) * chain->gains[1] * chain->u[1] * chain->scale / chain->divisor;
    for (size_t i = 0; i < chain->order; i++) {
        double term = 1;
        for (size_t k = i + 1; k <= chain->order; k++) {
            term *= size / (double)(k - i);
            chain->x[i] += term * (k < chain->order ? chain->x[k] : drive);
        }
    }
    *event = *early = !no_rollback;
    *reached = time + size;
    *terminate = *reached >= chain->end - 1e-9;
    if (chain->divisor < 0) {
        chain->log(NULL, fmi3Error, "error", "#4# is 100% wrong.");
        return fmi3Error;
    }
    return fmi3OK;
}
