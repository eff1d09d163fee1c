/* The GHJB-CBF-QP: minimize dV/dx g u + u'R u subject to psi_r(x, u) >= 0 and the limits.
 * The twin of org.ghjb.internal.controller.online.BarrierQp. */

typedef struct {
    InputQp qp;
    double objective[N_OBJECTIVE_TERMS];
    LeastViolation least_violation;
    double rows[AT_LEAST_ONE(N_ROW_TERMS)], nudged_rows[AT_LEAST_ONE(N_ROW_TERMS)], nudged[N_STATES];
} BarrierQp;

static int barrier_is_defined(const double *rows, int row) {
    return rows[ROW_SQUARE_AT + row] < BARRIER_QP_STEEPEST * BARRIER_QP_STEEPEST && is_finite(rows + ROW_B_AT + row, 1);
}

/* A row that is undefined at x, or violated with no direction to go in, is taken from a state next to it. */
static void barrier_evaluate_rows(BarrierQp *self, TunedModel *model, const double *x) {
    double *rows = self->rows;
    model_rows(x, NULL, model->c, rows);
    int evaluated = 0;
    for (int r = 0; r < N_ROWS; r++) {
        if (!model->enabled[r] || (barrier_is_defined(rows, r) && (rows[ROW_B_AT + r] >= 0 || rows[ROW_SQUARE_AT + r] > 0))) {
            continue;
        }
        if (!evaluated) {
            for (int i = 0; i < N_STATES; i++) {
                self->nudged[i] = x[i] + BARRIER_QP_NUDGE * (1 + fabs(x[i])) / (1 + i);
            }
            model_rows(self->nudged, NULL, model->c, self->nudged_rows);
            evaluated = 1;
        }
        if (barrier_is_defined(self->nudged_rows, r)) {
            copy(self->nudged_rows + ROW_A_AT + r * N_INPUTS, rows + ROW_A_AT + r * N_INPUTS, N_INPUTS);
            rows[ROW_B_AT + r] = self->nudged_rows[ROW_B_AT + r];
            rows[ROW_SQUARE_AT + r] = self->nudged_rows[ROW_SQUARE_AT + r];
        }
    }
}

/* Leaves the input in qp.u, and says whether it meets every row that was evaluated last.
 * `depth` is how far outside each row's sets x is. */
static int barrier_solve(BarrierQp *self, TunedModel *model, const double *x, const double *nominal, const double *depth) {
    InputQp *qp = &self->qp;
    model_objective(x, nominal, model->c, self->objective);
    copy(self->objective + OBJECTIVE_GRADIENT_AT, qp->gradient, N_INPUTS);
    if (!is_finite(qp->gradient, N_INPUTS)) {
        for (int i = 0; i < N_INPUTS; i++) {
            qp->gradient[i] = -dot(model->hessian + i * N_INPUTS, model->trim, N_INPUTS);
        }
    }
    copy(self->rows + ROW_A_AT, qp->a, N_ROWS * N_INPUTS);
    for (int r = 0; r < N_ROWS; r++) {
        if (model->enabled[r] && barrier_is_defined(self->rows, r)) {
            double inside = ROW_DEGREE[r] == 0 ? 0 : model->backup_margin;
            inside += depth[r] > 0 ? sqrt(BARRIER_QP_RETURN * depth[r]) : BARRIER_QP_BACK_OFF;
            qp->b[r] = self->rows[ROW_B_AT + r] - model->row_gain[r] * inside;
        } else {
            /* An undefined row is left to the guard, which needs no derivative of the last level. */
            fill(qp->a + r * N_INPUTS, 0, N_INPUTS);
            qp->b[r] = 0;
        }
    }
    return input_qp_solve(qp, N_ROWS) == QP_SOLVED || violation_solve(&self->least_violation, qp) <= BARRIER_QP_NEGLIGIBLE;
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
