package org.ghjb.controller.sdp;

import java.util.Arrays;

/**
 * Cholesky's factorization M = UᵀU of the leading block of a symmetric matrix [M B; Bᵀ D], carried on through the
 * border, which leaves U⁻ᵀB in place of B and the Schur complement D − BᵀM⁻¹B in place of D. Only the upper triangle
 * is used. A pivot lost to rounding is replaced by a small one, so solutions need iterative refinement.
 */
final class BorderedCholesky {
    private static final int PANEL = 32;
    private static final int ROWS_PER_TASK = 16;
    private static final double SMALLEST_PIVOT = 1e-15;
    private static final double REPLACEMENT_PIVOT = 1e-10;

    /** The matrix: filled by the caller, then overwritten by {@link #factor}. */
    final double[][] rows;

    final int order;

    BorderedCholesky(int order, int border) {
        this.order = order;
        rows = new double[order + border][order + border];
    }

    void clear() {
        for (int i = 0; i < rows.length; i++) {
            Arrays.fill(rows[i], i, rows.length, 0);
        }
    }

    void factor() {
        int n = rows.length;
        double[] diagonal = new double[order];
        Arrays.setAll(diagonal, i -> rows[i][i] > 0 ? rows[i][i] : 1);
        for (int start = 0; start < order; start += PANEL) {
            int end = Math.min(order, start + PANEL);
            double[][] panel = Arrays.copyOfRange(rows, start, end);
            for (int i = start; i < end; i++) {
                eliminate(i, panel, i - start);
                double[] row = rows[i];
                row[i] = row[i] > SMALLEST_PIVOT * diagonal[i] ? row[i] : REPLACEMENT_PIVOT * diagonal[i];
                double scale = 1 / Math.sqrt(row[i]);
                for (int j = i; j < n; j++) {
                    row[j] *= scale;
                }
            }
            Kernels.inParallel((n - end + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
                int first = end + task * ROWS_PER_TASK;
                for (int i = first; i < Math.min(n, first + ROWS_PER_TASK); i++) {
                    eliminate(i, panel, panel.length);
                }
            });
        }
    }

    private void eliminate(int i, double[][] finished, int count) {
        double[] weights = new double[count];
        for (int k = 0; k < count; k++) {
            weights[k] = -finished[k][i];
        }
        Kernels.accumulate(rows[i], weights, finished, count, i, rows.length);
    }

    /** Turns (r, s) into (U⁻ᵀr, s − BᵀM⁻¹r). */
    void forward(double[] v) {
        for (int i = 0; i < order; i++) {
            v[i] /= rows[i][i];
            Kernels.add(v, -v[i], rows[i], i + 1, v.length);
        }
    }

    /** Turns (U⁻ᵀr, u) into (M⁻¹(r − Bu), u). */
    void backward(double[] v) {
        for (int i = order - 1; i >= 0; i--) {
            v[i] = (v[i] - Kernels.dot(rows[i], v, i + 1, v.length)) / rows[i][i];
        }
    }
}
