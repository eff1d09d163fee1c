package org.ghjb.internal.baselines;

import java.util.Arrays;
import org.ghjb.internal.baselines.Transcription.Pattern;
import org.ghjb.internal.plants.Vectors;

/**
 * Solves the linear-quadratic problem of one Newton step, in time proportional to the number of nodes:
 *
 * <pre>minimize Σ ½ dwₖᵀHₖdwₖ + hₖᵀdwₖ  subject to  dxₖ₊₁ = Aₖdwₖ + defectₖ,  dx₀ = 0.</pre>
 *
 * The pass backwards exists exactly when the Hessian is positive definite on the dynamics' null space.
 */
final class RiccatiRecursion {
    private final int n;
    private final int size;
    private final int steps;
    private final Pattern dynamics;
    /** For each node, the cost to go: n rows of its Hessian, then its gradient. */
    private final double[][][] toGo;
    /** For each node and input, the gains on dx, then the constant term. */
    private final double[][][] gains;
    /** The node's quadratic model: the Hessian's rows, then the gradient. */
    private final double[][] model;

    private final double[][] product;
    private double decrement;

    /** Adds a node's H to the first rows, and its h to the last. */
    interface Stage {
        void addTo(double[][] model, int k);
    }

    RiccatiRecursion(Transcription transcription, int steps) {
        this.steps = steps;
        n = transcription.states;
        size = n + transcription.inputs;
        dynamics = transcription.dynamics;
        toGo = new double[steps + 1][n + 1][n];
        gains = new double[steps][transcription.inputs][n + 1];
        model = new double[size + 1][size];
        product = new double[size + 1][n];
    }

    /** The pass backwards. Returns false if the problem is not convex. */
    boolean factor(Stage stage, double[][] derivatives, double[][] defects) {
        decrement = 0;
        for (int k = steps; k >= 0; k--) {
            for (double[] row : model) {
                Arrays.fill(row, 0);
            }
            stage.addTo(model, k);
            if (k < steps) {
                addCostToGo(toGo[k + 1], derivatives[k], defects[k]);
                if (!eliminateInputs(gains[k])) {
                    return false;
                }
            }
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    toGo[k][i][j] = model[i][j];
                    toGo[k][j][i] = model[i][j];
                }
            }
            Vectors.copy(model[size], toGo[k][n]);
        }
        return Double.isFinite(decrement);
    }

    /** The square of Newton's decrement: twice what the inputs' corrections are expected to save. */
    double decrement() {
        return decrement;
    }

    /** The pass forwards: writes the step, and the dynamics' new multipliers. */
    void solve(double[][] derivatives, double[][] defects, double[][] step, double[][] multipliers) {
        for (int k = 0; k < steps; k++) {
            for (int j = n; j < size; j++) {
                double[] gain = gains[k][j - n];
                step[k][j] = gain[n] + Vectors.dot(gain, 0, step[k], 0, n);
            }
            for (int i = 0; i < n; i++) {
                step[k + 1][i] = defects[k][i] + dynamics.times(i, derivatives[k], step[k]);
            }
            for (int i = 0; i < n; i++) {
                multipliers[k][i] = toGo[k + 1][n][i] + Vectors.dot(toGo[k + 1][i], 0, step[k + 1], 0, n);
            }
        }
    }

    /** The gradient of the cost to go at the first node. */
    double[] firstGradient() {
        return toGo[0][n];
    }

    /** A copy of the gains, by step, input and state. */
    double[][][] gains() {
        return Arrays.stream(gains)
                .map(node ->
                        Arrays.stream(node).map(row -> Arrays.copyOf(row, n)).toArray(double[][]::new))
                .toArray(double[][][]::new);
    }

    /** Adds AᵀPA to the lower triangle of the model's Hessian, and Aᵀ(p + P defect) to its gradient. */
    private void addCostToGo(double[][] next, double[] entries, double[] defect) {
        int[] start = dynamics.start();
        int[] column = dynamics.column();
        for (double[] row : product) {
            Arrays.fill(row, 0);
        }
        for (int i = 0; i < n; i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                addMultiple(product[column[e]], entries[e], next[i], n);
            }
            product[size][i] = next[n][i] + Vectors.dot(next[i], 0, defect, 0, n);
        }
        for (int row = 0; row <= size; row++) {
            double[] target = model[row];
            for (int i = 0; i < n; i++) {
                double factor = product[row][i];
                for (int e = start[i]; e < start[i + 1] && column[e] <= row; e++) {
                    target[column[e]] += factor * entries[e];
                }
            }
        }
    }

    /** Symmetric Gaussian elimination of the inputs, last first, which leaves the cost to go in the model's corner. */
    private boolean eliminateInputs(double[][] gain) {
        double[] gradient = model[size];
        for (int j = size - 1; j >= n; j--) {
            double[] pivotRow = model[j];
            double pivot = pivotRow[j];
            if (!(pivot > 0)) {
                return false;
            }
            for (int i = 0; i < j; i++) {
                addMultiple(model[i], -pivotRow[i] / pivot, pivotRow, i + 1);
            }
            addMultiple(gradient, -gradient[j] / pivot, pivotRow, j);
            decrement += gradient[j] * gradient[j] / pivot;
        }
        for (int j = n; j < size; j++) {
            double[] row = gain[j - n];
            double factor = -1 / model[j][j];
            for (int i = 0; i < n; i++) {
                row[i] = factor * model[j][i];
            }
            row[n] = factor * gradient[j];
            for (int earlier = n; earlier < j; earlier++) {
                addMultiple(row, factor * model[j][earlier], gain[earlier - n], n + 1);
            }
        }
        return true;
    }

    private static void addMultiple(double[] target, double factor, double[] source, int length) {
        for (int i = 0; i < length; i++) {
            target[i] += factor * source[i];
        }
    }
}
