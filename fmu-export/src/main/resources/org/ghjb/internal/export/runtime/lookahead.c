/* Minimizes the true cost over a short horizon, with the value function as the terminal cost, by a few steps of
 * sequential quadratic programming from the last plan. The twin of org.ghjb.internal.controller.online.Lookahead. */

typedef struct {
    Plan plan, previous;
    char active[AT_LEAST_ONE(N_ROWS)]; /* whether each row shaped the plan */
    PlanModel problem;
    PlanQp qp;
} Lookahead;

/* Lays the segments out from now: one hold, then up to each sixth of the horizon. Each averages the last plan. */
static void lookahead_shift(Lookahead *self, const TunedModel *model) {
    Plan *plan = &self->plan;
    self->previous = *plan;
    const int warm = plan_remaining(plan) > 0;
    const int holds = rk_steps_for(model->lookahead_horizon, model->hold);
    plan->used = 0;
    for (int s = 0; s < PLAN_SEGMENTS; s++) {
        const int from = s == 0 ? 0 : plan->ends[s - 1], share = s * holds / (PLAN_SEGMENTS - 1);
        plan->ends[s] = share > from ? share : from + 1;
        for (int i = 0; i < N_INPUTS; i++) {
            double sum = 0;
            for (int k = from; k < plan->ends[s]; k++) {
                sum += warm ? self->previous.inputs[plan_offset(&self->previous, k) + i] : model->trim[i];
            }
            plan->inputs[s * N_INPUTS + i] = clamp(sum / (plan->ends[s] - from), model->lower[i], model->upper[i]);
        }
    }
}

/* Solves the Gauss-Newton model, made convex where V or q is not. */
static int lookahead_solve_model(Lookahead *self, TunedModel *model) {
    PlanQp *qp = &self->qp;
    planning_linearize(&self->problem, model, &self->plan, qp);
    double added = 0;
    for (int v = 0; v < VARIABLES; v++) {
        added += 1e-3 * fabs(qp->hessian[v * VARIABLES + v]) / VARIABLES;
    }
    for (int attempt = 0; attempt < LOOKAHEAD_REGULARIZATIONS; attempt++) {
        if (plan_qp_factor(qp)) {
            return plan_qp_solve(qp, PLAN_MODEL_NODES * N_ROWS) == QP_SOLVED;
        }
        added *= 10;
        for (int v = 0; v < VARIABLES; v++) {
            qp->hessian[v * VARIABLES + v] += added;
        }
    }
    return 0;
}

/* Backtracks along the QP's step on an exact penalty function. Says whether another iteration is worthwhile. */
static int lookahead_search(Lookahead *self, TunedModel *model, const double *x) {
    PlanModel *problem = &self->problem;
    Plan *plan = &self->plan;
    const double penalty = 2 * plan_qp_largest_row_multiplier(&self->qp);
    const double merit = problem->cost + penalty * problem->shortfall;
    int tiny = 1;
    for (int v = 0; v < VARIABLES; v++) {
        tiny &= fabs(self->qp.u[v]) <= LOOKAHEAD_CONVERGED * tuned_input_scale(model, v % N_INPUTS, plan->inputs[v]);
    }
    self->previous = *plan;
    double length = 1;
    for (int trial = 0; trial < LOOKAHEAD_TRIALS; trial++) {
        for (int v = 0; v < VARIABLES; v++) {
            const double moved = self->previous.inputs[v] + length * self->qp.u[v];
            plan->inputs[v] = clamp(moved, model->lower[v % N_INPUTS], model->upper[v % N_INPUTS]);
        }
        planning_evaluate(problem, model, x, plan);
        if (tiny || problem->cost + penalty * problem->shortfall < merit) {
            return !tiny;
        }
        length *= 0.4;
    }
    *plan = self->previous;
    planning_evaluate(problem, model, x, plan);
    return 0;
}

/* Plans from this state, and says whether the plan keeps the constraints. */
SELDOM static int lookahead_solve(Lookahead *self, TunedModel *model, const double *x) {
    lookahead_shift(self, model);
    memset(self->active, 0, sizeof self->active);
    planning_evaluate(&self->problem, model, x, &self->plan);
    int planned = 0, moving = 1;
    for (int iteration = 0; iteration < LOOKAHEAD_ITERATIONS && moving && lookahead_solve_model(self, model); iteration++) {
        planned = 1;
        for (int row = 0; row < PLAN_MODEL_NODES * N_ROWS; row++) {
            self->active[row % AT_LEAST_ONE(N_ROWS)] |= plan_qp_is_row_active(&self->qp, row);
        }
        moving = lookahead_search(self, model, x);
    }
    if (!planned || !is_finite(&self->problem.cost, 1)) {
        plan_clear(&self->plan);
        return 0;
    }
    return self->problem.least >= 0;
}
