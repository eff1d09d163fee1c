package org.ghjb.controller.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.controller.sdp.Sdp.Entry;
import org.ghjb.controller.sdp.Sdp.Free;

/**
 * One diagonal block of the Schur complement Mᵢⱼ = ⟨Aᵢ, WAⱼW⟩, bordered by its rows of B. It belongs to a set of
 * equations that share no block of X with any other.
 */
final class SchurGroup {
    private static final int ROWS_PER_TASK = 16;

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
        Kernels.inParallel((m + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            int first = task * ROWS_PER_TASK;
            int last = Math.min(m, first + ROWS_PER_TASK);
            for (BlockEntries entries : blocks) {
                addBlock(entries, w[entries.block], first, last);
            }
            for (int i = first; i < last; i++) {
                for (Free f : problem.freeRows[equations[i]]) {
                    matrix.rows[i][m + f.index()] += f.value();
                }
            }
        });
        matrix.factor();
    }

    private void addBlock(BlockEntries entries, double[][] w, int first, int last) {
        if (entries.start[first] == entries.start[last]) {
            return;
        }
        double[][] product = new double[w.length][w.length];
        for (int i = first; i < last; i++) {
            if (entries.start[i] < entries.start[i + 1]) {
                sandwich(entries, i, w, product);
                double[] target = matrix.rows[i];
                for (int e = entries.start[i]; e < entries.weight.length; e++) {
                    target[entries.equation[e]] += entries.weight[e] * product[entries.row[e]][entries.column[e]];
                }
            }
        }
    }

    /** The upper triangle of WAᵢW, as a sum of two outer products of rows of W for each of the few entries of Aᵢ. */
    private static void sandwich(BlockEntries entries, int i, double[][] w, double[][] product) {
        int from = entries.start[i];
        int count = 2 * (entries.start[i + 1] - from);
        double[][] rows = new double[count][];
        for (int k = 0; k < count; k += 2) {
            rows[k] = w[entries.row[from + k / 2]];
            rows[k + 1] = w[entries.column[from + k / 2]];
        }
        double[] weights = new double[count];
        for (int r = 0; r < w.length; r++) {
            for (int k = 0; k < count; k++) {
                weights[k] = entries.weight[from + k / 2] / 2 * rows[k ^ 1][r];
            }
            Arrays.fill(product[r], r, w.length, 0);
            Kernels.accumulate(product[r], weights, rows, count, r, w.length);
        }
    }
}
