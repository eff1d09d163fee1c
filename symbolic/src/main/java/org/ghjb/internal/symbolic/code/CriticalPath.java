package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Orders operations so that a processor can overlap them: of the shared nodes, those with the longest chain of
 * operations after them come first. Compilers mostly keep the order that they are given.
 */
final class CriticalPath {
    /** A longer routine stays in depth-first order, in which fewer values wait to be read. */
    private static final int MOST_OPERATIONS = 800;

    private CriticalPath() {}

    /** The same operations. Operands come before their users in both lists. */
    static List<Expr> first(List<Expr> operations) {
        if (operations.size() > MOST_OPERATIONS) {
            return operations;
        }
        Map<Expr, Integer> chain = new HashMap<>();
        Map<Expr, Integer> uses = new HashMap<>();
        for (int i = operations.size() - 1; i >= 0; i--) {
            Expr e = operations.get(i);
            int length = chain.merge(e, 0, Math::max) + 1;
            for (Expr operand : e.operands()) {
                chain.merge(operand, length, Math::max);
                uses.merge(operand, 1, Integer::sum);
            }
        }
        List<Expr> heads = new ArrayList<>(operations);
        heads.removeIf(e -> uses.getOrDefault(e, 0) == 1);
        heads.sort(Comparator.<Expr>comparingInt(chain::get).reversed());
        Set<Expr> given = new HashSet<>(operations);
        return Graph.order(heads).stream().filter(given::contains).toList();
    }
}
