/* The GHJB-CBF-QP: minimize dV/dx g u + u'R u subject to psi_r(x, u) >= 0 and the limits.
 * The twin of org.ghjb.internal.controller.online.BarrierQp. */

#define BACK_OFF 1e-12  /* rows aim this far inside B = 0, so that rounding does not cross it */
#define NEGLIGIBLE 1e-9 /* a violation too small to be anything but the back-off and rounding */
#define RETURN 1e-2     /* outside by a depth d, a row aims sqrt(RETURN d) inside, to come back in finite time */
#define NUDGE 1e-7
#define STEEPEST 1e30 /* a larger input coefficient stands for an infinite slope, such as a root's at zero */

/* The rows are stored as A, then b, each row's squared length, each constraint's margin, and the levels. */
#define B_AT (N_ROWS * N_INPUTS)
#define SQUARE_AT (B_AT + N_ROWS)
#define MARGINS_AT (SQUARE_AT + N_ROWS)
#define LEVELS_AT (MARGINS_AT + N_CONSTRAINTS)

typedef struct {
    InputQp qp;
    double objective[N_INPUTS + 2]; /* the linear term, then V, then the distance outside V's domain */
    LeastViolation least_violation;
    double rows[AT_LEAST_ONE(LEVELS_AT + N_LEVELS)], nudged_rows[AT_LEAST_ONE(LEVELS_AT + N_LEVELS)], nudged[N_STATES];
} BarrierQp;

static int barrier_is_defined(const double *rows, int row) {
    return rows[SQUARE_AT + row] < STEEPEST * STEEPEST && is_finite(rows + B_AT + row, 1);
}

/* A row that is undefined at x, or violated with no direction to go in, is taken from a state next to it. */
static void barrier_evaluate_rows(BarrierQp *self, Model *model, const double *x) {
    double *rows = self->rows;
    model_rows(x, NULL, model->c, rows);
    int evaluated = 0;
    for (int r = 0; r < N_ROWS; r++) {
        if (!model->enabled[r] || (barrier_is_defined(rows, r) && (rows[B_AT + r] >= 0 || rows[SQUARE_AT + r] > 0))) {
            continue;
        }
        if (!evaluated) {
            for (int i = 0; i < N_STATES; i++) {
                self->nudged[i] = x[i] + NUDGE * (1 + fabs(x[i])) / (1 + i);
            }
            model_rows(self->nudged, NULL, model->c, self->nudged_rows);
            evaluated = 1;
        }
        if (barrier_is_defined(self->nudged_rows, r)) {
            copy(self->nudged_rows + r * N_INPUTS, rows + r * N_INPUTS, N_INPUTS);
            rows[B_AT + r] = self->nudged_rows[B_AT + r];
            rows[SQUARE_AT + r] = self->nudged_rows[SQUARE_AT + r];
        }
    }
}

/* Leaves the input in qp.u, and says whether it meets every row that was evaluated last.
 * `depth` is how far outside each row's sets x is. */
static int barrier_solve(BarrierQp *self, Model *model, const double *x, const double *nominal, const double *depth) {
    InputQp *qp = &self->qp;
    model_objective(x, nominal, model->c, self->objective);
    copy(self->objective, qp->gradient, N_INPUTS);
    if (!is_finite(self->objective, N_INPUTS)) {
        for (int i = 0; i < N_INPUTS; i++) {
            qp->gradient[i] = -dot(model->hessian + i * N_INPUTS, model->trim, N_INPUTS);
        }
    }
    copy(self->rows, qp->a, B_AT);
    for (int r = 0; r < N_ROWS; r++) {
        if (model->enabled[r] && barrier_is_defined(self->rows, r)) {
            double inside = ROW_DEGREE[r] == 0 ? 0 : model->backup_margin;
            inside += depth[r] > 0 ? sqrt(RETURN * depth[r]) : BACK_OFF;
            qp->b[r] = self->rows[B_AT + r] - model->row_gain[r] * inside;
        } else {
            /* An undefined row is left to the guard, which needs no derivative of the last level. */
            fill(qp->a + r * N_INPUTS, 0, N_INPUTS);
            qp->b[r] = 0;
        }
    }
    return input_qp_solve(qp, N_ROWS) == QP_SOLVED || violation_solve(&self->least_violation, qp) <= NEGLIGIBLE;
}

/* V at the state of the last solve. */
static double barrier_value(const BarrierQp *self) {
    return self->objective[N_INPUTS];
}

/* Writes each constraint's least margin at that state, x, under the input u. */
static void barrier_margins(const BarrierQp *self, Model *model, const double *x, const double *u, double *margins) {
#if MARGINS_READ_INPUT
    (void)self;
    model_margins(x, u, model->c, margins);
#else
    (void)model, (void)x, (void)u;
    copy(self->rows + MARGINS_AT, margins, N_CONSTRAINTS);
#endif
}

/* Whether that state is in V's domain. */
static int barrier_in_domain(const BarrierQp *self) {
    return self->objective[N_INPUTS + 1] == 0;
}
