/* Chooses the input for one hold. The look-ahead or the QP proposes it, the guard checks and corrects it, and the
 * backup takes over where neither passes. The twin of org.ghjb.internal.controller.online.Controller. */

typedef struct {
    BarrierQp barrier_qp;
    Guard guard;
    double u[N_INPUTS];
    char active[AT_LEAST_ONE(N_ROWS)]; /* whether each row shaped the input */
    int recovering;                    /* whether the state is outside a set that the guarantee needs it to be in */
#if HAS_LOOKAHEAD
    Lookahead lookahead;
#endif
    double other[N_INPUTS], unconstrained[N_INPUTS];
} Controller;

/* Takes in the model's new settings. */
static void controller_configure(Controller *self, const TunedModel *model) {
    tuned_set_up(model, &self->barrier_qp.qp);
    tuned_set_up(model, &self->guard.qp);
}

static void controller_forget(Controller *self) {
#if HAS_LOOKAHEAD
    lookahead_forget(&self->lookahead);
#else
    (void)self;
#endif
}

/* Moves on to the next hold. */
static void controller_advance(Controller *self) {
#if HAS_LOOKAHEAD
    lookahead_advance(&self->lookahead);
#else
    (void)self;
#endif
}

/* Where a row's input coefficient nearly vanishes, the row asks an unlimited input for an enormous value that the
 * plant, whose coefficient changes within the hold, does not need. Halves it while the simulation says it will do. */
SELDOM static void controller_shrink_enormous_input(Controller *self, TunedModel *model) {
    double size = 0;
    for (int i = 0; i < N_INPUTS; i++) {
        size += model->upper[i] - model->lower[i] == INFINITY ? fabs(self->u[i]) / INPUT_SIZE[i] : 0;
    }
    if (size <= CONTROLLER_ENORMOUS) {
        return;
    }
    input_qp_solve(&self->barrier_qp.qp, 0);
    copy(self->barrier_qp.qp.u, self->unconstrained, N_INPUTS);
    double free_size = 0;
    for (int i = 0; i < N_INPUTS; i++) {
        free_size += fabs(self->unconstrained[i]) / INPUT_SIZE[i];
    }
    if (size <= CONTROLLER_ENORMOUS * free_size) {
        return;
    }
    guard_require(&self->guard, 1, 0);
    copy(self->u, self->other, N_INPUTS);
    for (int k = 0; k < CONTROLLER_HALVINGS; k++) {
        for (int i = 0; i < N_INPUTS; i++) {
            self->other[i] = 0.5 * (self->other[i] + self->unconstrained[i]);
        }
        if (guard_clearance(&self->guard, model, self->other, NULL, 1) >= 0 && guard_has_returned(&self->guard, model)) {
            copy(self->other, self->u, N_INPUTS);
        }
    }
}

#if HAS_BACKUP
/* Goes on with what passed last: the committed plan, or the backup. Failing that, takes the lesser evil. */
SELDOM static int controller_fall_back(Controller *self, TunedModel *model, const double *x) {
#if HAS_LOOKAHEAD
    if (lookahead_resume(&self->lookahead, model, &self->guard, self->other)) {
        copy(self->other, self->u, N_INPUTS);
        return 1;
    }
#endif
    rollout_backup_input(model, x, model->terms, self->other);
    double clearance = guard_clearance(&self->guard, model, self->other, NULL, 0);
    /* A disturbance uses up the reserve while the backup only holds still, so an input that wins some back is better. */
    const double nearest = IS_UNCERTAIN ? guard_clearance(&self->guard, model, self->guard.trial, NULL, 0) : -INFINITY;
    if (nearest > clearance) {
        copy(self->guard.trial, self->other, N_INPUTS);
        clearance = nearest;
    }
    if (clearance >= 0 || clearance >= guard_clearance(&self->guard, model, self->u, NULL, 0)) {
        copy(self->other, self->u, N_INPUTS);
    }
    return clearance >= 0;
}
#endif

static int controller_follow_qp(Controller *self, TunedModel *model, const double *x, int feasible) {
    Guard *guard = &self->guard;
    copy(self->barrier_qp.qp.u, self->u, N_INPUTS);
    for (int r = 0; r < N_ROWS; r++) {
        self->active[r] = (char)input_qp_is_row_active(&self->barrier_qp.qp, r);
    }
    if (model->unlimited) {
        controller_shrink_enormous_input(self, model);
    }
    const int inner_sets = !HAS_BACKUP;
    self->recovering = guard->outside || (inner_sets && guard->outside_inner);
    guard_require(guard, inner_sets, HAS_BACKUP);
    if (guard_correct(guard, model, self->u, self->active)) {
#if HAS_LOOKAHEAD
        lookahead_abandon(&self->lookahead);
#endif
        if (!feasible) {
            return HAS_BACKUP && !self->recovering ? STATUS_BACKUP : STATUS_INFEASIBLE;
        }
        return self->recovering ? STATUS_RECOVERING : STATUS_OK;
    }
#if HAS_BACKUP
    return controller_fall_back(self, model, x) && !self->recovering ? STATUS_BACKUP : STATUS_INFEASIBLE;
#else
    /* The inner sets are lost. The constraints themselves may still be kept through this hold. */
    (void)x;
    guard_require(guard, 0, 0);
    if (!guard_correct(guard, model, self->u, self->active) && feasible) {
        const double nearest = guard_clearance(guard, model, guard->trial, NULL, 0);
        if (nearest > guard_clearance(guard, model, self->u, NULL, 0)) {
            copy(guard->trial, self->u, N_INPUTS); /* the rows are blind to what is coming; this is the lesser evil */
        }
    }
    return STATUS_INFEASIBLE;
#endif
}

/* Leaves the input for this state in u, and returns the status. The input is within the limits whatever the status. */
static int controller_decide(Controller *self, TunedModel *model, const Situation *now) {
    const double *x = now->state;
    barrier_begin(&self->barrier_qp, model, now);
    guard_begin(&self->guard, model, now, self->barrier_qp.rows);
    const int feasible = barrier_solve(&self->barrier_qp, model, now, self->guard.depth);
#if HAS_LOOKAHEAD
    const InputQp *qp = &self->barrier_qp.qp;
    int status = lookahead_decide(&self->lookahead, model, &self->guard, now, qp, feasible, self->u, self->active);
    self->recovering = status == STATUS_RECOVERING;
    status = status == LEFT_TO_QP ? controller_follow_qp(self, model, x, feasible) : status;
#else
    const int status = controller_follow_qp(self, model, x, feasible);
#endif
    int shaped = 0;
    for (int r = 0; r < N_ROWS; r++) {
        shaped |= self->active[r];
    }
    for (int i = 0; !shaped && i < N_INPUTS; i++) {
        shaped = !(self->u[i] > model->lower[i] && self->u[i] < model->upper[i]);
    }
    if (status != STATUS_OK) {
        return status;
    }
    return !barrier_in_domain(&self->barrier_qp) ? STATUS_OUTSIDE_DOMAIN : shaped ? STATUS_CONSTRAINED : STATUS_OK;
}
