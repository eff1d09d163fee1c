package org.ghjb.internal.symbolic;

import static org.ghjb.internal.symbolic.Expr.ONE;
import static org.ghjb.internal.symbolic.Expr.ZERO;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Linear interpolation in a table, constant past its ends, as a node {@link Op#INTERP}. The operands are the coordinates x
 * and y, the order of the derivative by each (0 or 1), the points of each, and the values by rows. A table of one
 * dimension has the single point 0 for y. Points and values may be any expressions.
 */
public final class Interpolation {
    // Positions among the operands.
    public static final int ORDERS = 2;
    public static final int POINTS = 4;
    public static final int VALUES = 6;

    private static final int AXES = 2;

    private Interpolation() {}

    public static Expr of(Expr x, List<Expr> xs, List<Expr> values) {
        return of(x, ZERO, xs, List.of(ZERO), values);
    }

    /** It is NaN unless the points increase. */
    public static Expr of(Expr x, Expr y, List<Expr> xs, List<Expr> ys, List<Expr> values) {
        Expr rows = Expr.table(xs);
        Expr columns = Expr.table(ys);
        return Expr.of(Op.INTERP, x, y, ZERO, ZERO, rows, columns, Expr.table(values))
                .plus(rows.apply(Op.INCREASING).plus(columns.apply(Op.INCREASING)));
    }

    /** The operands as a formula has them. */
    static List<Expr> written(Expr node) {
        List<Integer> shown = node.operand(POINTS + 1).size() == 1
                ? List.of(0, POINTS, VALUES)
                : List.of(0, 1, POINTS, POINTS + 1, VALUES);
        return shown.stream().map(node::operand).toList();
    }

    static boolean isSlope(Expr node) {
        return isSlope(node, 0) || isSlope(node, 1);
    }

    private static boolean isSlope(Expr node, int axis) {
        return !node.operand(ORDERS + axis).isZero();
    }

    static Expr share(Expr node, int operand, Expr change) {
        if (operand == VALUES) {
            return with(node, VALUES, change);
        }
        int axis = operand % AXES;
        Expr slope = with(node, ORDERS + axis, ONE);
        if (operand < ORDERS) {
            return isSlope(node, axis) ? ZERO : change.times(slope);
        }
        // Moving the points is moving the coordinate the other way, by their change interpolated.
        return slope.times(along(node, axis, node.operand(ORDERS + axis), change))
                .negate();
    }

    /** Along each axis: whether the first point is passed, and the place among the points. */
    static List<Op.Switch> switches(Expr node) {
        List<Op.Switch> switches = new ArrayList<>();
        for (int axis = 0; axis < AXES; axis++) {
            List<Expr> points = node.operand(POINTS + axis).entries();
            Expr places = Expr.table(
                    IntStream.range(0, points.size()).mapToObj(Expr::constant).toList());
            switches.add(Op.Switch.at(node.operand(axis).minus(points.get(0)), isSlope(node, axis)));
            switches.add(new Op.Switch(along(node, axis, ZERO, places), true, isSlope(node, axis)));
        }
        return switches;
    }

    /** Points that vary count as a wider coordinate. The slope of a table that varies is not bounded. */
    static Interval bounds(Expr node, List<Interval> of) {
        boolean varies = of.subList(POINTS, VALUES + 1).stream()
                .anyMatch(table -> !table.radius().isZero());
        return varies && isSlope(node)
                ? Interval.around(Interval.UNKNOWN, Interval.UNKNOWN)
                : Interval.between(
                        most(ONE.negate(), of, of.get(VALUES).low()).negate(),
                        most(ONE, of, of.get(VALUES).high()));
    }

    private static Expr most(Expr sign, List<Interval> of, Expr values) {
        List<Expr> operands = new ArrayList<>(List.of(sign));
        for (int axis = 0; axis < AXES; axis++) {
            operands.add(of.get(axis).low().minus(of.get(POINTS + axis).radius()));
            operands.add(of.get(axis).high().plus(of.get(POINTS + axis).radius()));
        }
        of.subList(ORDERS, VALUES).forEach(operand -> operands.add(operand.middle()));
        operands.add(values);
        return Expr.of(Op.INTERP_MOST, operands);
    }

    /** Other values, interpolated along one axis of the node. */
    private static Expr along(Expr node, int axis, Expr order, Expr values) {
        Expr none = Expr.table(List.of(ZERO));
        return Expr.of(Op.INTERP, node.operand(axis), ZERO, order, ZERO, node.operand(POINTS + axis), none, values);
    }

    private static Expr with(Expr node, int position, Expr operand) {
        List<Expr> operands = new ArrayList<>(node.operands());
        operands.set(position, operand);
        return node.with(operands);
    }
}
