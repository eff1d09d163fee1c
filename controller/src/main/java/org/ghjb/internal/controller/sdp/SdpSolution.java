package org.ghjb.internal.controller.sdp;

import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * What the solver found. For {@link Outcome#INFEASIBLE}, {@code dual} is the proof: bᵀy = 1, Σ yᵢAᵢ ⪯ 0 and Bᵀy = 0.
 * For {@link Outcome#UNBOUNDED}, {@code blocks} and {@code free} are a feasible direction that lowers the cost by 1.
 *
 * @param blocks X
 * @param free u
 * @param dual y
 * @param slack Z
 * @param error the largest of the relative primal residual, dual residual and duality gap
 */
public record SdpSolution(
        Outcome outcome,
        double objective,
        List<DMatrixRMaj> blocks,
        double[] free,
        double[] dual,
        List<DMatrixRMaj> slack,
        double error,
        int iterations) {

    /** How a solve ended. */
    public enum Outcome {
        OPTIMAL,
        /** No X and u satisfy the constraints. */
        INFEASIBLE,
        /** The dual is infeasible, so the cost has no lower bound if the constraints can hold. */
        UNBOUNDED,
        /** Progress stopped short of an optimum and of a proof that there is none. The best point is returned. */
        NUMERICAL_FAILURE
    }
}
