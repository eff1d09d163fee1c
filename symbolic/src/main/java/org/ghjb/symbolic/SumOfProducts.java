package org.ghjb.symbolic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The form that {@link Regrouping} works in: for each product of factors, a coefficient that costs nothing. */
record SumOfProducts(Map<List<Factor>, Expr> terms) {
    /** A node to multiply or to divide by. A division stays one, so a zero divisor does what it did before. */
    record Factor(Expr base, boolean divides) {
        private static final Comparator<Factor> ORDER =
                Comparator.comparing(Factor::divides).thenComparingInt(factor -> factor.base.hashCode());

        Expr applyTo(Expr e) {
            return divides ? e.divide(base) : e.times(base);
        }
    }

    static SumOfProducts coefficient(Expr value) {
        return new SumOfProducts(Map.of(List.of(), value));
    }

    static SumOfProducts factor(Expr base) {
        return new SumOfProducts(Map.of(List.of(new Factor(base, false)), Expr.ONE));
    }

    static SumOfProducts reciprocal(Expr base) {
        return new SumOfProducts(Map.of(List.of(new Factor(base, true)), Expr.ONE));
    }

    /** The number of coefficients and factors. */
    int size() {
        return terms.keySet().stream().mapToInt(factors -> 1 + factors.size()).sum();
    }

    boolean isProduct() {
        return terms.size() == 1;
    }

    /** Whether it is one coefficient or one node, give or take its sign, so that forming it rounds nothing. */
    boolean isBare() {
        List<Factor> factors = terms.keySet().iterator().next();
        boolean node = factors.size() == 1 && !factors.get(0).divides && unsigned(terms.get(factors)) == Expr.ONE;
        return isProduct() && (factors.isEmpty() || node);
    }

    SumOfProducts negate() {
        return times(coefficient(Expr.ONE.negate()));
    }

    SumOfProducts plus(SumOfProducts other) {
        Map<List<Factor>, Expr> sum = new LinkedHashMap<>(terms);
        other.terms.forEach((factors, coefficient) -> sum.merge(factors, coefficient, Expr::plus));
        return new SumOfProducts(sum);
    }

    SumOfProducts times(SumOfProducts other) {
        Map<List<Factor>, Expr> product = new LinkedHashMap<>();
        terms.forEach((mine, a) -> other.terms.forEach((theirs, b) -> product.merge(
                Stream.concat(mine.stream(), theirs.stream())
                        .sorted(Factor.ORDER)
                        .toList(),
                a.times(b),
                Expr::plus)));
        return new SumOfProducts(product);
    }

    /** Takes out the factor that most terms share, again and again, and then the coefficients that they share. */
    Expr toExpr() {
        Map<List<Factor>, Expr> rest = new LinkedHashMap<>(terms);
        List<Expr> parts = new ArrayList<>();
        for (Factor common = commonest(rest); common != null; common = commonest(rest)) {
            Map<List<Factor>, Expr> quotient = new LinkedHashMap<>();
            for (List<Factor> factors : List.copyOf(rest.keySet())) {
                List<Factor> others = new ArrayList<>(factors);
                if (others.remove(common)) {
                    quotient.put(others, rest.remove(factors));
                }
            }
            parts.add(common.applyTo(new SumOfProducts(quotient).toExpr()));
        }
        Map<Expr, List<Expr>> byCoefficient = new LinkedHashMap<>();
        rest.forEach((factors, coefficient) -> {
            if (factors.isEmpty() || factors.get(0).divides) {
                parts.add(product(coefficient, factors));
            } else {
                Expr product = product(Expr.ONE, factors);
                byCoefficient
                        .computeIfAbsent(unsigned(coefficient), key -> new ArrayList<>())
                        .add(unsigned(coefficient) == coefficient ? product : product.negate());
            }
        });
        byCoefficient.forEach((coefficient, products) -> parts.add(coefficient.times(Expr.sum(products))));
        return Expr.sum(parts);
    }

    /** The factor that is in most terms, or null if none is in two. */
    private static Factor commonest(Map<List<Factor>, Expr> terms) {
        Map<Factor, Integer> counts = new LinkedHashMap<>();
        terms.keySet().forEach(factors -> factors.stream().distinct().forEach(f -> counts.merge(f, 1, Integer::sum)));
        return counts.entrySet().stream()
                .filter(count -> count.getValue() > 1)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    private static Expr product(Expr first, List<Factor> factors) {
        Expr product = first;
        for (Factor factor : factors) {
            product = factor.applyTo(product);
        }
        return product;
    }

    private static Expr unsigned(Expr coefficient) {
        boolean negative = coefficient.op() == Op.NEGATE || (coefficient.isConstant() && coefficient.value() < 0);
        return negative ? coefficient.negate() : coefficient;
    }
}
