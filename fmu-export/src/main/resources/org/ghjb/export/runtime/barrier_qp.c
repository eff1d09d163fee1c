/* The GHJB-CBF-QP: minimize dV/dx g u + u'R u subject to psi_r(x, u) >= 0 and the limits.
 * The twin of org.ghjb.controller.online.BarrierQp. */

#define BACK_OFF 1e-12  /* rows aim this far inside B = 0, so that rounding does not cross it */
#define NEGLIGIBLE 1e-9 /* a violation too small to be anything but the back-off and rounding */
#define RETURN 1e-2     /* outside by a depth d, a row aims sqrt(RETURN d) inside, to come back in finite time */
#define NUDGE 1e-7
#define STEEPEST 1e30 /* a larger input coefficient stands for an infinite slope, such as a root's at zero */

/* The rows are stored as A, then b, then the levels. */
#define B_AT (N_ROWS * N_INPUTS)
#define LEVELS_AT (B_AT + N_ROWS)

typedef struct {
    InputQp qp;
    double objective[N_INPUTS + 2]; /* the linear term, then V, then the distance outside V's domain */
    LeastViolation least_violation;
    double rows[AT_LEAST_ONE(LEVELS_AT + N_LEVELS)], nudged_rows[AT_LEAST_ONE(LEVELS_AT + N_LEVELS)], nudged[N_STATES];
} BarrierQp;

static int barrier_is_defined(const double *rows, int row) {
    const double *a = rows + row * N_INPUTS;
    return dot(a, a, N_INPUTS) < STEEPEST * STEEPEST && is_finite(rows + B_AT + row, 1);
}

/* A row that is undefined at x, or violated with no direction to go in, is taken from a state next to it. */
static void barrier_evaluate_rows(BarrierQp *self, Model *model, const double *x) {
    double *rows = self->rows;
    model_rows(x, NULL, model->c, rows);
    int evaluated = 0;
    for (int r = 0; r < N_ROWS; r++) {
        double *a = rows + r * N_INPUTS;
        if (!model->enabled[r] || (barrier_is_defined(rows, r) && (rows[B_AT + r] >= 0 || dot(a, a, N_INPUTS) > 0))) {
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
            copy(self->nudged_rows + r * N_INPUTS, a, N_INPUTS);
            rows[B_AT + r] = self->nudged_rows[B_AT + r];
        }
    }
}

/* Leaves the input in qp.u, and says whether it meets every row that was evaluated last.
 * `depth` is how far outside each row's sets x is. */
static int barrier_solve(BarrierQp *self, Model *model, const double *x, const double *nominal, const double *depth) {
    InputQp *qp = &self->qp;
    model_objective(x, nominal, model->c, self->objective);
    copy(self->objective, qp->gradient, N_INPUTS);
    for (int i = 0; i < N_INPUTS && !is_finite(self->objective, N_INPUTS); i++) {
        qp->gradient[i] = -dot(model->hessian + i * N_INPUTS, model->trim, N_INPUTS);
    }
    for (int r = 0; r < N_ROWS; r++) {
        /* A row that is undefined here and nearby is left to the guard, which needs no derivative of the last level. */
        const int used = model->enabled[r] && barrier_is_defined(self->rows, r);
        double inside = ROW_DEGREE[r] == 0 ? 0 : model->backup_margin;
        inside += depth[r] > 0 ? sqrt(RETURN * depth[r]) : BACK_OFF;
        for (int i = 0; i < N_INPUTS; i++) {
            qp->a[r * N_INPUTS + i] = used ? self->rows[r * N_INPUTS + i] : 0;
        }
        qp->b[r] = used ? self->rows[B_AT + r] - model->row_gain[r] * inside : 0;
    }
    return input_qp_solve(qp, N_ROWS) == QP_SOLVED || violation_solve(&self->least_violation, qp) <= NEGLIGIBLE;
}

/* V at the state of the last solve. */
static double barrier_value(const BarrierQp *self) {
    return self->objective[N_INPUTS];
}

/* Whether that state is in V's domain. */
static int barrier_in_domain(const BarrierQp *self) {
    return self->objective[N_INPUTS + 1] == 0;
}
