/* Calls every FMI function in a seeded random order, with arguments that are often wrong, for the sanitizers to watch.
 * A call must fail if and only if it logs an error, and a controller's inputs to the plant must stay finite. Then a
 * rollback must repeat a trajectory bit for bit.
 *
 * Compile it with -include and the FMU's main source. Run it as: random_calls CALLS SEED */
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define SLOTS 3
#define MOST_VALUES 4
#define ROLLBACK_STEPS 40

static uint64_t seed;
static int errors_logged;
static long steps_taken;

static unsigned below(unsigned bound) {
    seed = seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(seed >> 33) % bound;
}

static int rarely(void) {
    return below(25) == 0;
}

static void *or_null(void *pointer) {
    return rarely() ? NULL : pointer;
}

static double near(double value) {
    return value + (below(2001) - 1000.0) * 3e-4 * (value != 0 ? value : 1);
}

static double near_or_wild(double value) {
    const double wild[] = {NAN, INFINITY, -INFINITY, 0, -1, 1e300, -1e300, 5e-324, 1e-12, 50};
    return rarely() ? wild[below(sizeof wild / sizeof *wild)] : near(value);
}

static void logger(fmi2ComponentEnvironment environment, fmi2String name, fmi2Status status, fmi2String category,
                   fmi2String format, ...) {
    char line[2000];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    assert(environment == &seed && strlen(name) + strlen(category) > 0 && line[0] != '\0');
    errors_logged += status == fmi2Error;
}

static const fmi2CallbackFunctions CALLBACKS = {logger, calloc, free, NULL, &seed};

static fmi2Component instantiate(void) {
    return fmi2Instantiate("%s#unit", fmi2CoSimulation, FMI_GUID, NULL, &CALLBACKS, 0, 0);
}

/* Mostly a variable that the call may use, if there is one. */
static fmi2ValueReference some_port(int type, int writing) {
    if (rarely()) {
        return below(2) ? below(N_PORTS + 2) : UINT32_MAX;
    }
    fmi2ValueReference port = 0;
    for (int tries = 0; tries < 50; tries++) {
        port = below(N_PORTS);
        const int role = FMI_VARIABLES[port].role;
        if (FMI_VARIABLES[port].type == type && (!writing || role == FMI_INPUT || (role != FMI_OUTPUT && !below(4)))) {
            break;
        }
    }
    return port;
}

static fmi2Status call_on_variables(fmi2Component c) {
    const int type = below(4) ? FMI_REAL : below(2) ? FMI_INTEGER : FMI_BOOLEAN, writing = below(2);
    const size_t n = below(MOST_VALUES + 1);
    fmi2ValueReference references[MOST_VALUES], *ports = or_null(references);
    double reals[MOST_VALUES];
    int ints[MOST_VALUES];
    fmi2String strings[MOST_VALUES] = {"", NULL};
    for (size_t i = 0; i < MOST_VALUES; i++) {
        references[i] = some_port(type, writing);
        reals[i] = near_or_wild(PORT_START[references[i] % N_PORTS]);
        ints[i] = rarely() ? (int)below(2000000000) - 1000000000 : (int)below(2);
    }
    switch (rarely() ? 6 + below(5) : (unsigned)(2 * type + writing)) {
    case 0: return fmi2GetReal(c, ports, n, or_null(reals));
    case 1: return fmi2SetReal(c, ports, n, or_null(reals));
    case 2: return fmi2GetInteger(c, ports, n, or_null(ints));
    case 3: return fmi2SetInteger(c, ports, n, or_null(ints));
    case 4: return fmi2GetBoolean(c, ports, n, or_null(ints));
    case 5: return fmi2SetBoolean(c, ports, n, or_null(ints));
    case 6: return fmi2GetString(c, ports, n, or_null(strings));
    case 7: return fmi2SetString(c, ports, n, or_null(strings));
    case 8: return fmi2SetRealInputDerivatives(c, ports, n, or_null(ints), or_null(reals));
    case 9: return fmi2GetRealOutputDerivatives(c, ports, n, or_null(ints), or_null(reals));
    default: return fmi2GetDirectionalDerivative(c, ports, n, ports, n, or_null(reals), or_null(reals));
    }
}

/* Serializes into a buffer of exactly the size given, and reads it back, perhaps cut short or damaged. */
static fmi2Status call_serialization(fmi2Component c, fmi2FMUstate *slot) {
    size_t whole = 0;
    fmi2Status status = fmi2SerializedFMUstateSize(c, *slot, or_null(&whole));
    if (status != fmi2OK) {
        return status;
    }
    const size_t room = rarely() ? below((unsigned)whole) : whole, kept = below(3) ? room : below((unsigned)room + 1);
    const int flipped = kept > 0 && !below(4);
    fmi2Byte *bytes = malloc(room), *cut = malloc(kept);
    fmi2FMUstate copy = NULL;
    status = fmi2SerializeFMUstate(c, *slot, or_null(bytes), room);
    if (status == fmi2OK) {
        memcpy(cut, bytes, kept);
        if (flipped) {
            cut[below((unsigned)kept)] ^= (fmi2Byte)(1 << below(7));
        }
        status = fmi2DeSerializeFMUstate(c, or_null(cut), kept, or_null(&copy));
        assert(status == fmi2Error || (kept == whole && !flipped));
    }
    if (status == fmi2OK) {
        fmi2FreeFMUstate(c, slot);
        *slot = copy;
    }
    free(bytes);
    free(cut);
    return status;
}

static fmi2Status call_query(fmi2Component c) {
    const fmi2StatusKind kind = (fmi2StatusKind)below(5);
    fmi2Status status;
    double real;
    int number;
    fmi2String text, categories[] = {rarely() ? "%n%s" : or_null("logCalls")};
    switch (below(7)) {
    case 0: return fmi2GetStatus(c, kind, or_null(&status));
    case 1: return fmi2GetRealStatus(c, kind, or_null(&real));
    case 2: return fmi2GetIntegerStatus(c, kind, or_null(&number));
    case 3: return fmi2GetBooleanStatus(c, kind, or_null(&number));
    case 4: return fmi2GetStringStatus(c, kind, or_null(&text));
    case 5: return fmi2SetDebugLogging(c, !below(4), below(2), or_null(categories));
    default: return fmi2CancelStep(c);
    }
}

static void assert_finite_signals(const FmiInstance *unit) {
#ifdef N_ROWS
    int left = N_INPUTS;
#else
    int left = N_STATES;
#endif
    for (int port = 0; left > 0; port++) {
        if (FMI_VARIABLES[port].role == FMI_OUTPUT) {
            assert(isfinite(unit->state.block.values[port]));
            left--;
        }
    }
}

static fmi2Status call_step(FmiInstance *unit) {
    const double time = rarely() ? near_or_wild(1) : unit != NULL ? unit->state.time : 0;
    /* A very long step takes the integrator's most substeps, which is slow under the sanitizers. */
    const double wanted = below(2) ? 0.1 : near_or_wild(0.1), size = wanted == 1e300 && below(40) ? 3 : wanted;
    const fmi2Status status = fmi2DoStep(unit, time, size, below(2));
    if (status == fmi2OK) {
        steps_taken++;
        assert_finite_signals(unit);
    }
    return status;
}

/* Left to chance, an instance would hardly ever be stepping, so half of the time it is helped on its way. */
static fmi2Status call_any(FmiInstance *unit, fmi2FMUstate slots[SLOTS]) {
    const int mode = unit != NULL && below(2) ? unit->state.mode : 0;
    fmi2FMUstate *slot = &slots[below(SLOTS)];
    const unsigned onward = mode == FMI_INSTANTIATED ? 0 : mode == FMI_INITIALIZING ? 1 : mode == FMI_STEPPING ? 2 : 3;
    switch (mode ? onward : below(30)) {
    case 0: return fmi2EnterInitializationMode(unit);
    case 1: return fmi2ExitInitializationMode(unit);
    case 2: return call_step(unit);
    case 3: return fmi2Reset(unit);
    case 4: return fmi2Terminate(unit);
    case 5: return fmi2SetupExperiment(unit, below(2), near_or_wild(0), near_or_wild(0), below(2), near_or_wild(2));
    case 6: case 7: return fmi2GetFMUstate(unit, or_null(slot));
    case 8: case 9: return fmi2SetFMUstate(unit, *slot);
    case 10: return fmi2FreeFMUstate(unit, below(2) ? NULL : slot);
    case 11: return call_serialization(unit, slot);
    case 12: case 13: return call_query(unit);
    default: return call_on_variables(unit);
    }
}

static void call_at_random(long calls) {
    fmi2Component units[2] = {instantiate(), instantiate()};
    fmi2FMUstate slots[SLOTS] = {NULL};
    for (long i = 0; i < calls; i++) {
        fmi2Component *chosen = &units[below(2)], unit = or_null(*chosen);
        errors_logged = 0;
        const fmi2Status status = call_any(unit, slots);
        assert(unit == NULL ? status == fmi2Error : (status == fmi2Error) == (errors_logged > 0));
        if (!below(200)) {
            fmi2FreeInstance(fmi2Instantiate(or_null("name"), (fmi2Type)below(2), below(2) ? "" : or_null(FMI_GUID),
                                             NULL, rarely() ? NULL : &CALLBACKS, below(2), below(2)));
            fmi2FreeInstance(*chosen);
            *chosen = instantiate();
        }
    }
    for (int i = 0; i < SLOTS; i++) {
        assert(fmi2FreeFMUstate(units[0], &slots[i]) == fmi2OK);
    }
    fmi2FreeInstance(units[0]);
    fmi2FreeInstance(units[1]);
}

/* Steps with random inputs, parameters and step sizes, and records every variable after each step. */
static void wander(FmiInstance *unit, uint64_t path, double record[ROLLBACK_STEPS][N_PORTS]) {
    seed = path;
    for (int k = 0; k < ROLLBACK_STEPS; k++) {
        for (fmi2ValueReference port = 0; port < N_PORTS; port++) {
            const int role = FMI_VARIABLES[port].role;
            const double value = near(PORT_START[port]);
            if (FMI_VARIABLES[port].type == FMI_REAL && (role == FMI_INPUT || (role == FMI_PARAMETER && rarely()))) {
                assert(fmi2SetReal(unit, &port, 1, &value) == fmi2OK);
            }
        }
        assert(fmi2DoStep(unit, unit->state.time, below(2) ? 0.05 : 0.02, 0) == fmi2OK);
        memcpy(record[k], unit->state.block.values, sizeof record[k]);
    }
}

static void roll_back(void) {
    static double first[ROLLBACK_STEPS][N_PORTS], again[ROLLBACK_STEPS][N_PORTS];
    fmi2Component unit = instantiate(), other = instantiate();
    fmi2FMUstate snapshot = NULL, copy = NULL;
    size_t size;
    assert(fmi2EnterInitializationMode(unit) == fmi2OK && fmi2ExitInitializationMode(unit) == fmi2OK);
    wander(unit, 1, first);
    assert(fmi2GetFMUstate(unit, &snapshot) == fmi2OK);
    wander(unit, 2, first);
    wander(unit, 2, again);
    assert(memcmp(first, again, sizeof first) != 0);

    assert(fmi2SetFMUstate(unit, snapshot) == fmi2OK);
    wander(unit, 2, again);
    assert(memcmp(first, again, sizeof first) == 0);

    assert(fmi2SerializedFMUstateSize(unit, snapshot, &size) == fmi2OK);
    fmi2Byte *bytes = malloc(size);
    assert(fmi2SerializeFMUstate(unit, snapshot, bytes, size) == fmi2OK);
    fmi2FreeFMUstate(unit, &snapshot);
    fmi2FreeInstance(unit);
    assert(fmi2DeSerializeFMUstate(other, bytes, size, &copy) == fmi2OK && fmi2SetFMUstate(other, copy) == fmi2OK);
    wander(other, 2, again);
    assert(memcmp(first, again, sizeof first) == 0);
    free(bytes);
    fmi2FreeFMUstate(other, &copy);
    fmi2FreeInstance(other);
}

int main(int argc, char **argv) {
    assert(argc == 3);
    seed = strtoull(argv[2], NULL, 10);
    call_at_random(atol(argv[1]));
    roll_back();
    printf("%ld\n", steps_taken);
    return 0;
}
