/* One Runge-Kutta step over a whole hold, which says whether it will do.
 * The twin of org.ghjb.internal.controller.online.TrialStep. */

typedef struct {
    Stages stages;
    double result[N_TRIAL_TERMS]; /* what model_trial_step gave last; it starts with the next state */
} TrialStep;

/* Whether the step was short against every state's dynamics, up to about a quarter of a time constant, and smooth. */
static inline int trial_take(TrialStep *self, double *c, const double *x, const double *u, double h) {
    stages_apply(&self->stages, model_trial_step, c, x, u, h, self->result);
    return self->result[INACCURACY_AT] <= TRIAL_STEP_NEGLIGIBLE;
}
