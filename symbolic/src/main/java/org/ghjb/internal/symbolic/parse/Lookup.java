package org.ghjb.internal.symbolic.parse;

import static org.ghjb.internal.symbolic.parse.Shapes.describe;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Interpolation;
import org.ghjb.internal.symbolic.Matrix;

/** Checks the arguments of {@code interp}, and looks up each element of its coordinates. */
public final class Lookup {
    /** A table's entries are only copied, so this many count as one operation. */
    private static final int ENTRIES_PER_OPERATION = 50;

    private Lookup() {}

    static Matrix of(Token name, List<Matrix> arguments, Scope scope) {
        if (arguments.size() != 3 && arguments.size() != 5) {
            throw name.error(
                    "write interp(x, xs, ys) or interp(x, y, xs, ys, table); got " + arguments.size() + " arguments");
        }
        int axes = arguments.size() / 2;
        Matrix x = arguments.get(0);
        Matrix y = axes == 1 ? Matrix.scalar(Expr.ZERO) : arguments.get(1);
        List<Expr> xs = points(name, arguments.get(axes));
        List<Expr> ys = axes == 1 ? y.entries() : points(name, arguments.get(axes + 1));
        Matrix values = arguments.get(2 * axes);
        Matrix upright = axes == 1 && values.rows() == 1 ? values.transpose() : values;
        if (upright.rows() != xs.size() || upright.columns() != ys.size()) {
            throw name.error("the table's values must be " + describe(xs.size(), ys.size())
                    + (axes == 1 ? ", one for each point" : ", a row for each point of the first coordinate") + ", got "
                    + describe(values));
        }
        Matrix shape = Operations.commonShape(name, x, y);
        scope.spend(shape.entries().size() * (1L + values.entries().size() / ENTRIES_PER_OPERATION), name);
        return Matrix.of(
                shape.rows(),
                shape.columns(),
                (i, j) -> Interpolation.of(Operations.at(x, i, j), Operations.at(y, i, j), xs, ys, values.entries()));
    }

    /** What is wrong with these points, unless they increase. */
    public static Optional<String> disorder(double[] points) {
        return IntStream.range(1, points.length)
                .filter(i -> !(points[i] > points[i - 1]))
                .mapToObj(i -> "a table's points must increase, but point " + (i + 1) + " is "
                        + Expr.constant(points[i]) + ", after " + Expr.constant(points[i - 1]))
                .findFirst();
    }

    private static List<Expr> points(Token name, Matrix axis) {
        List<Expr> points = axis.entries();
        if (points.size() < 2 || (axis.rows() > 1 && axis.columns() > 1)) {
            throw name.error("a table's points are a vector of at least 2, got " + describe(axis));
        }
        if (points.stream().allMatch(Expr::isConstant)) {
            disorder(points.stream().mapToDouble(Expr::value).toArray()).ifPresent(cause -> {
                throw name.error(cause);
            });
        }
        return points;
    }
}
