/* Inputs for the coming holds, constant over each stage, with the states that they lead to and gains that steer back
 * to those. Stages are short at first and long later. Their ends stay fixed in time, and they are only ever split as
 * they come nearer, so what was planned can always be carried out.
 * The twin of org.ghjb.internal.controller.plan.Plan. */

#define N_GAINS (N_INPUTS * N_STEERED) /* of one stage */

struct Plan {
    int count;               /* the stages in use */
    int nodes[N_STAGES + 1]; /* the holds from the plan's start to the start of each stage, and to the end of the last */
    int steps[N_STAGES];     /* each stage's Runge-Kutta steps; 0 if it is new, and takes the input before it */
    double states[(N_STAGES + 1) * N_PLAN_STATES];
    double inputs[N_STAGES * N_INPUTS];
    double gains[N_STAGES * N_GAINS];
    char binding[N_STAGES * N_SLOTS]; /* by stage, which of its inequalities were active last */
    int used;                         /* how many holds have passed since its start */
    double cost;
    double shortfall; /* the norm of what the rows lack of their margins */
    int kept;         /* for how many holds the barriers stay at or above zero */
    double damping;   /* the share by which the optimizer raises the inputs' curvature, where its steps were too long */
};

/* How many holds it still covers. */
static int plan_remaining(const Plan *plan) {
    return plan->nodes[plan->count] - plan->used;
}

static void plan_advance(Plan *plan) {
    plan->used += plan_remaining(plan) > 0 ? 1 : 0;
}

static void plan_clear(Plan *plan) {
    plan->count = 0;
    plan->used = 0;
}

/* Writes the plant's input that is due this many holds from now; the last one stays. */
static void plan_input(const Plan *plan, int ahead, double *u) {
    int stage = 0;
    while (stage < plan->count - 1 && plan->used + ahead >= plan->nodes[stage + 1]) {
        stage++;
    }
#if IS_RAMPED
    const double *last = plan->states + stage * N_PLAN_STATES + N_PLANT_STATES;
    const int *nodes = plan->nodes + stage;
    const double share = minimum(1, (plan->used + ahead + 1.0 - nodes[0]) / (nodes[1] - nodes[0]));
    for (int i = 0; i < N_INPUTS; i++) {
        u[i] = last[i] + share * (last[N_PLAN_STATES + i] - last[i]);
    }
#else
    copy(plan->inputs + stage * N_INPUTS, u, N_INPUTS);
#endif
}

/* Writes the controller's state after its first hold, or else after its last. */
static void plan_state_after(const Plan *plan, int holds, double *x) {
    const double *state = plan->states + (holds == 1 ? 1 : plan->count) * N_PLAN_STATES;
    copy(state, x, N_PLANT_STATES);
    copy(state + N_STEERED, x + N_PLANT_STATES, N_STATES - N_PLANT_STATES);
}

/* Whether a row shapes the plan. */
static int plan_is_bound_by(const Plan *plan, int row) {
    int bound = 0;
    for (int k = 0; k < plan->count; k++) {
        for (int place = 0; place < STAGE_ROWS_PLACES; place++) {
            bound |= plan->binding[k * N_SLOTS + ROW_SLOTS_AT + row * STAGE_ROWS_PLACES + place];
        }
    }
    return bound;
}

/* Moves some stages, and the node after them. */
SELDOM static void plan_move(Plan *plan, int from, int to, int stages) {
    const size_t count = (size_t)stages;
    memmove(plan->nodes + to, plan->nodes + from, (count + 1) * sizeof(int));
    memmove(plan->steps + to, plan->steps + from, count * sizeof(int));
    memmove(plan->states + to * N_PLAN_STATES, plan->states + from * N_PLAN_STATES, (count + 1) * N_PLAN_STATES * sizeof(double));
    memmove(plan->inputs + to * N_INPUTS, plan->inputs + from * N_INPUTS, count * N_INPUTS * sizeof(double));
    memmove(plan->gains + to * N_GAINS, plan->gains + from * N_GAINS, count * N_GAINS * sizeof(double));
    memmove(plan->binding + to * N_SLOTS, plan->binding + from * N_SLOTS, count * N_SLOTS);
}

static void plan_split(Plan *plan, int stage, int at) {
    plan_move(plan, stage, stage + 1, plan->count - stage);
    plan->count++;
    plan->nodes[stage + 1] = at;
    plan->steps[stage + 1] = 0;
}

/* The new stage goes on with the last one's input, or ends its ramp. */
static void plan_append(Plan *plan, int horizon) {
    plan_move(plan, plan->count - 1, plan->count, 1);
    plan->count++;
    plan->nodes[plan->count - 1] = plan->nodes[plan->count];
    plan->nodes[plan->count] = horizon;
    plan->steps[plan->count - 1] = IS_RAMPED;
    fill(plan->inputs + (plan->count - 1) * N_INPUTS, 0, N_INPUTS);
    fill(plan->gains + (plan->count - 1) * N_GAINS, 0, N_GAINS);
}

/* Splits the stage that is longest for its distance, or adds one if the horizon lacks more than that, while there is
 * room. */
static void plan_refine(Plan *plan, int horizon) {
    const int *nodes = plan->nodes;
    const double close = PLAN_NEAR_HOLDS + PLAN_NEAR_SHARE * horizon;
    while (plan->count > 0 && plan->count < N_STAGES) {
        int chosen = -1;
        double most = 0;
        for (int k = 0; k <= plan->count && nodes[1] == 1; k++) {
            /* A split leaves two halves, so what the horizon lacks counts double. */
            const int length = k < plan->count ? nodes[k + 1] - nodes[k] : 2 * (horizon - nodes[k]);
            const double share = length / (nodes[k] + close);
            if (length > 1 && share > most) {
                most = share;
                chosen = k;
            }
        }
        if (nodes[1] > 1) {
            plan_split(plan, 0, 1);
        } else if (chosen == plan->count) {
            plan_append(plan, horizon);
        } else if (chosen >= 0) {
            const double middle = sqrt((nodes[chosen] + close) * (nodes[chosen + 1] + close)) - close + 0.5;
            plan_split(plan, chosen, (int)clamp(middle, nodes[chosen] + 1, nodes[chosen + 1] - 1));
        } else {
            return;
        }
    }
}

/* Lays out a new grid. What is on it is left to the caller. */
static void plan_lay_out(Plan *plan, int horizon) {
    plan->count = 1;
    plan->used = 0;
    plan->nodes[1] = 1;
    if (horizon > 1) {
        plan_append(plan, horizon);
    }
    plan_refine(plan, horizon);
}

/* Drops the holds that have passed, and uses the stages that this frees. A horizon of 0 lets the plan run out. */
static void plan_shift(Plan *plan, int horizon) {
    for (; plan->used > 0; plan->used--) {
        plan->count--;
        plan_move(plan, 1, 0, plan->count);
        for (int k = 0; k <= plan->count; k++) {
            plan->nodes[k]--;
        }
        if (plan->count == 0 && horizon > 0) {
            plan->count = 1;
            plan->nodes[1] = 1;
        }
        plan_refine(plan, horizon > plan->nodes[plan->count] ? horizon : plan->nodes[plan->count]);
    }
}
