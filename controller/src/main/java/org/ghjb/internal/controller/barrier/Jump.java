package org.ghjb.internal.controller.barrier;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

    /** A tangent is upright if, over a state's size, it rises by this many times its function's value. */
    private static final double STEEP = 1e4;

    /** A side of an {@code if} with one of these may be undefined where the other side is taken. */
    private static final Set<Op> PARTIAL = Set.of(Op.SQRT, Op.POW, Op.LOG, Op.ASIN, Op.ACOS, Op.DIVIDE);

    /** The value of a state at which a condition is 0, and whether the condition rises with that state. */
    private record Boundary(Expr state, Expr value, boolean rises) {}

    /** At an {@code if} or a {@code sign} in the function, and all others with its condition. Empty if it is continuous. */
    static Optional<Jump> at(Probes probes, Expr function, Expr node) {
        return at(probes, function, node, false);
    }

    /**
     * The same, also where a side may be undefined while the other is taken. It then goes on along its tangent from where
     * the condition changes, or level if that is upright. That does not suit a rate, since a root's slope has no bound there.
     */
    static Optional<Jump> inMargin(Probes probes, Expr function, Expr node) {
        return at(probes, function, node, true);
    }

    private static Optional<Jump> at(Probes probes, Expr function, Expr node, boolean continues) {
        Expr condition = node.left();
        Map<Expr, Expr> met = new HashMap<>();
        Map<Expr, Expr> unmet = new HashMap<>();
        for (Expr e : Graph.order(List.of(function))) {
            if (e.op() == node.op() && e.left() == condition) {
                met.put(e, e.op() == Op.IF ? e.operand(1) : Expr.ONE);
                unmet.put(e, e.op() == Op.IF ? e.operand(2) : Expr.ONE.negate());
            }
        }
        if (!Graph.dependsOn(condition, probes.x)) {
            return Optional.empty();
        }
        for (Map<Expr, Expr> sides : List.of(met, unmet)) {
            for (Map.Entry<Expr, Expr> side : sides.entrySet()) {
                if (isPartial(probes, side.getValue())) {
                    Optional<Expr> total =
                            continues ? continued(probes, side.getValue(), condition, sides == met) : Optional.empty();
                    if (total.isEmpty() || !Double.isFinite(probes.atStart(total.get()))) {
                        return Optional.empty();
                    }
                    side.setValue(total.get());
                }
            }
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

    private static boolean isPartial(Probes probes, Expr side) {
        return Graph.order(List.of(side)).stream()
                .anyMatch(e -> PARTIAL.contains(e.op())
                        && Graph.dependsOn(e.op() == Op.DIVIDE ? e.right() : e.left(), probes.x));
    }

    /** The side where the condition is met, or is not, and its continuation beyond. Empty if that place is not known. */
    private static Optional<Expr> continued(Probes probes, Expr side, Expr condition, boolean isMet) {
        if (condition.op() == (isMet ? Op.MIN : Op.MAX)) {
            return continued(probes, side, condition.left(), isMet)
                    .flatMap(half -> continued(probes, half, condition.right(), isMet));
        }
        return boundary(probes, condition).map(boundary -> {
            Expr state = boundary.state;
            Expr held = Expr.of(boundary.rises == isMet ? Op.MAX : Op.MIN, state, boundary.value);
            Expr slope = Graph.substitute(Calculus.derivative(side, state), Map.of(state, boundary.value));
            boolean hasTangent =
                    Math.abs(probes.atStart(slope)) * probes.sizes.of(state) < STEEP * probes.typical(side);
            return Graph.substitute(side, Map.of(state, held))
                    .plus(hasTangent ? slope.times(state.minus(held)) : Expr.ZERO);
        });
    }

    /** The expression where the condition is 0, if that can be solved for a state; else the expression itself. */
    private static Expr onBoundary(Probes probes, Expr expression, Expr condition) {
        return boundary(probes, condition)
                .map(boundary -> Graph.substitute(expression, Map.of(boundary.state, boundary.value)))
                .orElse(expression);
    }

    /** By the first state in which the condition is affine. */
    private static Optional<Boundary> boundary(Probes probes, Expr condition) {
        List<Expr> slopes = Calculus.gradient(condition, probes.x);
        for (int i = 0; i < slopes.size(); i++) {
            Expr state = probes.x.get(i);
            Expr slope = slopes.get(i);
            if (!slope.isZero() && !Graph.dependsOn(slope, probes.x)) {
                Expr rest = Graph.substitute(condition, Map.of(state, Expr.ZERO));
                return Optional.of(new Boundary(state, rest.negate().divide(slope), probes.atStart(slope) > 0));
            }
        }
        return Optional.empty();
    }

    /** What is above 0 where the condition is not met. It stays a difference of two sides if the condition is one. */
    Expr opposite() {
        return condition.op() == Op.SUBTRACT ? condition.right().minus(condition.left()) : condition.negate();
    }
}
