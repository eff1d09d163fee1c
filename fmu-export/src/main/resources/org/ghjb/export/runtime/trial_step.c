/* One Runge-Kutta step over a whole hold, which says whether it will do.
 * The twin of org.ghjb.controller.online.TrialStep. */

#define TRIAL_NEGLIGIBLE 2e-12 /* an inaccuracy this small is rounding */

typedef struct {
    double result[N_STATES + 1 + 2 * N_INTERPOLATED]; /* what model_trial_step gave last */
    double input[N_INPUTS + 1];                       /* the input, followed by the step's length */
} TrialStep;

/* Whether the step was short against every state's dynamics: up to about a quarter of a time constant. */
static inline int trial_take(TrialStep *self, double *c, const double *x, const double *u, double h) {
    copy(u, self->input, N_INPUTS);
    self->input[N_INPUTS] = h;
    model_trial_step(x, self->input, c, self->result);
    return self->result[N_STATES] <= TRIAL_NEGLIGIBLE;
}
