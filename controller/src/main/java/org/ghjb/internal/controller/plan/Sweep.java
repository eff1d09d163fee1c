package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.addMultiple;
import static org.ghjb.internal.plants.Vectors.dot;

import java.util.Arrays;

/**
 * The Riccati recursion over a plan's stages, whose work is linear in their number. It gives each stage a gain K and a
 * factor L such that, with δu = K δx + L⁻ᵀv, the model's cost is ½|v − v₀|² and a constant. The twin of {@code sweep.c}.
 */
final class Sweep {
    /** v₀, stage by stage. */
    final double[] unbound;
    /** What {@link #forward} found, by stage: the change of its first state and of its input. */
    final double[][] change;

    private final PlanTerms terms;
    private final Shooting shooting;
    private final int n;
    private final int m;
    private final int width;
    /** By stage, L⁻¹, which is lower triangular. */
    private final double[][] inverse;
    /** The cost to go from a node: its curvature P and its slope p. */
    private final double[] curvature;

    private final double[] slope;
    /** P times the stage's dynamics, the cost to go by the stage's state and input, and L⁻¹ times its mixed part. */
    private final double[] carried;

    private final double[] joint;
    private final double[] jointSlope;
    private final double[] mixed;
    private final double[] sum;

    Sweep(PlanTerms terms, Shooting shooting) {
        this.terms = terms;
        this.shooting = shooting;
        n = terms.steered;
        m = terms.inputs;
        width = terms.planColumns;
        int stages = shooting.stages.length;
        unbound = new double[stages * m];
        change = new double[stages + 1][width];
        inverse = new double[stages][m * m];
        curvature = new double[n * n];
        slope = new double[n];
        carried = new double[n * width];
        joint = new double[width * width];
        jointSlope = new double[width];
        mixed = new double[m * n];
        sum = new double[n];
    }

    /** Leaves the gains in the plan that was expanded last. False if its model is not convex, even with its damping. */
    boolean factor(Plan plan) {
        System.arraycopy(shooting.value, terms.costSlopeAt, slope, 0, n);
        System.arraycopy(shooting.value, terms.costCurvatureAt, curvature, 0, n * n);
        for (int k = plan.count - 1; k >= 0; k--) {
            join(shooting.stages[k], plan.damping);
            if (!invert(inverse[k])) {
                return false;
            }
            eliminate(plan, k);
        }
        return true;
    }

    /** Finds the {@link #change} that v stands for. */
    void forward(Plan plan, double[] v) {
        for (int k = 0; k < plan.count; k++) {
            double[] z = change[k];
            for (int i = 0; i < m; i++) {
                double input = dot(plan.gains, (k * m + i) * n, z, 0, n);
                for (int j = i; j < m; j++) {
                    input += inverse[k][j * m + i] * v[k * m + j];
                }
                z[n + i] = input;
            }
            for (int i = 0; i < n; i++) {
                change[k + 1][i] = dot(shooting.stages[k].dynamics, i * width, z, 0, width);
            }
        }
    }

    /** Adds to a normal the slope by v of what has this slope by a stage's state and input. It uses up the given one. */
    void backward(Plan plan, int stage, double[] given, double[] normal) {
        for (int k = stage; k >= 0; k--) {
            System.arraycopy(given, 0, slope, 0, n);
            for (int i = 0; i < m; i++) {
                normal[k * m + i] += dot(inverse[k], i * m, given, n, i + 1);
                addMultiple(given[n + i], plan.gains, (k * m + i) * n, slope, 0, n);
            }
            Arrays.fill(given, 0);
            for (int i = 0; k > 0 && i < n; i++) {
                addMultiple(slope[i], shooting.stages[k - 1].dynamics, i * width, given, 0, width);
            }
        }
    }

    /** Carries the cost to go back through a stage, and adds the stage's own. */
    private void join(StageModel stage, double damping) {
        double[] dynamics = stage.dynamics;
        addMultiple(stage.weight, stage.cost, terms.costSlopeAt, slope, 0, n);
        addMultiple(stage.weight, stage.cost, terms.costCurvatureAt, curvature, 0, n * n);
        // Most plants leave much of the dynamics zero.
        for (int a = 0; a < width; a++) {
            Arrays.fill(sum, 0);
            jointSlope[a] = 0;
            for (int i = 0; i < n; i++) {
                if (dynamics[i * width + a] != 0) {
                    addMultiple(dynamics[i * width + a], curvature, i * n, sum, 0, n);
                    jointSlope[a] += dynamics[i * width + a] * slope[i];
                }
            }
            for (int i = 0; i < n; i++) {
                carried[i * width + a] = sum[i];
            }
        }
        Arrays.fill(joint, 0);
        for (int a = 0; a < width; a++) {
            for (int i = 0; i < n; i++) {
                if (dynamics[i * width + a] != 0) {
                    addMultiple(dynamics[i * width + a], carried, i * width, joint, a * width, width);
                }
            }
        }
        for (int i = 0; i < m; i++) {
            int diagonal = (n + i) * width + n + i;
            jointSlope[n + i] += stage.effort[i];
            double own = stage.length * stage.terms[terms.stageWeightAt + i * m + i];
            joint[diagonal] += damping * (Math.abs(joint[diagonal]) + own);
            addMultiple(stage.length, stage.terms, terms.stageWeightAt + i * m, joint, diagonal - i, m);
        }
    }

    /** Writes the inverse of the Cholesky factor of the inputs' part of the joint curvature, if it has one. */
    private boolean invert(double[] result) {
        for (int i = 0; i < m; i++) {
            int row = (n + i) * width + n;
            double pivot = joint[row + i];
            // The factor's row takes the place of the curvature's, from the right so that what it needs is still there.
            for (int j = i - 1; j >= 0; j--) {
                joint[row + j] = dot(result, j * m, joint, row, j + 1);
                pivot -= joint[row + j] * joint[row + j];
            }
            if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                return false;
            }
            double reciprocal = 1 / Math.sqrt(pivot);
            Arrays.fill(result, i * m, (i + 1) * m, 0);
            for (int j = 0; j < i; j++) {
                addMultiple(-reciprocal * joint[row + j], result, j * m, result, i * m, j + 1);
            }
            result[i * m + i] = reciprocal;
        }
        return true;
    }

    /** Minimizes over the stage's input, which leaves the cost to go from its state. */
    private void eliminate(Plan plan, int k) {
        double[] factor = inverse[k];
        Arrays.fill(mixed, 0);
        Arrays.fill(plan.gains, k * m * n, (k + 1) * m * n, 0);
        System.arraycopy(jointSlope, 0, slope, 0, n);
        for (int i = 0; i < m; i++) {
            for (int j = 0; j <= i; j++) {
                addMultiple(factor[i * m + j], joint, (n + j) * width, mixed, i * n, n);
            }
            for (int j = 0; j <= i; j++) {
                addMultiple(-factor[i * m + j], mixed, i * n, plan.gains, (k * m + j) * n, n);
            }
            unbound[k * m + i] = -dot(factor, i * m, jointSlope, n, i + 1);
            addMultiple(unbound[k * m + i], mixed, i * n, slope, 0, n);
        }
        for (int a = 0; a < n; a++) {
            for (int b = 0; b < n; b++) {
                // Rounding would otherwise let the two triangles part, as fast as an unstable plant grows.
                curvature[a * n + b] = 0.5 * (joint[a * width + b] + joint[b * width + a]);
            }
            for (int i = 0; i < m; i++) {
                addMultiple(-mixed[i * n + a], mixed, i * n, curvature, a * n, n);
            }
        }
    }
}
