package org.ghjb.internal.controller.sdp;

import org.ghjb.internal.controller.dense.DenseLoops;

/**
 * A point of the homogeneous self-dual embedding, or a step between two. At its solution either τ > 0 and (X, u, y,
 * Z)/τ is optimal, or κ > 0 and the point proves that there is no optimum.
 */
record Iterate(BlockMatrix x, double[] u, double[] y, BlockMatrix z, double tau, double kappa) {
    Iterate plus(double length, Iterate step) {
        return new Iterate(
                x.plus(length, step.x),
                DenseLoops.combine(1, u, length, step.u),
                DenseLoops.combine(1, y, length, step.y),
                z.plus(length, step.z),
                tau + length * step.tau,
                kappa + length * step.kappa);
    }

    /** The barrier parameter μ: the mean of the complementary products. */
    double mu() {
        int order = x.blocks().stream().mapToInt(block -> block.numRows).sum();
        return (x.dot(z) + tau * kappa) / (order + 1);
    }
}
