/* Simulates a plan from the outset, under its own feedback and within the limits, and leaves in it the states, the
 * inputs, the cost and the shortfall. The state's cost is the trapezoid rule, and V at the end.
 * The twin of org.ghjb.internal.controller.plan.Shooting. */

typedef struct {
    Outset outset;
    StageModel stages[N_STAGES];                    /* of the plan that was expanded last */
    double value[N_COST_TERMS];                     /* V at its end, with its slope and curvature */
    double spare[N_STAGES][AT_LEAST_ONE(N_PLACES)]; /* what the rows had to spare in the last simulation */
    double first_rate, end_rate;                    /* the state's cost per second at its first node and its last */
    double quickness; /* the rate of the fastest mode at the outset */
    StageRows rows;
    PlanStep step;
    StageModel passing; /* takes the place of a stage's model in a plain simulation */
    double at_outset[AT_LEAST_ONE(N_PLAN_ROWS)];
    double time;
} Shooting;

static void shooting_choose_input(Shooting *self, double *c, Plan *plan, int k, StageModel *stage) {
    const Outset *outset = &self->outset;
    PlanStep *step = &self->step;
    model_plan_stage(step->end, &stage->length, c, stage->terms);
#if IS_RAMPED
    step->end[N_PLAN_STATES - 2] = outset->hold;
    step->end[N_PLAN_STATES - 1] = -outset->hold / stage->length;
#endif
    for (int i = 0; i < N_INPUTS; i++) {
        double u = plan->inputs[k * N_INPUTS + i];
        for (int j = 0; j < N_STEERED; j++) {
            u += plan->gains[k * N_GAINS + i * N_STEERED + j] * (step->end[j] - plan->states[k * N_PLAN_STATES + j]);
        }
        u = k > 0 && plan->steps[k] == 0 ? step->u[i] : u;
        const double lower = k == 0 ? outset->lower[i] : stage->terms[STAGE_LOWER_AT + i];
        const double upper = k == 0 ? outset->upper[i] : stage->terms[STAGE_UPPER_AT + i];
        u = clamp(u, lower, upper);
        plan->inputs[k * N_INPUTS + i] = u;
        step->u[i] = u;
        stage->spare[i] = (u - lower) / PLAN_SIZE[N_STEERED + i];
        stage->spare[N_INPUTS + i] = (upper - u) / PLAN_SIZE[N_STEERED + i];
    }
}

static void shooting_take_steps(Shooting *self, double *c, int steps, int holds, StageModel *stage, int expanding) {
    for (int s = 0; s < steps; s++) {
        step_take(&self->step, c, stage->length / steps, s == 0);
        rows_follow(&self->rows, &self->step, c, s, steps, holds, self->outset.enabled, expanding ? stage->slopes : NULL);
    }
}

static void shooting_integrate(Shooting *self, double *c, Plan *plan, int k, StageModel *stage, int expanding) {
    const double rate = step_begin(&self->step, c, expanding);
    if (expanding) {
        self->quickness = k == 0 ? rate : self->quickness;
        const double resolved = minimum(rate, maximum(1 / self->outset.hold, SHOOTING_QUICKER * self->quickness));
        plan->steps[k] = 1 + (int)clamp(resolved * stage->length / SHOOTING_LONGEST_STEP, 0, SHOOTING_MOST_STEPS - 1);
    } else if (k > 0 && plan->steps[k] == 0) {
        plan->steps[k] = plan->steps[k - 1];
    }
    const int holds = plan->nodes[k + 1] - plan->nodes[k];
    const int most = holds + 1 < SHOOTING_MOST_STEPS ? holds + 1 : SHOOTING_MOST_STEPS;
    shooting_take_steps(self, c, plan->steps[k], holds, stage, expanding);
    while (expanding && 2 * plan->steps[k] <= most && step_error(&self->step, c) > SHOOTING_TOLERANCE) {
        plan->steps[k] *= 2;
        copy(plan->states + k * N_PLAN_STATES, self->step.end, N_PLAN_STATES);
        step_begin(&self->step, c, 1);
        shooting_take_steps(self, c, plan->steps[k], holds, stage, 1);
    }
}

static void shooting_weigh(Shooting *self, double *c, Plan *plan, int k, StageModel *stage, int expanding) {
    const double *u = self->step.u, *trim = stage->terms + STAGE_TRIM_AT;
    self->time = self->outset.hold * plan->nodes[k + 1];
    (expanding ? model_plan_cost_slopes : model_plan_cost)(self->step.end, &self->time, c, stage->cost);
    self->end_rate = stage->cost[0];
    self->first_rate = k == 0 ? self->end_rate : self->first_rate;
    plan->cost += stage->weight * self->end_rate;
    for (int i = 0; i < N_INPUTS; i++) {
        double sum = 0;
        for (int j = 0; j < N_INPUTS; j++) {
            sum += stage->terms[STAGE_WEIGHT_AT + i * N_INPUTS + j] * (u[j] - trim[j]);
        }
        stage->effort[i] = stage->length * sum;
        plan->cost += 0.5 * stage->effort[i] * (u[i] - trim[i]);
    }
}

/* Takes the margins off the rows' values. */
static void shooting_check(Shooting *self, Plan *plan, int k) {
    const Outset *outset = &self->outset;
    if (k == 0) {
        copy(self->rows.at_start, self->at_outset, N_PLAN_ROWS);
    }
    const double longer = IS_RAMPED ? SHOOTING_RAMP_MARGIN : SHOOTING_LONG_MARGIN;
    const double least = plan->nodes[k + 1] - plan->nodes[k] == 1 ? 1 : longer;
    for (int r = 0; r < N_PLAN_ROWS; r++) {
        for (int place = 0; place < STAGE_ROWS_PLACES; place++) {
            const int holds = plan->nodes[place == STAGE_ROWS_END ? k + 1 : k];
            double margin =
                outset->allowance[r] + SHOOTING_MARGIN * (least + (SHOOTING_FAR_MARGIN - 1) * holds / outset->horizon);
            if (PLAN_ROW_JUMPS[r] == 0 && self->at_outset[r] < margin && holds < SHOOTING_REGAIN) {
                margin = self->at_outset[r] + (margin - self->at_outset[r]) * holds / SHOOTING_REGAIN;
            }
            const double row = self->rows.values[r * STAGE_ROWS_PLACES + place], left = row - margin;
            self->spare[k][r * STAGE_ROWS_PLACES + place] = left;
            plan->shortfall += left >= 0 ? 0 : left * left;
            /* The guard has the last word on the first hold, where a dip is only estimated. */
            if (r < N_KEPT_ROWS && !(row >= -SHOOTING_ROUNDING) && (k > 0 || place < STAGE_ROWS_DIP)) {
                plan->kept = plan->kept < plan->nodes[k] ? plan->kept : plan->nodes[k];
            }
        }
    }
}

SELDOM static void shooting_run(Shooting *self, double *c, Plan *plan, int expanding, int is_sketch) {
    const double hold = self->outset.hold;
    double *x = self->step.end;
    copy(self->outset.state, x, N_PLAN_STATES);
    plan->cost = 0;
    plan->shortfall = 0;
    plan->kept = plan->nodes[plan->count];
    for (int k = 0; k < plan->count; k++) {
        StageModel *stage = expanding ? &self->stages[k] : &self->passing;
        stage->length = hold * (plan->nodes[k + 1] - plan->nodes[k]);
        stage->weight = 0.5 * hold * (plan->nodes[k + 2 < plan->count ? k + 2 : plan->count] - plan->nodes[k]);
        if (is_sketch) {
            copy(plan->states + k * N_PLAN_STATES, x, N_STEERED);
        }
        shooting_choose_input(self, c, plan, k, stage);
        copy(x, plan->states + k * N_PLAN_STATES, N_PLAN_STATES);
        shooting_integrate(self, c, plan, k, stage, expanding);
        shooting_weigh(self, c, plan, k, stage, expanding);
        shooting_check(self, plan, k);
        if (expanding) {
            copy(self->step.end_slopes, stage->dynamics, N_SENSITIVITIES);
            copy(self->spare[k], stage->spare + ROW_SLOTS_AT, N_PLACES);
        }
    }
    copy(x, plan->states + plan->count * N_PLAN_STATES, N_PLAN_STATES);
    double *end = expanding ? self->value : self->passing.cost;
    (expanding ? model_plan_value_slopes : model_plan_value)(x, &self->time, c, end);
    plan->cost += end[0];
    plan->shortfall = sqrt(plan->shortfall);
}

/* Simulates the plan with the steps that it has. */
static void shooting_simulate(Shooting *self, double *c, Plan *plan) {
    shooting_run(self, c, plan, 0, 0);
}

/* Chooses its steps anew, simulates it, and fills in the stages. */
static void shooting_expand(Shooting *self, double *c, Plan *plan) {
    shooting_run(self, c, plan, 1, 0);
}

/* Fills in the stages about a sketch, whose states need not follow from each other. */
static void shooting_expand_sketch(Shooting *self, double *c, Plan *plan) {
    shooting_run(self, c, plan, 1, 1);
}
