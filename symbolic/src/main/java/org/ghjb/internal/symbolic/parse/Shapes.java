package org.ghjb.internal.symbolic.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/** Shapes as users see them: numbers, vectors and matrices. */
public final class Shapes {
    /** What {@link #stack} asks of a list. */
    public static final String LIST_RULE = "a list holds numbers, or rows of one length";

    private Shapes() {}

    /** "a number", "a vector of 3" or "a 3x2 matrix". */
    public static String describe(int rows, int columns) {
        if (columns > 1) {
            return "a " + rows + "x" + columns + " matrix";
        }
        return rows == 1 ? "a number" : "a vector of " + rows;
    }

    public static String describe(Matrix value) {
        return describe(value.rows(), value.columns());
    }

    /** A list of numbers as a vector, or of equally long vectors as the rows of a matrix; else empty. */
    public static Optional<Matrix> stack(List<Matrix> items) {
        if (items.isEmpty()) {
            return Optional.empty();
        }
        int width = items.get(0).rows();
        List<Expr> entries = new ArrayList<>();
        for (Matrix item : items) {
            if (item.columns() != 1 || item.rows() != width) {
                return Optional.empty();
            }
            entries.addAll(item.entries());
        }
        return Optional.of(new Matrix(items.size(), width, entries));
    }
}
