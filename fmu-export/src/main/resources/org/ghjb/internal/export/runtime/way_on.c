/* Finds for how long the constraints hold if the barrier QP takes over from a state. It rolls the QP out, hold by
 * hold, until the plant is at rest or the time is up. The twin of org.ghjb.internal.controller.online.WayOn. */

typedef struct {
    BarrierQp barrier_qp;
    Situation then;
    double before[N_STATES];
    Levels earlier, depth;
    double input[N_STEP_INPUTS]; /* the input, followed by pushes of zero */
    int steps;
} WayOn;

static double way_level(const WayOn *self, int l) {
    return self->barrier_qp.rows[ROW_LEVELS_AT + l];
}

static int way_is_at_rest(const WayOn *self, const TunedModel *model, int holds) {
    int resting = !USES_TIME;
    for (int i = 0; resting && i < N_PLANT_STATES; i++) {
        resting = holds * fabs(self->then.state[i] - self->before[i]) <= WAY_ON_STILL * STATE_SIZE[i];
    }
    for (int l = 0; resting && l < N_LEVELS; l++) {
        const double level = way_level(self, l);
        resting = !model->enabled[LEVEL_ROW[l]] ||
                  holds * (self->earlier[l] - level) <= WAY_ON_SPENT * level + WAY_ON_ROUNDING * model->level_unit[l];
    }
    return resting;
}

/* Where the QP has lost its own guarantee, a barrier must be further from zero than it moves in a hold. */
static int way_is_kept(const WayOn *self, const TunedModel *model, int guaranteed) {
    int kept = 1;
    for (int r = 0; r < N_ROWS; r++) {
        if (model->enabled[r] && (ROW_DEGREE[r] > 0 || !guaranteed)) {
            const double level = way_level(self, r);
            kept &= level >= (guaranteed ? -WAY_ON_GUARDED * model->level_unit[r] : fabs(level - self->earlier[r]));
        }
    }
    return kept;
}

/* Says whether the state is in every set that the QP needs it to be in. */
static int way_find_depths(WayOn *self, const TunedModel *model) {
    int inside = 1;
    for (int l = 0; l < N_LEVELS; l++) {
        const int row = LEVEL_ROW[l];
        const double outside = model->enabled[row] && ROW_DEGREE[row] > 0 ? -way_level(self, l) / model->level_unit[l] : 0;
        self->depth[row] = maximum(l < N_ROWS ? 0 : self->depth[row], outside > WAY_ON_GUARDED ? outside : 0);
        inside &= outside <= WAY_ON_GUARDED;
    }
    return inside;
}

SELDOM static int way_roll_out(WayOn *self, TunedModel *model, int from, int until) {
    BarrierQp *barrier = &self->barrier_qp;
    Situation *then = &self->then;
    int feasible = 1;
    for (int k = from; k <= until; k++) {
        const double *terms = k == 0 ? model->terms : tuned_terms_ahead(model, then->state, then->held);
        copy(terms + LOWER_AT, barrier->qp.lower, N_INPUTS);
        copy(terms + UPPER_AT, barrier->qp.upper, N_INPUTS);
        barrier_begin(barrier, model, then);
        const int inside = way_find_depths(self, model);
        if (k > from && !way_is_kept(self, model, feasible && inside)) {
            return k - 1;
        }
        if (k > from && feasible && inside && way_is_at_rest(self, model, until - from)) {
            return WAY_ON_LASTING;
        }
        feasible = barrier_solve(barrier, model, then, self->depth);
        copy(barrier->rows + ROW_LEVELS_AT, self->earlier, N_LEVELS);
        copy(barrier->qp.u, then->held, N_INPUTS);
        copy(then->held, self->input, N_INPUTS);
        copy(then->state, self->before, N_STATES);
        for (int s = 0; s < self->steps; s++) {
            rk_step(&model->integrator, model->c, then->state, self->input, model->hold / self->steps);
        }
    }
    return feasible ? WAY_ON_LASTING : until;
}

/* Whether the trim stops the plant on the spot, as it does one with no drift, and nothing moves towards it. */
static int way_is_steady(WayOn *self, TunedModel *model) {
    if (SETTINGS_MOVE || LEVELS_JUMP) {
        return 0;
    }
    for (int i = 0; i < N_INPUTS; i++) {
        self->input[i] = tuned_rest(model, i);
    }
    copy(self->then.state, self->before, N_STATES);
    rk_step(&model->integrator, model->c, self->before, self->input, model->hold);
    int steady = 1;
    for (int i = 0; i < N_STATES; i++) {
        steady &= self->before[i] == self->then.state[i];
    }
    return steady;
}

/* Takes in the model's settings, and the rate of the plant's fastest mode. */
static void way_prepare(WayOn *self, const TunedModel *model, double quickness) {
    const double needed = quickness * model->hold;
    tuned_set_up(model, &self->barrier_qp.qp);
    self->steps = needed < WAY_ON_MOST_STEPS ? 1 + (int)needed : WAY_ON_MOST_STEPS;
}

/* The holds that are safe if the QP takes over now, or WAY_ON_LASTING if they are at least `until`. */
static int way_from_now(WayOn *self, TunedModel *model, const Situation *now, int until) {
    copy(now->state, self->then.state, N_STATES);
    copy(now->held, self->then.held, N_INPUTS);
    return way_roll_out(self, model, 0, until);
}

/* The same if it takes over after the plan's first hold or after its last. */
static int way_after(WayOn *self, TunedModel *model, const Plan *plan, int holds, int until) {
    if (plan->kept < holds) {
        return plan->kept;
    }
    plan_state_after(plan, holds, self->then.state);
    plan_input(plan, holds - 1, self->then.held);
    return way_is_steady(self, model) ? WAY_ON_LASTING : way_roll_out(self, model, holds, until);
}
