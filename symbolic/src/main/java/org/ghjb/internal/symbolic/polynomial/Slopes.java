package org.ghjb.internal.symbolic.polynomial;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/**
 * A polynomial's value, and its derivatives by some of its variables. Given the derivatives, the value costs little: by
 * Euler's theorem, terms of degree d in those variables sum to Σ xₖ ∂p/∂xₖ / d.
 */
public record Slopes(Expr value, List<Expr> slopes) {
    /** The slopes are by the variables at the chosen positions. */
    public static Slopes of(Polynomial polynomial, List<Expr> variables, List<Integer> chosen) {
        SortedMap<Integer, SortedMap<Monomial, Double>> byDegree = new TreeMap<>();
        polynomial
                .terms()
                .forEach((monomial, coefficient) -> byDegree.computeIfAbsent(
                                chosen.stream().mapToInt(monomial::exponent).sum(), degree -> new TreeMap<>())
                        .put(monomial, coefficient));
        Expr rest = new Polynomial(byDegree.getOrDefault(0, new TreeMap<>())).toExpr(variables);
        List<Polynomial> parts =
                byDegree.tailMap(1).values().stream().map(Polynomial::new).toList();
        List<Integer> degrees = List.copyOf(byDegree.tailMap(1).keySet());
        List<Expr> shares =
                degrees.stream().map(degree -> Expr.constant(1.0 / degree)).toList();
        List<Expr> slopes = new ArrayList<>();
        List<Expr> products = new ArrayList<>();
        for (int k : chosen) {
            List<Expr> pieces = parts.stream()
                    .map(part -> part.derivative(k).toExpr(variables))
                    .toList();
            slopes.add(Expr.sum(pieces));
            products.add(variables.get(k).times(Matrix.dot(shares, pieces)));
        }
        return new Slopes(rest.plus(Expr.sum(products)), List.copyOf(slopes));
    }
}
