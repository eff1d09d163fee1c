/* Sampled-data safety: checks by simulation that the barrier levels stay non-negative for as long as an input is held,
 * and moves an input that fails to the nearest that passes. The twin of org.ghjb.internal.controller.online.Guard. */

typedef struct {
    Rollout rollout;
    InputQp qp;
    double depth[AT_LEAST_ONE(N_ROWS)]; /* how far the state is outside each row's sets, as a share of the span */
    int outside, outside_inner;         /* whether the state violates a constraint, or is outside an inner set */
    double trial[N_INPUTS];             /* what a correction tried last: if it fails, its best */
    LeastViolation least_violation;
    double base[AT_LEAST_ONE(N_LEVELS)], probe[N_INPUTS];
    int inner, backup;
} Guard;

/* Sets the state. A level that it has already left is not watched: the QP's row steers it back. */
static void guard_begin(Guard *self, TunedModel *model, const Situation *now, const double *rows) {
    Rollout *rollout = &self->rollout;
    rollout_begin(rollout, model, now, rows);
    fill(self->depth, 0, N_ROWS);
    self->outside = self->outside_inner = 0;
    int measured = 0;
    for (int l = 0; l < N_LEVELS; l++) {
        const int row = LEVEL_ROW[l];
        const double level = rollout->tube.start[l];
        int left = model->enabled[row] && ROW_DEGREE[row] > 0 && level < 0;
        if (left && !measured) {
            rollout_measure(rollout, model, now->held);
            measured = 1;
        }
        const double size = rollout->sizes[l], unit = model->level_unit[l];
        left = left && level < -minimum(GUARD_OUTSIDE * size, GUARD_OUTSIDE_SPAN * unit + 2 * GUARD_ROUNDING * size);
        rollout->watched[l] = model->enabled[row] && !left;
        if (left) {
            self->depth[row] = maximum(self->depth[row], -level / unit);
            self->outside |= l < N_ROWS;
            self->outside_inner |= l >= N_ROWS;
        }
    }
}

/* Whether the last rollout left an error that may have failed it. */
static int guard_is_unresolved(const Guard *self) {
    return !(self->rollout.slop <= GUARD_UNRESOLVED);
}

/* Chooses what the next checks ask for, beyond the constraints over one hold: the inner sets, the backup. */
static void guard_require(Guard *self, int inner_sets, int with_backup) {
    self->inner = inner_sets;
    self->backup = with_backup;
}

/* What a level must stay above. Nothing is asked of it that it does not have at the start. */
static double guard_floor(const Guard *self, const TunedModel *model, int level, int strict) {
    const double rounding = GUARD_ROUNDING * self->rollout.sizes[level];
    if (level < N_ROWS && ROW_DEGREE[level] == 0) {
        return -rounding;
    }
    const int keeps_margin = strict && self->backup && level < N_ROWS;
    const double wanted = keeps_margin ? GUARD_CHECK_SHARE * model->row_margin[level] * model->level_unit[level] : 0;
    const double start = self->rollout.tube.start[level];
    return (start < wanted ? start : wanted) - rounding;
}

/* The least clearance of any watched level under u and then the plan (or NULL), as a share of its span. It is
 * negative if u fails. `strict` keeps the backup's share of the margin, as a new proposal must. */
static double guard_clearance(Guard *self, TunedModel *model, const double *u, const Plan *plan, int strict) {
    rollout_measure(&self->rollout, model, u);
    rollout_run(&self->rollout, model, u, self->inner, plan, self->backup, strict);
    double least = INFINITY;
    for (int l = 0; l < N_LEVELS; l++) {
        const double clearance = (self->rollout.least[l] - guard_floor(self, model, l, strict)) / model->level_unit[l];
        if (self->rollout.watched[l] && !(clearance >= least)) {
            least = clearance != clearance ? -INFINITY : clearance;
        }
    }
    return least;
}

static int guard_is_checked(const Guard *self, int level) {
    return self->rollout.watched[level] && (self->inner || level < N_ROWS);
}

/* Fills the QP with each level's least value as an affine function of the input, by finite differences. */
static int guard_linearize(Guard *self, TunedModel *model) {
    InputQp *qp = &self->qp;
    copy(self->rollout.least, self->base, N_LEVELS);
    for (int i = 0; i < N_INPUTS; i++) {
        const double step = GUARD_PROBE * tuned_input_scale(model, i, self->trial[i]);
        copy(self->trial, self->probe, N_INPUTS);
        self->probe[i] += step;
        rollout_run(&self->rollout, model, self->probe, self->inner, NULL, self->backup, 1);
        for (int l = 0; l < N_LEVELS; l++) {
            qp->a[l * N_INPUTS + i] = guard_is_checked(self, l) ? (self->rollout.least[l] - self->base[l]) / step : 0;
        }
    }
    for (int l = 0; l < N_LEVELS; l++) {
        const double clearance = self->base[l] - guard_floor(self, model, l, 1);
        const double rounding = GUARD_ROUNDING * self->rollout.sizes[l];
        const double aim = clearance < 0 ? 100 * rounding - GUARD_OVERSHOOT * clearance : minimum(clearance, rounding);
        qp->b[l] = guard_is_checked(self, l) ? clearance - aim - dot(qp->a + l * N_INPUTS, self->trial, N_INPUTS) : 0;
    }
    return is_finite(qp->b, N_LEVELS);
}

/* Checks u in full, and moves it if it fails. */
SELDOM static int guard_examine(Guard *self, TunedModel *model, double *u, char *active) {
    if (guard_clearance(self, model, u, NULL, 1) >= 0) {
        return 1;
    }
    copy(u, self->trial, N_INPUTS);
    for (int i = 0; i < N_INPUTS; i++) {
        self->qp.gradient[i] = -dot(model->hessian + i * N_INPUTS, u, N_INPUTS);
    }
    for (int attempt = 0; attempt < GUARD_ROUNDS; attempt++) {
        if (!guard_linearize(self, model)) {
            return 0;
        }
        if (input_qp_solve(&self->qp, N_LEVELS) != QP_SOLVED) {
            violation_solve(&self->least_violation, &self->qp, N_LEVELS, model->level_unit);
            copy(self->qp.u, self->trial, N_INPUTS);
            return 0;
        }
        copy(self->qp.u, self->trial, N_INPUTS);
        if (guard_clearance(self, model, self->trial, NULL, 1) >= 0) {
            copy(self->trial, u, N_INPUTS);
            for (int l = 0; l < N_LEVELS; l++) {
                active[LEVEL_ROW[l]] |= input_qp_is_row_active(&self->qp, l);
            }
            return 1;
        }
    }
    return 0;
}

/* Makes u pass if it can, with the least change in the metric R. If it cannot, u stays as it is.
 * The rows that shape the change are marked in `active`. */
static inline int guard_correct(Guard *self, TunedModel *model, double *u, char *active) {
    return N_LEVELS == 0 || (!self->backup && rollout_stays_clear(&self->rollout, model, u, self->inner)) ||
           guard_examine(self, model, u, active);
}

/* Whether the last rollout brought back every level that was left. */
static int guard_has_returned(const Guard *self, const TunedModel *model) {
    int returned = 1;
    for (int l = 0; l < N_LEVELS; l++) {
        returned &= self->rollout.watched[l] || !model->enabled[LEVEL_ROW[l]] || rollout_end(&self->rollout, l) >= 0;
    }
    return returned;
}
