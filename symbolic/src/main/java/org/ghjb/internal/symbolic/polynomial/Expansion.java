package org.ghjb.internal.symbolic.polynomial;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Turns expressions into polynomials. Parameters must have been replaced by their values. */
public final class Expansion {
    private Expansion() {}

    /** The first sub-expression that keeps these from being polynomials, if any. */
    public static Optional<Expr> obstacle(List<Expr> expressions) {
        return Graph.order(expressions).stream()
                .filter(e -> switch (e.op()) {
                    case CONSTANT, VARIABLE, NEGATE, ADD, SUBTRACT, MULTIPLY -> false;
                    case DIVIDE -> !e.right().isConstant();
                    default -> true;
                })
                .findFirst();
    }

    /**
     * The highest degree of polynomial expressions if nothing cancels, up to a million. It expands nothing, so it can
     * tell whether {@link #expand} is affordable.
     */
    public static int degreeBound(List<Expr> expressions) {
        Map<Expr, Integer> degrees = new HashMap<>();
        int highest = 0;
        for (Expr e : Graph.order(expressions)) {
            int left = degrees.getOrDefault(e.left(), 0);
            int right = degrees.getOrDefault(e.right(), 0);
            int degree =
                    switch (e.op()) {
                        case VARIABLE -> 1;
                        case MULTIPLY -> Math.min(left + right, 1_000_000);
                        default -> Math.max(left, right);
                    };
            degrees.put(e, degree);
            highest = Math.max(highest, degree);
        }
        return highest;
    }

    /** Expands expressions that have no {@link #obstacle}, numbering the variables as in the list. */
    public static List<Polynomial> expand(List<Expr> expressions, List<Expr> variables) {
        Monomial one = Monomial.one(variables.size());
        Map<Expr, Polynomial> known = new HashMap<>();
        for (Expr e : Graph.order(expressions)) {
            Polynomial left = known.get(e.left());
            Polynomial right = known.get(e.right());
            known.put(
                    e,
                    switch (e.op()) {
                        case CONSTANT -> Polynomial.of(one, e.value());
                        case VARIABLE -> Polynomial.of(one.times(variables.indexOf(e), 1), 1);
                        case NEGATE -> left.times(-1);
                        case ADD -> left.plus(right);
                        case SUBTRACT -> left.minus(right);
                        case MULTIPLY -> left.times(right);
                        case DIVIDE -> left.times(1 / e.right().value());
                        default -> throw new IllegalArgumentException(e + " is not a polynomial");
                    });
        }
        return expressions.stream().map(known::get).toList();
    }

    public static Polynomial expand(Expr expression, List<Expr> variables) {
        return expand(List.of(expression), variables).get(0);
    }
}
