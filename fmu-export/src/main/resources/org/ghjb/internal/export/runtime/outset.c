/* Where plans start, and what is asked of them at this sample. The twin of org.ghjb.internal.controller.plan.Outset. */

typedef struct {
    char enabled[AT_LEAST_ONE(N_PLAN_ROWS)];     /* whether each row counts */
    double allowance[AT_LEAST_ONE(N_PLAN_ROWS)]; /* what to keep back from each, as a share of its span */
    double hold;                                 /* the length of a hold, in seconds */
    int horizon;                                 /* in holds */
    double state[N_PLAN_STATES];                 /* the plan's own state */
    double lower[N_INPUTS], upper[N_INPUTS];     /* the limits of its first input */
} Outset;

/* Takes in the controller's state, the last input and the next one's limits, once the hold is set. Every row counts. */
static void outset_place(Outset *self, const double *x, const double *held, const double *least, const double *most) {
    copy(x, self->state, N_PLANT_STATES);
    copy(held, self->state + N_PLANT_STATES, N_STEERED - N_PLANT_STATES);
    copy(x + N_PLANT_STATES, self->state + N_STEERED, N_STATES - N_PLANT_STATES);
    for (int i = 0; i < N_INPUTS; i++) {
        self->lower[i] = IS_RAMPED ? (least[i] - held[i]) / self->hold : least[i];
        self->upper[i] = IS_RAMPED ? (most[i] - held[i]) / self->hold : most[i];
    }
    memset(self->enabled, 1, sizeof self->enabled);
}
