package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Interpolation;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/**
 * A table's slope jumps at its points and has no derivative between them, so a level that held it would not see a bend
 * coming. Two continuous tables enclose it: at each point, the lesser and the greater of the slopes that meet there.
 */
final class TableSlopes {
    private TableSlopes() {}

    /** A lower bound on the rate of a function that is continuous where the rate's only jumps are those of slopes. */
    static Expr worstCase(Expr rate) {
        Map<Expr, Expr> middles = new HashMap<>();
        Expr doubt = Expr.ZERO;
        for (Expr node : Graph.order(List.of(rate))) {
            if (node.op() != Op.INTERP || isSlope(node, 0) == isSlope(node, 1)) {
                continue;
            }
            Expr least = envelope(node, Op.MIN);
            Expr most = envelope(node, Op.MAX);
            middles.put(node, least.plus(most).times(0.5));
            Expr weight = slopeBy(rate, node).apply(Op.ABS);
            doubt = doubt.plus(weight.times(most.minus(least).times(0.5)));
        }
        return middles.isEmpty() ? rate : Graph.substitute(rate.minus(doubt), middles);
    }

    /** The derivative of a function by one of its own nodes. */
    static Expr slopeBy(Expr function, Expr node) {
        Expr free = Expr.variable("the node");
        return Graph.substitute(
                Calculus.derivative(Graph.substitute(function, Map.of(node, free)), free), Map.of(free, node));
    }

    private static boolean isSlope(Expr node, int axis) {
        return !node.operand(Interpolation.ORDERS + axis).isZero();
    }

    /** It has a further point at each end, past which the slope is 0. */
    private static Expr envelope(Expr node, Op choice) {
        int axis = isSlope(node, 0) ? 0 : 1;
        List<Expr> points = node.operand(Interpolation.POINTS + axis).entries();
        List<Expr> across = node.operand(Interpolation.POINTS + 1 - axis).entries();
        int n = points.size();
        if (n == 1) {
            return Expr.ZERO;
        }
        List<Expr> entries = node.operand(Interpolation.VALUES).entries();
        Matrix values =
                axis == 0 ? new Matrix(n, across.size(), entries) : new Matrix(across.size(), n, entries).transpose();
        Matrix.Entry slope = (i, j) -> i < 0 || i >= n - 1
                ? Expr.ZERO
                : values.get(i + 1, j)
                        .minus(values.get(i, j))
                        .divide(points.get(i + 1).minus(points.get(i)));
        Matrix bounds =
                Matrix.of(n + 2, across.size(), (i, j) -> Expr.of(choice, slope.at(i - 2, j), slope.at(i - 1, j)));
        List<Expr> wider = new ArrayList<>(points);
        wider.add(0, points.get(0).times(2).minus(points.get(1)));
        wider.add(points.get(n - 1).times(2).minus(points.get(n - 2)));
        return Interpolation.of(node.operand(axis), node.operand(1 - axis), wider, across, bounds.entries());
    }
}
