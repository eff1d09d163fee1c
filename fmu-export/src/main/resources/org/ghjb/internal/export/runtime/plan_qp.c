/* Finds the step of a plan: the v nearest to the sweep's v0 that meets the stages' linearized inequalities. It is a
 * dual active-set method, which starts from those that were active last, and forms the normal of no other until it is
 * violated. Rows give way in proportion to their multipliers, so there is always a solution.
 * The twin of org.ghjb.internal.controller.plan.PlanQp. */

#define N_MOST_ACTIVE (N_VARIABLES + PLAN_QP_EXTRA)

typedef struct {
    Sweep sweep;
    double saving;                          /* by how much the step lowers the model's cost */
    double multiplier_norm, violation_norm; /* the norms of the rows' multipliers and violations after it */
    double v[N_VARIABLES];
    int active[N_MOST_ACTIVE]; /* the active inequalities, as positions in the plan's `binding` */
    double normals[N_MOST_ACTIVE][N_VARIABLES];
    double factor[N_MOST_ACTIVE][N_MOST_ACTIVE]; /* the Cholesky factor of their Gram matrix */
    double lack[N_MOST_ACTIVE];                  /* how much each is violated at v0 */
    double multipliers[N_MOST_ACTIVE], wanted[N_MOST_ACTIVE], slope[N_PLAN_COLUMNS];
    int size;
    double softness;
} PlanQp;

static int plan_qp_is_row(int id) {
    return id % N_SLOTS >= ROW_SLOTS_AT;
}

static double plan_qp_spare(const Shooting *shooting, int id) {
    return shooting->stages[id / N_SLOTS].spare[id % N_SLOTS];
}

static double plan_qp_limit_slope(int slot) {
    return (slot < N_INPUTS ? 1 : -1) / PLAN_SIZE[N_STEERED + slot % N_INPUTS];
}

/* What an inequality has to spare after the step. */
static inline double plan_qp_predict(const PlanQp *self, const Shooting *shooting, int k, int slot) {
    const StageModel *stage = &shooting->stages[k];
    const double *change = self->sweep.change[k];
    if (stage->spare[slot] == INFINITY) {
        return INFINITY;
    }
    if (slot >= ROW_SLOTS_AT) {
        return stage->spare[slot] + dot(stage->slopes + (slot - ROW_SLOTS_AT) * N_PLAN_COLUMNS, change, N_PLAN_COLUMNS);
    }
    return stage->spare[slot] + plan_qp_limit_slope(slot) * change[N_STEERED + slot % N_INPUTS];
}

static int plan_qp_most_violated(const PlanQp *self, const Shooting *shooting, const Plan *plan) {
    int worst = -1;
    double least = -PLAN_QP_TOLERANCE;
    for (int k = 0; k < plan->count; k++) {
        for (int slot = 0; slot < N_SLOTS; slot++) {
            const double left = plan->binding[k * N_SLOTS + slot] ? 0 : plan_qp_predict(self, shooting, k, slot);
            if (left < least) {
                least = left;
                worst = k * N_SLOTS + slot;
            }
        }
    }
    return worst;
}

SELDOM static void plan_qp_add(PlanQp *self, const Shooting *shooting, Plan *plan, int id) {
    const int k = id / N_SLOTS, slot = id % N_SLOTS, variables = (k + 1) * N_INPUTS, size = self->size;
    double *normal = self->normals[size], *row = self->factor[size];
    fill(normal, 0, N_VARIABLES);
    if (plan_qp_is_row(id)) {
        copy(shooting->stages[k].slopes + (slot - ROW_SLOTS_AT) * N_PLAN_COLUMNS, self->slope, N_PLAN_COLUMNS);
    } else {
        self->slope[N_STEERED + slot % N_INPUTS] = plan_qp_limit_slope(slot);
    }
    sweep_backward(&self->sweep, shooting, plan, k, self->slope, normal);
    for (int a = 0; a < size; a++) {
        row[a] = (dot(self->normals[a], normal, variables) - dot(self->factor[a], row, a)) / self->factor[a][a];
    }
    const double square = dot(normal, normal, variables);
    row[size] = sqrt(maximum(0, square - dot(row, row, size)) + PLAN_QP_GIVE * square +
                     (plan_qp_is_row(id) ? self->softness : 0));
    self->lack[size] = -plan_qp_spare(shooting, id) - dot(normal, self->sweep.unbound, variables);
    self->multipliers[size] = 0;
    self->active[self->size++] = id;
    plan->binding[id] = 1;
}

/* The rows below move up, and Givens rotations make the factor triangular again. */
static void plan_qp_drop(PlanQp *self, Plan *plan, int gone) {
    double(*factor)[N_MOST_ACTIVE] = self->factor;
    plan->binding[self->active[gone]] = 0;
    const int size = --self->size;
    for (int a = gone; a < size; a++) {
        self->active[a] = self->active[a + 1];
        self->lack[a] = self->lack[a + 1];
        self->multipliers[a] = self->multipliers[a + 1];
        copy(self->normals[a + 1], self->normals[a], N_VARIABLES);
        copy(factor[a + 1], factor[a], a + 2);
    }
    for (int a = gone; a < size; a++) {
        const double length = sqrt(factor[a][a] * factor[a][a] + factor[a][a + 1] * factor[a][a + 1]);
        const double cosine = factor[a][a] / length, sine = factor[a][a + 1] / length;
        for (int b = a; b < size; b++) {
            const double first = factor[b][a];
            factor[b][a] = cosine * first + sine * factor[b][a + 1];
            factor[b][a + 1] = cosine * factor[b][a + 1] - sine * first;
        }
    }
}

/* Moves the multipliers to where the active inequalities hold exactly, and drops each that reaches zero on the way. */
static void plan_qp_settle(PlanQp *self, Plan *plan) {
    double *wanted = self->wanted, *multipliers = self->multipliers;
    while (self->size > 0) {
        for (int a = 0; a < self->size; a++) {
            wanted[a] = (self->lack[a] - dot(self->factor[a], wanted, a)) / self->factor[a][a];
        }
        int blocking = -1;
        double share = 1;
        for (int a = self->size - 1; a >= 0; a--) {
            wanted[a] /= self->factor[a][a];
            add_multiple(-wanted[a], self->factor[a], wanted, a);
            if (wanted[a] < 0 && multipliers[a] <= share * (multipliers[a] - wanted[a])) {
                const double own = multipliers[a] / (multipliers[a] - wanted[a]);
                blocking = blocking < 0 || own < share || wanted[a] < wanted[blocking] ? a : blocking;
                share = own;
            }
        }
        for (int a = 0; a < self->size; a++) {
            multipliers[a] = maximum(0, multipliers[a] + share * (wanted[a] - multipliers[a]));
        }
        if (blocking < 0) {
            return;
        }
        plan_qp_drop(self, plan, blocking);
    }
}

SELDOM static void plan_qp_iterate(PlanQp *self, const Shooting *shooting, Plan *plan) {
    const int variables = plan->count * N_INPUTS;
    for (int pass = 0;; pass++) {
        plan_qp_settle(self, plan);
        copy(self->sweep.unbound, self->v, variables);
        for (int a = 0; a < self->size; a++) {
            add_multiple(self->multipliers[a], self->normals[a], self->v, variables);
        }
        sweep_forward(&self->sweep, shooting, plan, self->v);
        const int worst = plan_qp_most_violated(self, shooting, plan);
        if (worst < 0 || self->size == N_MOST_ACTIVE || pass == PLAN_QP_ROUNDS * N_MOST_ACTIVE) {
            break;
        }
        plan_qp_add(self, shooting, plan, worst);
    }
    self->saving = dot(self->v, self->sweep.unbound, variables) - 0.5 * dot(self->v, self->v, variables);
    double sum = 0;
    for (int a = 0; a < self->size; a++) {
        sum += plan_qp_is_row(self->active[a]) ? self->multipliers[a] * self->multipliers[a] : 0;
    }
    self->multiplier_norm = sqrt(sum);
    self->violation_norm = self->softness * self->multiplier_norm;
}

/* Leaves the step in the sweep's `change`. `softness` is a row's violation for each unit of its multiplier. */
static void plan_qp_solve(PlanQp *self, const Shooting *shooting, Plan *plan, double softness) {
    self->softness = softness;
    self->size = 0;
    for (int id = 0; id < plan->count * N_SLOTS; id++) {
        const int was = plan->binding[id];
        plan->binding[id] = 0;
        if (was && self->size < N_MOST_ACTIVE && plan_qp_spare(shooting, id) < INFINITY) {
            plan_qp_add(self, shooting, plan, id);
        }
    }
    plan_qp_iterate(self, shooting, plan);
}

/* Solves again, with the rows moved by what the last simulation showed their model to miss. */
static void plan_qp_correct(PlanQp *self, Shooting *shooting, Plan *plan) {
    for (int k = 0; k < plan->count; k++) {
        for (int slot = ROW_SLOTS_AT; slot < N_SLOTS; slot++) {
            const double missed = shooting->spare[k][slot - ROW_SLOTS_AT] - plan_qp_predict(self, shooting, k, slot);
            shooting->stages[k].spare[slot] += isfinite(missed) ? missed : 0;
        }
    }
    for (int a = 0; a < self->size; a++) {
        self->lack[a] = -plan_qp_spare(shooting, self->active[a]) -
                        dot(self->normals[a], self->sweep.unbound, plan->count * N_INPUTS);
    }
    plan_qp_iterate(self, shooting, plan);
}
