package org.ghjb.internal.controller.online;

import static org.ghjb.internal.controller.online.Plan.SEGMENTS;
import static org.ghjb.internal.plants.Vectors.clamp;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;
import org.ghjb.internal.plants.RungeKutta;

/**
 * Minimizes the true cost over a short horizon, with the value function as the terminal cost and the constraints in
 * place of their barriers. It takes a few steps of sequential quadratic programming per sample, from the last plan, so
 * it finds a local optimum. The twin of {@code lookahead.c}.
 */
final class Lookahead {
    @Shared
    private static final int ITERATIONS = 3;

    @Shared
    private static final int TRIALS = 4;

    @Shared
    private static final int REGULARIZATIONS = 5;

    @Shared("a change of the plan below this share of the inputs' scale ends the iteration")
    private static final double CONVERGED = 1e-4;

    final Plan plan;

    /** For each row, whether it shaped the plan. */
    final boolean[] active;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final PlanModel problem;
    private final ActiveSetQp qp;
    private final Plan previous;

    Lookahead(TunedModel model) {
        this.model = model;
        layout = model.layout;
        problem = new PlanModel(model);
        qp = new ActiveSetQp(SEGMENTS * layout.inputs, PlanModel.NODES * layout.rows);
        plan = new Plan(layout.inputs);
        previous = new Plan(layout.inputs);
        active = new boolean[layout.rows];
    }

    /** Plans from this state, and says whether the plan keeps the constraints. */
    boolean solve(double[] x) {
        shift();
        Arrays.fill(active, false);
        problem.evaluate(x, plan);
        boolean planned = false;
        boolean moving = true;
        for (int iteration = 0; iteration < ITERATIONS && moving && solveModel(); iteration++) {
            planned = true;
            for (int row = 0; row < qp.b.length; row++) {
                active[row % layout.rows] |= qp.isRowActive(row);
            }
            moving = search(x);
        }
        if (!planned || !Double.isFinite(problem.cost)) {
            plan.clear();
            return false;
        }
        return problem.least >= 0;
    }

    /** Lays the segments out from now: one hold, then up to each sixth of the horizon. Each averages the last plan. */
    private void shift() {
        int m = layout.inputs;
        previous.copyFrom(plan);
        boolean warm = previous.remaining() > 0;
        int holds = RungeKutta.stepsFor(model.lookaheadHorizon, model.hold);
        plan.used = 0;
        for (int s = 0; s < SEGMENTS; s++) {
            int from = s == 0 ? 0 : plan.ends[s - 1];
            plan.ends[s] = Math.max(from + 1, s * holds / (SEGMENTS - 1));
            for (int i = 0; i < m; i++) {
                double sum = 0;
                for (int k = from; k < plan.ends[s]; k++) {
                    sum += warm ? previous.inputs[previous.offset(k) + i] : model.trim[i];
                }
                plan.inputs[s * m + i] = clamp(sum / (plan.ends[s] - from), model.lower[i], model.upper[i]);
            }
        }
    }

    /** Solves the Gauss-Newton model, made convex where V or q is not. */
    private boolean solveModel() {
        problem.linearize(plan, qp);
        double added = 0;
        for (int v = 0; v < qp.n; v++) {
            added += 1e-3 * Math.abs(qp.hessian[v * qp.n + v]) / qp.n;
        }
        for (int attempt = 0; attempt < REGULARIZATIONS; attempt++) {
            if (qp.factor()) {
                return qp.solve(qp.b.length) == Outcome.SOLVED;
            }
            added *= 10;
            for (int v = 0; v < qp.n; v++) {
                qp.hessian[v * qp.n + v] += added;
            }
        }
        return false;
    }

    /** Backtracks along the QP's step on an exact penalty function. Says whether another iteration is worthwhile. */
    private boolean search(double[] x) {
        int m = layout.inputs;
        double penalty = 2 * qp.largestRowMultiplier();
        double merit = problem.cost + penalty * problem.shortfall;
        boolean small = true;
        for (int v = 0; v < qp.n; v++) {
            small &= Math.abs(qp.u[v]) <= CONVERGED * model.inputScale(v % m, plan.inputs[v]);
        }
        previous.copyFrom(plan);
        double length = 1;
        for (int trial = 0; trial < TRIALS; trial++) {
            for (int v = 0; v < qp.n; v++) {
                plan.inputs[v] = clamp(previous.inputs[v] + length * qp.u[v], model.lower[v % m], model.upper[v % m]);
            }
            problem.evaluate(x, plan);
            if (small || problem.cost + penalty * problem.shortfall < merit) {
                return !small;
            }
            length *= 0.4;
        }
        plan.copyFrom(previous);
        problem.evaluate(x, plan);
        return false;
    }
}
