/* A Jacobi master for platforms where no other runs. It prints the signals at each communication point.
 *
 * closed_loop STEPS STEP PLANT GUID CONTROLLER GUID [FROM OUTPUT INPUT]...
 * PLANT and CONTROLLER are shared libraries. FROM is 0 for a signal from the plant and 1 for one from the controller,
 * and OUTPUT and INPUT are its value references. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#define OPEN(path) LoadLibraryA(path)
#define FIND(library, name) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define FIND(library, name) dlsym(library, name)
#endif

#include "fmi2.h"

#define FIRST_SIGNAL 7

typedef struct {
    fmi2Component instance;
    fmi2Component (*instantiate)(fmi2String, fmi2Type, fmi2String, fmi2String, const fmi2CallbackFunctions *, int, int);
    fmi2Status (*enter)(fmi2Component);
    fmi2Status (*leave)(fmi2Component);
    fmi2Status (*get)(fmi2Component, const fmi2ValueReference *, size_t, double *);
    fmi2Status (*set)(fmi2Component, const fmi2ValueReference *, size_t, const double *);
    fmi2Status (*step)(fmi2Component, double, double, int);
} Unit;

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}

static void find(void *library, const char *name, void *function) {
    size_t address = (size_t)FIND(library, name);
    require(address != 0, name);
    memcpy(function, &address, sizeof address);
}

static Unit load(const char *path, const char *guid) {
    const fmi2CallbackFunctions callbacks = {0};
    void *library = OPEN(path);
    Unit unit;
    require(library != NULL, path);
    find(library, "fmi2Instantiate", &unit.instantiate);
    find(library, "fmi2EnterInitializationMode", &unit.enter);
    find(library, "fmi2ExitInitializationMode", &unit.leave);
    find(library, "fmi2GetReal", &unit.get);
    find(library, "fmi2SetReal", &unit.set);
    find(library, "fmi2DoStep", &unit.step);
    unit.instance = unit.instantiate("unit", fmi2CoSimulation, guid, NULL, &callbacks, 0, 0);
    require(unit.enter(unit.instance) == fmi2OK, "instantiate");
    return unit;
}

static void exchange(const Unit units[2], int argc, char **argv) {
    for (int i = FIRST_SIGNAL; i + 2 < argc; i += 3) {
        const Unit *from = &units[atoi(argv[i])], *to = &units[1 - atoi(argv[i])];
        const fmi2ValueReference output = (unsigned)atoi(argv[i + 1]), input = (unsigned)atoi(argv[i + 2]);
        double value;
        require(from->get(from->instance, &output, 1, &value) == fmi2OK, "get");
        require(to->set(to->instance, &input, 1, &value) == fmi2OK, "set");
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
        require(units[i].leave(units[i].instance) == fmi2OK, "initialize");
    }
    for (int k = 0; k < atoi(argv[1]); k++) {
        for (int i = 0; i < 2; i++) {
            require(units[i].step(units[i].instance, k * step, step, 1) == fmi2OK, "step");
        }
        exchange(units, argc, argv);
    }
    return 0;
}
