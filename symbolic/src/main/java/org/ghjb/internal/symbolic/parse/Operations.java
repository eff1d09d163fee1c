package org.ghjb.internal.symbolic.parse;

import static org.ghjb.internal.symbolic.parse.Shapes.describe;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/** What the language's operators and functions do with each shape. A number combines with any shape. */
final class Operations {
    private static final List<String> FUNCTIONS = Stream.concat(
                    Arrays.stream(Op.values()).filter(Op::isFunction).map(Op::label),
                    Stream.of("if", "interp", "ln", "log10", "dot", "cross", "norm", "sum", "inv", "transpose", "diag"))
            .toList();

    private final Scope scope;

    Operations(Scope scope) {
        this.scope = scope;
    }

    static boolean isFunction(String name) {
        return FUNCTIONS.contains(name);
    }

    static String hint(String name) {
        return Nearest.hint(name, FUNCTIONS);
    }

    Matrix each(Token at, Op op, Matrix... operands) {
        Matrix shape = commonShape(at, operands);
        if (op == Op.DIVIDE && operands[1].entries().contains(Expr.ZERO)) {
            throw at.error("division by zero");
        }
        scope.spend(shape.entries().size(), at);
        return finite(
                at,
                Matrix.of(
                        shape.rows(),
                        shape.columns(),
                        (i, j) -> Expr.of(
                                op,
                                Arrays.stream(operands)
                                        .map(operand -> at(operand, i, j))
                                        .toList())));
    }

    /** One of the operands that has the shape of all that are not numbers. */
    static Matrix commonShape(Token at, Matrix... operands) {
        Matrix shape = operands[0];
        for (Matrix other : operands) {
            if (shape.isScalar()) {
                shape = other;
            } else if (!other.isScalar() && (shape.rows() != other.rows() || shape.columns() != other.columns())) {
                throw misfit(at, shape, other);
            }
        }
        return shape;
    }

    static Expr at(Matrix value, int row, int column) {
        return value.isScalar() ? value.get(0, 0) : value.get(row, column);
    }

    Matrix multiply(Token at, Matrix a, Matrix b) {
        if (a.isScalar() || b.isScalar()) {
            return each(at, Op.MULTIPLY, a, b);
        }
        if (a.columns() == b.rows()) {
            scope.spend(2L * a.entries().size() * b.columns(), at);
            return finite(at, a.times(b));
        }
        if (a.columns() > 1 || b.columns() > 1) {
            throw misfit(at, a, b);
        }
        if (!at.is("*")) {
            throw at.error("between vectors " + at.text() + " is ambiguous; write dot(a, b), cross(a, b) or a * b");
        }
        return each(at, Op.MULTIPLY, a, b);
    }

    Matrix divide(Token at, Matrix a, Matrix b) {
        if (b.columns() > 1) {
            throw at.error("cannot divide by " + describe(b) + "; multiply by inv(...)");
        }
        return each(at, Op.DIVIDE, a, b).map(Quotients::withSign);
    }

    Matrix power(Token at, Matrix a, Matrix b) {
        if (a.columns() > 1 || b.columns() > 1) {
            throw at.error("a power of a matrix is ambiguous; write M * M or inv(M)");
        }
        return each(at, Op.POW, a, b);
    }

    Matrix list(Token at, List<Matrix> items) {
        scope.spend(items.stream().mapToLong(item -> item.entries().size()).sum(), at);
        return Shapes.stack(items).orElseThrow(() -> at.error(Shapes.LIST_RULE));
    }

    /** The given rows and columns, counted from zero and with the ends excluded. A single row comes as a vector. */
    Matrix slice(Token at, Matrix a, int[] rows, int[] columns) {
        int height = rows[1] - rows[0];
        int width = columns[1] - columns[0];
        scope.spend((long) height * width, at);
        Matrix part = Matrix.of(height, width, (i, j) -> a.get(rows[0] + i, columns[0] + j));
        return height == 1 ? part.transpose() : part;
    }

    Matrix call(Token name, List<Matrix> arguments) {
        String function = name.text();
        if (function.equals("interp")) {
            return finite(name, Lookup.of(name, arguments, scope));
        }
        if (function.equals("min") || function.equals("max")) {
            return extreme(name, Op.function(function).orElseThrow(), arguments);
        }
        int arity = Op.function(function)
                .map(Op::arity)
                .orElse(List.of("dot", "cross").contains(function) ? 2 : 1);
        if (arguments.size() != arity) {
            throw name.error(
                    function + " takes " + (arity == 1 ? "1 argument" : "2 arguments") + ", got " + arguments.size());
        }
        Matrix a = arguments.get(0);
        Matrix b = arguments.get(arity - 1);
        scope.spend(a.entries().size(), name);
        return finite(
                name,
                switch (function) {
                    case "ln" -> each(name, Op.LOG, a);
                    case "log10" -> each(name, Op.LOG, a).map(e -> e.divide(Expr.constant(Math.log(10))));
                    case "pow" -> power(name, a, b);
                    case "dot" -> dot(name, a, b);
                    case "cross" -> cross(name, a, b);
                    case "norm" -> a.isScalar() ? each(name, Op.ABS, a) : each(name, Op.SQRT, dot(name, a, a));
                    case "sum" -> Matrix.scalar(Expr.sum(vector(name, a)));
                    case "inv" -> inverse(name, a);
                    case "transpose" -> a.transpose();
                    case "diag" -> {
                        scope.spend((long) a.entries().size() * a.entries().size(), name);
                        yield Matrix.diagonal(vector(name, a));
                    }
                    default -> {
                        Op op = Op.function(function).orElseThrow();
                        yield arity == 1 ? each(name, op, a) : each(name, op, a, b);
                    }
                });
    }

    /** The extreme of one vector's elements, or of several arguments element by element. */
    private Matrix extreme(Token name, Op op, List<Matrix> arguments) {
        List<Matrix> operands = arguments.size() > 1
                ? arguments
                : vector(name, arguments.get(0)).stream().map(Matrix::scalar).toList();
        return operands.stream().reduce((a, b) -> each(name, op, a, b)).orElseThrow();
    }

    private static Matrix dot(Token name, Matrix a, Matrix b) {
        if (vector(name, a).size() != vector(name, b).size()) {
            throw misfit(name, a, b);
        }
        return Matrix.scalar(Matrix.dot(a.entries(), b.entries()));
    }

    private static Matrix cross(Token name, Matrix a, Matrix b) {
        List<Expr> p = vector(name, a);
        List<Expr> q = vector(name, b);
        if (p.size() != 3 || q.size() != 3) {
            throw name.error("cross takes two vectors of 3, got " + describe(a) + " and " + describe(b));
        }
        return Matrix.of(3, 1, (i, j) -> {
            int next = (i + 1) % 3;
            int last = (i + 2) % 3;
            return p.get(next).times(q.get(last)).minus(p.get(last).times(q.get(next)));
        });
    }

    private Matrix inverse(Token name, Matrix a) {
        if (a.rows() != a.columns() || a.rows() > Matrix.LARGEST_INVERSE) {
            throw name.error(
                    "inv takes a square matrix of up to " + Matrix.LARGEST_INVERSE + " rows, got " + describe(a));
        }
        scope.spend((long) a.entries().size() << a.rows(), name);
        return a.inverse();
    }

    private static List<Expr> vector(Token name, Matrix a) {
        if (a.rows() > 1 && a.columns() > 1) {
            throw name.error(name.text() + " takes a vector, got " + describe(a));
        }
        return a.entries();
    }

    private static ExpressionException misfit(Token at, Matrix a, Matrix b) {
        return at.error("the shapes do not fit: " + describe(a) + " and " + describe(b));
    }

    static Matrix finite(Token at, Matrix value) {
        for (Expr e : value.entries()) {
            if (e.isConstant() && !Double.isFinite(e.value())) {
                throw at.error("this gives " + e.value() + ", not a finite number");
            }
        }
        return value;
    }
}
