package org.ghjb.internal.controller.sdp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.sdp.Sdp.Entry;
import org.ghjb.internal.controller.sdp.Sdp.Form;
import org.ghjb.internal.controller.sdp.Sdp.Free;

/** An {@link Sdp} as linear operators, with each Aᵢ, the right side and the cost scaled to norm one. */
final class ScaledProblem {
    final List<Integer> blockSizes;
    final Entry[][] a;
    final Free[][] freeRows;
    final double[] b;
    final BlockMatrix cost;
    final double[] freeCost;

    private final double[] rowNorms;
    private final double rightNorm;
    private final double costNorm;

    ScaledProblem(Sdp sdp) {
        blockSizes = sdp.blockSizes();
        int m = sdp.equations().size();
        a = new Entry[m][];
        freeRows = new Free[m][];
        rowNorms = new double[m];
        double[] right = new double[m];
        for (int i = 0; i < m; i++) {
            Form left = sdp.equations().get(i).left();
            double norm = orOne(norm(left));
            a[i] = left.entries().stream()
                    .map(e -> new Entry(
                            e.block(), Math.min(e.row(), e.column()), Math.max(e.row(), e.column()), e.value() / norm))
                    .toArray(Entry[]::new);
            freeRows[i] = left.free().stream()
                    .map(f -> new Free(f.index(), f.value() / norm))
                    .toArray(Free[]::new);
            right[i] = sdp.equations().get(i).right() / norm;
            rowNorms[i] = norm;
        }
        rightNorm = orOne(DenseLoops.norm(right));
        b = DenseLoops.times(1 / rightNorm, right);

        BlockMatrix c = BlockMatrix.zero(blockSizes);
        sdp.objective().entries().forEach(e -> add(c, e, 1));
        double[] free = new double[sdp.freeVariables()];
        sdp.objective().free().forEach(f -> free[f.index()] += f.value());
        costNorm = orOne(Math.hypot(c.norm(), DenseLoops.norm(free)));
        cost = c.times(1 / costNorm);
        freeCost = DenseLoops.times(1 / costNorm, free);
    }

    /** The norm of the matrix part of a form or, if it has none, of its free part. */
    private static double norm(Form form) {
        double squares = 0;
        for (Entry e : form.entries()) {
            squares += weight(e) * e.value();
        }
        if (squares == 0) {
            for (Free f : form.free()) {
                squares += f.value() * f.value();
            }
        }
        return Math.sqrt(squares);
    }

    private static double orOne(double norm) {
        return norm > 0 ? norm : 1;
    }

    /** What an entry contributes to an inner product, its mirror image included. */
    static double weight(Entry e) {
        return e.row() == e.column() ? e.value() : 2 * e.value();
    }

    private static void add(BlockMatrix sum, Entry e, double factor) {
        DMatrixRMaj block = sum.block(e.block());
        block.add(e.row(), e.column(), factor * e.value());
        if (e.row() != e.column()) {
            block.add(e.column(), e.row(), factor * e.value());
        }
    }

    /** The left sides ⟨Aᵢ, X⟩ + (Bu)ᵢ. */
    double[] apply(BlockMatrix x, double[] u) {
        double[] left = new double[a.length];
        for (int i = 0; i < left.length; i++) {
            for (Entry e : a[i]) {
                left[i] += weight(e) * x.block(e.block()).unsafe_get(e.row(), e.column());
            }
            for (Free f : freeRows[i]) {
                left[i] += f.value() * u[f.index()];
            }
        }
        return left;
    }

    /** Σ yᵢAᵢ. */
    BlockMatrix adjoint(double[] y) {
        BlockMatrix sum = BlockMatrix.zero(blockSizes);
        for (int i = 0; i < y.length; i++) {
            for (Entry e : a[i]) {
                add(sum, e, y[i]);
            }
        }
        return sum;
    }

    /** Bᵀy. */
    double[] freeAdjoint(double[] y) {
        double[] sum = new double[freeCost.length];
        for (int i = 0; i < y.length; i++) {
            for (Free f : freeRows[i]) {
                sum[f.index()] += f.value() * y[i];
            }
        }
        return sum;
    }

    double primalCost(BlockMatrix x, double[] u) {
        return cost.dot(x) + DenseLoops.dot(freeCost, u);
    }

    /** A solution of a problem with the same dimensions, as a point of this one; empty if they differ. */
    Optional<Iterate> point(SdpSolution solution) {
        if (!solution.blocks().stream().map(block -> block.numRows).toList().equals(blockSizes)
                || solution.free().length != freeCost.length
                || solution.dual().length != b.length) {
            return Optional.empty();
        }
        double[] y = new double[b.length];
        Arrays.setAll(y, i -> solution.dual()[i] * rowNorms[i] / costNorm);
        return Optional.of(new Iterate(
                new BlockMatrix(solution.blocks()).times(1 / rightNorm),
                DenseLoops.times(1 / rightNorm, solution.free()),
                y,
                new BlockMatrix(solution.slack()).times(1 / costNorm),
                1,
                0));
    }

    /** Returns a point in the units of the original problem. */
    SdpSolution solution(SdpSolution.Outcome outcome, Iterate at, double error, int iterations) {
        double primalCost = primalCost(at.x(), at.u());
        double primal = outcome == SdpSolution.Outcome.UNBOUNDED ? -1 / (primalCost * costNorm) : rightNorm / at.tau();
        double dual = outcome == SdpSolution.Outcome.INFEASIBLE
                ? 1 / (DenseLoops.dot(b, at.y()) * rightNorm)
                : costNorm / at.tau();
        double[] y = new double[b.length];
        for (int i = 0; i < y.length; i++) {
            y[i] = dual * at.y()[i] / rowNorms[i];
        }
        return new SdpSolution(
                outcome,
                primal * primalCost * costNorm,
                at.x().times(primal).blocks(),
                DenseLoops.times(primal, at.u()),
                y,
                at.z().times(dual).blocks(),
                error,
                iterations);
    }
}
