/* Replays recorded states through a controller FMU's binary, and times set, step and get together.
 * usage: replay LIBRARY GUID STATES INPUTS STEPS PERIOD SECONDS < the states, as native doubles
 * Prints the mean step of the median replay, and the slowest step (each step's median), in nanoseconds. */
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define MOST_REPLAYS 2001

typedef struct {
    void *logger, *allocate, *release, *finished, *environment;
} Callbacks;

static void *(*instantiate)(const char *, int, const char *, const char *, const Callbacks *, int, int);
static int (*setup)(void *, int, double, double, int, double);
static int (*enter)(void *), (*leave)(void *), (*reset)(void *);
static int (*set_real)(void *, const unsigned *, size_t, const double *);
static int (*get_real)(void *, const unsigned *, size_t, double *);
static int (*do_step)(void *, double, double, int);

static size_t states, inputs, steps;
static double period, *recorded, *u;
static unsigned *references;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return 1e9 * (double)t.tv_sec + (double)t.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

/* Returns the time of all steps. Given `each`, it also reads the clock around every step, which costs a little. */
static double replay(void *fmu, double *each) {
    int status = reset(fmu);
    status |= setup(fmu, 0, 0, 0, 0, 0);
    status |= enter(fmu);
    status |= set_real(fmu, references, states, recorded);
    status |= leave(fmu);
    const double start = now();
    for (size_t k = 0; k < steps; k++) {
        const double before = each ? now() : 0;
        status |= set_real(fmu, references, states, recorded + k * states);
        status |= do_step(fmu, (double)k * period, period, 1);
        status |= get_real(fmu, references + states, inputs, u);
        if (each) {
            each[k * MOST_REPLAYS] = now() - before;
        }
    }
    if (status > 1) {
        fputs("an FMI call failed\n", stderr);
        exit(1);
    }
    return now() - start;
}

int main(int count, char **arguments) {
    void *library = count == 8 ? dlopen(arguments[1], RTLD_NOW) : NULL;
    if (library == NULL) {
        fputs("wrong arguments, or the library does not load\n", stderr);
        return 1;
    }
    *(void **)&instantiate = dlsym(library, "fmi2Instantiate");
    *(void **)&setup = dlsym(library, "fmi2SetupExperiment");
    *(void **)&enter = dlsym(library, "fmi2EnterInitializationMode");
    *(void **)&leave = dlsym(library, "fmi2ExitInitializationMode");
    *(void **)&reset = dlsym(library, "fmi2Reset");
    *(void **)&set_real = dlsym(library, "fmi2SetReal");
    *(void **)&get_real = dlsym(library, "fmi2GetReal");
    *(void **)&do_step = dlsym(library, "fmi2DoStep");
    states = strtoul(arguments[3], NULL, 10);
    inputs = strtoul(arguments[4], NULL, 10);
    steps = strtoul(arguments[5], NULL, 10);
    period = strtod(arguments[6], NULL);
    recorded = calloc(steps * states, sizeof *recorded);
    u = calloc(inputs, sizeof *u);
    references = calloc(states + inputs, sizeof *references);
    for (unsigned i = 0; i < states + inputs; i++) {
        references[i] = i; /* the states are a controller's first variables, and its inputs the next */
    }
    const Callbacks callbacks = {NULL, NULL, NULL, NULL, NULL};
    void *fmu = instantiate("replay", 1, arguments[2], "", &callbacks, 0, 0);
    if (fmu == NULL || fread(recorded, sizeof *recorded, steps * states, stdin) != steps * states) {
        fputs("no instance, or too few states\n", stderr);
        return 1;
    }
    static double totals[MOST_REPLAYS];
    double *each = calloc(steps * MOST_REPLAYS, sizeof *each);
    size_t replays = 0;
    const double end = now() + 1e9 * strtod(arguments[7], NULL);
    do {
        totals[replays] = replay(fmu, NULL);
        replay(fmu, each + replays);
    } while (++replays < MOST_REPLAYS && now() < end);
    double slowest = 0;
    for (size_t k = 0; k < steps; k++) {
        const double typical = median(each + k * MOST_REPLAYS, replays);
        slowest = typical > slowest ? typical : slowest;
    }
    printf("%f %f\n", median(totals, replays) / (double)steps, slowest);
    return 0;
}
