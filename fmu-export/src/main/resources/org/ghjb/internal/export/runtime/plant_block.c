/* A plant as a block. The twin of org.ghjb.internal.plants.PlantBlock. */
#include "vectors.h"

#include "runge_kutta.c"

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

static int block_initialize(Block *block, double time) {
    (void)time;
    copy(block->values + INITIAL_AT, block->x, N_STATES);
    return publish(block);
}

static int block_step(Block *block, double time, double size) {
    (void)time;
    rk_advance(&block->integrator, block->c, block->x, block->values, size, block->longest_step);
    return publish(block);
}
