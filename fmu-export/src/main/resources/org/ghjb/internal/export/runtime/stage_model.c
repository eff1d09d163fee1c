/* One stage of a plan, to first order in its dynamics and inequalities and to second in its cost.
 * The twin of org.ghjb.internal.controller.plan.StageModel. */

typedef struct {
    double dynamics[N_SENSITIVITIES]; /* the sensitivity of the next state */
    double terms[N_STAGE_TERMS];      /* what model_plan_stage gave */
    double cost[N_COST_TERMS];        /* the state's cost at the stage's end, with its slope and curvature */
    double effort[N_INPUTS];          /* the slope of the input's cost */
    double spare[N_SLOTS];            /* what each inequality has to spare */
    double slopes[AT_LEAST_ONE(N_PLACES) * N_PLAN_COLUMNS]; /* the rows' slopes, by row and place */
    double length, weight; /* the stage's length, and the weight of the cost at its end, in seconds */
} StageModel;
