package org.ghjb.internal.symbolic;

import static org.ghjb.internal.symbolic.Expr.ZERO;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Expressions that bound another while its variables range over a box: interval arithmetic, as generated code. The bounds
 * are too wide by an amount that shrinks with the box, and are not rounded outward. They are NaN where the box may hold
 * a pole or a point where the expression is undefined.
 *
 * <p>It has both forms, the ends and the middle with a radius, since each operation is cheap in one of them. Code is
 * generated only for what is read.
 */
public record Interval(Expr low, Expr high, Expr middle, Expr radius) {
    static final Expr UNKNOWN = Expr.constant(Double.NaN);

    public static Interval around(Expr middle, Expr radius) {
        return new Interval(middle.minus(radius), middle.plus(radius), middle, radius);
    }

    static Interval between(Expr low, Expr high) {
        return low == high
                ? around(low, ZERO)
                : new Interval(
                        low, high, low.plus(high).times(0.5), high.minus(low).times(0.5));
    }

    /** From the least of the values to the greatest. */
    static Interval spanning(List<Expr> values) {
        List<Expr> distinct = values.stream().distinct().toList();
        return between(
                distinct.stream().reduce((a, b) -> Expr.of(Op.MIN, a, b)).orElseThrow(),
                distinct.stream().reduce((a, b) -> Expr.of(Op.MAX, a, b)).orElseThrow());
    }

    /** The bounds of each root. A variable that the box does not have keeps its one value. */
    public static List<Interval> of(List<Expr> roots, Map<Expr, Interval> box) {
        Map<Expr, Interval> known = new HashMap<>(box);
        for (Expr e : Graph.operationsOn(roots, box.keySet())) {
            List<Interval> operands =
                    e.operands().stream().map(operand -> find(operand, known)).toList();
            known.put(e, e.op().bounds(e, operands));
        }
        return roots.stream().map(root -> find(root, known)).toList();
    }

    /** Zero if the root has no jump inside the box, and else NaN. */
    public static Expr zeroIfContinuous(Expr root, Map<Expr, Interval> box) {
        List<Expr> jumps = Graph.switches(List.of(root)).stream()
                .filter(Op.Switch::jumps)
                .map(Op.Switch::piece)
                .toList();
        return Expr.sum(of(jumps, box).stream()
                .map(jump -> Expr.of(Op.IF, jump.radius.negate(), ZERO, UNKNOWN))
                .toList());
    }

    /** NaN if it holds zero, and else zero. */
    Expr pole() {
        return Expr.of(Op.IF, Expr.of(Op.MIN, low.negate(), high), UNKNOWN, ZERO);
    }

    private static Interval find(Expr e, Map<Expr, Interval> known) {
        return known.containsKey(e) ? known.get(e) : new Interval(e, e, e, ZERO);
    }
}
