/* The GHJB-CBF-QP: minimize dV/dx g u + u'R u subject to psi_r(x, u) >= 0 and the limits. Where the problem is not affine
 * in the input, it is linearized about its own solution until that settles. Distances from a boundary are shares of B's
 * span. The twin of org.ghjb.internal.controller.online.BarrierQp. */

typedef struct {
    InputQp qp;
    double rows[AT_LEAST_ONE(N_ROW_TERMS)]; /* what model_rows gave at the state that was evaluated last */
    LeastViolation least_violation;
    double objective[N_OBJECTIVE_TERMS], nudged_rows[AT_LEAST_ONE(N_ROW_TERMS)], nudged[N_STATES];
    double about[N_INPUTS + N_ROWS]; /* the input that the rows are linearized about, and their multipliers */
    double move[N_INPUTS]; /* its last change, in the inputs' sizes */
    double closest[N_INPUTS], miss, least_miss;
} BarrierQp;

static int barrier_is_defined(const double *rows, int row) {
    return rows[ROW_SQUARE_AT + row] < BARRIER_QP_STEEPEST * BARRIER_QP_STEEPEST && is_finite(rows + ROW_B_AT + row, 1);
}

/* A row that is undefined at x, or violated with no direction to go in, is taken from a point next to it. */
static void barrier_evaluate_rows(BarrierQp *self, TunedModel *model, const double *x) {
    double *rows = self->rows;
    model_rows(x, self->about, model->c, rows);
    int evaluated = 0;
    for (int r = 0; r < N_ROWS; r++) {
        if (!model->enabled[r] ||
            (barrier_is_defined(rows, r) && (rows[ROW_B_AT + r] >= 0 || rows[ROW_SQUARE_AT + r] > 0))) {
            continue;
        }
        if (!evaluated) {
            copy(x, self->nudged, N_STATES);
            for (int i = 0; i < N_PLANT_STATES; i++) {
                self->nudged[i] += BARRIER_QP_NUDGE * (STATE_SIZE[i] + fabs(x[i])) / (1 + i);
            }
            for (int i = 0; i < N_INPUTS; i++) {
                self->about[i] += BARRIER_QP_NUDGE * INPUT_SIZE[i] / (1 + i);
            }
            model_rows(self->nudged, self->about, model->c, self->nudged_rows);
            evaluated = 1;
        }
        if (barrier_is_defined(self->nudged_rows, r)) {
            copy(self->nudged_rows + ROW_A_AT + r * N_INPUTS, rows + ROW_A_AT + r * N_INPUTS, N_INPUTS);
            rows[ROW_B_AT + r] = self->nudged_rows[ROW_B_AT + r];
            rows[ROW_SQUARE_AT + r] = self->nudged_rows[ROW_SQUARE_AT + r];
        }
    }
}

static int barrier_has_moved(const BarrierQp *self) {
    int moved = 0;
    for (int i = 0; i < N_INPUTS; i++) {
        moved |= fabs(self->qp.u[i] - self->about[i]) > BARRIER_QP_SETTLED * (INPUT_SIZE[i] + fabs(self->about[i]));
    }
    return moved;
}

#if !IS_AFFINE
/* Gives the QP the Lagrangian's curvature where that is convex, and keeps its slope at the input it is taken about. */
static void barrier_bend(BarrierQp *self, TunedModel *model, const double *x) {
    InputQp *qp = &self->qp;
    model_curvature(x, self->about, model->c, qp->hessian);
    if (!is_finite(qp->hessian, N_INPUTS * N_INPUTS) || !input_qp_factor(qp)) {
        tuned_set_up(model, qp);
    }
    for (int i = 0; i < N_INPUTS; i++) {
        qp->gradient[i] += dot(model->hessian + i * N_INPUTS, self->about, N_INPUTS) -
                           dot(qp->hessian + i * N_INPUTS, self->about, N_INPUTS);
    }
}
#endif

#if IS_ESTIMATED
static int barrier_solve_after_giving(BarrierQp *self, const TunedModel *model, double share) {
    for (int r = 0; r < N_ROWS; r++) {
        self->qp.b[r] += model->enabled[r] && barrier_is_defined(self->rows, r) ? share * caution_allowance(&model->caution, r) : 0;
    }
    return input_qp_solve(&self->qp, N_ROWS) == QP_SOLVED;
}

/* Solves with as large a share of the allowances for an estimate's errors as the rows leave room for, if they leave any.
 * Those look far ahead, and the guard judges the hold, so they must not cost a condition itself. */
SELDOM static int barrier_solve_with_less_allowance(BarrierQp *self, const TunedModel *model) {
    if (!barrier_solve_after_giving(self, model, 1)) {
        return 0;
    }
    double share = 0.5;
    int solved = 1;
    for (int round = 0; round < BARRIER_QP_BISECTIONS; round++, share /= 2) {
        solved = barrier_solve_after_giving(self, model, solved ? -share : share);
    }
    return solved || barrier_solve_after_giving(self, model, 2 * share);
}
#else
#define barrier_solve_with_less_allowance(self, model) 0
#endif

/* How far the input that the rows are linearized about misses them, which is exact. The closest so far is kept. */
static void barrier_note_miss(BarrierQp *self, const TunedModel *model) {
    double squares = 0;
    for (int r = 0; r < N_ROWS; r++) {
        const double row = (dot(self->qp.a + r * N_INPUTS, self->about, N_INPUTS) + self->qp.b[r]) / model->row_unit[r];
        squares += row >= 0 ? 0 : row * row;
    }
    self->miss = sqrt(squares);
    if (self->miss <= self->least_miss + BARRIER_QP_NEGLIGIBLE) {
        self->least_miss = self->miss;
        for (int i = 0; i < N_INPUTS; i++) {
            self->closest[i] = clamp(self->about[i], model->lower[i], model->upper[i]);
        }
    }
}

static int barrier_solve_linearized(BarrierQp *self, TunedModel *model, const Situation *now, const double *depth) {
    InputQp *qp = &self->qp;
    model_objective(now->state, IS_FILTER ? now->nominal : self->about, model->c, self->objective);
    copy(self->objective + OBJECTIVE_GRADIENT_AT, qp->gradient, N_INPUTS);
    if (!is_finite(qp->gradient, N_INPUTS)) {
        for (int i = 0; i < N_INPUTS; i++) {
            qp->gradient[i] = -dot(model->hessian + i * N_INPUTS, model->trim, N_INPUTS);
        }
    }
#if !IS_AFFINE
    barrier_bend(self, model, now->state);
#endif
    copy(self->rows + ROW_A_AT, qp->a, N_ROWS * N_INPUTS);
    for (int r = 0; r < N_ROWS; r++) {
        if (model->enabled[r] && barrier_is_defined(self->rows, r)) {
            const double aim = depth[r] > 0 ? sqrt(BARRIER_QP_RETURN * depth[r]) : BARRIER_QP_BACK_OFF;
            qp->b[r] = self->rows[ROW_B_AT + r] - model->row_unit[r] * (model->row_margin[r] + aim);
        } else {
            /* An undefined row is left to the guard, which needs no derivative of the last level. */
            fill(qp->a + r * N_INPUTS, 0, N_INPUTS);
            qp->b[r] = 0;
        }
    }
    if (!IS_AFFINE) {
        barrier_note_miss(self, model);
    }
    if (input_qp_solve(qp, N_ROWS) != QP_SOLVED && !barrier_solve_with_less_allowance(self, model)) {
        return violation_solve(&self->least_violation, qp, N_ROWS, model->row_unit) <= BARRIER_QP_NEGLIGIBLE;
    }
    for (int r = 0; !IS_AFFINE && r < N_ROWS; r++) {
        self->about[N_INPUTS + r] = input_qp_row_multiplier(qp, r);
    }
    return 1;
}

static void barrier_linearize_about(BarrierQp *self, TunedModel *model, const double *x, const double *u) {
    for (int i = 0; i < N_INPUTS; i++) {
        self->about[i] = clamp(u[i], model->lower[i], model->upper[i]);
    }
    barrier_evaluate_rows(self, model, x);
}

/* At a kink the solutions jump from side to side. So each that goes back by over half halves the moves from then on. */
static int barrier_settle(BarrierQp *self, TunedModel *model, const Situation *now, const double *depth) {
    double *u = self->qp.u, *about = self->about, *move = self->move;
    fill(about + N_INPUTS, 0, N_ROWS);
    fill(move, 0, N_INPUTS);
    double reach = INFINITY;
    for (int round = 1;; round++) {
        const int feasible = barrier_solve_linearized(self, model, now, depth);
        if (!barrier_has_moved(self)) {
            return feasible;
        }
        if (round == BARRIER_QP_MOST_LINEARIZATIONS) {
            for (int i = 0; self->miss <= BARRIER_QP_NEGLIGIBLE && i < N_INPUTS; i++) {
                u[i] = clamp(about[i], model->lower[i], model->upper[i]);
            }
            return feasible || self->miss <= BARRIER_QP_NEGLIGIBLE;
        }
        const double last = dot(move, move, N_INPUTS);
        double onward = 0;
        for (int i = 0; i < N_INPUTS; i++) {
            const double next = (u[i] - about[i]) / INPUT_SIZE[i];
            onward += next * move[i];
            move[i] = next;
        }
        reach = onward < -last / 2 ? sqrt(last) / 2 : reach;
        const double length = sqrt(dot(move, move, N_INPUTS));
        const double share = length > reach ? reach / length : 1;
        for (int i = 0; i < N_INPUTS; i++) {
            move[i] *= share;
            about[i] = u[i] + (1 - share) * (about[i] - u[i]);
        }
        barrier_evaluate_rows(self, model, now->state);
    }
}

/* Evaluates the rows at this state, about the last input. */
static void barrier_begin(BarrierQp *self, TunedModel *model, const Situation *now) {
    barrier_linearize_about(self, model, now->state, now->held);
}

/* Leaves the input in qp.u, and says whether it meets every row. `depth` is how far outside each row's sets x is. */
static int barrier_solve(BarrierQp *self, TunedModel *model, const Situation *now, const double *depth) {
    if (IS_AFFINE) {
        return barrier_solve_linearized(self, model, now, depth);
    }
    self->least_miss = INFINITY;
    if (barrier_settle(self, model, now, depth)) {
        return 1;
    }
    /* Where an input saturates, its linearization shows no way back. */
    barrier_linearize_about(self, model, now->state, model->trim);
    if (barrier_settle(self, model, now, depth)) {
        return 1;
    }
    if (self->least_miss < INFINITY) {
        copy(self->closest, self->qp.u, N_INPUTS);
    }
    return self->least_miss <= BARRIER_QP_NEGLIGIBLE;
}

/* V at the state of the last solve. */
static double barrier_value(const BarrierQp *self) {
    return self->objective[OBJECTIVE_VALUE_AT];
}

/* Writes each constraint's least margin at that state, x, under the input u. */
static void barrier_margins(const BarrierQp *self, TunedModel *model, const double *x, const double *u, double *margins) {
#if MARGINS_READ_INPUT
    (void)self;
    model_margins(x, u, model->c, margins);
#else
    (void)model, (void)x, (void)u;
    copy(self->rows + ROW_MARGINS_AT, margins, N_CONSTRAINTS);
#endif
}

/* Whether that state is in V's domain. */
static int barrier_in_domain(const BarrierQp *self) {
    return self->objective[OBJECTIVE_OUTSIDE_AT] == 0;
}
