/* Finds for how long the constraints hold if the barrier QP takes over from a state. It rolls the QP out, hold by
 * hold, until the plant is at rest or the time is up. The twin of org.ghjb.internal.controller.online.WayOn. */

typedef struct {
    int faultless; /* whether the QP's rows held throughout the last rollout */
    BarrierQp barrier_qp;
    Situation then;
    double before[N_STATES];
    Levels earlier, levels; /* before the last hold, and after it */
    Levels depth;
    double trim[N_INPUTS];
    double input[N_STEP_INPUTS]; /* the input, followed by pushes of zero */
    int steps;
} WayOn;

/* Whether so many holds like the last would hardly move the state. */
static int way_is_still(const WayOn *self, int holds) {
    int still = 1;
    for (int i = 0; still && i < N_PLANT_STATES; i++) {
        still = holds * fabs(self->then.state[i] - self->before[i]) <= WAY_ON_STILL * STATE_SIZE[i];
    }
    return still;
}

/* Whether they would leave enough of each of the first levels. */
static int way_is_spared(const WayOn *self, const TunedModel *model, int count, int holds) {
    int spared = 1;
    for (int l = 0; spared && l < count; l++) {
        const double level = self->levels[l];
        spared = !model->enabled[LEVEL_ROW[l]] ||
                 holds * (self->earlier[l] - level) <= WAY_ON_SPENT * level + WAY_ON_ROUNDING * model->level_unit[l];
    }
    return spared;
}

/* Moves the state over one hold. */
static void way_move(WayOn *self, TunedModel *model, const double *u) {
    copy(u, self->input, N_INPUTS);
    copy(self->then.state, self->before, N_STATES);
    for (int s = 0; s < self->steps; s++) {
        rk_step(&model->integrator, model->c, self->then.state, self->input, model->hold / self->steps);
    }
}

/* Where the QP has lost its own guarantee, a barrier must be further from zero than it moves in a hold. */
static int way_is_kept(const WayOn *self, const TunedModel *model, int guaranteed) {
    int kept = 1;
    for (int r = 0; r < N_ROWS; r++) {
        if (model->enabled[r] && (ROW_DEGREE[r] > 0 || !guaranteed)) {
            const double level = self->levels[r];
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
        const double outside = model->enabled[row] && ROW_DEGREE[row] > 0 ? -self->levels[l] / model->level_unit[l] : 0;
        self->depth[row] = maximum(l < N_ROWS ? 0 : self->depth[row], outside > WAY_ON_GUARDED ? outside : 0);
        inside &= outside <= WAY_ON_GUARDED;
    }
    return inside;
}

SELDOM static int way_roll_out(WayOn *self, TunedModel *model, int from, int until) {
    BarrierQp *barrier = &self->barrier_qp;
    Situation *then = &self->then;
    int feasible = 1;
    self->faultless = 1;
    for (int k = from; k <= until; k++) {
        const double *terms = k == 0 ? model->terms : tuned_terms_ahead(model, then->state, then->held);
        copy(terms + LOWER_AT, barrier->qp.lower, N_INPUTS);
        copy(terms + UPPER_AT, barrier->qp.upper, N_INPUTS);
        barrier_begin(barrier, model, then);
        copy(barrier->rows + ROW_LEVELS_AT, self->levels, N_LEVELS);
        const int inside = way_find_depths(self, model);
        if (k > from && !way_is_kept(self, model, feasible && inside)) {
            return k - 1;
        }
        if (k > from && feasible && inside && !USES_TIME && way_is_still(self, until - from) &&
            way_is_spared(self, model, N_LEVELS, until - from)) {
            return WAY_ON_LASTING;
        }
        feasible = barrier_solve(barrier, model, then, self->depth);
        self->faultless &= feasible;
        copy(self->levels, self->earlier, N_LEVELS);
        copy(barrier->qp.u, then->held, N_INPUTS);
        way_move(self, model, then->held);
    }
    return feasible ? WAY_ON_LASTING : until;
}

/* Whether this input keeps the plant at rest, as the trim does on the spot if the plant has no drift. */
static int way_is_steady(WayOn *self, TunedModel *model, const double *u, int holds) {
    way_move(self, model, u);
    int steady = way_is_still(self, holds);
    if (steady) {
        model_levels(self->before, self->input, model->c, self->earlier);
        model_levels(self->then.state, self->input, model->c, self->levels);
        steady = way_is_spared(self, model, N_ROWS, holds);
    }
    copy(self->before, self->then.state, N_STATES);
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
    for (int i = 0; i < N_INPUTS; i++) {
        self->trim[i] = tuned_rest(model, i);
    }
    const int steady = !USES_TIME && (way_is_steady(self, model, self->then.held, until - holds) ||
                                      (!SETTINGS_MOVE && !LEVELS_JUMP && way_is_steady(self, model, self->trim, until - holds)));
    return steady ? WAY_ON_LASTING : way_roll_out(self, model, holds, until);
}
