/* Runs model_step or model_trial_step from a state. For a small plant these hold the whole Runge-Kutta step. For a
 * large one the step is staged: they read its four slopes, which are found here. The twin of org.ghjb.internal.plants.Stages. */

typedef void StepFunction(const double *x, const double *u, double *c, double *y);

typedef struct {
    double input[N_STEP_INPUTS + 1]; /* the input, followed by the step's length */
#if IS_STAGED
    double stage[N_STATES];
    double slopes[5 * N_STATES]; /* the state, followed by the four slopes */
#endif
} Stages;

static inline void stages_apply(Stages *self, StepFunction *finish, double *c, const double *x, const double *u,
                                double h, double *y) {
    copy(u, self->input, N_STEP_INPUTS);
    self->input[N_STEP_INPUTS] = h;
#if IS_STAGED
    copy(x, self->slopes, N_STATES);
    for (int k = 1; k <= 4; k++) {
        double *slope = self->slopes + k * N_STATES;
        const double time = (k < 3 ? 0.5 : 1) * h;
        model_dynamics(k == 1 ? x : self->stage, u, c, slope);
        for (int i = 0; i < N_STATES; i++) {
            self->stage[i] = x[i] + time * slope[i];
        }
    }
    finish(self->slopes, self->input, c, y);
#else
    finish(x, self->input, c, y);
#endif
}
