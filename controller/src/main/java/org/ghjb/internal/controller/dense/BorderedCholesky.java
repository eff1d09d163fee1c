package org.ghjb.internal.controller.dense;

import java.util.Arrays;

/**
 * Cholesky's factorization M = UᵀU of the leading block of a symmetric matrix [M B; Bᵀ D], carried on through the
 * border, which leaves U⁻ᵀB in place of B and the Schur complement D − BᵀM⁻¹B in place of D. Only the upper triangle
 * is used. A pivot lost to rounding is replaced by a small one, so solutions need iterative refinement.
 */
public final class BorderedCholesky {
    private static final int PANEL = 48;
    private static final int STRIP = 12;
    private static final double SMALLEST_PIVOT = 1e-15;
    private static final double REPLACEMENT_PIVOT = 1e-10;

    /** The matrix: filled by the caller, then overwritten by {@link #factor}. */
    public final double[][] rows;

    public final int order;

    public BorderedCholesky(int order, int border) {
        this.order = order;
        rows = DenseLoops.allocate(order + border, order + border);
    }

    public void clear() {
        for (int i = 0; i < rows.length; i++) {
            Arrays.fill(rows[i], Math.max(0, i - STRIP), rows.length, 0);
        }
    }

    public void factor() {
        int n = rows.length;
        double[] diagonal = new double[order];
        Arrays.setAll(diagonal, i -> rows[i][i] > 0 ? rows[i][i] : 1);
        for (int first = 0; first < order; first += PANEL) {
            int start = first;
            int end = Math.min(order, start + PANEL);
            for (int strip = start; strip < end; strip += STRIP) {
                eliminate(start, strip, strip, Math.min(end, strip + STRIP));
                for (int i = strip; i < Math.min(end, strip + STRIP); i++) {
                    eliminate(strip, i, i, i + 1);
                    normalize(i, diagonal[i]);
                }
            }
            DenseLoops.inParallel((n - end + STRIP - 1) / STRIP, task -> {
                int strip = end + task * STRIP;
                eliminate(start, end, strip, Math.min(n, strip + STRIP));
            });
        }
    }

    /** Subtracts the finished rows from {@code start} to {@code end} from the rows from {@code from} to {@code to}. */
    private void eliminate(int start, int end, int from, int to) {
        double[][] weights = new double[to - from][end - start];
        for (int k = start; k < end; k++) {
            for (int i = from; i < to; i++) {
                weights[i - from][k - start] = -rows[k][i];
            }
        }
        DenseLoops.accumulate(
                Arrays.copyOfRange(rows, from, to), weights, Arrays.copyOfRange(rows, start, end), from, rows.length);
    }

    private void normalize(int i, double diagonal) {
        double[] row = rows[i];
        row[i] = row[i] > SMALLEST_PIVOT * diagonal ? row[i] : REPLACEMENT_PIVOT * diagonal;
        double scale = 1 / Math.sqrt(row[i]);
        for (int j = i; j < rows.length; j++) {
            row[j] *= scale;
        }
    }

    /** Turns (r, s) into (U⁻ᵀr, s − BᵀM⁻¹r). */
    public void forward(double[] v) {
        for (int i = 0; i < order; i++) {
            v[i] /= rows[i][i];
            DenseLoops.add(v, -v[i], rows[i], i + 1, v.length);
        }
    }

    /** Turns (U⁻ᵀr, u) into (M⁻¹(r − Bu), u). */
    public void backward(double[] v) {
        for (int i = order - 1; i >= 0; i--) {
            v[i] = (v[i] - DenseLoops.dot(rows[i], v, i + 1, v.length)) / rows[i][i];
        }
    }
}
