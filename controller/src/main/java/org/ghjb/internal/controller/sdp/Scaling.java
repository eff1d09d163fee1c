package org.ghjb.internal.controller.sdp;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ghjb.internal.controller.dense.DenseLoops;

/**
 * The Nesterov-Todd scaling of one block: the R for which R⁻¹XR⁻ᵀ and RᵀZR are the same diagonal matrix Λ. Then W = RRᵀ
 * satisfies WZW = X.
 */
record Scaling(DMatrixRMaj r, DMatrixRMaj transposed, double[] lambda) {
    /** Throws ArithmeticException if rounding has taken X or Z out of the cone. */
    static Scaling of(DMatrixRMaj x, DMatrixRMaj z) {
        int n = x.numRows;
        var cholesky = DecompositionFactory_DDRM.chol(true);
        if (!cholesky.decompose(x.copy())) {
            throw new ArithmeticException("X is not positive definite");
        }
        // With X = LLᵀ and LᵀZL = QΛ²Qᵀ, R = LQ/√Λ.
        DMatrixRMaj lower = cholesky.getT(null);
        DMatrixRMaj upper = CommonOps_DDRM.transpose(lower, null);
        EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(congruence(upper, z, lower), true);
        double[] lambda = new double[n];
        DMatrixRMaj vectors = new DMatrixRMaj(n, n);
        for (int i = 0; i < n; i++) {
            lambda[i] = Math.sqrt(eigen.getEigenvalue(i).real);
            if (!(lambda[i] > 0)) {
                throw new ArithmeticException("Z is not positive definite");
            }
            double[] row = DenseLoops.times(1 / Math.sqrt(lambda[i]), eigen.getEigenVector(i).data);
            System.arraycopy(row, 0, vectors.data, i * n, n);
        }
        DMatrixRMaj transposed = DenseLoops.multiply(vectors, upper);
        return new Scaling(CommonOps_DDRM.transpose(transposed, null), transposed, lambda);
    }

    private static EigenDecomposition_F64<DMatrixRMaj> eigen(DMatrixRMaj symmetric, boolean vectors) {
        var eigen = DecompositionFactory_DDRM.eig(symmetric.numRows, vectors, true);
        if (!Double.isFinite(CommonOps_DDRM.elementSum(symmetric)) || !eigen.decompose(symmetric)) {
            throw new ArithmeticException("the eigenvalues did not converge");
        }
        return eigen;
    }

    private static DMatrixRMaj congruence(DMatrixRMaj left, DMatrixRMaj middle, DMatrixRMaj right) {
        return symmetricPart(DenseLoops.multiply(DenseLoops.multiply(left, middle), right));
    }

    private static DMatrixRMaj symmetricPart(DMatrixRMaj a) {
        for (int i = 0; i < a.numRows; i++) {
            for (int j = 0; j < i; j++) {
                double mean = (a.unsafe_get(i, j) + a.unsafe_get(j, i)) / 2;
                a.unsafe_set(i, j, mean);
                a.unsafe_set(j, i, mean);
            }
        }
        return a;
    }

    DMatrixRMaj w() {
        return DenseLoops.multiply(r, transposed);
    }

    /** RᵀZR. */
    DMatrixRMaj scaleDual(DMatrixRMaj z) {
        return congruence(transposed, z, r);
    }

    /** RXRᵀ. */
    DMatrixRMaj unscalePrimal(DMatrixRMaj x) {
        return congruence(r, x, transposed);
    }

    /** The sum of the scaled steps that Newton's method asks for to reach XZ = 0. */
    DMatrixRMaj affineTarget() {
        return CommonOps_DDRM.diag(DenseLoops.times(-1, lambda));
    }

    /** The same for XZ = μI, with Mehrotra's second-order term from the scaled steps of a prediction. */
    DMatrixRMaj centredTarget(double mu, DMatrixRMaj dx, DMatrixRMaj dz) {
        DMatrixRMaj target = symmetricPart(DenseLoops.multiply(dx, dz));
        for (int i = 0; i < lambda.length; i++) {
            for (int j = 0; j < lambda.length; j++) {
                target.unsafe_set(i, j, -2 * target.unsafe_get(i, j) / (lambda[i] + lambda[j]));
            }
            target.add(i, i, mu / lambda[i] - lambda[i]);
        }
        return target;
    }

    /** The largest t for which Λ + t step stays in the cone. */
    double distanceToBoundary(DMatrixRMaj step) {
        DMatrixRMaj relative = step.copy();
        double[] roots = Arrays.stream(lambda).map(Math::sqrt).toArray();
        CommonOps_DDRM.divideRows(roots, relative);
        CommonOps_DDRM.divideCols(relative, roots);
        EigenDecomposition_F64<DMatrixRMaj> eigen = eigen(relative, false);
        double least = 0;
        for (int i = 0; i < lambda.length; i++) {
            least = Math.min(least, eigen.getEigenvalue(i).real);
        }
        return least < 0 ? -1 / least : Double.POSITIVE_INFINITY;
    }
}
