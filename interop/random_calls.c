/* Calls every FMI function in a seeded random order, with arguments that are often wrong, for the sanitizers to watch.
 * A call must fail if and only if it logs an error, and a controller's inputs to the plant must stay finite. Then a
 * rollback must repeat a trajectory bit for bit.
 *
 * Compile it with -include and the FMU's main source, of either version, with plain function names and with IS_PLANT
 * or IS_CONTROLLER defined. Run it as: random_calls CALLS SEED */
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

/* Mostly a variable that the call may use, if there is one. */
static unsigned some_port(int type, int writing) {
    if (rarely()) {
        return below(2) ? below(N_PORTS + 2) : UINT32_MAX;
    }
    unsigned port = 0;
    for (int tries = 0; tries < 50; tries++) {
        port = below(N_PORTS);
        const int role = FMI_VARIABLES[port].role;
        if (FMI_VARIABLES[port].type == type && (!writing || role == FMI_INPUT || (role != FMI_OUTPUT && !below(4)))) {
            break;
        }
    }
    return port;
}

#ifdef GHJB_FMI2_H
#include "random_calls_fmi2.h"
#else
#include "random_calls_fmi3.h"
#endif

/* Serializes into a buffer of exactly the size given, and reads it back, perhaps cut short or damaged. */
static int call_serialization(void *c, void **slot) {
    size_t whole = 0;
    int status = SERIALIZED_SIZE(c, *slot, or_null(&whole));
    if (status != CALL(OK)) {
        return status;
    }
    const size_t room = rarely() ? below((unsigned)whole) : whole, kept = below(3) ? room : below((unsigned)room + 1);
    const int flipped = kept > 0 && !below(4);
    Byte *bytes = malloc(room), *cut = malloc(kept);
    void *copy = NULL;
    status = STATE_CALL(Serialize)(c, *slot, or_null(bytes), room);
    if (status == CALL(OK)) {
        memcpy(cut, bytes, kept);
        if (flipped) {
            cut[below((unsigned)kept)] ^= (Byte)(1 << below(7));
        }
        status = DESERIALIZE(c, or_null(cut), kept, or_null(&copy));
        assert(status == CALL(Error) || (kept == whole && !flipped));
    }
    if (status == CALL(OK)) {
        STATE_CALL(Free)(c, slot);
        *slot = copy;
    }
    free(bytes);
    free(cut);
    return status;
}

static void assert_finite_signals(const FmiInstance *unit) {
#ifdef IS_CONTROLLER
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

static int call_step(FmiInstance *unit) {
    const double time = rarely() ? near_or_wild(1) : unit != NULL ? unit->state.time : 0;
    /* A very long step takes the integrator's most substeps, which is slow under the sanitizers. */
    const double wanted = below(2) ? 0.1 : near_or_wild(0.1), size = wanted == 1e300 && below(40) ? 3 : wanted;
    const int status = step(unit, time, size);
    if (status == CALL(OK)) {
        steps_taken++;
        assert_finite_signals(unit);
    }
    return status;
}

/* Left to chance, an instance would hardly ever be stepping, so half of the time it is helped on its way. */
static int call_any(FmiInstance *unit, void *slots[SLOTS]) {
    const int mode = unit != NULL && below(2) ? unit->state.mode : 0;
    void **slot = &slots[below(SLOTS)];
    const unsigned onward = mode == FMI_INSTANTIATED ? 0 : mode == FMI_INITIALIZING ? 1 : mode == FMI_STEPPING ? 2 : 3;
    switch (mode ? onward : below(30)) {
    case 0: return enter(unit);
    case 1: return CALL(ExitInitializationMode)(unit);
    case 2: return call_step(unit);
    case 3: return CALL(Reset)(unit);
    case 4: return CALL(Terminate)(unit);
    case 5: return set_up(unit, near_or_wild(0), below(2), near_or_wild(2));
    case 6: case 7: return STATE_CALL(Get)(unit, or_null(slot));
    case 8: case 9: return STATE_CALL(Set)(unit, *slot);
    case 10: return STATE_CALL(Free)(unit, below(2) ? NULL : slot);
    case 11: return call_serialization(unit, slot);
    case 12: case 13: return call_query(unit);
    default: return call_on_variables(unit);
    }
}

static void call_at_random(long calls) {
    void *units[2] = {instantiate(), instantiate()};
    void *slots[SLOTS] = {NULL};
    for (long i = 0; i < calls; i++) {
        void **chosen = &units[below(2)], *unit = or_null(*chosen);
        errors_logged = 0;
        const int status = call_any(unit, slots);
        assert(unit == NULL ? status == CALL(Error) : (status == CALL(Error)) == (errors_logged > 0));
        if (!below(200)) {
            CALL(FreeInstance)(instantiate_badly());
            CALL(FreeInstance)(*chosen);
            *chosen = instantiate();
        }
    }
    for (int i = 0; i < SLOTS; i++) {
        assert(STATE_CALL(Free)(units[0], &slots[i]) == CALL(OK));
    }
    CALL(FreeInstance)(units[0]);
    CALL(FreeInstance)(units[1]);
}

/* Steps with random inputs, parameters and step sizes, and records every variable after each step. */
static void wander(FmiInstance *unit, uint64_t path, double record[ROLLBACK_STEPS][N_PORTS]) {
    seed = path;
    for (int k = 0; k < ROLLBACK_STEPS; k++) {
        for (unsigned port = 0; port < N_PORTS; port++) {
            const int role = FMI_VARIABLES[port].role;
            const double value = near(PORT_START[port]);
            if (FMI_VARIABLES[port].type == FMI_REAL && (role == FMI_INPUT || (role == FMI_PARAMETER && rarely()))) {
                assert(set_port(unit, port, value) == CALL(OK));
            }
        }
        assert(step(unit, unit->state.time, below(2) ? 0.05 : 0.02) == CALL(OK));
        memcpy(record[k], unit->state.block.values, sizeof record[k]);
    }
}

static void roll_back(void) {
    static double first[ROLLBACK_STEPS][N_PORTS], again[ROLLBACK_STEPS][N_PORTS];
    void *unit = instantiate(), *other = instantiate();
    void *snapshot = NULL, *copy = NULL;
    size_t size;
    assert(enter(unit) == CALL(OK) && CALL(ExitInitializationMode)(unit) == CALL(OK));
    wander(unit, 1, first);
    assert(STATE_CALL(Get)(unit, &snapshot) == CALL(OK));
    wander(unit, 2, first);
    wander(unit, 2, again);
    assert(memcmp(first, again, sizeof first) != 0);

    assert(STATE_CALL(Set)(unit, snapshot) == CALL(OK));
    wander(unit, 2, again);
    assert(memcmp(first, again, sizeof first) == 0);

    assert(SERIALIZED_SIZE(unit, snapshot, &size) == CALL(OK));
    Byte *bytes = malloc(size);
    assert(STATE_CALL(Serialize)(unit, snapshot, bytes, size) == CALL(OK));
    STATE_CALL(Free)(unit, &snapshot);
    CALL(FreeInstance)(unit);
    assert(DESERIALIZE(other, bytes, size, &copy) == CALL(OK) && STATE_CALL(Set)(other, copy) == CALL(OK));
    wander(other, 2, again);
    assert(memcmp(first, again, sizeof first) == 0);
    free(bytes);
    STATE_CALL(Free)(other, &copy);
    CALL(FreeInstance)(other);
}

int main(int argc, char **argv) {
    assert(argc == 3);
    seed = strtoull(argv[2], NULL, 10);
    call_at_random(atol(argv[1]));
    roll_back();
    printf("%ld\n", steps_taken);
    return 0;
}
