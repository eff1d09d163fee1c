/* The look-ahead's problem, by single shooting: the cost and the barriers of a plan, and their Gauss-Newton model. Each
 * segment has a node at its middle and at its end, and its state cost is Simpson's rule.
 * The twin of org.ghjb.internal.controller.online.PlanModel. */

#define WIDTH (N_ERRORS + N_ROWS) /* a node's values: the errors, then the barriers */
#define VARIABLES (PLAN_SEGMENTS * N_INPUTS)

#define QP_TYPE PlanQp
#define QP(name) plan_qp_##name
#define QP_N VARIABLES
#define QP_ROWS (PLAN_MODEL_NODES * N_ROWS)
#include "active_set_qp.c"

typedef void Expansion(const double *x, const double *u, double *c, double *y);

typedef struct {
    /* Of the last plan evaluated: its cost, its summed shortfall from the margins, and its least barrier value. */
    double cost, shortfall, least;
    double segment_states[PLAN_SEGMENTS * N_STATES], nodes[PLAN_MODEL_NODES * WIDTH], probed_nodes[PLAN_MODEL_NODES * WIDTH];
    double slopes[PLAN_MODEL_NODES * WIDTH * VARIABLES]; /* of each node's values, with respect to the plan's inputs */
    double x[N_STATES], u[N_STEP_INPUTS], expansion[1 + N_ERRORS * (1 + N_ERRORS)], weighted[VARIABLES];
} PlanModel;

static double planning_length(const TunedModel *model, const Plan *plan, int segment) {
    return model->hold * (plan->ends[segment] - (segment == 0 ? 0 : plan->ends[segment - 1]));
}

/* A node's weight in Simpson's rule. */
static double planning_weight(const TunedModel *model, const Plan *plan, int k) {
    const double length = planning_length(model, plan, k / 2);
    return (k % 2 == 0 ? 4 * length : length + (k < PLAN_MODEL_NODES - 1 ? planning_length(model, plan, k / 2 + 1) : 0)) / 6;
}

/* The margin widens over the first third of the horizon, so that the next plan has room for this one's errors. */
static double planning_margin(const TunedModel *model, const Plan *plan, int k, int row) {
    const double share = minimum(1, 3.0 * plan->ends[k / 2] / plan->ends[PLAN_SEGMENTS - 1]);
    return maximum(PLAN_MODEL_MARGIN, model->row_margin[row]) * model->level_unit[row] * (0.1 + 0.9 * share);
}

/* What must stay positive at a node. At a segment's middle it is the Bernstein control point of the parabola through
 * the segment's three points, which bounds the barrier between them. The guard checks the first segment. */
static double planning_bound(const double *values, int k, int index, int stride, int offset) {
    const int at = (k * WIDTH + index) * stride + offset;
    if (k == 0 || k % 2 == 1) {
        return values[at];
    }
    return 2 * values[at] - 0.5 * (values[at - WIDTH * stride] + values[at + WIDTH * stride]);
}

/* Puts a segment's deviation from the trim input in u. */
static void planning_deviate(PlanModel *self, const TunedModel *model, const Plan *plan, int segment) {
    for (int i = 0; i < N_INPUTS; i++) {
        self->u[i] = plan->inputs[segment * N_INPUTS + i] - model->trim[i];
    }
}

static void planning_expand(PlanModel *self, TunedModel *model, Expansion *function, int k) {
    function(self->nodes + k * WIDTH, NULL, model->c, self->expansion);
}

/* Moves x from the start of a segment to the horizon. The plan's own nodes also keep each segment's state. */
static void planning_simulate(PlanModel *self, TunedModel *model, const Plan *plan, int first, double *values) {
    for (int k = 2 * first; k < PLAN_MODEL_NODES; k++) {
        if (k % 2 == 0 && values == self->nodes) {
            copy(self->x, self->segment_states + k / 2 * N_STATES, N_STATES);
        }
        copy(plan->inputs + k / 2 * N_INPUTS, self->u, N_INPUTS);
        const double span = 0.5 * planning_length(model, plan, k / 2);
        rk_advance(&model->integrator, model->c, self->x, self->u, span, PLAN_MODEL_LONGEST_STEP * model->hold);
        model_node(self->x, self->u, model->c, values + k * WIDTH);
    }
}

/* Simulates the plan from this state, and sets its cost, shortfall and least barrier value. */
static void planning_evaluate(PlanModel *self, TunedModel *model, const double *state, const Plan *plan) {
    copy(state, self->x, N_STATES);
    planning_simulate(self, model, plan, 0, self->nodes);
    self->cost = self->shortfall = 0;
    self->least = INFINITY;
    for (int k = 0; k < PLAN_MODEL_NODES; k++) {
        planning_expand(self, model, model_state_cost, k);
        self->cost += planning_weight(model, plan, k) * self->expansion[0];
        for (int r = 0; r < N_ROWS; r++) {
            const double value = model->enabled[r] ? planning_bound(self->nodes, k, N_ERRORS + r, 1, 0) : INFINITY;
            self->least = minimum(self->least, value);
            self->shortfall += maximum(0, planning_margin(model, plan, k, r) - value);
        }
    }
    planning_expand(self, model, model_terminal_cost, PLAN_MODEL_NODES - 1);
    self->cost += self->expansion[0];
    for (int s = 0; s < PLAN_SEGMENTS; s++) {
        planning_deviate(self, model, plan, s);
        for (int i = 0; i < N_INPUTS; i++) {
            const double weighted = dot(model->hessian + i * N_INPUTS, self->u, N_INPUTS);
            self->cost += 0.5 * planning_length(model, plan, s) * self->u[i] * weighted;
        }
    }
}

/* Forward differences. An input moves only the nodes from its segment on; the other slopes stay zero. */
static void planning_differentiate(PlanModel *self, TunedModel *model, Plan *plan) {
    for (int v = 0; v < VARIABLES; v++) {
        const int segment = v / N_INPUTS;
        const double kept = plan->inputs[v];
        const double step = PLAN_MODEL_PROBE * tuned_input_scale(model, v % N_INPUTS, kept);
        plan->inputs[v] = kept + step;
        copy(self->segment_states + segment * N_STATES, self->x, N_STATES);
        planning_simulate(self, model, plan, segment, self->probed_nodes);
        plan->inputs[v] = kept;
        const double inverse = 1 / step;
        for (int i = 2 * segment * WIDTH; i < PLAN_MODEL_NODES * WIDTH; i++) {
            self->slopes[i * VARIABLES + v] = (self->probed_nodes[i] - self->nodes[i]) * inverse;
        }
    }
}

/* Adds w S' df to the gradient and w S' d2f S to the Hessian, where S is the slopes of the node's errors. */
static void planning_add_cost(PlanModel *self, TunedModel *model, Expansion *function, int k, double w, PlanQp *qp) {
    const int moving = (k / 2 + 1) * N_INPUTS;
    const double *slopes = self->slopes + k * WIDTH * VARIABLES;
    planning_expand(self, model, function, k);
    for (int i = 0; i < N_ERRORS; i++) {
        fill(self->weighted, 0, VARIABLES);
        for (int j = 0; j < N_ERRORS; j++) {
            const double entry = w * self->expansion[1 + N_ERRORS + i * N_ERRORS + j];
            for (int v = 0; entry != 0 && v < moving; v++) {
                self->weighted[v] += entry * slopes[j * VARIABLES + v];
            }
        }
        for (int v = 0; v < moving; v++) {
            const double factor = slopes[i * VARIABLES + v];
            qp->gradient[v] += w * self->expansion[1 + i] * factor;
            for (int other = 0; other <= v; other++) {
                qp->hessian[v * VARIABLES + other] += factor * self->weighted[other];
            }
        }
    }
}

/* Fills the QP for a change to the plan that was evaluated last. */
static void planning_linearize(PlanModel *self, TunedModel *model, Plan *plan, PlanQp *qp) {
    planning_differentiate(self, model, plan);
    fill(qp->hessian, 0, VARIABLES * VARIABLES);
    for (int s = 0; s < PLAN_SEGMENTS; s++) {
        const double length = planning_length(model, plan, s);
        planning_deviate(self, model, plan, s);
        for (int i = 0; i < N_INPUTS; i++) {
            const int v = s * N_INPUTS + i;
            qp->lower[v] = model->lower[i] - plan->inputs[v];
            qp->upper[v] = model->upper[i] - plan->inputs[v];
            qp->gradient[v] = length * dot(model->hessian + i * N_INPUTS, self->u, N_INPUTS);
            for (int j = 0; j <= i; j++) {
                qp->hessian[v * VARIABLES + s * N_INPUTS + j] = length * model->hessian[i * N_INPUTS + j];
            }
        }
    }
    for (int k = 0; k < PLAN_MODEL_NODES; k++) {
        planning_add_cost(self, model, model_state_cost, k, planning_weight(model, plan, k), qp);
        for (int r = 0; r < N_ROWS; r++) {
            const int row = k * N_ROWS + r, on = model->enabled[r];
            qp->b[row] = on ? planning_bound(self->nodes, k, N_ERRORS + r, 1, 0) - planning_margin(model, plan, k, r) : 0;
            for (int v = 0; v < VARIABLES; v++) {
                qp->a[row * VARIABLES + v] = on ? planning_bound(self->slopes, k, N_ERRORS + r, VARIABLES, v) : 0;
            }
        }
    }
    planning_add_cost(self, model, model_terminal_cost, PLAN_MODEL_NODES - 1, 1, qp);
}
