/* Minimizes 1/2 u'Hu + g'u subject to lower <= u <= upper and A u + b >= 0, by the dual active-set method of Goldfarb
 * and Idnani (1983). The twin of org.ghjb.internal.controller.qp.ActiveSetQp.
 *
 * This file is included once per problem size, so that the compiler knows the loop bounds. Define first: QP_TYPE (the
 * struct's name), QP(name) (the functions' names), QP_N (the variables) and QP_ROWS (the most rows). */

#ifndef GHJB_ACTIVE_SET
#define GHJB_ACTIVE_SET
typedef enum { QP_SOLVED, QP_INFEASIBLE, QP_OUT_OF_ITERATIONS } QpOutcome;

static void turn(double *first, double *second, double cosine, double sine) {
    const double kept = *first;
    *first = cosine * kept + sine * *second;
    *second = cosine * *second - sine * kept;
}
#endif

typedef struct {
    double hessian[QP_N * QP_N], gradient[QP_N], lower[QP_N], upper[QP_N];
    double a[AT_LEAST_ONE(QP_ROWS) * QP_N], b[AT_LEAST_ONE(QP_ROWS)];
    double u[QP_N];                     /* the solution, within the limits whatever the outcome */
    double inverse_factor[QP_N * QP_N]; /* inv(L), where H = L L' */
    double inverse_diagonal[QP_N];      /* the reciprocals of H's diagonal */
    double basis[QP_N * QP_N];          /* Q' inv(L), where inv(L) N = Q R for the active normals N */
    double triangle[QP_N * QP_N];       /* R, by columns */
    double projected[QP_N], dual_step[QP_N], multipliers[QP_N], norms[AT_LEAST_ONE(QP_ROWS)];
    int active[QP_N]; /* i for a lower limit, n + i for an upper one, 2 n + i for a row */
    char is_active[2 * QP_N + QP_ROWS];
    int diagonal, active_count, iterations_left;
} QP_TYPE;

/* Takes in a new Hessian, of which it reads the lower triangle. False if it is not positive definite. */
static int QP(factor)(QP_TYPE *qp) {
    double *l = qp->triangle;
    qp->diagonal = 1;
    for (int i = 0; i < QP_N; i++) {
        for (int j = 0; j <= i; j++) {
            qp->diagonal &= i == j || qp->hessian[i * QP_N + j] == 0;
            const double rest = qp->hessian[i * QP_N + j] - dot(l + i * QP_N, l + j * QP_N, j);
            if (i == j && !(rest > 1e-15 * qp->hessian[i * QP_N + i])) {
                return 0;
            }
            l[i * QP_N + j] = i == j ? sqrt(rest) : rest / l[j * QP_N + j];
        }
    }
    for (int i = 0; i < QP_N; i++) {
        qp->inverse_diagonal[i] = 1 / qp->hessian[i * QP_N + i];
        for (int j = 0; j < QP_N; j++) {
            double sum = i == j ? 1 : 0;
            for (int k = j; k < i; k++) {
                sum -= l[i * QP_N + k] * qp->inverse_factor[k * QP_N + j];
            }
            qp->inverse_factor[i * QP_N + j] = sum / l[i * QP_N + i];
        }
    }
    return 1;
}

static inline int QP(is_row_active)(const QP_TYPE *qp, int row) {
    return qp->is_active[2 * QP_N + row];
}

/* A row's multiplier in the last solution. */
static inline double QP(row_multiplier)(const QP_TYPE *qp, int row) {
    double multiplier = 0;
    for (int k = 0; k < qp->active_count; k++) {
        multiplier = qp->active[k] == 2 * QP_N + row ? qp->multipliers[k] : multiplier;
    }
    return multiplier;
}

/* Lengths are weighted by H's diagonal, so that they do not depend on the variables' units. */
static double QP(largest_entry)(const QP_TYPE *qp) {
    double largest = 0;
    for (int i = 0; i < QP_N; i++) {
        const double square = qp->u[i] * qp->hessian[i * QP_N + i] * qp->u[i];
        largest = square > largest ? square : largest;
    }
    return sqrt(largest);
}

static void QP(move)(QP_TYPE *qp, const double *direction, double length) {
    for (int i = 0; i < QP_N; i++) {
        qp->u[i] += length * direction[i];
    }
}

static inline double QP(slack)(const QP_TYPE *qp, int constraint) {
    if (constraint < 2 * QP_N) {
        return constraint < QP_N ? qp->u[constraint] - qp->lower[constraint]
                                 : qp->upper[constraint - QP_N] - qp->u[constraint - QP_N];
    }
    const int row = constraint - 2 * QP_N;
    return dot(qp->a + row * QP_N, qp->u, QP_N) + qp->b[row];
}

/* The first row other than `excepted` that u does not meet, or -1. */
static inline int QP(first_unmet)(const QP_TYPE *qp, int rows, int excepted) {
    for (int r = 0; r < rows; r++) {
        if (r != excepted && !(QP(slack)(qp, 2 * QP_N + r) >= 0)) {
            return r;
        }
    }
    return -1;
}

/* Finds the multiplier that puts u on one row, by Newton's method from the point that ignores the limits. u is piecewise
 * linear in the multiplier, so a step that leaves the same entries at the same limits is exact. False if that leaves
 * another row unmet, takes long, or loses digits. */
static int QP(row_decides)(QP_TYPE *qp, int rows, int row) {
    const double *a = qp->a + row * QP_N;
    int side[QP_N]; /* -1 at the lower limit, 1 at the upper, 0 between */
    double multiplier = 0, rate = 0;
    for (int i = 0; i < QP_N; i++) {
        qp->u[i] = -qp->gradient[i] * qp->inverse_diagonal[i];
        rate += a[i] * qp->inverse_diagonal[i] * a[i];
        side[i] = 0;
    }
    for (int round = 0; round < ACTIVE_SET_QP_NEWTON_ROUNDS; round++) {
        multiplier -= QP(slack)(qp, 2 * QP_N + row) / rate;
        rate = 0;
        int exact = 1;
        for (int i = 0; i < QP_N; i++) {
            const double wanted = (multiplier * a[i] - qp->gradient[i]) * qp->inverse_diagonal[i];
            const int now = wanted < qp->lower[i] ? -1 : wanted > qp->upper[i] ? 1 : 0;
            qp->u[i] = now < 0 ? qp->lower[i] : now > 0 ? qp->upper[i] : wanted;
            rate += now == 0 ? a[i] * qp->inverse_diagonal[i] * a[i] : 0;
            exact &= now == side[i];
            side[i] = now;
        }
        if (exact) {
            qp->multipliers[0] = multiplier;
            const int on_row = fabs(QP(slack)(qp, 2 * QP_N + row)) < ACTIVE_SET_QP_FEASIBLE * fabs(qp->b[row]);
            return on_row && multiplier > 0 && QP(first_unmet)(qp, rows, row) < 0;
        }
    }
    return 0;
}

/* With a diagonal H, clamping minimizes within the limits. Mostly that meets every row, or one row decides. */
static inline int QP(solve_diagonal)(QP_TYPE *qp, int rows) {
    for (int i = 0; i < QP_N; i++) {
        qp->u[i] = clamp(-qp->gradient[i] * qp->inverse_diagonal[i], qp->lower[i], qp->upper[i]);
    }
    const int row = QP(first_unmet)(qp, rows, -1);
    if (row >= 0 && QP(row_decides)(qp, rows, row)) {
        qp->active[qp->active_count++] = 2 * QP_N + row;
        qp->is_active[2 * QP_N + row] = 1;
        return 1;
    }
    return row < 0;
}

/* Primal feasibility: the constraint that u is farthest outside of, or -1. */
static int QP(most_violated)(const QP_TYPE *qp, int rows, double size) {
    int worst = -1;
    double farthest = 0;
    for (int c = 0; c < 2 * QP_N + rows; c++) {
        const double s = QP(slack)(qp, c);
        if (s < 0 && !qp->is_active[c]) {
            const double norm = c < 2 * QP_N ? sqrt(qp->inverse_diagonal[c % QP_N]) : qp->norms[c - 2 * QP_N];
            if (-s > ACTIVE_SET_QP_FEASIBLE * norm * size && -s > farthest * norm) {
                farthest = -s / norm;
                worst = c;
            }
        }
    }
    return worst;
}

/* Writes a constraint's normal in the basis, and its part in the active normals' span as their combination. */
static void QP(project)(QP_TYPE *qp, int constraint) {
    for (int k = 0; k < QP_N; k++) {
        const double *vector = qp->basis + k * QP_N;
        if (constraint < 2 * QP_N) {
            qp->projected[k] = constraint < QP_N ? vector[constraint] : -vector[constraint - QP_N];
        } else {
            qp->projected[k] = dot(vector, qp->a + (constraint - 2 * QP_N) * QP_N, QP_N);
        }
    }
    for (int k = qp->active_count - 1; k >= 0; k--) {
        double sum = qp->projected[k];
        for (int j = k + 1; j < qp->active_count; j++) {
            sum -= qp->triangle[j * QP_N + k] * qp->dual_step[j];
        }
        qp->dual_step[k] = sum / qp->triangle[k * QP_N + k];
    }
}

/* The Givens rotation of rows k and k + 1 that clears entry k + 1 in a column of R. */
static void QP(rotate)(QP_TYPE *qp, int column, int k) {
    double *r = qp->triangle + k;
    const double first = r[column * QP_N], second = r[column * QP_N + 1];
    const double length = sqrt(first * first + second * second);
    if (second == 0 || length == 0) {
        return;
    }
    const double cosine = first / length, sine = second / length;
    for (int j = column; j < qp->active_count; j++) {
        turn(r + j * QP_N, r + j * QP_N + 1, cosine, sine);
    }
    for (int i = 0; i < QP_N; i++) {
        turn(qp->basis + k * QP_N + i, qp->basis + (k + 1) * QP_N + i, cosine, sine);
    }
}

static void QP(add)(QP_TYPE *qp, int constraint, double multiplier) {
    const int q = qp->active_count++;
    copy(qp->projected, qp->triangle + q * QP_N, QP_N);
    for (int k = QP_N - 2; k >= q && k >= 0; k--) {
        QP(rotate)(qp, q, k);
    }
    qp->active[q] = constraint;
    qp->multipliers[q] = multiplier;
    qp->is_active[constraint] = 1;
}

static void QP(drop)(QP_TYPE *qp, int position) {
    qp->is_active[qp->active[position]] = 0;
    qp->active_count--;
    for (int k = position; k < qp->active_count && k < QP_N - 1; k++) {
        qp->active[k] = qp->active[k + 1];
        qp->multipliers[k] = qp->multipliers[k + 1];
        copy(qp->triangle + (k + 1) * QP_N, qp->triangle + k * QP_N, QP_N);
    }
    for (int k = position; k < qp->active_count && k < QP_N - 1; k++) {
        QP(rotate)(qp, k, k);
    }
}

/* Raises one constraint's multiplier until it holds, keeping stationarity and dual feasibility on the way. */
static QpOutcome QP(enforce)(QP_TYPE *qp, int constraint) {
    double multiplier = 0;
    while (qp->iterations_left-- > 0) {
        QP(project)(qp, constraint);
        const int q = qp->active_count;
        const double unspanned = dot(qp->projected + q, qp->projected + q, QP_N - q);
        const int independent = unspanned > ACTIVE_SET_QP_DEPENDENT * dot(qp->projected, qp->projected, q);
        double length = independent ? -QP(slack)(qp, constraint) / unspanned : INFINITY;
        int blocking = -1;
        for (int k = 0; k < q; k++) {
            if (qp->dual_step[k] > 0 && qp->multipliers[k] < length * qp->dual_step[k]) {
                length = qp->multipliers[k] / qp->dual_step[k];
                blocking = k;
            }
        }
        if (!(length < INFINITY)) {
            return QP_INFEASIBLE; /* the normal is a non-positive combination of the active ones (Farkas) */
        }
        for (int k = 0; k < q; k++) {
            qp->multipliers[k] -= length * qp->dual_step[k];
        }
        for (int k = q; independent && k < QP_N; k++) {
            QP(move)(qp, qp->basis + k * QP_N, length * qp->projected[k]);
        }
        multiplier += length;
        if (blocking < 0) {
            QP(add)(qp, constraint, multiplier);
            return QP_SOLVED;
        }
        QP(drop)(qp, blocking); /* complementarity: its multiplier reached zero */
    }
    return QP_OUT_OF_ITERATIONS;
}

SELDOM static QpOutcome QP(iterate)(QP_TYPE *qp, int rows) {
    qp->iterations_left = ACTIVE_SET_QP_ITERATIONS_PER_CONSTRAINT * (2 * QP_N + rows);
    fill(qp->u, 0, QP_N);
    for (int k = 0; k < QP_N; k++) {
        QP(move)(qp, qp->inverse_factor + k * QP_N, -dot(qp->inverse_factor + k * QP_N, qp->gradient, QP_N));
    }
    for (int r = 0; r < rows; r++) {
        double square = 0;
        for (int i = 0; i < QP_N; i++) {
            square += qp->a[r * QP_N + i] * qp->inverse_diagonal[i] * qp->a[r * QP_N + i];
        }
        qp->norms[r] = sqrt(square);
    }
    /* Rounding in the first, unconstrained point stays in every later one. */
    const double inherited = 0.01 * QP(largest_entry)(qp);
    copy(qp->inverse_factor, qp->basis, QP_N * QP_N);
    QpOutcome outcome = QP_SOLVED;
    while (outcome == QP_SOLVED) {
        const int violated = QP(most_violated)(qp, rows, inherited + QP(largest_entry)(qp));
        if (violated < 0) {
            break;
        }
        outcome = QP(enforce)(qp, violated);
    }
    for (int i = 0; i < QP_N; i++) {
        qp->u[i] = qp->is_active[i]          ? qp->lower[i]
                   : qp->is_active[QP_N + i] ? qp->upper[i]
                                             : clamp(qp->u[i], qp->lower[i], qp->upper[i]);
    }
    return outcome;
}

/* Solves with the first `rows` rows. */
static QpOutcome QP(solve)(QP_TYPE *qp, int rows) {
    memset(qp->is_active, 0, sizeof qp->is_active);
    qp->active_count = 0;
    return qp->diagonal && QP(solve_diagonal)(qp, rows) ? QP_SOLVED : QP(iterate)(qp, rows);
}

#undef QP_TYPE
#undef QP
#undef QP_N
#undef QP_ROWS
