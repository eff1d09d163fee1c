/* The Riccati recursion over a plan's stages, whose work is linear in their number. It gives each stage a gain K and a
 * factor L such that, with du = K dx + inv(L') v, the model's cost is |v - v0|^2 / 2 and a constant.
 * The twin of org.ghjb.internal.controller.plan.Sweep. */

#define N_VARIABLES (N_STAGES * N_INPUTS)

typedef struct {
    double unbound[N_VARIABLES];                   /* v0, stage by stage */
    double change[N_STAGES + 1][N_PLAN_COLUMNS];   /* what sweep_forward found: each stage's dx and du */
    double inverse[N_STAGES][N_INPUTS * N_INPUTS]; /* by stage, inv(L), which is lower triangular */
    double curvature[N_STEERED * N_STEERED], slope[N_STEERED]; /* of the cost to go from a node: P, p */
    double carried[N_SENSITIVITIES];                                          /* P times the stage's dynamics */
    double joint[N_PLAN_COLUMNS * N_PLAN_COLUMNS], joint_slope[N_PLAN_COLUMNS]; /* by the stage's state and input */
    double mixed[N_GAINS];                                                      /* inv(L) times its mixed part */
} Sweep;

/* Carries the cost to go back through a stage, and adds the stage's own. */
static void sweep_join(Sweep *restrict self, const StageModel *restrict stage, double damping) {
    const int n = N_STEERED, m = N_INPUTS, width = N_PLAN_COLUMNS;
    const double *dynamics = stage->dynamics;
    add_multiple(stage->weight, stage->cost + COST_SLOPE_AT, self->slope, n);
    add_multiple(stage->weight, stage->cost + COST_CURVATURE_AT, self->curvature, n * n);
    /* Most plants leave much of the dynamics zero. */
    for (int a = 0; a < width; a++) {
        double sum[N_STEERED] = {0}, slope = 0;
        for (int i = 0; i < n; i++) {
            if (dynamics[i * width + a] != 0) {
                add_multiple(dynamics[i * width + a], self->curvature + i * n, sum, n);
                slope += dynamics[i * width + a] * self->slope[i];
            }
        }
        for (int i = 0; i < n; i++) {
            self->carried[i * width + a] = sum[i];
        }
        self->joint_slope[a] = slope;
    }
    for (int a = 0; a < width; a++) {
        double sum[N_PLAN_COLUMNS] = {0};
        for (int i = 0; i < n; i++) {
            if (dynamics[i * width + a] != 0) {
                add_multiple(dynamics[i * width + a], self->carried + i * width, sum, width);
            }
        }
        copy(sum, self->joint + a * width, width);
    }
    for (int i = 0; i < m; i++) {
        const int diagonal = (n + i) * width + n + i;
        self->joint_slope[n + i] += stage->effort[i];
        const double own = stage->length * stage->terms[STAGE_WEIGHT_AT + i * m + i];
        self->joint[diagonal] += damping * (fabs(self->joint[diagonal]) + own);
        add_multiple(stage->length, stage->terms + STAGE_WEIGHT_AT + i * m, self->joint + diagonal - i, m);
    }
}

/* Writes the inverse of the Cholesky factor of the inputs' part of the joint curvature, if it has one. */
static int sweep_invert(Sweep *self, double *result) {
    const int m = N_INPUTS;
    for (int i = 0; i < m; i++) {
        double *row = self->joint + (N_STEERED + i) * N_PLAN_COLUMNS + N_STEERED;
        double pivot = row[i];
        /* The factor's row takes the place of the curvature's, from the right so that what it needs is still there. */
        for (int j = i - 1; j >= 0; j--) {
            row[j] = dot(result + j * m, row, j + 1);
            pivot -= row[j] * row[j];
        }
        if (!(pivot > 0 && pivot < INFINITY)) {
            return 0;
        }
        const double reciprocal = 1 / sqrt(pivot);
        fill(result + i * m, 0, m);
        for (int j = 0; j < i; j++) {
            add_multiple(-reciprocal * row[j], result + j * m, result + i * m, j + 1);
        }
        result[i * m + i] = reciprocal;
    }
    return 1;
}

/* Minimizes over the stage's input, which leaves the cost to go from its state. */
static void sweep_eliminate(Sweep *restrict self, Plan *restrict plan, int k) {
    const int n = N_STEERED, m = N_INPUTS, width = N_PLAN_COLUMNS;
    const double *factor = self->inverse[k];
    double *gains = plan->gains + k * N_GAINS;
    fill(self->mixed, 0, N_GAINS);
    fill(gains, 0, N_GAINS);
    copy(self->joint_slope, self->slope, n);
    for (int i = 0; i < m; i++) {
        for (int j = 0; j <= i; j++) {
            add_multiple(factor[i * m + j], self->joint + (n + j) * width, self->mixed + i * n, n);
        }
        for (int j = 0; j <= i; j++) {
            add_multiple(-factor[i * m + j], self->mixed + i * n, gains + j * n, n);
        }
        self->unbound[k * m + i] = -dot(factor + i * m, self->joint_slope + n, i + 1);
        add_multiple(self->unbound[k * m + i], self->mixed + i * n, self->slope, n);
    }
    for (int a = 0; a < n; a++) {
        double sum[N_STEERED];
        for (int b = 0; b < n; b++) {
            /* Rounding would otherwise let the two triangles part, as fast as an unstable plant grows. */
            sum[b] = 0.5 * (self->joint[a * width + b] + self->joint[b * width + a]);
        }
        for (int i = 0; i < m; i++) {
            add_multiple(-self->mixed[i * n + a], self->mixed + i * n, sum, n);
        }
        copy(sum, self->curvature + a * n, n);
    }
}

/* Leaves the gains in the plan that was expanded last. 0 if its model is not convex, even with its damping. */
SELDOM static int sweep_factor(Sweep *self, const Shooting *shooting, Plan *plan) {
    copy(shooting->value + COST_SLOPE_AT, self->slope, N_STEERED);
    copy(shooting->value + COST_CURVATURE_AT, self->curvature, N_STEERED * N_STEERED);
    for (int k = plan->count - 1; k >= 0; k--) {
        sweep_join(self, &shooting->stages[k], plan->damping);
        if (!sweep_invert(self, self->inverse[k])) {
            return 0;
        }
        sweep_eliminate(self, plan, k);
    }
    return 1;
}

/* Finds the change that v stands for. */
SELDOM static void sweep_forward(Sweep *self, const Shooting *shooting, const Plan *plan, const double *v) {
    const int n = N_STEERED, m = N_INPUTS;
    for (int k = 0; k < plan->count; k++) {
        double *z = self->change[k];
        for (int i = 0; i < m; i++) {
            double sum = dot(plan->gains + (k * m + i) * n, z, n);
            for (int j = i; j < m; j++) {
                sum += self->inverse[k][j * m + i] * v[k * m + j];
            }
            z[n + i] = sum;
        }
        for (int i = 0; i < n; i++) {
            self->change[k + 1][i] = dot(shooting->stages[k].dynamics + i * N_PLAN_COLUMNS, z, N_PLAN_COLUMNS);
        }
    }
}

/* Adds to a normal the slope by v of what has this slope by a stage's state and input. It uses up the given one. */
SELDOM static void sweep_backward(Sweep *self, const Shooting *shooting, const Plan *plan, int stage,
                                  double *restrict given, double *restrict normal) {
    const int n = N_STEERED, m = N_INPUTS;
    for (int k = stage; k >= 0; k--) {
        copy(given, self->slope, n);
        for (int i = 0; i < m; i++) {
            normal[k * m + i] += dot(self->inverse[k] + i * m, given + n, i + 1);
            add_multiple(given[n + i], plan->gains + (k * m + i) * n, self->slope, n);
        }
        fill(given, 0, N_PLAN_COLUMNS);
        for (int i = 0; k > 0 && i < n; i++) {
            add_multiple(self->slope[i], shooting->stages[k - 1].dynamics + i * N_PLAN_COLUMNS, given, N_PLAN_COLUMNS);
        }
    }
}
