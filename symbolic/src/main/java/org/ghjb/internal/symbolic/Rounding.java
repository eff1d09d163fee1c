package org.ghjb.internal.symbolic;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The scale of a function's numerical errors. A tolerance that is a share of it does not depend on the units. */
public final class Rounding {
    /** These have slopes with no bound, such as a root's at zero, which must not open a tolerance. */
    private static final Set<Op> STEEP = EnumSet.of(Op.SQRT, Op.POW, Op.LOG, Op.ASIN, Op.ACOS, Op.ATAN2, Op.TAN);

    /** With one of those, the variables count for at most this many times the terms. */
    private static final double STEEPEST = 1e4;

    private Rounding() {}

    /**
     * How far f moves, to first order, per unit of relative error in its terms and variables: Σ |term| + Σ |∂f/∂x| (|x| +
     * X), for each variable x with a typical size X. It is NaN where a slope is undefined.
     */
    public static Expr size(Expr f, Map<Expr, Double> typical) {
        List<Expr> variables = Graph.variables(List.of(f)).stream()
                .filter(typical::containsKey)
                .toList();
        List<Expr> slopes = Calculus.gradient(f, variables);
        List<Expr> shares = new ArrayList<>();
        for (int i = 0; i < variables.size(); i++) {
            Expr x = variables.get(i);
            shares.add(slopes.get(i).apply(Op.ABS).times(x.apply(Op.ABS).plus(Expr.constant(typical.get(x)))));
        }
        Set<Expr> varying = Set.copyOf(Graph.operationsOn(List.of(f), variables));
        boolean steep = varying.stream()
                .anyMatch(e -> STEEP.contains(e.op())
                        || (e.op() == Op.DIVIDE && (varying.contains(e.right()) || variables.contains(e.right()))));
        Expr terms = terms(f);
        return terms.plus(steep ? Expr.of(Op.MIN, Expr.sum(shares), terms.times(STEEPEST)) : Expr.sum(shares));
    }

    /**
     * The size of all that is rounded on the way to each root, with nothing cancelled: a running error bound, in units of the
     * relative error. The variables that the map has come in with those sizes, and all else is exact.
     */
    public static List<Expr> carried(List<Expr> roots, Map<Expr, Expr> variables) {
        Map<Expr, Expr> sizes = new HashMap<>(variables);
        for (Expr e : Graph.operationsOn(roots, variables.keySet())) {
            if (e.op() != Op.TABLE) {
                Expr size = e.apply(Op.ABS);
                for (int i = 0; !STEEP.contains(e.op()) && i < e.operands().size(); i++) {
                    size = size.plus(e.op().share(e, i, sizes.getOrDefault(e.operand(i), Expr.ZERO))
                            .apply(Op.ABS));
                }
                sizes.put(e, size);
            }
        }
        return roots.stream()
                .map(root -> sizes.getOrDefault(root, root.apply(Op.ABS)))
                .toList();
    }

    /** The sum of the magnitudes of the two sides of f's outermost sum or difference. */
    public static Expr terms(Expr f) {
        return switch (f.op()) {
            case NEGATE -> terms(f.left());
            case ADD, SUBTRACT -> f.left().apply(Op.ABS).plus(f.right().apply(Op.ABS));
            default -> f.apply(Op.ABS);
        };
    }
}
