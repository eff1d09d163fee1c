/* Simulates sensors. The noise is a function of the seed, the reading and the time, by SplitMix64's mixing and the
 * Box-Muller transform, so it does not depend on how a master cuts its steps. A reading is held until the next is due.
 * The twin of org.ghjb.internal.plants.Readout. */
#include <stdint.h>

typedef struct {
    double readings[N_READINGS]; /* the latest value of each */
    double turns[N_READINGS], fresh[N_READINGS];
    double draws[N_READINGS + 1]; /* a standard normal number for each reading, and then the time */
    double seed, start;
} Readout;

static uint64_t readout_mix(uint64_t bits) {
    uint64_t z = bits + UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

/* In (0, 1]. */
static double readout_uniform(uint64_t bits) {
    return (double)((bits >> 11) + 1) * 0x1p-53;
}

/* A number that changes at the first sample at or after each multiple of the period, so that no reading is stale. */
static double readout_turn(double elapsed, double period) {
    return floor((floor(elapsed / HOLD + READOUT_SLACK) + READOUT_SLACK) * HOLD / period);
}

static void readout_start(Readout *self, double seed, double time) {
    self->seed = seed;
    self->start = time;
    fill(self->turns, -1, N_READINGS);
}

/* Renews the readings that are due. */
static void readout_read(Readout *self, const double *x, double time, double *c) {
    uint64_t seed;
    memcpy(&seed, &self->seed, sizeof seed);
    const double tick = floor((time - self->start) / HOLD * READOUT_TICKS + 0.5);
    const uint64_t moment = readout_mix(readout_mix(seed) ^ (uint64_t)(int64_t)clamp(tick, -0x1p62, 0x1p62));
    for (int i = 0; i < N_READINGS; i++) {
        const uint64_t bits = readout_mix(moment + (uint64_t)i);
        self->draws[i] = sqrt(-2 * log(readout_uniform(bits))) * cos(6.283185307179586 * readout_uniform(readout_mix(bits)));
    }
    self->draws[N_READINGS] = time;
    model_readings(x, self->draws, c, self->fresh);
    for (int i = 0; i < N_READINGS; i++) {
        const double period = READING_PERIOD[i];
        const double turn = period > 0 ? readout_turn(time - self->start, period) : self->turns[i] + 1;
        self->readings[i] = turn != self->turns[i] ? self->fresh[i] : self->readings[i];
        self->turns[i] = turn;
    }
}
