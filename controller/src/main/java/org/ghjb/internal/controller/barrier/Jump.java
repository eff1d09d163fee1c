package org.ghjb.internal.controller.barrier;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * A function of the states and time that is {@code then} where a condition is at least 0 and {@code otherwise} elsewhere,
 * and differs between them by about {@code size} where the condition changes.
 */
record Jump(Expr condition, Expr then, Expr otherwise, double size) {
    /** A step below this share of the two sides is rounding. */
    private static final double LEVEL = 1e-9;

    /** A side of an {@code if} with one of these may be undefined where the other side is taken. */
    private static final Set<Op> PARTIAL = Set.of(Op.SQRT, Op.POW, Op.LOG, Op.ASIN, Op.ACOS, Op.DIVIDE);

    /** At an {@code if} or a {@code sign} in the function, and all others with its condition. Empty if it is continuous. */
    static Optional<Jump> at(Probes probes, Expr function, Expr node) {
        Expr condition = node.left();
        Map<Expr, Expr> met = new HashMap<>();
        Map<Expr, Expr> unmet = new HashMap<>();
        for (Expr e : Graph.order(List.of(function))) {
            if (e.op() == node.op() && e.left() == condition) {
                met.put(e, e.op() == Op.IF ? e.operand(1) : Expr.ONE);
                unmet.put(e, e.op() == Op.IF ? e.operand(2) : Expr.ONE.negate());
            }
        }
        List<Expr> sides =
                Stream.concat(met.values().stream(), unmet.values().stream()).toList();
        boolean isPartial = Graph.order(sides).stream()
                .anyMatch(e -> PARTIAL.contains(e.op())
                        && Graph.dependsOn(e.op() == Op.DIVIDE ? e.right() : e.left(), probes.x));
        if (isPartial || !Graph.dependsOn(condition, probes.x)) {
            return Optional.empty();
        }
        Expr then = Graph.substitute(function, met);
        Expr otherwise = Graph.substitute(function, unmet);
        double size = step(probes, onBoundary(probes, then, condition), onBoundary(probes, otherwise, condition));
        return size > 0 ? Optional.of(new Jump(condition, then, otherwise, size)) : Optional.empty();
    }

    /** The typical difference of two functions, or 0 if that is rounding. */
    static double step(Probes probes, Expr one, Expr other) {
        double size = probes.typical(one.minus(other));
        return size > LEVEL * probes.typical(one.apply(Op.ABS).plus(other.apply(Op.ABS))) ? size : 0;
    }

    /** The expression where the condition is 0, if that can be solved for a state; else the expression itself. */
    private static Expr onBoundary(Probes probes, Expr expression, Expr condition) {
        List<Expr> slopes = Calculus.gradient(condition, probes.x);
        for (int i = 0; i < slopes.size(); i++) {
            Expr state = probes.x.get(i);
            if (!slopes.get(i).isZero() && !Graph.dependsOn(slopes.get(i), probes.x)) {
                return Graph.substitute(expression, Map.of(state, state.minus(condition.divide(slopes.get(i)))));
            }
        }
        return expression;
    }

    /** What is above 0 where the condition is not met. It stays a difference of two sides if the condition is one. */
    Expr opposite() {
        return condition.op() == Op.SUBTRACT ? condition.right().minus(condition.left()) : condition.negate();
    }
}
