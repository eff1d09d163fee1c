package org.ghjb.internal.controller.value;

import java.util.Arrays;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.dense.NormalEquations;

/** Keeps a fitted V above a share of Riccati's V at the {@link Samples} of a box, where no trajectory may go. */
final class Positivity {
    private static final double FLOOR = 0.04;

    /** For each point, the basis relative to Riccati's V. */
    private final double[][] shares;

    Positivity(Box box, Basis basis, LinearRegulator linear) {
        shares = box.samples(Samples.COUNT).parallelStream()
                .filter(point -> linear.valueAt(point) > 0)
                .map(point -> DenseLoops.times(1 / linear.valueAt(point), basis.at(point)))
                .toArray(double[][]::new);
    }

    boolean holds(double[] coefficients) {
        return Arrays.stream(shares).allMatch(share -> DenseLoops.dot(share, coefficients) > 0);
    }

    /** The coefficients after the least-squares change that keeps to the floor. */
    double[] solve(NormalEquations change, double[] coefficients) {
        double[] bounds = Arrays.stream(shares)
                .mapToDouble(share -> FLOOR - DenseLoops.dot(share, coefficients))
                .toArray();
        return DenseLoops.combine(1, coefficients, 1, change.solveAbove(shares, bounds, FLOOR / 2));
    }
}
