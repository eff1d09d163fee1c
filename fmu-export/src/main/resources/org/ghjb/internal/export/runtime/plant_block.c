/* A plant as a block. The twin of org.ghjb.internal.plants.PlantBlock. */
#include "vectors.h"

#include "dormand_prince.c"
#if N_READINGS > 0
#include "readout.c"
#endif

struct Block {
    double values[N_PORTS];
    double c[N_WORKSPACE];
    double x[N_STATES];
    DormandPrince integrator;
#if N_READINGS > 0
    Readout readout;
#endif
};

static void block_reset(Block *block) {
    memset(block, 0, sizeof *block);
    copy(PORT_START, block->values, N_PORTS);
}

static int block_configure(Block *block) {
    if (!is_finite(block->values + PARAMETER_AT, N_PARAMETERS)) {
        return NOTICE_INVALID_PARAMETER;
    }
    model_prepare(block->values + PARAMETER_AT, NULL, block->c, NULL);
    return 0;
}

static int publish(Block *block, double time) {
#if N_READINGS > 0
    readout_read(&block->readout, block->x, time, block->c);
    copy(block->readout.readings, block->values + READING_AT, N_READINGS);
#else
    (void)time;
#endif
    copy(block->x, block->values + STATE_AT, N_STATES);
    return is_finite(block->x, N_STATES) ? 0 : NOTICE_STATE_NOT_FINITE;
}

static int block_initialize(Block *block, double time) {
    copy(block->values + INITIAL_AT, block->x, N_STATES);
    dp_start(&block->integrator);
#if N_READINGS > 0
    readout_start(&block->readout, block->values[SEED_AT], time);
#endif
    return publish(block, time);
}

static inline int block_check_given(Block *block, const char *given) {
    (void)block, (void)given;
    return 0;
}

static int block_step(Block *block, double time, double size) {
    flow_hold(&block->integrator.flow, block->values);
    const int notices = dp_advance(&block->integrator, block->c, block->x, time, size);
    return notices | publish(block, time + size);
}
