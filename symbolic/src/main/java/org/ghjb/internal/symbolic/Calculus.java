package org.ghjb.internal.symbolic;

import static org.ghjb.internal.symbolic.Expr.ONE;
import static org.ghjb.internal.symbolic.Expr.ZERO;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Symbolic derivatives by forward and reverse accumulation, each a small multiple of the graph in size. At a kink (a
 * norm at zero, {@code abs}, {@code min}, {@code max}) the result is the mean of the one-sided slopes.
 */
public final class Calculus {
    /** Keeps the slope of a root finite at zero, so that the slope of a norm there is 0 and not 0/0. */
    private static final Expr SMALLEST_ROOT = Expr.constant(1e-60);

    private static final Comparator<Expr> SOONEST_FIRST =
            Comparator.comparingInt(Expr::depth).thenComparingInt(Calculus::operandDepths);

    private Calculus() {}

    public static Expr derivative(Expr f, Expr variable) {
        return along(List.of(f), List.of(variable), List.of(ONE)).get(0);
    }

    /** The derivative of each function along a direction: the Lie derivative, if the direction is a vector field. */
    public static List<Expr> along(List<Expr> functions, List<Expr> variables, List<Expr> direction) {
        Map<Expr, Expr> tangent = Graph.pairs(variables, direction);
        for (Expr e : Graph.order(functions)) {
            if (e.left() != null) {
                Expr left = tangent.getOrDefault(e.left(), ZERO);
                Expr right = tangent.getOrDefault(e.right(), ZERO);
                tangent.put(e, throughLeft(e, left).plus(throughRight(e, right)));
            }
        }
        return functions.stream().map(f -> tangent.getOrDefault(f, ZERO)).toList();
    }

    public static List<Expr> gradient(Expr f, List<Expr> variables) {
        List<Expr> order = Graph.operationsOn(List.of(f), variables);
        Set<Expr> varying = new HashSet<>(variables);
        varying.addAll(order);
        Map<Expr, List<Expr>> shares = new HashMap<>(Map.of(f, List.of(ONE)));
        for (int i = order.size() - 1; i >= 0; i--) {
            Expr e = order.get(i);
            Expr weight = total(shares.remove(e));
            if (varying.contains(e.left())) {
                shares.computeIfAbsent(e.left(), key -> new ArrayList<>()).add(throughLeft(e, weight));
            }
            if (varying.contains(e.right())) {
                shares.computeIfAbsent(e.right(), key -> new ArrayList<>()).add(throughRight(e, weight));
            }
        }
        return variables.stream()
                .map(v -> total(shares.getOrDefault(v, List.of())))
                .toList();
    }

    /** One row per function, one column per variable. */
    public static Matrix jacobian(List<Expr> functions, List<Expr> variables) {
        List<List<Expr>> columns = new ArrayList<>();
        for (Expr variable : variables) {
            columns.add(along(functions, List.of(variable), List.of(ONE)));
        }
        return Matrix.of(
                functions.size(), variables.size(), (i, j) -> columns.get(j).get(i));
    }

    /** The second derivatives. Entries (i, j) and (j, i) are the same node. */
    public static Matrix hessian(Expr f, List<Expr> variables) {
        Matrix full = jacobian(gradient(f, variables), variables);
        return Matrix.of(full.rows(), full.columns(), (i, j) -> full.get(Math.max(i, j), Math.min(i, j)));
    }

    /** Adds what is known soonest first. That also gives the entries of a vector the same form of sum. */
    private static Expr total(List<Expr> shares) {
        return shares.stream().sorted(SOONEST_FIRST).reduce(ZERO, Expr::plus);
    }

    private static int operandDepths(Expr share) {
        Expr e = share.op() == Op.NEGATE ? share.left() : share;
        return e.right() == null ? 0 : e.left().depth() + e.right().depth();
    }

    /** The weight times the node's partial derivative with respect to its first operand. */
    private static Expr throughLeft(Expr e, Expr weight) {
        if (weight.isZero()) {
            return ZERO;
        }
        Expr a = e.left();
        Expr b = e.right();
        return weight.times(
                switch (e.op()) {
                    case ADD, SUBTRACT -> ONE;
                    case NEGATE -> ONE.negate();
                    case MULTIPLY -> b;
                    case DIVIDE -> ONE.divide(b);
                    case POW -> b.times(a.pow(b.minus(ONE)));
                    case SQRT -> Expr.constant(0.5).divide(Expr.of(Op.MAX, e, SMALLEST_ROOT));
                    case EXP -> e;
                    case LOG -> ONE.divide(a);
                    case SIN -> a.apply(Op.COS);
                    case COS -> a.apply(Op.SIN).negate();
                    case TAN -> ONE.plus(e.pow(2));
                    case ASIN -> ONE.divide(ONE.minus(a.pow(2)).apply(Op.SQRT));
                    case ACOS -> ONE.divide(ONE.minus(a.pow(2)).apply(Op.SQRT)).negate();
                    case ATAN -> ONE.divide(ONE.plus(a.pow(2)));
                    case SINH -> a.apply(Op.COSH);
                    case COSH -> a.apply(Op.SINH);
                    case TANH -> ONE.minus(e.pow(2));
                    case ABS -> a.apply(Op.SIGN);
                    case MIN -> exceeds(b, a);
                    case MAX -> exceeds(a, b);
                    case ATAN2 -> b.divide(a.pow(2).plus(b.pow(2)));
                    case SIGN, CONSTANT, VARIABLE -> ZERO;
                });
    }

    /** The weight times the node's partial derivative with respect to its second operand. */
    private static Expr throughRight(Expr e, Expr weight) {
        if (weight.isZero()) {
            return ZERO;
        }
        Expr a = e.left();
        Expr b = e.right();
        return weight.times(
                switch (e.op()) {
                    case ADD -> ONE;
                    case SUBTRACT -> ONE.negate();
                    case MULTIPLY -> a;
                    case DIVIDE -> e.times(ONE.divide(b)).negate();
                    case POW -> e.times(a.apply(Op.LOG));
                    case MIN -> exceeds(a, b);
                    case MAX -> exceeds(b, a);
                    case ATAN2 -> a.divide(a.pow(2).plus(b.pow(2))).negate();
                    default -> ZERO;
                });
    }

    /** 1 where a > b, 0 where a < b, and a half where they are equal. */
    private static Expr exceeds(Expr a, Expr b) {
        return ONE.plus(a.minus(b).apply(Op.SIGN)).times(0.5);
    }
}
