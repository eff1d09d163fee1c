/* The classical fourth-order Runge-Kutta method, with the input held. The twin of org.ghjb.plants.RungeKutta. */

#define SUBSTEPS 10
#define MOST_STEPS 1000000

typedef struct {
    double k1[N_STATES], k2[N_STATES], k3[N_STATES], k4[N_STATES], stage[N_STATES];
} RungeKutta;

/* Moves x one step of length h. */
static void rk_step(RungeKutta *rk, double *c, double *restrict x, const double *u, double h) {
    model_dynamics(x, u, c, rk->k1);
    UNROLLED for (int i = 0; i < N_STATES; i++) {
        rk->stage[i] = x[i] + 0.5 * h * rk->k1[i];
    }
    model_dynamics(rk->stage, u, c, rk->k2);
    UNROLLED for (int i = 0; i < N_STATES; i++) {
        rk->stage[i] = x[i] + 0.5 * h * rk->k2[i];
    }
    model_dynamics(rk->stage, u, c, rk->k3);
    UNROLLED for (int i = 0; i < N_STATES; i++) {
        rk->stage[i] = x[i] + h * rk->k3[i];
    }
    model_dynamics(rk->stage, u, c, rk->k4);
    UNROLLED for (int i = 0; i < N_STATES; i++) {
        x[i] += h / 6 * (rk->k1[i] + rk->k4[i] + 2 * (rk->k2[i] + rk->k3[i]));
    }
}

#ifdef N_ROWS /* only a controller asks */
/* Whether the last step was short against every state's dynamics: up to about a quarter of a time constant. */
static int rk_was_accurate(const RungeKutta *rk) {
    int accurate = 1;
    UNROLLED for (int i = 0; i < N_STATES; i++) {
        const double allowed = fabs(rk->k2[i] - rk->k1[i]) / 16 + fabs(rk->k2[i]) / 128 + 1e-12;
        accurate &= fabs(rk->k3[i] - rk->k2[i]) <= allowed;
    }
    return accurate;
}

/* The states a third and two thirds of the way through the last step, by cubic interpolation. */
static void rk_thirds(const RungeKutta *rk, const double *from, const double *to, double h, double *restrict early,
                      double *restrict late) {
    for (int i = 0; i < N_STATES; i++) {
        const double shift = 7.0 / 27 * (to[i] - from[i]);
        early[i] = from[i] + shift + 2.0 / 27 * h * (2 * rk->k1[i] - rk->k4[i]);
        late[i] = to[i] - shift + 2.0 / 27 * h * (rk->k1[i] - 2 * rk->k4[i]);
    }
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
