/* How far the estimate may be off in the coming hold, as the rows and the guard need it.
 * The twin of org.ghjb.internal.controller.online.Caution. */

typedef struct {
    double terms[N_CAUTION_TERMS]; /* what model_caution gave */
    /* After caution_factor: row by row, independent errors of the unknowns, each of the size that the guard keeps back. */
    double errors[N_UNKNOWNS * N_UNKNOWNS];
    double arguments[N_UNKNOWNS * N_UNKNOWNS + N_INPUTS]; /* the covariance, followed by the input */
} Caution;

/* Takes in the covariance at the start of the hold. */
static void caution_assess(Caution *self, double *c, const double *covariance, const Situation *now) {
    copy(covariance, self->arguments, N_UNKNOWNS * N_UNKNOWNS);
    copy(now->held, self->arguments + N_UNKNOWNS * N_UNKNOWNS, N_INPUTS);
    model_caution(now->state, self->arguments, c, self->terms);
}

/* An allowance that is undefined is left to the guard, which needs no slopes. */
static double caution_allowance(const Caution *self, int row) {
    return isfinite(self->terms[ALLOWANCE_AT + row]) ? self->terms[ALLOWANCE_AT + row] : 0;
}

/* Finds the errors, by Cholesky's method. */
static void caution_factor(Caution *self) {
    const int n = N_UNKNOWNS;
    const double square = KEPT_DEVIATIONS * KEPT_DEVIATIONS;
    double *errors = self->errors;
    for (int i = 0; i < n; i++) {
        const double variance = square * self->terms[VARIANCE_AT + i];
        for (int j = i; j < n; j++) {
            errors[i * n + j] = j == i ? variance : square * self->arguments[i * n + j];
            for (int k = 0; k < i; k++) {
                errors[i * n + j] -= errors[k * n + i] * errors[k * n + j];
            }
        }
        const double share = errors[i * n + i] <= CAUTION_NEGLIGIBLE * variance ? 0 : 1 / sqrt(errors[i * n + i]);
        for (int j = i; j < n; j++) {
            errors[i * n + j] *= share;
        }
    }
}
