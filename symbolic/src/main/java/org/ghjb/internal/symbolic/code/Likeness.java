package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;

/**
 * Tells which nodes are computed alike, as the entries of a vector equation are. It only guides the search for packs, so
 * a wrong guess costs time and changes no result.
 */
final class Likeness {
    private static final int LOOK_AHEAD = 4;

    private final Dataflow flow;
    private final Map<List<Expr>, Boolean> swaps = new HashMap<>();

    Likeness(Dataflow flow) {
        this.flow = flow;
    }

    /** For each operation, a number that those share whose operations agree down to this depth. */
    Map<Expr, Integer> shapes(int depth) {
        Map<List<Object>, Integer> numbers = new HashMap<>();
        Map<Expr, Integer> shapes = new HashMap<>();
        boolean whole = depth == Integer.MAX_VALUE;
        for (int level = 0; level < (whole ? 1 : depth); level++) {
            Map<Expr, Integer> below = whole ? shapes : new HashMap<>(shapes);
            for (Expr e : flow.operations()) {
                List<Integer> operands = new ArrayList<>();
                for (Expr operand : Dataflow.operands(e)) {
                    operands.add(
                            flow.isComputed(operand)
                                    ? below.getOrDefault(operand, -1)
                                    : number(List.of(family(operand)), numbers));
                }
                if (e.op().commutes()) {
                    operands.sort(null);
                }
                shapes.put(e, number(List.of(e.op(), operands), numbers));
            }
        }
        return shapes;
    }

    /** The operands of these operations, by lanes. Those of a sum or product are swapped where they match better so. */
    List<List<Expr>> operands(List<Expr> lanes) {
        Expr first = lanes.get(0);
        if (first.right() == null) {
            return List.of(lanes.stream().map(Expr::left).toList());
        }
        List<Expr> left = new ArrayList<>();
        List<Expr> right = new ArrayList<>();
        for (Expr e : lanes) {
            boolean swap = e != first
                    && e.op().commutes()
                    && swaps.computeIfAbsent(
                            List.of(first, e),
                            pair -> crosswise(first, e, LOOK_AHEAD) > straight(first, e, LOOK_AHEAD));
            left.add(swap ? e.right() : e.left());
            right.add(swap ? e.left() : e.right());
        }
        return List.of(left, right);
    }

    /** From 0 to 1, which is for nodes that cost next to nothing to have side by side. */
    private double score(Expr a, Expr b, int depth) {
        if (a == b || (flow.isFixed(a) && flow.isFixed(b))) {
            return 1;
        }
        if (!flow.isComputed(a) || !flow.isComputed(b)) {
            boolean related =
                    flow.isComputed(a) == flow.isComputed(b) && family(a).equals(family(b));
            return !related ? 0 : entry(a).equals(entry(b)) ? 0.85 : 0.8;
        }
        if (a.op() != b.op()) {
            return 0;
        }
        if (depth == 0) {
            return 0.5;
        }
        return 0.2 + 0.7 * Math.max(straight(a, b, depth - 1), a.op().commutes() ? crosswise(a, b, depth - 1) : 0);
    }

    private double straight(Expr a, Expr b, int depth) {
        double left = score(a.left(), b.left(), depth);
        return a.right() == null ? left : (left + score(a.right(), b.right(), depth)) / 2;
    }

    private double crosswise(Expr a, Expr b, int depth) {
        return (score(a.left(), b.right(), depth) + score(a.right(), b.left(), depth)) / 2;
    }

    /** What a given node is an entry of: {@code omega}, for {@code omega[2]} and for {@code step.late.omega[1]}. */
    private String family(Expr given) {
        if (flow.isFixed(given)) {
            return "#";
        }
        String name = given.name();
        int bracket = name.indexOf('[');
        return bracket < 0 ? "" : name.substring(name.lastIndexOf('.', bracket) + 1, bracket);
    }

    private static String entry(Expr given) {
        return given.name().substring(given.name().indexOf('[') + 1);
    }

    private static int number(List<Object> key, Map<List<Object>, Integer> numbers) {
        return numbers.computeIfAbsent(key, unused -> numbers.size());
    }
}
