/* Inputs for the coming holds, constant over each of a few segments. The twin of org.ghjb.internal.controller.online.Plan. */

typedef struct {
    double inputs[PLAN_SEGMENTS * N_INPUTS];
    int ends[PLAN_SEGMENTS]; /* the number of holds from the plan's start to the end of each segment */
    int used;           /* how many holds have passed since its start */
} Plan;

/* How many holds it still covers. */
static inline int plan_remaining(const Plan *plan) {
    return plan->ends[PLAN_SEGMENTS - 1] - plan->used;
}

static inline void plan_advance(Plan *plan) {
    plan->used += plan_remaining(plan) > 0 ? 1 : 0;
}

static inline void plan_clear(Plan *plan) {
    plan->used = plan->ends[PLAN_SEGMENTS - 1];
}

/* Where in `inputs` the input starts that is due this many holds from now; the last one stays. */
static inline int plan_offset(const Plan *plan, int ahead) {
    int segment = 0;
    while (segment < PLAN_SEGMENTS - 1 && plan->used + ahead >= plan->ends[segment]) {
        segment++;
    }
    return segment * N_INPUTS;
}

/* Writes the input that is due this many holds from now. */
static inline void plan_input(const Plan *plan, int ahead, double *u) {
    copy(plan->inputs + plan_offset(plan, ahead), u, N_INPUTS);
}
