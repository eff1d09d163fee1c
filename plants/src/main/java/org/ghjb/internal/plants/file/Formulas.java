package org.ghjb.internal.plants.file;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.parse.ExpressionException;
import org.ghjb.internal.symbolic.parse.ExpressionParser;
import org.ghjb.internal.symbolic.parse.Scope;
import org.ghjb.internal.symbolic.parse.Shapes;

/** Reads formulas from a file, with errors that name the line and the column. A formula is a number, an expression or a list of formulas. */
public final class Formulas {
    /** The most numbers in a list, and in a {@code parameters} section. */
    static final int MAX_NUMBERS = 100_000;

    private Formulas() {}

    public static Matrix read(Json node, Scope scope) {
        if (node.isNumber()) {
            return Matrix.scalar(Expr.constant(node.number()));
        }
        if (node.isText()) {
            return located(node, text -> ExpressionParser.parse(text, scope));
        }
        if (!node.isList() || node.elements().isEmpty()) {
            throw node.mismatch("a number, an expression or a list of them");
        }
        List<Matrix> items = new ArrayList<>();
        int count = 0;
        for (Json element : node.elements()) {
            items.add(read(element, scope));
            count += items.get(items.size() - 1).entries().size();
            if (count > MAX_NUMBERS) {
                throw node.error("more than the limit of " + MAX_NUMBERS + " numbers");
            }
        }
        return Shapes.stack(items).orElseThrow(() -> node.error(Shapes.LIST_RULE));
    }

    /** The margins of a requirement such as {@code "a <= b"}, each of which is to be non-negative. */
    public static List<Expr> margins(Json node, Scope scope) {
        return located(node, text -> ExpressionParser.margins(text, scope));
    }

    /** The entries of what was read from the node, which must have this shape. */
    public static List<Expr> fit(Json node, Matrix value, int rows, int columns) {
        if (value.rows() != rows || value.columns() != columns) {
            throw node.error("expected " + Shapes.describe(rows, columns) + ", got " + Shapes.describe(value));
        }
        return value.entries();
    }

    /** As {@link #fit}, but one number stands for every entry. */
    public static List<Expr> spread(Json node, Matrix value, int rows, int columns) {
        return value.isScalar()
                ? Collections.nCopies(rows * columns, value.get(0, 0))
                : fit(node, value, rows, columns);
    }

    /** A number, or an expression that holds no variable. */
    public static double number(Json node, Scope scope) {
        return only(node, fit(node, read(node, scope), 1, 1), List.of(), "constants")
                .get(0)
                .value();
    }

    /** What was read from the node, which may hold only the allowed variables; {@code what} is their name in errors. */
    public static List<Expr> only(Json node, List<Expr> entries, Collection<Expr> allowed, String what) {
        Set<Expr> known = allowed instanceof Set<Expr> set ? set : new HashSet<>(allowed);
        for (Expr variable : Graph.variables(entries)) {
            if (!known.contains(variable)) {
                throw node.error("may depend only on " + what + ", but it uses " + variable);
            }
        }
        return entries;
    }

    private static <T> T located(Json node, Function<String, T> parser) {
        try {
            return parser.apply(node.text());
        } catch (ExpressionException e) {
            throw node.error(e.explain(node.text()));
        }
    }
}
