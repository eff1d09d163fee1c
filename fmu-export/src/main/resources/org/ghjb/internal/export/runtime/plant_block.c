/* A plant as a block. The twin of org.ghjb.internal.plants.PlantBlock. */
#include "vectors.h"

#include "runge_kutta.c"

/* The ports are, in order: inputs, states, initial states, parameters. */
#define N_INPUT_PORTS N_INPUTS
#define STATE_AT N_INPUTS
#define INITIAL_AT (STATE_AT + N_STATES)
#define PARAMETER_AT (INITIAL_AT + N_STATES)

struct Block {
    double values[N_PORTS];
    double c[N_WORKSPACE];
    double x[N_STATES];
    double longest_step;
    RungeKutta integrator;
};

static void block_reset(Block *block) {
    memset(block, 0, sizeof *block);
    copy(PORT_START, block->values, N_PORTS);
    model_longest_step(NULL, NULL, block->c, &block->longest_step);
}

static int block_configure(Block *block) {
    if (!is_finite(block->values + PARAMETER_AT, N_PARAMETERS)) {
        return NOTICE_INVALID_PARAMETER;
    }
    model_prepare(block->values + PARAMETER_AT, NULL, block->c, NULL);
    return 0;
}

static int publish(Block *block) {
    copy(block->x, block->values + STATE_AT, N_STATES);
    return is_finite(block->x, N_STATES) ? 0 : NOTICE_STATE_NOT_FINITE;
}

static int block_initialize(Block *block) {
    copy(block->values + INITIAL_AT, block->x, N_STATES);
    return publish(block);
}

static int block_step(Block *block, double time, double size) {
    (void)time;
    rk_advance(&block->integrator, block->c, block->x, block->values, size, block->longest_step);
    return publish(block);
}

#ifdef GHJB_BLOCK_CALLS
#define HAS_TRACE

/* Takes several steps, and leaves the state after each in `path`. False, with the block unchanged, if that would not be
 * the same as so many calls of block_step that raise no notice. */
static int block_trace(Block *block, double size, int steps, double *path) {
    if (size > block->longest_step) {
        return 0;
    }
    const double *last = block->x;
    for (int k = 0; k < steps; k++) {
        stages_apply(&block->integrator.stages, model_step, block->c, last, block->values, size, path + k * N_STATES);
        last = path + k * N_STATES;
    }
    /* A step adds to the state, so one that is not finite stays so. */
    if (!is_finite(last, N_STATES)) {
        return 0;
    }
    copy(last, block->x, N_STATES);
    publish(block);
    return 1;
}
#endif
