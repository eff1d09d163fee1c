/* Decides whether a plan's input may be applied. That needs a safe way on from where it leads: the rest of the plan
 * and then the QP, or the QP at once, or the user's backup. Failing that it goes on along the last way that was safe,
 * or leaves the hold to the QP. Where no way is safe to its end, it takes the one that is safe for longest.
 * The twin of org.ghjb.internal.controller.online.Lookahead. */

#define LEFT_TO_QP (-1) /* in place of a status */

typedef struct {
    Planner planner;
    WayOn way_on;
    Plan committed; /* the last plan with a safe way on, which the inputs have followed since */
    double conditions[AT_LEAST_ONE(N_ROWS)], reference[N_REFERENCE_TERMS];
    double marks[2]; /* the goal's mark at the last sample and at the one before */
    int samples;
} Lookahead;

static void lookahead_forget(Lookahead *self) {
    self->samples = 0;
    planner_forget(&self->planner);
    plan_clear(&self->committed);
}

/* Moves on to the next hold. */
static void lookahead_advance(Lookahead *self) {
    self->marks[1] = self->marks[0];
    self->marks[0] = self->reference[GOAL_MARK_AT];
    self->samples += self->samples <= 2;
    planner_advance(&self->planner);
    plan_advance(&self->committed);
}

/* Says that the input comes from no plan. */
static void lookahead_abandon(Lookahead *self) {
    plan_clear(&self->committed);
}

static void lookahead_first_input(const TunedModel *model, const Plan *plan, double *u) {
    plan_input(plan, 0, u);
    for (int i = 0; i < N_INPUTS; i++) {
        u[i] = clamp(u[i], model->lower[i], model->upper[i]);
    }
}

static void lookahead_take(const TunedModel *model, const Plan *plan, double *u, char *active) {
    lookahead_first_input(model, plan, u);
    for (int r = 0; r < N_ROWS; r++) {
        active[r] = (char)(plan_is_bound_by(plan, r) || (IS_UNCERTAIN && plan_is_bound_by(plan, N_KEPT_ROWS + r)));
    }
}

/* Whether the guard passes the plan's first input, or one near it, which it leaves in u. */
SELDOM static int lookahead_passes(TunedModel *model, Guard *guard, const Plan *plan, double *u, char *active) {
    lookahead_take(model, plan, u, active);
    return isfinite(plan->cost) && guard_correct(guard, model, u, active);
}

static int lookahead_with_qp(Lookahead *self, TunedModel *model, Guard *guard, const Situation *now, int until,
                             double *u, char *active) {
    Plan *plan = &self->planner.plan, *committed = &self->committed;
    WayOn *way = &self->way_on;
    const int holds = plan_remaining(plan);
    const int whole = lookahead_passes(model, guard, plan, u, active) ? way_after(way, model, plan, holds, until) : 0;
    if (whole == WAY_ON_LASTING) {
        *committed = *plan;
        return STATUS_OK;
    }
    const int first = whole >= holds ? way_after(way, model, plan, 1, until) : 0;
    if (first == WAY_ON_LASTING) {
        plan_clear(committed);
        return STATUS_OK;
    }
    int earlier = 0;
    if (plan_remaining(committed) > 0) {
        planner_replay(&self->planner, model->c, committed);
        if (lookahead_passes(model, guard, committed, u, active)) {
            earlier = way_after(way, model, committed, plan_remaining(committed), until);
        }
    }
    const int own = whole > first ? whole : first;
    const int plain = earlier < WAY_ON_LASTING ? way_from_now(way, model, now, until) : 0;
    const int longest = own > earlier ? own : earlier;
    /* A plan that falls short within its horizon falls least short, so the QP must outlast that too. */
    const int outlasts = plain >= (longest > holds ? longest : holds);
    /* A QP that only scrapes through is no better than a way that is safe for as long as a QP is ever rolled out. */
    const int beyond = until - self->planner.optimizer.shooting.outset.horizon;
    if (outlasts && (own < beyond || (plain == WAY_ON_LASTING && way->faultless))) {
        return LEFT_TO_QP;
    }
    if (earlier == WAY_ON_LASTING || (earlier > own && earlier >= plan_remaining(committed) && whole < holds)) {
        return STATUS_BACKUP;
    }
    *committed = *plan;
    if (lookahead_passes(model, guard, plan, u, active)) {
        return STATUS_OK;
    }
    return plain == 0 && isfinite(plan->cost) ? STATUS_INFEASIBLE : LEFT_TO_QP;
}

static int lookahead_with_backup(Lookahead *self, TunedModel *model, Guard *guard, double *u, char *active) {
    const Plan *plan = &self->planner.plan;
    if (plan->kept < plan_remaining(plan)) {
        return LEFT_TO_QP;
    }
    lookahead_take(model, plan, u, active);
    if (guard_clearance(guard, model, u, plan, 1) >= 0) {
        self->committed = *plan;
        return STATUS_OK;
    }
    if (!guard_correct(guard, model, u, active)) {
        return LEFT_TO_QP;
    }
    plan_clear(&self->committed);
    return STATUS_OK;
}

/* Whether the QP is following a goal that parameters keep moving, with nothing in its way and a V that holds. A plan
 * could only guess where that goal goes. */
static int lookahead_is_tracking(Lookahead *self, TunedModel *model, const Guard *guard, const Situation *now,
                                 const InputQp *qp) {
    const double *reference = self->reference, *marks = self->marks;
    model_plan_reference(now->state, qp->u, model->c, self->reference);
    const int changing = self->samples > 2 && reference[GOAL_MARK_AT] != marks[0] && marks[0] != marks[1];
    int tracking = (changing || reference[GOAL_SPEED_AT] * model->hold > LOOKAHEAD_STILL) &&
                   reference[VALUE_DOUBT_AT] <= 0 && !guard->outside_inner;
    for (int r = 0; tracking && r < N_ROWS; r++) {
        tracking = !input_qp_is_row_active(qp, r);
    }
    for (int i = 0; tracking && i < N_INPUTS; i++) {
        tracking = qp->u[i] > model->lower[i] && qp->u[i] < model->upper[i];
    }
    return tracking;
}

/* Under uncertainty the guard asks for the inner sets, so the plan keeps the QP's conditions as well, each with the
 * allowance that the QP makes now. */
static void lookahead_pose(Lookahead *self, TunedModel *model, const Situation *now, const InputQp *qp) {
    Shooting *shooting = &self->planner.optimizer.shooting;
    Outset *outset = &shooting->outset;
    outset->hold = model->hold;
    outset->horizon = rk_steps_for(HORIZON, model->hold);
    outset_place(outset, now->state, now->held, model->lower, model->upper);
    for (int r = 0; r < N_ROWS; r++) {
        outset->enabled[r] = model->enabled[r];
        outset->allowance[r] = HAS_BACKUP ? model->row_margin[r] : 0;
    }
    if (IS_UNCERTAIN) {
        rows_conditions(&shooting->rows, model->c, outset->state, qp->u, self->conditions);
        for (int r = 0; r < N_PLAN_ROWS - N_KEPT_ROWS; r++) {
            const double kept = (dot(qp->a + r * N_INPUTS, qp->u, N_INPUTS) + qp->b[r]) / model->row_unit[r];
            outset->enabled[N_KEPT_ROWS + r] = (char)(model->enabled[r] && isfinite(self->conditions[r]));
            outset->allowance[N_KEPT_ROWS + r] = outset->enabled[N_KEPT_ROWS + r] ? self->conditions[r] - kept : 0;
        }
    }
}

#if HAS_BACKUP
/* Whether the committed plan, with the backup after it, still passes. If so, its input is left in u. */
static int lookahead_resume(Lookahead *self, TunedModel *model, Guard *guard, double *u) {
    if (plan_remaining(&self->committed) > 0) {
        lookahead_first_input(model, &self->committed, u);
        if (guard_clearance(guard, model, u, &self->committed, 0) >= 0) {
            return 1;
        }
    }
    plan_clear(&self->committed);
    return 0;
}
#endif

/* Plans, and leaves in u an input, which the guard has passed if the status is safe; or returns LEFT_TO_QP. The
 * barrier QP is given as solved at this state. If it is feasible, it brings back a state that is outside. */
static int lookahead_decide(Lookahead *self, TunedModel *model, Guard *guard, const Situation *now, const InputQp *qp,
                            int feasible, double *u, char *active) {
    const int inner_sets = IS_UNCERTAIN && !HAS_BACKUP;
    lookahead_pose(self, model, now, qp);
    planner_update(&self->planner, model->c);
    guard_require(guard, inner_sets, HAS_BACKUP);
    const int tracking = lookahead_is_tracking(self, model, guard, now, qp);
    if (guard->outside || (inner_sets && guard->outside_inner)) {
        plan_clear(&self->committed);
        return !feasible && !HAS_BACKUP && lookahead_passes(model, guard, &self->planner.plan, u, active)
                   ? STATUS_RECOVERING
                   : LEFT_TO_QP;
    }
    const Shooting *shooting = &self->planner.optimizer.shooting;
    const int beyond = rk_steps_for(model->way_on_time, model->hold);
    const int until = shooting->outset.horizon + (beyond < LOOKAHEAD_LONGEST_WAY ? beyond : LOOKAHEAD_LONGEST_WAY);
    way_prepare(&self->way_on, model, shooting->quickness);
    if (tracking && (HAS_BACKUP || way_from_now(&self->way_on, model, now, until) == WAY_ON_LASTING)) {
        return LEFT_TO_QP;
    }
    return HAS_BACKUP ? lookahead_with_backup(self, model, guard, u, active)
                      : lookahead_with_qp(self, model, guard, now, until, u, active);
}
