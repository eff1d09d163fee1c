/* The answer to a QP whose rows cannot all hold: within the limits, the least sum of squared violations, and among
 * those inputs the QP's own optimum. The twin of org.ghjb.internal.controller.qp.LeastViolation. */

typedef struct {
    InputQp newton;
    double point[N_INPUTS], slack[AT_LEAST_ONE(N_LEVELS)], change[AT_LEAST_ONE(N_LEVELS)];
} LeastViolation;

static void violation_measure(LeastViolation *self, const InputQp *qp, int rows) {
    for (int r = 0; r < rows; r++) {
        self->slack[r] = dot(qp->a + r * N_INPUTS, self->point, N_INPUTS) + qp->b[r];
    }
}

static double violation_slope(const LeastViolation *self, int rows, double length) {
    double sum = 0;
    for (int r = 0; r < rows; r++) {
        sum += minimum(0, self->slack[r] + length * self->change[r]) * self->change[r];
    }
    return sum;
}

/* The length in [0, 1] that minimizes the violation along the Newton step, or is just past it. */
static double violation_step_length(LeastViolation *self, const InputQp *qp, int rows) {
    for (int r = 0; r < rows; r++) {
        self->change[r] = dot(qp->a + r * N_INPUTS, self->newton.u, N_INPUTS);
    }
    double low = 0, high = 1;
    for (int i = 0; i < LEAST_VIOLATION_BISECTIONS && (i > 0 || violation_slope(self, rows, 1) > 0); i++) {
        const double middle = 0.5 * (low + high);
        if (violation_slope(self, rows, middle) > 0) {
            high = middle;
        } else {
            low = middle;
        }
    }
    return high;
}

/* One proximal Newton step on the rows that are violated now. False once the point no longer moves. */
static int violation_improve(LeastViolation *self, const InputQp *qp, int rows) {
    InputQp *newton = &self->newton;
    fill(newton->hessian, 0, N_INPUTS * N_INPUTS);
    fill(newton->gradient, 0, N_INPUTS);
    double trace = 0;
    for (int r = 0; r < rows; r++) {
        for (int i = 0; self->slack[r] < 0 && i < N_INPUTS; i++) {
            const double entry = qp->a[r * N_INPUTS + i];
            trace += entry * entry / qp->hessian[i * N_INPUTS + i];
            newton->gradient[i] += entry * self->slack[r];
            for (int j = 0; j <= i; j++) {
                newton->hessian[i * N_INPUTS + j] += entry * qp->a[r * N_INPUTS + j];
            }
        }
    }
    for (int i = 0; i < N_INPUTS; i++) {
        newton->hessian[i * N_INPUTS + i] += LEAST_VIOLATION_PROXIMAL * trace * qp->hessian[i * N_INPUTS + i];
        newton->lower[i] = qp->lower[i] - self->point[i];
        newton->upper[i] = qp->upper[i] - self->point[i];
    }
    if (!input_qp_factor(newton) || input_qp_solve(newton, 0) != QP_SOLVED) {
        return 0;
    }
    const double length = violation_step_length(self, qp, rows);
    double moved = 0, size = 0;
    for (int r = 0; r < rows; r++) {
        if (self->slack[r] < 0 || self->slack[r] + length * self->change[r] < 0) {
            moved += fabs(length * self->change[r]);
            size += fabs(self->slack[r]);
        }
    }
    for (int i = 0; i < N_INPUTS; i++) {
        self->point[i] = clamp(self->point[i] + length * newton->u[i], qp->lower[i], qp->upper[i]);
    }
    return moved > LEAST_VIOLATION_CONVERGED * size;
}

/* After a failed solve, puts the least-violating input in qp->u. Each row is divided by its unit, so that their
 * violations can be compared. Returns the largest. */
SELDOM static double violation_solve(LeastViolation *self, InputQp *qp, int rows, const double *units) {
    for (int r = 0; r < rows; r++) {
        for (int i = 0; i < N_INPUTS; i++) {
            qp->a[r * N_INPUTS + i] /= units[r];
        }
        qp->b[r] /= units[r];
    }
    copy(qp->u, self->point, N_INPUTS);
    violation_measure(self, qp, rows);
    for (int iteration = 0; iteration < LEAST_VIOLATION_MOST_ITERATIONS && violation_improve(self, qp, rows); iteration++) {
        violation_measure(self, qp, rows);
    }
    violation_measure(self, qp, rows);
    double largest = 0;
    for (int r = 0; r < rows; r++) {
        const double violation = maximum(0, -self->slack[r]);
        largest = maximum(largest, violation);
        qp->b[r] += violation + LEAST_VIOLATION_ROOM * (fabs(qp->b[r]) + fabs(self->slack[r]));
    }
    if (input_qp_solve(qp, rows) != QP_SOLVED) {
        copy(self->point, qp->u, N_INPUTS);
    }
    return largest;
}
