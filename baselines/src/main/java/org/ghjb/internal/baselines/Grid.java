package org.ghjb.internal.baselines;

import java.util.Arrays;
import org.ghjb.internal.symbolic.code.Kernel;

/** Evaluates a {@link Transcription} along a trajectory, each node under its own parameters. It is for one thread. */
final class Grid {
    final int steps;
    /** For each node, the multipliers and weights that the routines take. */
    final double[][] weights;
    /** For each node, F, g and the weighted cost at the last trajectory evaluated. */
    final double[][] values;
    /** For each step, F(wₖ) - xₖ₊₁. */
    final double[][] defects;

    final double[][] derivatives;

    private final Transcription transcription;
    private final Kernel valuesKernel;
    private final Kernel derivativesKernel;
    private final double[] c;
    private final double[][] tunables;
    private double[] prepared;

    /** The caller may replace a node's {@link Tunables} later. Nodes with equal values should share an array. */
    Grid(Transcription transcription, double[][] tunables) {
        this.transcription = transcription;
        this.tunables = tunables;
        steps = tunables.length - 1;
        valuesKernel = transcription.kernels.get(Transcription.VALUES);
        derivativesKernel = transcription.kernels.get(Transcription.DERIVATIVES);
        prepared = tunables[0];
        c = transcription.kernels.workspace(prepared);
        weights = new double[steps + 1][transcription.weightsSize()];
        values = new double[steps + 1][transcription.states + transcription.rows.size() + 1];
        defects = new double[steps][transcription.states];
        derivatives = new double[steps + 1][transcription.derivativesSize()];
    }

    double[] tunables(int k) {
        return tunables[k];
    }

    boolean applies(Inequality row, int k) {
        return row.isOn(tunables[k]) && transcription.reaches(row, k, steps);
    }

    /** Clears the multipliers, and has the cost counted times this factor. */
    void reset(double costScale) {
        for (int k = 0; k <= steps; k++) {
            Arrays.fill(weights[k], 0);
            transcription.weigh(k, steps, costScale, weights[k]);
        }
    }

    /** Fills the values and defects, and returns the weighted cost. */
    double evaluate(double[][] nodes) {
        double cost = 0;
        for (int k = 0; k <= steps; k++) {
            double[] y = evaluate(k, nodes[k]);
            cost += y[y.length - 1];
            for (int i = 0; k < steps && i < transcription.states; i++) {
                defects[k][i] = y[i] - nodes[k + 1][i];
            }
        }
        return cost;
    }

    double[] evaluate(int k, double[] node) {
        valuesKernel.apply(node, weights[k], workspace(k), values[k]);
        return values[k];
    }

    void differentiate(double[][] nodes) {
        for (int k = 0; k <= steps; k++) {
            derivativesKernel.apply(nodes[k], weights[k], workspace(k), derivatives[k]);
        }
    }

    private double[] workspace(int k) {
        if (tunables[k] != prepared) {
            prepared = tunables[k];
            transcription.kernels.prepare(prepared, c);
        }
        return c;
    }
}
