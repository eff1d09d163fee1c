package org.ghjb.internal.controller.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Linear least squares by the normal equations, so that memory does not grow with the number of rows. They square the
 * condition number, so a ridge keeps the unknowns that the rows hardly determine near zero. The result is the
 * same on any number of threads.
 */
public final class NormalEquations {
    private static final int BATCH = 96;
    private static final int STRIP = 12;
    private static final int MOST_PASSES = 30;
    private static final int SWEEPS = 30;

    private final int unknowns;
    private final double ridge;
    private final BorderedCholesky sums;

    /** The ridge is relative to each diagonal entry. */
    public NormalEquations(int unknowns, double ridge) {
        this.ridge = ridge;
        this.unknowns = unknowns;
        sums = new BorderedCholesky(unknowns, 1);
    }

    /** Adds one row for each item: a coefficient for each unknown, and then the right side. */
    public <T> void add(List<T> items, Function<T, double[]> row) {
        for (int first = 0; first < items.size(); first += BATCH) {
            List<T> some = items.subList(first, Math.min(items.size(), first + BATCH));
            double[][] rows = DenseLoops.allocate(some.size(), unknowns + 1);
            DenseLoops.inParallel(
                    rows.length, k -> System.arraycopy(row.apply(some.get(k)), 0, rows[k], 0, unknowns + 1));
            DenseLoops.inParallel((unknowns + STRIP - 1) / STRIP, strip -> addToStrip(rows, strip * STRIP));
        }
    }

    private void addToStrip(double[][] rows, int from) {
        double[][] strip = Arrays.copyOfRange(sums.rows, from, Math.min(unknowns, from + STRIP));
        double[][] weights = new double[strip.length][rows.length];
        for (int k = 0; k < rows.length; k++) {
            for (int i = 0; i < strip.length; i++) {
                weights[i][k] = rows[k][from + i];
            }
        }
        DenseLoops.accumulate(strip, weights, rows, from, unknowns + 1);
    }

    /**
     * The solution c with rowsₖ · c ≥ boundsₖ, as far as a bounded number of passes gets: the caller must check. It is
     * Hildreth's method, a coordinate ascent on the multipliers, in the variables y = U c in which the squares are a plain
     * distance. Each pass takes in the rows that are broken most. This uses the sums up.
     *
     * @param slack by how much a row may stay broken
     */
    public double[] solveAbove(double[][] rows, double[] bounds, double slack) {
        for (int i = 0; i < unknowns; i++) {
            sums.rows[i][i] *= 1 + ridge;
        }
        sums.factor();
        double[] y = new double[unknowns];
        Arrays.setAll(y, i -> sums.rows[i][unknowns]);
        List<Bound> working = new ArrayList<>();
        boolean[] taken = new boolean[rows.length];
        for (int pass = 0; ; pass++) {
            double[] padded = Arrays.copyOf(y, unknowns + 1);
            sums.backward(padded);
            double[] solution = Arrays.copyOf(padded, unknowns);
            double[] excess = new double[rows.length];
            Arrays.parallelSetAll(excess, k -> DenseLoops.dot(rows[k], solution) - bounds[k]);
            if (pass == MOST_PASSES || Arrays.stream(excess).allMatch(amount -> amount >= -slack)) {
                return solution;
            }
            List<Integer> broken = IntStream.range(0, rows.length)
                    .filter(k -> excess[k] < 0 && !taken[k])
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> excess[k]))
                    .limit(BATCH)
                    .toList();
            broken.forEach(k -> taken[k] = true);
            working.addAll(broken.parallelStream()
                    .map(k -> new Bound(rows[k], bounds[k]))
                    .toList());
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                working.forEach(bound -> bound.project(y));
            }
        }
    }

    /** normal · y ≥ least. */
    private final class Bound {
        private final double[] normal;
        private final double least;
        private final double square;
        private double multiplier;

        Bound(double[] row, double least) {
            double[] padded = Arrays.copyOf(row, unknowns + 1);
            sums.forward(padded);
            normal = Arrays.copyOf(padded, unknowns);
            this.least = least;
            square = DenseLoops.dot(normal, normal);
        }

        void project(double[] y) {
            double change = Math.max(-multiplier, (least - DenseLoops.dot(normal, y)) / square);
            if (change != 0) {
                multiplier += change;
                DenseLoops.add(y, change, normal, 0, unknowns);
            }
        }
    }
}
