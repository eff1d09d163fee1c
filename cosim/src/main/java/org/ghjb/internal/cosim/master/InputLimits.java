package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Routine;

/** Checks each input that is applied against its limits, and its change from the last one against its rate limits. */
final class InputLimits {
    /** An input may pass a limit by this share of its size or range, as the baselines' iterative solvers do. */
    private static final double TOLERANCE = 1e-6;

    /** It may also pass by this share of itself. */
    private static final double ROUNDING = 1e-14;

    /** What the routine gives for each input. */
    private enum Figure {
        LOWER,
        UPPER,
        RATE_LOWER,
        RATE_UPPER,
        TRIM
    }

    private final Schedule truth;
    private final Kernel kernel;
    private final double step;
    private final double[] sizes;
    private final double[] figures;
    private final double[] previous;
    private final List<String> warnings = new ArrayList<>();
    private boolean limitsKept;
    private boolean ratesKept;

    InputLimits(Experiment experiment, Schedule truth) {
        this.truth = truth;
        kernel = experiment.kernels().get("limits");
        step = experiment.problem().run().step();
        sizes = experiment.sizes().of(experiment.problem().plant().u());
        figures = new double[Figure.values().length * sizes.length];
        previous = new double[sizes.length];
    }

    static Routine routine(Problem problem) {
        List<Expr> figures = Stream.of(
                        problem.lower(),
                        problem.upper(),
                        problem.rateLower(),
                        problem.rateUpper(),
                        problem.operatingPoint().input())
                .flatMap(List::stream)
                .toList();
        return new Routine(
                "limits", "The limits, the rate limits and the trim.", Margins.point(problem), List.of(), figures);
    }

    void start() {
        Arrays.fill(previous, Double.NaN);
        warnings.clear();
        limitsKept = true;
        ratesKept = true;
    }

    /** Checks the input that is applied from this point on. The first one's change counts from the trim. */
    void check(double time, double[] point, double[] u) {
        kernel.apply(point, null, truth.workspace(), figures);
        for (int i = 0; i < u.length; i++) {
            if (limitsKept && isOutside(i, 0, get(Figure.LOWER, i), get(Figure.UPPER, i), u[i])) {
                limitsKept = false;
                warnings.add("An input is outside its limits, first at " + Summary.seconds(time) + ".");
            }
            double last = Double.isNaN(previous[i]) ? get(Figure.TRIM, i) : previous[i];
            if (ratesKept
                    && isOutside(i, last, step * get(Figure.RATE_LOWER, i), step * get(Figure.RATE_UPPER, i), u[i])) {
                ratesKept = false;
                warnings.add(
                        "An input changes faster than its rate limits allow, first at " + Summary.seconds(time) + ".");
            }
            previous[i] = u[i];
        }
    }

    List<String> warnings() {
        return warnings;
    }

    private boolean isOutside(int input, double origin, double lower, double upper, double value) {
        double tolerance = TOLERANCE * Math.min(sizes[input], upper - lower) + ROUNDING * Math.abs(value);
        return value - origin < lower - tolerance || value - origin > upper + tolerance;
    }

    private double get(Figure figure, int input) {
        return figures[figure.ordinal() * sizes.length + input];
    }
}
