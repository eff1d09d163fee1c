package org.ghjb.internal.controller.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.dense.BorderedCholesky;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.sdp.Sdp.Entry;

/**
 * The linear system [M B; Bᵀ 0] (y, u) = (r, s) at the heart of a Newton step. M is block-diagonal, with one block for
 * each {@link SchurGroup}, so the groups are factored apart and meet only in the small matrix BᵀM⁻¹B.
 */
final class SchurSystem {
    private final List<SchurGroup> groups = new ArrayList<>();
    private final BorderedCholesky coupling;

    SchurSystem(ScaledProblem problem) {
        coupling = new BorderedCholesky(problem.freeCost.length, 0);
        int[] label = new int[problem.blockSizes.size()];
        Arrays.setAll(label, block -> block);
        for (Entry[] row : problem.a) {
            for (Entry e : row) {
                int from = label[e.block()];
                int to = label[row[0].block()];
                if (from != to) {
                    Arrays.setAll(label, block -> label[block] == from ? to : label[block]);
                }
            }
        }
        Map<Integer, List<Integer>> members = new LinkedHashMap<>();
        for (int i = 0; i < problem.a.length; i++) {
            int group = problem.a[i].length == 0 ? -1 : label[problem.a[i][0].block()];
            members.computeIfAbsent(group, key -> new ArrayList<>()).add(i);
        }
        for (List<Integer> equations : members.values()) {
            groups.add(
                    new SchurGroup(problem, equations.stream().mapToInt(i -> i).toArray()));
        }
    }

    void factor(BlockMatrix w) {
        double[][][] rows = w.blocks().stream().map(DenseLoops::rows).toArray(double[][][]::new);
        DenseLoops.inParallel(groups.size(), g -> groups.get(g).factor(rows));
        coupling.clear();
        for (SchurGroup group : groups) {
            int m = group.equations.length;
            for (int i = 0; i < coupling.order; i++) {
                for (int j = i; j < coupling.order; j++) {
                    coupling.rows[i][j] -= group.matrix.rows[m + i][m + j];
                }
            }
        }
        coupling.factor();
    }

    /** Overwrites r with y and s with u. */
    void solve(double[] r, double[] s) {
        double[][] parts = new double[groups.size()][];
        DenseLoops.inParallel(parts.length, g -> {
            int[] equations = groups.get(g).equations;
            parts[g] = new double[equations.length + s.length];
            for (int i = 0; i < equations.length; i++) {
                parts[g][i] = r[equations[i]];
            }
            groups.get(g).matrix.forward(parts[g]);
        });
        // BᵀM⁻¹B u = BᵀM⁻¹r − s
        for (int j = 0; j < s.length; j++) {
            s[j] = -s[j];
            for (double[] part : parts) {
                s[j] -= part[part.length - s.length + j];
            }
        }
        coupling.forward(s);
        coupling.backward(s);
        DenseLoops.inParallel(parts.length, g -> {
            int[] equations = groups.get(g).equations;
            System.arraycopy(s, 0, parts[g], equations.length, s.length);
            groups.get(g).matrix.backward(parts[g]);
            for (int i = 0; i < equations.length; i++) {
                r[equations[i]] = parts[g][i];
            }
        });
    }
}
