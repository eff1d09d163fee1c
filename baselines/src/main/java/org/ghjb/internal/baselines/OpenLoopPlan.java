package org.ghjb.internal.baselines;

import java.util.Comparator;

/**
 * Where a trajectory optimization ended.
 *
 * @param nodes for each grid point, the states and then the inputs; the last point's inputs mean nothing
 * @param gains for each step and input, how the optimal input changes with each state
 * @param active for each grid point and constraint, whether it shapes the plan there; the last column is the limits'
 */
public record OpenLoopPlan(
        Outcome outcome, double cost, double[][] nodes, double[][][] gains, boolean[][] active, int iterations) {
    public static final Comparator<OpenLoopPlan> BEST_FIRST =
            Comparator.comparing(OpenLoopPlan::outcome).thenComparingDouble(OpenLoopPlan::cost);

    /** How the optimization ended, from best to worst. */
    public enum Outcome {
        /** At a local optimum that keeps every limit and constraint at the grid points. */
        OPTIMAL,
        /** At a plan that violates a constraint, and no nearby plan less. */
        INFEASIBLE,
        NOT_CONVERGED
    }

    public boolean isOptimal() {
        return outcome == Outcome.OPTIMAL;
    }

    int steps() {
        return gains.length;
    }

    /** Writes the planned input of step k. */
    void input(int k, double[] u) {
        System.arraycopy(nodes[k], nodes[k].length - u.length, u, 0, u.length);
    }

    /** Corrects the input of step k, to first order, for a state that is off the plan. */
    void correct(int k, double[] x, double[] u) {
        for (int j = 0; j < u.length; j++) {
            for (int i = 0; i < x.length; i++) {
                u[j] += gains[k][j][i] * (x[i] - nodes[k][i]);
            }
        }
    }

    /** A guess for a grid of the same length that starts one step later, at x. */
    double[][] shifted(double[] x) {
        double[][] guess = new double[nodes.length][];
        for (int k = 0; k < guess.length; k++) {
            guess[k] = nodes[Math.min(k + 1, steps())].clone();
            int inputs = guess[k].length - x.length;
            System.arraycopy(nodes[Math.min(k + 1, steps() - 1)], x.length, guess[k], x.length, inputs);
        }
        System.arraycopy(x, 0, guess[0], 0, x.length);
        return guess;
    }
}
