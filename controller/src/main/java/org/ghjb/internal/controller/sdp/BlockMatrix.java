package org.ghjb.internal.controller.sdp;

import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ghjb.internal.controller.dense.DenseLoops;

/** A symmetric block-diagonal matrix. */
record BlockMatrix(List<DMatrixRMaj> blocks) {
    /** Computes the blocks side by side. */
    static BlockMatrix of(int count, IntFunction<DMatrixRMaj> block) {
        DMatrixRMaj[] blocks = new DMatrixRMaj[count];
        DenseLoops.inParallel(count, k -> blocks[k] = block.apply(k));
        return new BlockMatrix(List.of(blocks));
    }

    static BlockMatrix zero(List<Integer> sizes) {
        return new BlockMatrix(sizes.stream().map(n -> new DMatrixRMaj(n, n)).toList());
    }

    static BlockMatrix identity(List<Integer> sizes) {
        return new BlockMatrix(sizes.stream().map(CommonOps_DDRM::identity).toList());
    }

    DMatrixRMaj block(int k) {
        return blocks.get(k);
    }

    /** Returns α this + β other. */
    BlockMatrix combine(double alpha, double beta, BlockMatrix other) {
        DMatrixRMaj[] sum = new DMatrixRMaj[blocks.size()];
        for (int k = 0; k < sum.length; k++) {
            int n = block(k).numRows;
            sum[k] = DMatrixRMaj.wrap(n, n, DenseLoops.combine(alpha, block(k).data, beta, other.block(k).data));
        }
        return new BlockMatrix(List.of(sum));
    }

    BlockMatrix plus(double beta, BlockMatrix other) {
        return combine(1, beta, other);
    }

    BlockMatrix times(double alpha) {
        return combine(alpha, 0, this);
    }

    double dot(BlockMatrix other) {
        double sum = 0;
        for (int k = 0; k < blocks.size(); k++) {
            sum += DenseLoops.dot(block(k).data, other.block(k).data);
        }
        return sum;
    }

    double norm() {
        return Math.sqrt(dot(this));
    }
}
