package org.ghjb.internal.symbolic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Walks over expression graphs. Each shared node is visited once, and depth costs no stack. */
public final class Graph {
    private Graph() {}

    /** Every node below the roots, operands before their users. */
    public static List<Expr> order(Collection<Expr> roots) {
        List<Expr> order = new ArrayList<>();
        Set<Expr> done = new HashSet<>();
        Deque<Expr> pending = new ArrayDeque<>();
        for (Expr root : roots) {
            pending.push(root);
            while (!pending.isEmpty()) {
                Expr e = pending.peek();
                if (e.left() != null && !done.contains(e.left())) {
                    pending.push(e.left());
                } else if (e.right() != null && !done.contains(e.right())) {
                    pending.push(e.right());
                } else if (done.add(pending.pop())) {
                    order.add(e);
                }
            }
        }
        return order;
    }

    /** The operations below the roots that depend on any of the variables, operands before their users. */
    public static List<Expr> operationsOn(Collection<Expr> roots, Collection<Expr> variables) {
        Set<Expr> varying = new HashSet<>(variables);
        List<Expr> operations = new ArrayList<>();
        for (Expr e : order(roots)) {
            if (varying.contains(e.left()) || varying.contains(e.right())) {
                varying.add(e);
                operations.add(e);
            }
        }
        return operations;
    }

    /** The variables that occur, in order of first use. */
    public static Set<Expr> variables(Collection<Expr> roots) {
        Set<Expr> found = new LinkedHashSet<>(order(roots));
        found.removeIf(e -> e.op() != Op.VARIABLE);
        return found;
    }

    public static boolean dependsOn(Expr expr, Collection<Expr> variables) {
        Set<Expr> used = variables(List.of(expr));
        return variables.stream().anyMatch(used::contains);
    }

    /** The roots with each key of the map replaced by its value, all at once. */
    public static List<Expr> substitute(List<Expr> roots, Map<Expr, Expr> replacements) {
        Map<Expr, Expr> image = new HashMap<>();
        for (Expr e : order(roots)) {
            Expr replacement = replacements.get(e);
            if (replacement == null) {
                replacement = e.left() == null ? e : Expr.of(e.op(), image.get(e.left()), image.get(e.right()));
            }
            image.put(e, replacement);
        }
        return roots.stream().map(image::get).toList();
    }

    public static Expr substitute(Expr root, Map<Expr, Expr> replacements) {
        return substitute(List.of(root), replacements).get(0);
    }

    /** The map from each variable to the expression at the same position. */
    public static Map<Expr, Expr> pairs(List<Expr> variables, List<Expr> replacements) {
        Map<Expr, Expr> map = new HashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            map.put(variables.get(i), replacements.get(i));
        }
        return map;
    }

    /** The roots' values, once. Repeated evaluation is the job of a {@code Program}. */
    public static double[] evaluate(List<Expr> roots, Map<Expr, Double> values) {
        Map<Expr, Double> known = new HashMap<>();
        for (Expr e : order(roots)) {
            Double value;
            if (e.left() != null) {
                value = e.op().apply(known.get(e.left()), e.right() == null ? 0 : known.get(e.right()));
            } else {
                value = e.isConstant() ? Double.valueOf(e.value()) : values.get(e);
            }
            if (value == null) {
                throw new IllegalArgumentException("no value for " + e);
            }
            known.put(e, value);
        }
        return roots.stream().mapToDouble(known::get).toArray();
    }
}
