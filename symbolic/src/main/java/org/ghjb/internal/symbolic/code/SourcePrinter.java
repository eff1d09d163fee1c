package org.ghjb.internal.symbolic.code;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/** Prints listings as Java or as C. The two differ only in their declarations and the names of library functions. */
enum SourcePrinter {
    JAVA("(double[] x, double[] u, double[] c, double[] y) {\n", "final", "Double.NaN", "Double.POSITIVE_INFINITY"),
    C(
            "(const double *restrict x, const double *restrict u, double *restrict c, double *restrict y) {\n"
                    + "    (void)x, (void)u, (void)c, (void)y;\n",
            "const",
            "NAN",
            "INFINITY");

    /** A node that is read once is written where it is read, unless its text is longer than this. */
    private static final int LONGEST_OPERAND = 50;

    /**
     * Java code stores to the spare cell after about this many operations. That makes the JIT read the arrays again where
     * it needs them, and not copy their elements to the stack, which saves a tenth of a Runge-Kutta step.
     */
    private static final int OPERATIONS_PER_STORE = 40;

    private final String signature;
    private final String qualifier;
    private final String nan;
    private final String infinity;

    /** How tightly the outermost operation of a text binds. */
    private enum Binding {
        LOOSE,
        SUM,
        PRODUCT,
        ATOM
    }

    private record Text(String code, Binding binding) {
        /** The code, in parentheses unless it binds at least this tightly. */
        String as(Binding needed) {
            return binding.compareTo(needed) >= 0 ? code : "(" + code + ")";
        }
    }

    SourcePrinter(String signature, String qualifier, String nan, String infinity) {
        this.signature = signature;
        this.qualifier = qualifier;
        this.nan = nan;
        this.infinity = infinity;
    }

    static String functionName(Listing listing) {
        return "model_" + listing.name();
    }

    String print(List<Listing> listings) {
        StringBuilder out = new StringBuilder();
        for (Listing listing : listings) {
            String name = functionName(listing);
            out.append("/* ").append(listing.comment()).append(" */\n");
            List<List<Statement>> parts = listing.parts();
            if (parts.size() == 1) {
                function(out, name, body(listing, parts.get(0)));
                continue;
            }
            StringBuilder calls = new StringBuilder();
            for (int i = 0; i < parts.size(); i++) {
                function(out, name + "_part" + (i + 1), body(listing, parts.get(i)));
                calls.append("    ").append(name).append("_part").append(i + 1).append("(x, u, c, y);\n");
            }
            function(out, name, calls);
        }
        return out.toString();
    }

    private void function(StringBuilder out, String name, CharSequence body) {
        out.append("static void ").append(name).append(signature).append(body).append("}\n\n");
    }

    private StringBuilder body(Listing listing, List<Statement> part) {
        StringBuilder out = new StringBuilder();
        Map<Expr, Integer> reads = Statement.countReads(part);
        Map<Expr, Text> computed = new HashMap<>();
        int locals = 0;
        int sinceStore = 0;
        for (Statement statement : part) {
            Expr e = statement.node();
            if (statement.target() != null) {
                String value = operand(e, listing, computed).code();
                out.append("    " + statement.target() + " = " + value + ";\n");
                sinceStore = 0;
                continue;
            }
            sinceStore++;
            Text text = operation(e, operand(e.left(), listing, computed), operand(e.right(), listing, computed));
            if (reads.get(e) > 1 || text.code().length() > LONGEST_OPERAND) {
                String name = "t" + locals++;
                out.append("    " + qualifier + " double " + name + " = " + text.code() + ";\n");
                text = new Text(name, Binding.ATOM);
                if (this == JAVA && sinceStore >= OPERATIONS_PER_STORE) {
                    out.append("    " + listing.spare() + " = " + name + ";\n");
                    sinceStore = 0;
                }
            }
            computed.put(e, text);
        }
        return out;
    }

    private Text operand(Expr e, Listing listing, Map<Expr, Text> computed) {
        if (e == null || computed.containsKey(e)) {
            return computed.get(e);
        }
        return e.isConstant()
                ? literal(e.value())
                : new Text(listing.sources().get(e).toString(), Binding.ATOM);
    }

    private Text literal(double value) {
        if (Double.isNaN(value)) {
            return new Text(nan, Binding.ATOM);
        }
        String magnitude = Double.isInfinite(value) ? infinity : Literals.of(Math.abs(value));
        return value < 0 ? new Text("-" + magnitude, Binding.SUM) : new Text(magnitude, Binding.ATOM);
    }

    /** Both languages group from the left and never regroup, so the parentheses fix the order of operations. */
    private Text operation(Expr e, Text a, Text b) {
        String symbol = e.op().isFunction() || b == null ? "" : " " + e.op().symbol() + " ";
        return switch (e.op()) {
            case NEGATE -> new Text("-" + a.as(Binding.ATOM), Binding.SUM);
            case ADD, SUBTRACT -> new Text(a.as(Binding.SUM) + symbol + b.as(Binding.PRODUCT), Binding.SUM);
            case MULTIPLY, DIVIDE -> new Text(a.as(Binding.PRODUCT) + symbol + b.as(Binding.ATOM), Binding.PRODUCT);
            case SIGN, MIN, MAX -> new Text(choice(e.op(), a.code(), b == null ? "" : b.code()), Binding.LOOSE);
            default -> new Text(name(e.op()) + "(" + a.code() + (b == null ? "" : ", " + b.code()) + ")", Binding.ATOM);
        };
    }

    /** C's fmin and fmax would hide a NaN. */
    private String choice(Op op, String a, String b) {
        return switch (op) {
            case MIN -> b + " >= " + a + " ? " + a + " : " + b + " < " + a + " ? " + b + " : " + nan;
            case MAX -> b + " <= " + a + " ? " + a + " : " + b + " > " + a + " ? " + b + " : " + nan;
            default -> a + " > 0 ? 1.0 : " + a + " < 0 ? -1.0 : " + a;
        };
    }

    private String name(Op function) {
        if (this == JAVA) {
            return "Math." + function.label();
        }
        return function == Op.ABS ? "fabs" : function.label();
    }
}
