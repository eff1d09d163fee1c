/* Improves a plan by sequential quadratic programming on a Gauss-Newton model, so it finds a local optimum. A step is
 * taken if it lowers the cost plus an exact penalty on the shortfall.
 * The twin of org.ghjb.internal.controller.plan.Optimizer. */

typedef struct {
    Shooting shooting;
    double promised; /* what the last step promised to save */
    PlanQp qp;
    Plan trial;
} Optimizer;

static void optimizer_damp(Plan *plan, int direction) {
    if (direction > 0) {
        plan->damping =
            minimum(OPTIMIZER_MOST_DAMPING, maximum(OPTIMIZER_LEAST_DAMPING, OPTIMIZER_DAMPING_FACTOR * plan->damping));
    } else if (direction < 0) {
        plan->damping = plan->damping > OPTIMIZER_LEAST_DAMPING ? plan->damping / OPTIMIZER_DAMPING_FACTOR : 0;
    }
}

/* Raises the damping until the model is convex. */
static int optimizer_factor(Optimizer *self, Plan *plan) {
    while (!sweep_factor(&self->qp.sweep, &self->shooting, plan)) {
        if (plan->damping >= OPTIMIZER_MOST_DAMPING) {
            return 0;
        }
        optimizer_damp(plan, 1);
    }
    return 1;
}

/* What differences in a plan's cost are relative to. */
static double optimizer_scale(const Optimizer *self, const Plan *plan) {
    const Outset *outset = &self->shooting.outset;
    const double effort = self->shooting.stages[0].terms[STAGE_EFFORT_AT];
    return fabs(plan->cost) + OPTIMIZER_LEAST_COST * effort * outset->hold * outset->horizon;
}

/* Simulates this share of the step as the trial, and returns what it saves. */
static double optimizer_attempt(Optimizer *self, double *c, const Plan *plan, double length, double penalty) {
    Plan *trial = &self->trial;
    *trial = *plan;
    for (int k = 0; k < plan->count; k++) {
        const double *change = self->qp.sweep.change[k];
        add_multiple(length, change, trial->states + k * N_PLAN_STATES, N_STEERED);
        add_multiple(length, change + N_STEERED, trial->inputs + k * N_INPUTS, N_INPUTS);
    }
    shooting_simulate(&self->shooting, c, trial);
    return plan->cost - trial->cost + penalty * (plan->shortfall - trial->shortfall);
}

/* Makes a plan of a sketch: the one that follows it by the gains of its linearization. */
static void optimizer_flesh(Optimizer *self, double *c, Plan *plan) {
    shooting_expand_sketch(&self->shooting, c, plan);
    optimizer_factor(self, plan);
    plan->damping = 0;
}

/* Takes one step, and says whether another is worthwhile. The rows are `lenience` times softer than usual, which lets
 * a poor guess find its way. */
SELDOM static int optimizer_iterate(Optimizer *self, double *c, Plan *plan, double lenience) {
    PlanQp *qp = &self->qp;
    shooting_expand(&self->shooting, c, plan);
    if (!isfinite(plan->cost + plan->shortfall) || !optimizer_factor(self, plan)) {
        return 0;
    }
    const double scale = optimizer_scale(self, plan);
    plan_qp_solve(qp, &self->shooting, plan, lenience * OPTIMIZER_SOFTNESS / scale);
    const double mended = plan->shortfall - qp->violation_norm;
    const double penalty = (mended > 0 ? 1.5 : 1) * qp->multiplier_norm;
    const double promised = self->promised = qp->saving + penalty * mended;
    if (!(promised > OPTIMIZER_ROUNDING * fabs(plan->cost))) {
        return 0;
    }
    const int converged = promised < OPTIMIZER_CONVERGED * scale;
    double length = 1;
    for (int attempt = 0; attempt < OPTIMIZER_TRIALS; attempt++) {
        double saved = optimizer_attempt(self, c, plan, length, penalty);
        if (attempt == 0 && !converged && self->trial.shortfall > qp->violation_norm + 0.5 * SHOOTING_MARGIN) {
            plan_qp_correct(qp, &self->shooting, plan);
            saved = optimizer_attempt(self, c, plan, length, penalty);
        }
        if (saved >= OPTIMIZER_SUFFICIENT * length * promised) {
            *plan = self->trial;
            optimizer_damp(plan, attempt > 0 || saved < 0.3 * promised ? 1 : saved > 0.6 * promised ? -1 : 0);
            return !converged;
        }
        if (converged) {
            break;
        }
        length *= OPTIMIZER_SHORTER;
    }
    optimizer_damp(plan, converged ? 0 : 1);
    return !converged;
}
