package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleEVD;
import org.ejml.simple.SimpleMatrix;

/** Points and weights for the mean of a function over a box. */
record Quadrature(List<double[]> points, double[] weights) {
    private static final int MOST_POINTS_PER_AXIS = 32;

    /** A Gauss-Legendre grid if the budget allows one that is fine enough, and otherwise a low-discrepancy set. */
    static Quadrature of(Box box, int leastPerAxis, int budget) {
        int perAxis = (int) Math.pow(budget, 1.0 / box.low.length);
        return perAxis >= leastPerAxis
                ? gaussLegendre(box, Math.min(perAxis, Math.max(leastPerAxis, MOST_POINTS_PER_AXIS)))
                : kronecker(box, budget / 2);
    }

    /** By Golub and Welsch, the nodes are the eigenvalues of the Legendre recurrence's matrix. */
    private static Quadrature gaussLegendre(Box box, int perAxis) {
        SimpleMatrix recurrence = new SimpleMatrix(perAxis, perAxis);
        for (int k = 1; k < perAxis; k++) {
            recurrence.set(k, k - 1, k / Math.sqrt(4.0 * k * k - 1));
        }
        SimpleEVD<SimpleMatrix> eigen = recurrence.plus(recurrence.transpose()).eig();
        int n = box.low.length;
        double[] weights = new double[(int) Math.pow(perAxis, n)];
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < weights.length; k++) {
            double[] fractions = new double[n];
            weights[k] = 1;
            for (int i = 0, digits = k; i < n; i++, digits /= perAxis) {
                fractions[i] = (1 + eigen.getEigenvalue(digits % perAxis).real) / 2;
                weights[k] *= Math.pow(eigen.getEigenVector(digits % perAxis).get(0), 2);
            }
            points.add(box.at(fractions));
        }
        return new Quadrature(points, weights);
    }

    /** Multiples of the powers of a generalized golden ratio, each with its mirror image so that odd terms cancel. */
    private static Quadrature kronecker(Box box, int pairs) {
        int n = box.low.length;
        double ratio = 2;
        for (int pass = 0; pass < 60; pass++) {
            ratio = StrictMath.pow(1 + ratio, 1.0 / (n + 1));
        }
        List<double[]> points = new ArrayList<>();
        for (int k = 1; k <= pairs; k++) {
            double[] fractions = new double[n];
            for (int i = 0; i < n; i++) {
                fractions[i] = (0.5 + k * StrictMath.pow(ratio, -1 - i)) % 1;
            }
            points.add(box.at(fractions));
            points.add(box.at(Arrays.stream(fractions).map(t -> 1 - t).toArray()));
        }
        double[] weights = new double[2 * pairs];
        Arrays.fill(weights, 0.5 / pairs);
        return new Quadrature(points, weights);
    }
}
