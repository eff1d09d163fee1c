/* Where plans start, and what is asked of them at this sample. The twin of org.ghjb.internal.controller.plan.Outset. */

typedef struct {
    double state[N_STATES];
    double lower[N_INPUTS], upper[N_INPUTS];     /* the limits of the first input, with its rate limits in them */
    char enabled[AT_LEAST_ONE(N_PLAN_ROWS)];     /* whether each row counts */
    double allowance[AT_LEAST_ONE(N_PLAN_ROWS)]; /* what to keep back from each, as a share of its span */
    double hold;                                 /* the length of a hold, in seconds */
    int horizon;                                 /* in holds */
} Outset;
