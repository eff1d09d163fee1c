/* A Jacobi master for platforms where no other runs. It prints the signals at each communication point.
 *
 * closed_loop STEPS STEP PLANT GUID CONTROLLER GUID [FROM OUTPUT INPUT]...
 * PLANT and CONTROLLER are shared libraries. FROM is 0 for a signal from the plant and 1 for one from the controller,
 * and OUTPUT and INPUT are its value references.
 * With FMI3 defined, the units follow FMI 3.0 and the signals are scalars. */
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#define OPEN(path) LoadLibraryA(path)
#define FIND(library, name) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define FIND(library, name) dlsym(library, name)
#endif

#define FIRST_SIGNAL 7

typedef void (*Function)(void);

typedef struct {
    void *library, *instance;
} Unit;

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}

static Function find(const Unit *unit, const char *name) {
    size_t address = (size_t)FIND(unit->library, name);
    require(address != 0, name);
    return (Function)address;
}

/* A function that returns a status, by its name and the types of its parameters. */
#define CALL(unit, name, ...) ((int (*)(__VA_ARGS__))find(unit, name))

#ifdef FMI3
#include <stdbool.h>
#define LEAVE "fmi3ExitInitializationMode"

static int start(Unit *unit, const char *token) {
    typedef void *Instantiate(const char *, const char *, const char *, bool, bool, bool, bool, void *, size_t, void *,
                              void *, void *);
    unit->instance = ((Instantiate *)find(unit, "fmi3InstantiateCoSimulation"))("unit", token, "", 0, 0, 0, 0, NULL, 0,
                                                                                NULL, NULL, NULL);
    return CALL(unit, "fmi3EnterInitializationMode", void *, bool, double, double, bool, double)(unit->instance, 0, 0, 0,
                                                                                                 0, 0);
}

static int transfer(const Unit *unit, int sets, unsigned reference, double *value) {
    return CALL(unit, sets ? "fmi3SetFloat64" : "fmi3GetFloat64", void *, unsigned *, size_t, double *,
                size_t)(unit->instance, &reference, 1, value, 1);
}

static int do_step(const Unit *unit, double time, double size) {
    bool flag;
    return CALL(unit, "fmi3DoStep", void *, double, double, bool, bool *, bool *, bool *,
                double *)(unit->instance, time, size, 1, &flag, &flag, &flag, &time);
}
#else
#define LEAVE "fmi2ExitInitializationMode"

static int start(Unit *unit, const char *guid) {
    typedef void *Instantiate(const char *, int, const char *, const char *, void *, int, int);
    void *no_callbacks[5] = {NULL};
    unit->instance = ((Instantiate *)find(unit, "fmi2Instantiate"))("unit", 1, guid, "", no_callbacks, 0, 0);
    return CALL(unit, "fmi2EnterInitializationMode", void *)(unit->instance);
}

static int transfer(const Unit *unit, int sets, unsigned reference, double *value) {
    return CALL(unit, sets ? "fmi2SetReal" : "fmi2GetReal", void *, unsigned *, size_t,
                double *)(unit->instance, &reference, 1, value);
}

static int do_step(const Unit *unit, double time, double size) {
    return CALL(unit, "fmi2DoStep", void *, double, double, int)(unit->instance, time, size, 1);
}
#endif

static Unit load(const char *path, const char *guid) {
    Unit unit = {OPEN(path), NULL};
    require(unit.library != NULL, path);
    require(start(&unit, guid) == 0, "instantiate");
    return unit;
}

static void exchange(const Unit units[2], int argc, char **argv) {
    for (int i = FIRST_SIGNAL; i + 2 < argc; i += 3) {
        const Unit *from = &units[atoi(argv[i])], *to = &units[1 - atoi(argv[i])];
        double value;
        require(transfer(from, 0, (unsigned)atoi(argv[i + 1]), &value) == 0, "get");
        require(transfer(to, 1, (unsigned)atoi(argv[i + 2]), &value) == 0, "set");
        printf("%.17g ", value);
    }
    printf("\n");
}

int main(int argc, char **argv) {
    require(argc > FIRST_SIGNAL, "arguments");
    const double step = atof(argv[2]);
    const Unit units[2] = {load(argv[3], argv[4]), load(argv[5], argv[6])};
    exchange(units, argc, argv);
    for (int i = 0; i < 2; i++) {
        require(CALL(&units[i], LEAVE, void *)(units[i].instance) == 0, "initialize");
    }
    for (int k = 0; k < atoi(argv[1]); k++) {
        for (int i = 0; i < 2; i++) {
            require(do_step(&units[i], k * step, step) == 0, "step");
        }
        exchange(units, argc, argv);
    }
    return 0;
}
