package org.ghjb.internal.symbolic;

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

        /** A record's own takes a noticeable part of a short command to link. */
        @Override
        public boolean equals(Object other) {
            return other instanceof Factor factor && base == factor.base && divides == factor.divides;
        }

        @Override
        public int hashCode() {
            return 2 * base.hashCode() + (divides ? 1 : 0);
        }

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
                signedProduct(a, b),
                Expr::plus)));
        return new SumOfProducts(product);
    }

    /** Takes out the factor that most terms share, again and again, and then the coefficients that they share. */
    Expr toExpr() {
        return toSummand().value();
    }

    private Summand toSummand() {
        Map<List<Factor>, Expr> rest = new LinkedHashMap<>();
        terms.keySet().stream()
                .sorted(Comparator.comparingInt(SumOfProducts::orderOf))
                .forEach(factors -> rest.put(factors, terms.get(factors)));
        List<Summand> parts = new ArrayList<>();
        for (Factor common = commonest(rest); common != null; common = commonest(rest)) {
            Map<List<Factor>, Expr> quotient = new LinkedHashMap<>();
            for (List<Factor> factors : List.copyOf(rest.keySet())) {
                List<Factor> others = new ArrayList<>(factors);
                if (others.remove(common)) {
                    quotient.put(others, rest.remove(factors));
                }
            }
            parts.add(product(new SumOfProducts(quotient).toSummand(), List.of(common)));
        }
        Map<Expr, List<List<Factor>>> byCoefficient = new LinkedHashMap<>();
        rest.forEach((factors, coefficient) -> {
            if (factors.isEmpty() || factors.get(0).divides) {
                parts.add(product(Summand.free(coefficient), factors));
            } else {
                byCoefficient
                        .computeIfAbsent(unsigned(coefficient), key -> new ArrayList<>())
                        .add(factors);
            }
        });
        byCoefficient.forEach((size, group) -> {
            Expr shared = group.size() == 1 ? rest.get(group.get(0)) : size;
            List<Summand> products = group.stream()
                    .map(factors ->
                            product(Summand.free(rest.get(factors) == shared ? Expr.ONE : Expr.ONE.negate()), factors))
                    .toList();
            if (shared == Expr.ONE) {
                parts.addAll(products);
            } else {
                parts.add(Summand.sum(products).then(shared::times, 0));
            }
        });
        return Summand.sum(parts);
    }

    private static int orderOf(List<Factor> factors) {
        return factors.stream().mapToInt(factor -> factor.base.hashCode()).sum();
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

    private static Summand product(Summand first, List<Factor> factors) {
        Summand product = first;
        for (Factor factor : factors) {
            product = product.then(factor::applyTo, factor.base.depth());
        }
        return product;
    }

    /** With the sign outermost, so that coefficients that differ in no more are seen to. */
    private static Expr signedProduct(Expr a, Expr b) {
        Expr size = unsigned(a).times(unsigned(b));
        return (unsigned(a) == a) == (unsigned(b) == b) ? size : size.negate();
    }

    private static Expr unsigned(Expr coefficient) {
        boolean negative = coefficient.op() == Op.NEGATE || (coefficient.isConstant() && coefficient.value() < 0);
        return negative ? coefficient.negate() : coefficient;
    }
}
