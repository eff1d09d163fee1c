package org.ghjb.internal.controller.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.dense.BorderedCholesky;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.sdp.Sdp.Entry;
import org.ghjb.internal.controller.sdp.Sdp.Free;

/**
 * One diagonal block of the Schur complement Mᵢⱼ = ⟨Aᵢ, WAⱼW⟩, bordered by its rows of B. It belongs to a set of
 * equations that share no block of X with any other.
 */
final class SchurGroup {
    private static final int COLUMNS_PER_TASK = 96;

    /** The equations, by their index in the problem. */
    final int[] equations;

    final BorderedCholesky matrix;

    private final ScaledProblem problem;
    private final List<BlockEntries> blocks = new ArrayList<>();

    /** The entries of one block of all the Aᵢ in flat arrays; those of equation i start at {@code start[i]}. */
    private record BlockEntries(int block, int[] start, int[] equation, int[] row, int[] column, double[] weight) {}

    SchurGroup(ScaledProblem problem, int[] equations) {
        this.problem = problem;
        this.equations = equations;
        matrix = new BorderedCholesky(equations.length, problem.freeCost.length);
        Map<Integer, Integer> counts = new LinkedHashMap<>();
        for (int i : equations) {
            for (Entry e : problem.a[i]) {
                counts.merge(e.block(), 1, Integer::sum);
            }
        }
        counts.forEach((block, count) -> blocks.add(collect(block, count)));
    }

    private BlockEntries collect(int block, int count) {
        BlockEntries flat = new BlockEntries(
                block,
                new int[equations.length + 1],
                new int[count],
                new int[count],
                new int[count],
                new double[count]);
        int next = 0;
        for (int i = 0; i < equations.length; i++) {
            for (Entry e : problem.a[equations[i]]) {
                if (e.block() == block) {
                    flat.equation[next] = i;
                    flat.row[next] = e.row();
                    flat.column[next] = e.column();
                    flat.weight[next++] = ScaledProblem.weight(e);
                }
            }
            flat.start[i + 1] = next;
        }
        return flat;
    }

    /** Forms and factors the matrix for the scaling matrices W, given by block and row. */
    void factor(double[][][] w) {
        int m = equations.length;
        matrix.clear();
        // The last columns are the longest, so they start first.
        DenseLoops.inParallel((m + COLUMNS_PER_TASK - 1) / COLUMNS_PER_TASK, task -> {
            int last = m - task * COLUMNS_PER_TASK;
            for (BlockEntries entries : blocks) {
                addBlock(entries, w[entries.block], Math.max(0, last - COLUMNS_PER_TASK), last);
            }
        });
        for (int i = 0; i < m; i++) {
            for (Free f : problem.freeRows[equations[i]]) {
                matrix.rows[i][m + f.index()] += f.value();
            }
        }
        matrix.factor();
    }

    /**
     * Adds one block's share to some columns of M. Entries (p, q) of Aᵢ and (r, s) of Aⱼ contribute in proportion to
     * W[p][r] W[q][s] + W[q][r] W[p][s]; with the columns r and s of W gathered first, that is one long vector loop.
     */
    private void addBlock(BlockEntries entries, double[][] w, int first, int last) {
        int offset = entries.start[first];
        int count = entries.start[last] - offset;
        if (count == 0) {
            return;
        }
        double[][] atRow = DenseLoops.allocate(w.length, count);
        double[][] atColumn = DenseLoops.allocate(w.length, count);
        for (int p = 0; p < w.length; p++) {
            for (int e = 0; e < count; e++) {
                atRow[p][e] = w[p][entries.row[offset + e]] * entries.weight[offset + e] / 2;
                atColumn[p][e] = w[p][entries.column[offset + e]];
            }
        }
        double[] sums = new double[count];
        for (int i = 0; i < last; i++) {
            if (entries.start[i] == entries.start[i + 1]) {
                continue;
            }
            Arrays.fill(sums, 0);
            for (int e = entries.start[i]; e < entries.start[i + 1]; e++) {
                int p = entries.row[e];
                int q = entries.column[e];
                DenseLoops.addProducts(sums, entries.weight[e], atRow[p], atColumn[q], atRow[q], atColumn[p], count);
            }
            double[] target = matrix.rows[i];
            for (int e = Math.max(0, entries.start[i] - offset); e < count; e++) {
                target[entries.equation[offset + e]] += sums[e];
            }
        }
    }
}
