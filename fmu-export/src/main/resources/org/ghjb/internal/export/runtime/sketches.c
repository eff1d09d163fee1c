/* Guesses for a plan, the same each time: states and inputs that need not fit each other. The first stays where it is,
 * the second heads straight for the goal, and each later pair does one of these with a random detour, once to either
 * side. The twin of org.ghjb.internal.controller.plan.Sketches. */

typedef struct {
    double x[N_PLAN_STATES], goal[N_STEERED], stage[N_STAGE_TERMS];
    double waves[2][N_PLAN_COLUMNS]; /* for each state and input, the sizes of a half wave and of the whole ones */
    long long seed;
} Sketches;

/* Between -1 and 1. */
static double sketches_next(Sketches *self) {
    self->seed = self->seed * SKETCHES_MULTIPLIER % SKETCHES_MODULUS;
    return 2.0 * (double)self->seed / SKETCHES_MODULUS - 1;
}

/* Replaces the plan by the sketch with this number. */
SELDOM static void sketches_draw(Sketches *self, const Outset *outset, double *c, Plan *plan, int number) {
    const int n = N_STEERED, pair = number / 2;
    self->seed = pair + 1;
    sketches_next(self);
    sketches_next(self);
    const double duration = outset->horizon * (pair == 0 ? 0.5 : 0.6 + 0.4 * sketches_next(self));
    const int cycles = 1 + pair / 2 % SKETCHES_MOST_CYCLES;
    const double side = pair == 0 ? 0 : number % 2 == 0 ? SKETCHES_DETOUR : -SKETCHES_DETOUR;
    const int travels = pair == 0 ? number == 1 : pair % 2 == 1;
    model_plan_goal(outset->state, NULL, c, self->goal);
    for (int j = 0; j < N_PLAN_COLUMNS; j++) {
        const double size = maximum(PLAN_SIZE[j], j < n ? fabs(self->goal[j] - outset->state[j]) : 0);
        self->waves[0][j] = side * size * sketches_next(self);
        self->waves[1][j] = side * size * sketches_next(self);
    }
    plan_lay_out(plan, outset->horizon);
    plan->damping = 0;
    fill(plan->gains, 0, N_STAGES * N_GAINS);
    memset(plan->binding, 0, sizeof plan->binding);
    copy(outset->state, self->x, N_PLAN_STATES);
    for (int k = 0; k < plan->count; k++) {
        const double share = minimum(1, plan->nodes[k] / duration);
        const double half = 4 * share * (1 - share), phase = share * cycles - floor(share * cycles);
        const double whole = 10.4 * phase * (1 - phase) * (1 - 2 * phase);
        const double way = travels ? share * share * (3 - 2 * share) : 0;
        const double length = outset->hold * (plan->nodes[k + 1] - plan->nodes[k]);
        model_plan_goal(self->x, NULL, c, self->goal);
        model_plan_stage(self->x, &length, c, self->stage);
        plan->steps[k] = 1;
        for (int j = 0; j < N_PLAN_COLUMNS; j++) {
            const double detour = half * self->waves[0][j] + whole * self->waves[1][j];
            if (j < n) {
                plan->states[k * N_PLAN_STATES + j] = self->x[j] + way * (self->goal[j] - self->x[j]) + detour;
            } else {
                plan->inputs[k * N_INPUTS + j - n] = self->stage[STAGE_TRIM_AT + j - n] + detour;
            }
        }
#if USES_TIME
        self->x[N_STEERED] += length;
#endif
    }
}
