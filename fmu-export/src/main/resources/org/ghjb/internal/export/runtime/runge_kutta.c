/* The classical fourth-order Runge-Kutta method, with the input held. The twin of org.ghjb.internal.plants.RungeKutta. */

#include "stages.c"

typedef struct {
    Stages stages;
    double next[N_STATES];
} RungeKutta;

/* Moves x one step of length h. */
static void rk_step(RungeKutta *rk, double *c, double *x, const double *u, double h) {
    stages_apply(&rk->stages, model_step, c, x, u, h, rk->next);
    copy(rk->next, x, N_STATES);
}

/* How many equal steps no longer than `longest`, give or take rounding, make up the span. */
static inline int rk_steps_for(double span, double longest) {
    const double steps = ceil(span / longest - 1e-6);
    return steps >= RUNGE_KUTTA_MOST_STEPS ? RUNGE_KUTTA_MOST_STEPS : steps >= 1 ? (int)steps : 1;
}
