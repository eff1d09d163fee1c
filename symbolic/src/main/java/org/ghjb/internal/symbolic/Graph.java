package org.ghjb.internal.symbolic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Walks over expression graphs. Each shared node is visited once, and depth costs no stack. */
public final class Graph {
    private Graph() {}

    /** Every node below the roots, operands before their users. */
    public static List<Expr> order(Collection<Expr> roots) {
        return order(roots, Expr::operands);
    }

    /** The same, going down only to those operands of each node that are chosen. */
    public static List<Expr> order(Collection<Expr> roots, Function<Expr, List<Expr>> chosen) {
        List<Expr> order = new ArrayList<>();
        Set<Expr> seen = new HashSet<>();
        Deque<Expr> pending = new ArrayDeque<>();
        Deque<Iterator<Expr>> unvisited = new ArrayDeque<>(List.of(roots.iterator()));
        while (!unvisited.isEmpty()) {
            if (unvisited.peek().hasNext()) {
                Expr e = unvisited.peek().next();
                if (seen.add(e)) {
                    pending.push(e);
                    unvisited.push(chosen.apply(e).iterator());
                }
            } else {
                unvisited.pop();
                if (!pending.isEmpty()) {
                    order.add(pending.pop());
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
            if (!Collections.disjoint(varying, e.operands())) {
                varying.add(e);
                operations.add(e);
            }
        }
        return operations;
    }

    /** Where the roots can have a kink or a jump. None is a constant. */
    public static List<Op.Switch> switches(Collection<Expr> roots) {
        return order(roots).stream()
                .flatMap(e -> e.op().switches(e).stream())
                .filter(found -> !found.piece().isConstant())
                .distinct()
                .toList();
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
                replacement = e.with(e.operands().stream().map(image::get).toList());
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
        Map<Expr, Slot> known = new HashMap<>();
        for (Expr e : order(roots)) {
            if (e.op() == Op.VARIABLE && !values.containsKey(e)) {
                throw new IllegalArgumentException("no value for " + e);
            }
            known.put(e, e.op() == Op.VARIABLE ? Slot.of(values.get(e)) : value(e, known));
        }
        return roots.stream().mapToDouble(root -> known.get(root).number(null)).toArray();
    }

    private static Slot value(Expr e, Map<Expr, Slot> known) {
        if (e.isFixed()) {
            return e.slot();
        }
        Slot[] operands = new Slot[e.operands().size()];
        Arrays.setAll(operands, i -> known.get(e.operand(i)));
        return e.op() == Op.TABLE
                ? Slot.of(Arrays.stream(operands)
                        .mapToDouble(entry -> entry.number(null))
                        .toArray())
                : Slot.of(e.op().apply(null, operands));
    }

    /** A text that is the same exactly for the same roots, for the keys of caches. */
    public static String text(List<Expr> roots) {
        StringBuilder text = new StringBuilder();
        Map<Expr, Integer> numbers = new HashMap<>();
        for (Expr e : order(roots)) {
            text.append(e.op()).append(' ').append(e.name());
            Arrays.stream(e.slot().own()).forEach(number -> text.append(' ').append(Double.doubleToLongBits(number)));
            e.operands().forEach(operand -> text.append(' ').append(numbers.get(operand)));
            text.append('\n');
            numbers.put(e, numbers.size());
        }
        return text.append(roots.stream().map(numbers::get).toList()).toString();
    }
}
