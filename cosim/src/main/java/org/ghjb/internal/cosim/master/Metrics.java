package org.ghjb.internal.cosim.master;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.agent.Status;
import org.ghjb.internal.controller.problem.Cost.Rule;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Measures how well a run performs.
 *
 * <p>The cost's {@code exact} rule is Simpson's on the plant's substeps. Its {@code trapezoid} rule counts no input
 * cost at the last point. A run has settled once the size of its error, √q, stays within 2 % of its peak.
 */
final class Metrics {
    private static final double SETTLED = 0.02;
    /** An error this small is rounding, as in a run that starts at rest. */
    private static final double NO_ERROR = 1e-9;

    private final Schedule truth;
    private final Kernel kernel;
    private final Rule rule;
    private final double step;
    /** The state cost q, and the whole integrand. */
    private final double[] rate = new double[2];

    private final double[] previousInput;
    private double cost;
    private double peak;
    private double settlingTime;
    private double totalVariation;
    private int steps;
    private int infeasibleSteps;
    private long totalNanoseconds;
    private long worstNanoseconds;

    Metrics(Experiment experiment, Schedule truth) {
        this.truth = truth;
        Problem problem = experiment.problem();
        kernel = experiment.kernels().get("cost");
        rule = problem.cost().rule();
        step = problem.run().step();
        previousInput = new double[problem.plant().u().size()];
    }

    static Routine routine(Problem problem) {
        List<Expr> rates = List.of(problem.cost().ofState(problem.cost().q()), problem.runningCost());
        return new Routine(
                "cost",
                "The state cost and the running cost.",
                problem.plant().x(),
                problem.plant().u(),
                rates);
    }

    void start() {
        Arrays.fill(previousInput, 0);
        cost = 0;
        peak = 0;
        settlingTime = 0;
        totalVariation = 0;
        steps = 0;
        infeasibleSteps = 0;
        totalNanoseconds = 0;
        worstNanoseconds = 0;
    }

    /** Takes in a communication point from which the input u is applied. */
    void beginStep(double time, double[] x, double[] u, int status) {
        sample(time, x, u);
        cost += switch (rule) {
            case EXACT -> rate[1] * step / (3 * Master.SUBSTEPS);
            case RECTANGLE -> rate[1] * step;
            case TRAPEZOID -> rate[1] * (steps == 0 ? step / 2 : step);
        };
        for (int i = 0; i < u.length; i++) {
            totalVariation += steps == 0 ? 0 : Math.abs(u[i] - previousInput[i]);
            previousInput[i] = u[i];
        }
        infeasibleSteps += status == Status.INFEASIBLE.code() ? 1 : 0;
    }

    /** Takes in the end of a substep, counted from 1. */
    void substep(int number, double[] x, double[] u) {
        if (rule == Rule.EXACT) {
            kernel.apply(x, u, truth.workspace(), rate);
            int weight = number == Master.SUBSTEPS ? 1 : number % 2 == 1 ? 4 : 2;
            cost += weight * rate[1] * step / (3 * Master.SUBSTEPS);
        }
    }

    /** Takes in the ends of all substeps. */
    void substeps(double[][] path, double[] u) {
        for (int k = 0; rule == Rule.EXACT && k < path.length; k++) {
            substep(k + 1, path[k], u);
        }
    }

    void endStep(long controllerNanoseconds) {
        steps++;
        totalNanoseconds += controllerNanoseconds;
        worstNanoseconds = Math.max(worstNanoseconds, controllerNanoseconds);
    }

    /** Takes in the last communication point. */
    void finish(double time, double[] x, double[] u) {
        sample(time, x, u);
        cost += rule == Rule.TRAPEZOID ? rate[0] * step / 2 : 0;
    }

    Summary summary(List<ConstraintResult> constraints, List<String> warnings, Optional<String> failure) {
        return new Summary(
                failure.isPresent() ? Double.NaN : cost,
                steps,
                infeasibleSteps,
                constraints,
                failure.isPresent() ? Double.NaN : settlingTime,
                totalVariation,
                totalNanoseconds / 1e9 / Math.max(1, steps),
                worstNanoseconds / 1e9,
                warnings,
                failure);
    }

    private void sample(double time, double[] x, double[] u) {
        kernel.apply(x, u, truth.workspace(), rate);
        double error = Math.sqrt(Math.abs(rate[0]));
        peak = Math.max(peak, error);
        if (!(error <= Math.max(SETTLED * peak, NO_ERROR))) {
            settlingTime = Double.NaN;
        } else if (Double.isNaN(settlingTime)) {
            settlingTime = time;
        }
    }
}
