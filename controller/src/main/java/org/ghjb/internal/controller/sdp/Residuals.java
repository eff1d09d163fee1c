package org.ghjb.internal.controller.sdp;

import org.ghjb.internal.controller.dense.DenseLoops;

/**
 * How far a point is from the embedding's linear equations.
 *
 * @param primal bτ − A(X) − Bu
 * @param dual Cτ − Σ yᵢAᵢ − Z
 * @param free cτ − Bᵀy
 * @param gap κ + ⟨C, X⟩ + cᵀu − bᵀy
 */
record Residuals(double[] primal, BlockMatrix dual, double[] free, double gap) {
    static Residuals at(ScaledProblem problem, Iterate point) {
        double tau = point.tau();
        return new Residuals(
                DenseLoops.combine(tau, problem.b, -1, problem.apply(point.x(), point.u())),
                problem.cost.combine(tau, -1, problem.adjoint(point.y())).plus(-1, point.z()),
                DenseLoops.combine(tau, problem.freeCost, -1, problem.freeAdjoint(point.y())),
                point.kappa() + problem.primalCost(point.x(), point.u()) - DenseLoops.dot(problem.b, point.y()));
    }
}
