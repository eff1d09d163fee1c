package org.ghjb.internal.symbolic;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites expressions to take fewer operations, given that what depends on parameters alone costs nothing. It moves
 * parameters into the coefficients of sums, collects like terms and takes out common factors.
 *
 * <p>It never multiplies out two varying factors, and leaves a plain difference such as x - x₀ whole. So it adds no
 * cancellation, and a result moves by no more than the rounding of its terms. It does not look into shared nodes.
 */
public final class Regrouping {
    /** Longer sums and products are regrouped in pieces, which bounds the work. */
    private static final int LARGEST_SUM = 100;

    private final Set<Expr> varying;
    private final Map<Expr, Integer> uses = new HashMap<>();
    private final Map<Expr, SumOfProducts> forms = new HashMap<>();

    private Regrouping(List<Expr> roots, Collection<Expr> variables) {
        List<Expr> operations = Graph.operationsOn(roots, variables);
        varying = new HashSet<>(variables);
        varying.addAll(operations);
        roots.forEach(root -> uses.merge(root, 1, Integer::sum));
        for (Expr e : operations) {
            e.operands().forEach(operand -> uses.merge(operand, 1, Integer::sum));
        }
        for (Expr e : operations) {
            SumOfProducts form = combine(e);
            forms.put(e, uses.get(e) > 1 || form.size() > LARGEST_SUM ? closed(form) : form);
        }
    }

    /** The roots regrouped, or as they are if that saves nothing. Every other variable counts as a parameter. */
    public static List<Expr> of(List<Expr> roots, Collection<Expr> variables) {
        Regrouping regrouping = new Regrouping(roots, variables);
        List<Expr> regrouped = roots.stream().map(regrouping::rewritten).toList();
        return cost(regrouped, variables) < cost(roots, variables) ? regrouped : roots;
    }

    /** The number of operations that depend on the variables. */
    public static int cost(List<Expr> roots, Collection<Expr> variables) {
        return Graph.operationsOn(roots, variables).size();
    }

    private SumOfProducts combine(Expr e) {
        SumOfProducts a = form(e.left());
        return switch (e.op()) {
            case NEGATE -> a.negate();
            case ADD -> add(a, form(e.right()));
            case SUBTRACT -> add(a, form(e.right()).negate());
            case MULTIPLY -> multiply(e.left(), e.right());
            case DIVIDE -> a.times(SumOfProducts.reciprocal(rewritten(e.right())));
            default ->
                SumOfProducts.factor(
                        e.with(e.operands().stream().map(this::rewritten).toList()));
        };
    }

    private static SumOfProducts add(SumOfProducts a, SumOfProducts b) {
        return a.isBare() && b.isBare() ? closed(a.plus(b)) : a.plus(b);
    }

    private SumOfProducts multiply(Expr a, Expr b) {
        if (!varying.contains(a) || !varying.contains(b)) {
            return form(a).times(form(b));
        }
        return product(form(a)).times(product(form(b)));
    }

    private SumOfProducts form(Expr e) {
        if (!varying.contains(e)) {
            return SumOfProducts.coefficient(e);
        }
        return e.left() == null ? SumOfProducts.factor(e) : forms.get(e);
    }

    private Expr rewritten(Expr e) {
        return varying.contains(e) ? form(e).toExpr() : e;
    }

    private static SumOfProducts product(SumOfProducts form) {
        return form.isProduct() ? form : closed(form);
    }

    private static SumOfProducts closed(SumOfProducts form) {
        return SumOfProducts.factor(form.toExpr());
    }
}
