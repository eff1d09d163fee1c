/* The classical fourth-order Runge-Kutta method, with the input held. The twin of org.ghjb.plants.RungeKutta. */

#define SUBSTEPS 10
#define MOST_STEPS 1000000

#ifndef N_INTERPOLATED /* a plant's step gives the next state alone */
#define N_STEP_RESULTS N_STATES
#else
#define N_STEP_RESULTS (N_STATES + 1 + 2 * N_INTERPOLATED)
#endif

typedef struct {
    double result[N_STEP_RESULTS]; /* what the last step gave: see model_step */
    double input[N_INPUTS + 1];    /* the input, followed by the step's length */
} RungeKutta;

/* Leaves in `result` where one step of length h takes x. */
static inline void rk_attempt(RungeKutta *rk, double *c, const double *x, const double *u, double h) {
    copy(u, rk->input, N_INPUTS);
    rk->input[N_INPUTS] = h;
    model_step(x, rk->input, c, rk->result);
}

/* Moves x one step of length h. */
static void rk_step(RungeKutta *rk, double *c, double *x, const double *u, double h) {
    rk_attempt(rk, c, x, u, h);
    copy(rk->result, x, N_STATES);
}

#ifdef N_INTERPOLATED
/* Whether the last step was short against every state's dynamics: up to about a quarter of a time constant. */
static int rk_was_accurate(const RungeKutta *rk) {
    return rk->result[N_STATES] <= 2e-12; /* less is rounding */
}
#endif

/* How many equal steps no longer than `longest`, give or take rounding, make up the span. */
static int rk_steps_for(double span, double longest) {
    const double steps = ceil(span / longest - 1e-6);
    return steps >= MOST_STEPS ? MOST_STEPS : steps >= 1 ? (int)steps : 1;
}

/* Moves x over a time span, in equal steps no longer than `longest`. */
static void rk_advance(RungeKutta *rk, double *c, double *x, const double *u, double span, double longest) {
    if (span <= longest) {
        rk_step(rk, c, x, u, span);
        return;
    }
    const int steps = rk_steps_for(span, longest);
    for (int k = 0; k < steps; k++) {
        rk_step(rk, c, x, u, span / steps);
    }
}
