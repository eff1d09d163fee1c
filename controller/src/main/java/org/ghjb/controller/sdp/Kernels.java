package org.ghjb.controller.sdp;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The dense loops in which the solver spends its time. The JIT vectorizes a loop only if all its arrays share one
 * index, so these work on matrices held as separate rows, which EJML's flat storage cannot offer.
 */
final class Kernels {
    private Kernels() {}

    /** Runs independent tasks on all cores. Each must write only its own results, so that threads change no bit. */
    static void inParallel(int tasks, IntConsumer task) {
        IntStream.range(0, tasks).parallel().forEach(task);
    }

    /** Adds Σ weights[k] rows[k], over k below {@code count}, to the columns {@code from} to {@code to} of y. */
    static void accumulate(double[] y, double[] weights, double[][] rows, int count, int from, int to) {
        int k = 0;
        for (; k + 4 <= count; k += 4) {
            addFour(y, weights, rows, k, from, to);
        }
        for (; k < count; k++) {
            add(y, weights[k], rows[k], from, to);
        }
    }

    static void add(double[] y, double weight, double[] row, int from, int to) {
        for (int j = from; j < to; j++) {
            y[j] += weight * row[j];
        }
    }

    private static void addFour(double[] y, double[] weights, double[][] rows, int k, int from, int to) {
        double a = weights[k];
        double b = weights[k + 1];
        double c = weights[k + 2];
        double d = weights[k + 3];
        double[] p = rows[k];
        double[] q = rows[k + 1];
        double[] r = rows[k + 2];
        double[] s = rows[k + 3];
        for (int j = from; j < to; j++) {
            y[j] += a * p[j] + b * q[j] + c * r[j] + d * s[j];
        }
    }

    static double dot(double[] a, double[] b, int from, int to) {
        double even = 0;
        double odd = 0;
        int j = from;
        for (; j + 1 < to; j += 2) {
            even += a[j] * b[j];
            odd += a[j + 1] * b[j + 1];
        }
        return even + odd + (j < to ? a[j] * b[j] : 0);
    }

    static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** Returns α a + β b. */
    static double[] combine(double alpha, double[] a, double beta, double[] b) {
        double[] sum = new double[a.length];
        for (int j = 0; j < sum.length; j++) {
            sum[j] = alpha * a[j] + beta * b[j];
        }
        return sum;
    }

    static double[] times(double alpha, double[] a) {
        return combine(alpha, a, 0, a);
    }

    /** The product of two square matrices. */
    static DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
        int n = a.numRows;
        double[][] left = rows(a);
        double[][] right = rows(b);
        DMatrixRMaj product = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            double[] row = new double[n];
            accumulate(row, left[i], right, n, 0, n);
            System.arraycopy(row, 0, product.data, i * n, n);
        }
        return product;
    }

    static double[][] rows(DMatrixRMaj a) {
        double[][] rows = new double[a.numRows][a.numCols];
        for (int i = 0; i < a.numRows; i++) {
            System.arraycopy(a.data, i * a.numCols, rows[i], 0, a.numCols);
        }
        return rows;
    }
}
