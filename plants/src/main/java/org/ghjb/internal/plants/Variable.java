package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/**
 * A named scalar, vector or matrix.
 *
 * @param shape empty for a scalar, the length of a vector, or the rows and columns of a matrix
 * @param unit the unit, or empty
 * @param description the description, or empty
 */
public record Variable(String name, List<Integer> shape, String unit, String description) {
    public Variable {
        shape = List.copyOf(shape);
    }

    /** The symbols of all these variables' elements, in order. */
    public static List<Expr> scalars(List<Variable> variables) {
        List<Expr> all = new ArrayList<>();
        variables.forEach(variable -> all.addAll(variable.symbols().entries()));
        return List.copyOf(all);
    }

    public int size() {
        return shape.stream().reduce(1, (a, b) -> a * b);
    }

    /** One symbol per element, under its FMU name: {@code p}, {@code sigma[1]} or {@code J[1,2]}. */
    public Matrix symbols() {
        return switch (shape.size()) {
            case 0 -> Matrix.scalar(Expr.variable(name));
            case 1 -> Matrix.of(shape.get(0), 1, (i, j) -> Expr.variable(name + "[" + (i + 1) + "]"));
            default ->
                Matrix.of(
                        shape.get(0),
                        shape.get(1),
                        (i, j) -> Expr.variable(name + "[" + (i + 1) + "," + (j + 1) + "]"));
        };
    }
}
