package org.ghjb.internal.symbolic.polynomial;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ghjb.internal.symbolic.Expr;

/** An immutable sparse polynomial in numbered variables. Its terms are in order, and none is zero. */
public record Polynomial(SortedMap<Monomial, Double> terms) {
    public static final Polynomial ZERO = new Polynomial(new TreeMap<>());

    public Polynomial {
        terms = new TreeMap<>(terms);
        terms.values().removeIf(coefficient -> coefficient == 0);
        terms = Collections.unmodifiableSortedMap(terms);
    }

    public static Polynomial of(Monomial monomial, double coefficient) {
        return of(List.of(monomial), new double[] {coefficient});
    }

    /** Σ coefficients[k] basis[k]. */
    public static Polynomial of(List<Monomial> basis, double[] coefficients) {
        SortedMap<Monomial, Double> terms = new TreeMap<>();
        for (int k = 0; k < coefficients.length; k++) {
            terms.merge(basis.get(k), coefficients[k], Double::sum);
        }
        return new Polynomial(terms);
    }

    public double coefficient(Monomial monomial) {
        return terms.getOrDefault(monomial, 0.0);
    }

    /** The highest degree of a term; 0 if there is none. */
    public int degree() {
        return terms.isEmpty() ? 0 : terms.lastKey().degree();
    }

    /** The 2-norm of the coefficients. */
    public double norm() {
        return Math.sqrt(terms.values().stream().mapToDouble(c -> c * c).sum());
    }

    public Polynomial plus(Polynomial other) {
        SortedMap<Monomial, Double> sum = new TreeMap<>(terms);
        other.terms.forEach((monomial, c) -> sum.merge(monomial, c, Double::sum));
        return new Polynomial(sum);
    }

    public Polynomial minus(Polynomial other) {
        return plus(other.times(-1));
    }

    public Polynomial times(double factor) {
        SortedMap<Monomial, Double> product = new TreeMap<>(terms);
        product.replaceAll((monomial, c) -> factor * c);
        return new Polynomial(product);
    }

    public Polynomial times(Polynomial other) {
        SortedMap<Monomial, Double> product = new TreeMap<>();
        terms.forEach((m, a) -> other.terms.forEach((n, b) -> product.merge(m.times(n), a * b, Double::sum)));
        return new Polynomial(product);
    }

    /** The Lie derivative ∇p · field. */
    public Polynomial along(List<Polynomial> field) {
        Polynomial sum = ZERO;
        for (int i = 0; i < field.size(); i++) {
            Polynomial partial = derivative(i);
            if (!partial.terms.isEmpty()) {
                sum = sum.plus(partial.times(field.get(i)));
            }
        }
        return sum;
    }

    private Polynomial derivative(int variable) {
        SortedMap<Monomial, Double> partial = new TreeMap<>();
        terms.forEach((monomial, coefficient) -> {
            if (monomial.exponent(variable) > 0) {
                partial.put(monomial.times(variable, -1), monomial.exponent(variable) * coefficient);
            }
        });
        return new Polynomial(partial);
    }

    /** The terms of at least this degree. */
    public Polynomial fromDegree(int degree) {
        SortedMap<Monomial, Double> kept = new TreeMap<>(terms);
        kept.keySet().removeIf(monomial -> monomial.degree() < degree);
        return new Polynomial(kept);
    }

    /** The polynomial x ↦ p(factors₁ x₁, factors₂ x₂, ...). */
    public Polynomial stretched(double[] factors) {
        SortedMap<Monomial, Double> stretched = new TreeMap<>(terms);
        stretched.replaceAll((monomial, c) -> c * monomial.at(factors));
        return new Polynomial(stretched);
    }

    /** This polynomial in Horner form, over the given symbols. */
    public Expr toExpr(List<Expr> variables) {
        return horner(List.copyOf(terms.entrySet()), variables, variables.size() - 1);
    }

    /**
     * Writes the terms as c + Σ xᵢ pᵢ, where pᵢ has no variable after xᵢ. The last variables are thus outermost, and
     * derivatives along them are cheap; plants tend to list the states that the input drives last.
     */
    private static Expr horner(List<Map.Entry<Monomial, Double>> terms, List<Expr> variables, int last) {
        List<Expr> parts = new ArrayList<>();
        SortedMap<Integer, List<Map.Entry<Monomial, Double>>> quotients = new TreeMap<>();
        for (Map.Entry<Monomial, Double> term : terms) {
            Monomial monomial = term.getKey();
            if (monomial.degree() == 0) {
                parts.add(Expr.constant(term.getValue()));
                continue;
            }
            int i = last;
            while (monomial.exponent(i) == 0) {
                i--;
            }
            quotients
                    .computeIfAbsent(i, key -> new ArrayList<>())
                    .add(Map.entry(monomial.times(i, -1), term.getValue()));
        }
        quotients.forEach((i, quotient) -> parts.add(variables.get(i).times(horner(quotient, variables, i))));
        return Expr.sum(parts);
    }
}
