package org.ghjb.internal.controller.online;

import static org.ghjb.internal.controller.online.Plan.SEGMENTS;
import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.dot;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * The look-ahead's problem, by single shooting: the cost and the barriers of a plan, and their Gauss-Newton model. Each
 * segment has a node at its middle and at its end, and its state cost is Simpson's rule. The twin of {@code
 * plan_model.c}.
 */
final class PlanModel {
    @Shared
    static final int NODES = 2 * SEGMENTS;

    @Shared("the longest integration step, in holds")
    private static final double LONGEST_STEP = 2.5;

    @Shared
    private static final double PROBE = 1e-4;

    @Shared("the margin that a plan keeps where no backup sets one")
    private static final double MARGIN = 1e-4;

    /** Of the last plan evaluated: its cost, its summed shortfall from the margins, and its least barrier value. */
    double cost;

    double shortfall;
    double least;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final Kernel nodeKernel;
    private final Kernel stateCost;
    private final Kernel terminalCost;

    /** The length of a node's values: the errors, then the barriers. */
    private final int width;

    private final int variables;
    private final double[] segmentStates;
    private final double[] nodes;
    private final double[] probedNodes;

    /** For each node and each of its values, the derivatives with respect to the plan's inputs. */
    private final double[] slopes;

    private final double[] x;
    private final double[] u;
    private final double[] node;
    private final double[] expansion;
    private final double[] weighted;

    PlanModel(TunedModel model) {
        this.model = model;
        layout = model.layout;
        nodeKernel = model.kernels.get("node");
        stateCost = model.kernels.get("state_cost");
        terminalCost = model.kernels.get("terminal_cost");
        width = layout.errors + layout.rows;
        variables = SEGMENTS * layout.inputs;
        segmentStates = new double[SEGMENTS * layout.states];
        nodes = new double[NODES * width];
        probedNodes = new double[NODES * width];
        slopes = new double[NODES * width * variables];
        x = new double[layout.states];
        u = new double[layout.stepInputs];
        node = new double[width];
        expansion = new double[1 + layout.errors * (1 + layout.errors)];
        weighted = new double[variables];
    }

    /** Simulates the plan from this state, and sets its cost, shortfall and least barrier value. */
    void evaluate(double[] state, Plan plan) {
        int m = layout.inputs;
        copy(state, x);
        simulate(plan, 0, nodes);
        cost = 0;
        shortfall = 0;
        least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < NODES; k++) {
            expand(stateCost, k);
            cost += weight(plan, k) * expansion[0];
            for (int r = 0; r < layout.rows; r++) {
                double value = model.enabled[r] ? bound(nodes, k, layout.errors + r, 1, 0) : Double.POSITIVE_INFINITY;
                least = Math.min(least, value);
                shortfall += Math.max(0, margin(plan, k, r) - value);
            }
        }
        expand(terminalCost, NODES - 1);
        cost += expansion[0];
        for (int s = 0; s < SEGMENTS; s++) {
            deviate(plan, s);
            for (int i = 0; i < m; i++) {
                cost += 0.5 * length(plan, s) * u[i] * dot(model.hessian, i * m, u, 0, m);
            }
        }
    }

    /** Fills the QP for a change to the plan that was evaluated last. */
    void linearize(Plan plan, ActiveSetQp qp) {
        int m = layout.inputs;
        differentiate(plan);
        Arrays.fill(qp.hessian, 0);
        for (int s = 0; s < SEGMENTS; s++) {
            deviate(plan, s);
            for (int i = 0; i < m; i++) {
                int v = s * m + i;
                qp.lower[v] = model.lower[i] - plan.inputs[v];
                qp.upper[v] = model.upper[i] - plan.inputs[v];
                qp.gradient[v] = length(plan, s) * dot(model.hessian, i * m, u, 0, m);
                for (int j = 0; j <= i; j++) {
                    qp.hessian[v * variables + s * m + j] = length(plan, s) * model.hessian[i * m + j];
                }
            }
        }
        for (int k = 0; k < NODES; k++) {
            addCost(stateCost, k, weight(plan, k), qp);
            for (int r = 0; r < layout.rows; r++) {
                int row = k * layout.rows + r;
                boolean on = model.enabled[r];
                qp.b[row] = on ? bound(nodes, k, layout.errors + r, 1, 0) - margin(plan, k, r) : 0;
                for (int v = 0; v < variables; v++) {
                    qp.a[row * variables + v] = on ? bound(slopes, k, layout.errors + r, variables, v) : 0;
                }
            }
        }
        addCost(terminalCost, NODES - 1, 1, qp);
    }

    private double length(Plan plan, int segment) {
        return model.hold * (plan.ends[segment] - (segment == 0 ? 0 : plan.ends[segment - 1]));
    }

    /** A node's weight in Simpson's rule. */
    private double weight(Plan plan, int k) {
        int s = k / 2;
        return (k % 2 == 0 ? 4 * length(plan, s) : length(plan, s) + (k < NODES - 1 ? length(plan, s + 1) : 0)) / 6;
    }

    /** The margin widens over the first third of the horizon, so that the next plan has room for this one's errors. */
    private double margin(Plan plan, int k, int row) {
        double share = Math.min(1, 3.0 * plan.ends[k / 2] / plan.ends[SEGMENTS - 1]);
        return Math.max(MARGIN, model.rowMargin[row]) * model.levelUnit[row] * (0.1 + 0.9 * share);
    }

    /**
     * What must stay positive at a node. At a segment's middle it is the Bernstein control point of the parabola
     * through the segment's three points, which bounds the barrier between them. The guard checks the first segment.
     */
    private double bound(double[] values, int k, int index, int stride, int offset) {
        int at = (k * width + index) * stride + offset;
        if (k == 0 || k % 2 == 1) {
            return values[at];
        }
        return 2 * values[at] - 0.5 * (values[at - width * stride] + values[at + width * stride]);
    }

    /** Puts a segment's deviation from the trim input in u. */
    private void deviate(Plan plan, int segment) {
        for (int i = 0; i < layout.inputs; i++) {
            u[i] = plan.inputs[segment * layout.inputs + i] - model.trim[i];
        }
    }

    private void expand(Kernel function, int k) {
        System.arraycopy(nodes, k * width, node, 0, width);
        function.apply(node, null, model.c, expansion);
    }

    /** Moves x from the start of a segment to the horizon. The plan's own nodes also keep each segment's state. */
    private void simulate(Plan plan, int first, double[] values) {
        for (int k = 2 * first; k < NODES; k++) {
            if (k % 2 == 0 && values == nodes) {
                System.arraycopy(x, 0, segmentStates, k / 2 * x.length, x.length);
            }
            System.arraycopy(plan.inputs, k / 2 * layout.inputs, u, 0, layout.inputs);
            model.integrator.advance(x, u, 0.5 * length(plan, k / 2), LONGEST_STEP * model.hold);
            nodeKernel.apply(x, u, model.c, node);
            System.arraycopy(node, 0, values, k * width, width);
        }
    }

    /** Forward differences. An input moves only the nodes from its segment on; the other slopes stay zero. */
    private void differentiate(Plan plan) {
        for (int v = 0; v < variables; v++) {
            int segment = v / layout.inputs;
            double kept = plan.inputs[v];
            double step = PROBE * model.inputScale(v % layout.inputs, kept);
            plan.inputs[v] = kept + step;
            System.arraycopy(segmentStates, segment * x.length, x, 0, x.length);
            simulate(plan, segment, probedNodes);
            plan.inputs[v] = kept;
            double inverse = 1 / step;
            for (int i = 2 * segment * width; i < nodes.length; i++) {
                slopes[i * variables + v] = (probedNodes[i] - nodes[i]) * inverse;
            }
        }
    }

    /** Adds w Sᵀ∇f to the gradient and w Sᵀ∇²f S to the Hessian, where S is the node's errors' slopes. */
    private void addCost(Kernel function, int k, double w, ActiveSetQp qp) {
        int errors = layout.errors;
        int moving = (k / 2 + 1) * layout.inputs;
        expand(function, k);
        for (int i = 0; i < errors; i++) {
            int slope = (k * width + i) * variables;
            Arrays.fill(weighted, 0);
            for (int j = 0; j < errors; j++) {
                double entry = w * expansion[1 + errors + i * errors + j];
                for (int v = 0; entry != 0 && v < moving; v++) {
                    weighted[v] += entry * slopes[(k * width + j) * variables + v];
                }
            }
            for (int v = 0; v < moving; v++) {
                double factor = slopes[slope + v];
                qp.gradient[v] += w * expansion[1 + i] * factor;
                for (int other = 0; other <= v; other++) {
                    qp.hessian[v * variables + other] += factor * weighted[other];
                }
            }
        }
    }
}
