package org.ghjb.internal.controller.dense;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The dense loops in which synthesis spends its time. The JIT vectorizes a loop only if all its arrays share one
 * index, so these work on matrices held as separate rows, which EJML's flat storage cannot offer.
 */
public final class DenseLoops {
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private DenseLoops() {}

    /** Runs independent tasks on all cores. Each must write only its own results, so that threads change no bit. */
    public static void inParallel(int tasks, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        IntStream.range(0, Math.min(tasks, CORES)).parallel().forEach(worker -> {
            for (int t = next.getAndIncrement(); t < tasks; t = next.getAndIncrement()) {
                task.accept(t);
            }
        });
    }

    /** Rows of at least this length that, with their headers, fill whole cache lines and so are aligned alike. */
    public static double[][] allocate(int rows, int columns) {
        return new double[rows][(columns + 9) / 8 * 8 - 2];
    }

    /** Adds Σₖ weights[i][k] sources[k] to each targets[i], in the columns {@code from} to {@code to}. */
    public static void accumulate(double[][] targets, double[][] weights, double[][] sources, int from, int to) {
        int pairs = targets.length / 2 * 2;
        int triples = sources.length / 3 * 3;
        for (int k = 0; k < triples; k += 3) {
            for (int i = 0; i < pairs; i += 2) {
                addTwoByThree(targets, weights, sources, i, k, from, to);
            }
        }
        for (int i = 0; i < targets.length; i++) {
            for (int k = i < pairs ? triples : 0; k < sources.length; k++) {
                add(targets[i], weights[i][k], sources[k], from, to);
            }
        }
    }

    public static void add(double[] y, double weight, double[] row, int from, int to) {
        for (int j = from; j < to; j++) {
            y[j] += weight * row[j];
        }
    }

    /** The largest tile that Java 17 still vectorizes, and only with all loads before the stores. */
    private static void addTwoByThree(
            double[][] targets, double[][] weights, double[][] sources, int i, int k, int from, int to) {
        double[] y = targets[i];
        double[] z = targets[i + 1];
        double[] p = sources[k];
        double[] q = sources[k + 1];
        double[] r = sources[k + 2];
        double yp = weights[i][k];
        double yq = weights[i][k + 1];
        double yr = weights[i][k + 2];
        double zp = weights[i + 1][k];
        double zq = weights[i + 1][k + 1];
        double zr = weights[i + 1][k + 2];
        for (int j = from; j < to; j++) {
            double pj = p[j];
            double qj = q[j];
            double rj = r[j];
            double yj = y[j];
            double zj = z[j];
            y[j] = yj + yp * pj + yq * qj + yr * rj;
            z[j] = zj + zp * pj + zq * qj + zr * rj;
        }
    }

    /** Adds weight (a b + c d) to y, element by element. */
    public static void addProducts(double[] y, double weight, double[] a, double[] b, double[] c, double[] d, int to) {
        for (int j = 0; j < to; j++) {
            y[j] += weight * (a[j] * b[j] + c[j] * d[j]);
        }
    }

    public static double dot(double[] a, double[] b, int from, int to) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int j = from;
        for (; j < to - 3; j += 4) {
            s0 += a[j] * b[j];
            s1 += a[j + 1] * b[j + 1];
            s2 += a[j + 2] * b[j + 2];
            s3 += a[j + 3] * b[j + 3];
        }
        for (; j < to; j++) {
            s0 += a[j] * b[j];
        }
        return s0 + s1 + s2 + s3;
    }

    public static double dot(double[] a, double[] b) {
        return dot(a, b, 0, a.length);
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** Returns α a + β b. */
    public static double[] combine(double alpha, double[] a, double beta, double[] b) {
        double[] sum = new double[a.length];
        for (int j = 0; j < sum.length; j++) {
            sum[j] = alpha * a[j] + beta * b[j];
        }
        return sum;
    }

    public static double[] times(double alpha, double[] a) {
        return combine(alpha, a, 0, a);
    }

    /** The product of two square matrices. */
    public static DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
        int n = a.numRows;
        double[][] sums = allocate(n, n);
        accumulate(sums, rows(a), rows(b), 0, n);
        DMatrixRMaj product = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            System.arraycopy(sums[i], 0, product.data, i * n, n);
        }
        return product;
    }

    public static double[][] rows(DMatrixRMaj a) {
        double[][] rows = allocate(a.numRows, a.numCols);
        for (int i = 0; i < a.numRows; i++) {
            System.arraycopy(a.data, i * a.numCols, rows[i], 0, a.numCols);
        }
        return rows;
    }
}
