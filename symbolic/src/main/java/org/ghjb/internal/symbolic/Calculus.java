package org.ghjb.internal.symbolic;

import static org.ghjb.internal.symbolic.Expr.ONE;
import static org.ghjb.internal.symbolic.Expr.ZERO;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Symbolic derivatives by forward and reverse accumulation, each a small multiple of the graph in size. At a kink (a
 * norm at zero, {@code abs}, {@code min}, {@code max}) the result is the mean of the one-sided slopes. At the switch of
 * an {@code if} or a point of a table it is the slope of the piece that holds there.
 */
public final class Calculus {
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
            if (!e.operands().isEmpty()) {
                tangent.put(
                        e,
                        change(
                                e,
                                e.operands().stream()
                                        .map(operand -> tangent.getOrDefault(operand, ZERO))
                                        .toList()));
            }
        }
        return functions.stream().map(f -> tangent.getOrDefault(f, ZERO)).toList();
    }

    /** The change of a node, from those of its operands. */
    private static Expr change(Expr e, List<Expr> changes) {
        if (changes.stream().allMatch(Expr::isZero)) {
            return ZERO;
        }
        if (e.op() == Op.TABLE) {
            return Expr.table(changes);
        }
        Expr sum = ZERO;
        for (int i = 0; i < changes.size(); i++) {
            sum = sum.plus(e.op().share(e, i, changes.get(i)));
        }
        return sum;
    }

    public static List<Expr> gradient(Expr f, List<Expr> variables) {
        List<Expr> order = Graph.operationsOn(List.of(f), variables);
        if (order.stream().anyMatch(e -> e.op() == Op.IF || e.op() == Op.TABLE)) {
            // In reverse, the branch that is passed over would add its zero weight times a slope that may be undefined.
            return jacobian(List.of(f), variables).entries();
        }
        Set<Expr> varying = new HashSet<>(variables);
        varying.addAll(order);
        Map<Expr, List<Expr>> shares = new HashMap<>(Map.of(f, List.of(ONE)));
        for (int i = order.size() - 1; i >= 0; i--) {
            Expr e = order.get(i);
            Expr weight = total(shares.remove(e));
            for (int k = 0; k < e.operands().size(); k++) {
                if (varying.contains(e.operand(k))) {
                    shares.computeIfAbsent(e.operand(k), key -> new ArrayList<>())
                            .add(e.op().share(e, k, weight));
                }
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

    /** Whether each has the form a + b·v in the variables v. It goes by their form, so (v + 1)² - v² does not count. */
    public static boolean isAffine(List<Expr> functions, Collection<Expr> variables) {
        Set<Expr> varying = new HashSet<>(variables);
        for (Expr e : Graph.operationsOn(functions, variables)) {
            boolean affine =
                    switch (e.op()) {
                        case ADD, SUBTRACT, NEGATE -> true;
                        case MULTIPLY -> varying.contains(e.left()) != varying.contains(e.right());
                        case DIVIDE -> !varying.contains(e.right());
                        case IF -> !varying.contains(e.left());
                        default -> false;
                    };
            if (!affine) {
                return false;
            }
            varying.add(e);
        }
        return true;
    }

    /** Adds what is known soonest first. That also gives the entries of a vector the same form of sum. */
    private static Expr total(List<Expr> shares) {
        return shares.stream().sorted(SOONEST_FIRST).reduce(ZERO, Expr::plus);
    }

    private static int operandDepths(Expr share) {
        Expr e = share.op() == Op.NEGATE ? share.left() : share;
        return e.right() == null ? 0 : e.left().depth() + e.right().depth();
    }
}
