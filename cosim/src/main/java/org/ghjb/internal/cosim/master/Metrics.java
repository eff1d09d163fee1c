package org.ghjb.internal.cosim.master;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ghjb.agent.Status;
import org.ghjb.internal.controller.problem.Cost.Rule;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Rounding;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Measures how well a run performs.
 *
 * <p>The cost's {@code exact} rule is Simpson's on the pieces of the plant's path, or on its substeps. Its {@code
 * trapezoid} rule counts no input cost at the last point. A run has settled once the size of its error, √q, stays
 * within 2 % of its peak.
 */
final class Metrics {
    private static final double SETTLED = 0.02;
    /** A state cost below this share of its {@link Rounding#size} is no error, as in a run that starts at rest. */
    private static final double NO_ERROR = 1e-9;

    private final Schedule truth;
    private final Kernel kernel;
    private final Kernel sizeKernel;
    private final double[] input;
    private final double[] size = new double[1];
    private final boolean hidden;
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

    Metrics(Experiment experiment, Schedule truth, double[] input) {
        this.input = input;
        this.truth = truth;
        Problem problem = experiment.problem();
        kernel = experiment.kernels().get("cost");
        sizeKernel = experiment.kernels().get("cost_size");
        hidden = experiment.hidesCost();
        rule = problem.cost().rule();
        step = problem.run().step();
        previousInput = new double[problem.plant().u().size()];
    }

    static List<Routine> routines(Problem problem, Sizes sizes) {
        Expr q = problem.cost().ofState(problem.cost().q());
        List<Expr> rates = Schedule.inTime(problem, List.of(q, problem.runningCost()));
        List<Expr> point = Margins.point(problem);
        List<Expr> u = problem.plant().u();
        return List.of(
                new Routine("cost", "The state cost and the running cost.", point, u, rates),
                new Routine("cost_size", "The state cost's size.", point, u, List.of(Rounding.size(q, sizes.all()))));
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

    /** Takes in a communication point, from which the input is applied. */
    void beginStep(double time, double[] point, int status) {
        sample(time, point);
        cost += switch (rule) {
            case EXACT -> 0;
            case RECTANGLE -> rate[1] * step;
            case TRAPEZOID -> rate[1] * (steps == 0 ? step / 2 : step);
        };
        for (int i = 0; i < input.length; i++) {
            totalVariation += steps == 0 ? 0 : Math.abs(input[i] - previousInput[i]);
            previousInput[i] = input[i];
        }
        infeasibleSteps += status == Status.INFEASIBLE.code() ? 1 : 0;
    }

    /** Takes in a point at which a parameter has changed. */
    void restart(double[] point) {
        if (rule == Rule.EXACT) {
            kernel.apply(point, input, truth.workspace(), rate);
        }
    }

    /** Takes in the next of an even number of points at this distance, counted from 1. */
    void simpson(double distance, int number, double[] point) {
        boolean isMiddle = number % 2 == 1;
        advance(point, distance / 3 * (isMiddle ? 1 : 2), distance / 3 * (isMiddle ? 2 : 1));
    }

    /** Takes in the end of a substep, counted from 1. The last of an odd number gets the trapezoid rule. */
    void substep(int number, int count, double[] point) {
        if (number == count && count % 2 == 1) {
            advance(point, step / count / 2, step / count / 2);
        } else {
            simpson(step / count, number, point);
        }
    }

    /** Adds the running cost at the last point and at this one, with these weights. */
    private void advance(double[] point, double before, double after) {
        if (rule == Rule.EXACT) {
            cost += before * rate[1];
            kernel.apply(point, input, truth.workspace(), rate);
            cost += after * rate[1];
        }
    }

    void endStep(long controllerNanoseconds) {
        steps++;
        totalNanoseconds += controllerNanoseconds;
        worstNanoseconds = Math.max(worstNanoseconds, controllerNanoseconds);
    }

    /** Takes in the last communication point. */
    void finish(double time, double[] point) {
        sample(time, point);
        cost += rule == Rule.TRAPEZOID ? rate[0] * step / 2 : 0;
    }

    boolean hasSettled() {
        return !Double.isNaN(settlingTime);
    }

    Summary summary(
            List<ConstraintResult> constraints,
            OptionalInt pointsPerHold,
            Optional<Summary.Stall> stall,
            List<String> warnings,
            Optional<String> failure) {
        return new Summary(
                failure.isPresent() || hidden ? Double.NaN : cost,
                steps,
                infeasibleSteps,
                constraints,
                pointsPerHold,
                stall,
                failure.isPresent() || hidden ? Double.NaN : settlingTime,
                totalVariation,
                totalNanoseconds / 1e9 / Math.max(1, steps),
                worstNanoseconds / 1e9,
                warnings,
                failure);
    }

    private void sample(double time, double[] point) {
        kernel.apply(point, input, truth.workspace(), rate);
        if (peak == 0) {
            sizeKernel.apply(point, input, truth.workspace(), size);
        }
        double error = peak == 0 && Math.abs(rate[0]) <= NO_ERROR * size[0] ? 0 : Math.sqrt(Math.abs(rate[0]));
        peak = Math.max(peak, error);
        if (!(error <= SETTLED * peak)) {
            settlingTime = Double.NaN;
        } else if (Double.isNaN(settlingTime)) {
            settlingTime = time;
        }
    }
}
