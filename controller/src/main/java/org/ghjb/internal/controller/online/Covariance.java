package org.ghjb.internal.controller.online;

import java.util.Arrays;

/**
 * A covariance matrix of the unknowns, of which the first are the plant's states and the others do not move. Each
 * operation keeps it exactly symmetric, and adds to its diagonal a bound on the rounding that it commits. So it stays
 * positive definite, at any scale, without being factored. The twin of {@code covariance.c}.
 */
final class Covariance {
    /** By rows. */
    final double[] p;

    private final int n;
    private final int moving;
    private final double rounding;
    private final double[] product;
    private final double[] terms;

    Covariance(int n, int moving) {
        this.n = n;
        this.moving = moving;
        rounding = 0x1p-51 * n * n * n;
        p = new double[n * n];
        product = new double[moving * n];
        terms = new double[moving];
    }

    void clear() {
        Arrays.fill(p, 0);
    }

    double variance(int i) {
        return p[i * n + i];
    }

    /** Adds a multiple of the variances that start at this position. */
    void add(double[] variances, int at, double factor) {
        for (int i = 0; i < n; i++) {
            p[i * n + i] += factor * variances[at + i];
        }
    }

    /** Multiplies one unknown's error by a factor. */
    void scale(int i, double factor) {
        for (int j = 0; j < n; j++) {
            p[i * n + j] *= factor;
            p[j * n + i] *= factor;
        }
    }

    /** P becomes Φ P Φᵀ, given the rows of Φ for the unknowns that move. */
    void carry(double[] phi, int at) {
        for (int i = 0; i < moving; i++) {
            terms[i] = times(phi, at + i * n, product, i * n);
        }
        for (int i = 0; i < moving; i++) {
            for (int j = i; j < n; j++) {
                double entry = j < moving ? dot(product, i * n, phi, at + j * n) : product[i * n + j];
                p[i * n + j] = entry;
                p[j * n + i] = entry;
            }
            p[i * n + i] += terms[i];
        }
    }

    /** Writes P h, and returns a bound on what rounding can take from hᵀP h. */
    double times(double[] h, int from, double[] result, int to) {
        double squares = 0;
        Arrays.fill(result, to, to + n, 0);
        for (int k = 0; k < n; k++) {
            double weight = h[from + k];
            if (weight != 0) {
                squares += weight * weight * p[k * n + k];
                for (int j = 0; j < n; j++) {
                    result[to + j] += weight * p[k * n + j];
                }
            }
        }
        return rounding * squares;
    }

    /** In two sums, which one vector instruction serves. */
    private double dot(double[] a, int aFrom, double[] b, int bFrom) {
        double even = 0;
        double odd = 0;
        for (int k = 0; k + 1 < n; k += 2) {
            even += a[aFrom + k] * b[bFrom + k];
            odd += a[aFrom + k + 1] * b[bFrom + k + 1];
        }
        return even + odd + (n % 2 == 1 ? a[aFrom + n - 1] * b[bFrom + n - 1] : 0);
    }

    /** P becomes P - v vᵀ. */
    void remove(double[] v) {
        for (int i = 0; i < n; i++) {
            subtract(i * n, v[i], v);
            p[i * n + i] += rounding * (p[i * n + i] + v[i] * v[i]);
        }
    }

    private void subtract(int row, double weight, double[] v) {
        for (int j = 0; j < n; j++) {
            p[row + j] -= weight * v[j];
        }
    }
}
