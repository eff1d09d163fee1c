package org.ghjb.symbolic.code;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.symbolic.Expr;
import org.ghjb.symbolic.code.Listing.Statement;

/** Prints listings as Java or as C. The two differ only in their declarations and the names of library functions. */
enum SourcePrinter {
    JAVA("(double[] x, double[] u, double[] c, double[] y) {\n", "final", "Double.NaN", "Double.POSITIVE_INFINITY"),
    C(
            "(const double *x, const double *u, double *c, double *y) {\n    (void)x, (void)u, (void)c, (void)y;\n",
            "const",
            "NAN",
            "INFINITY");

    private final String signature;
    private final String qualifier;
    private final String nan;
    private final String infinity;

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
        Map<Expr, String> locals = new HashMap<>();
        for (Statement statement : part) {
            Expr e = statement.node();
            if (statement.target() != null) {
                String value = operand(e, listing, locals);
                out.append("    " + statement.target() + " = " + value + ";\n");
            } else {
                String value = operation(e, operand(e.left(), listing, locals), operand(e.right(), listing, locals));
                locals.put(e, "t" + locals.size());
                out.append("    " + qualifier + " double " + locals.get(e) + " = " + value + ";\n");
            }
        }
        return out;
    }

    private String operand(Expr e, Listing listing, Map<Expr, String> locals) {
        if (e == null || locals.containsKey(e)) {
            return locals.get(e);
        }
        return e.isConstant() ? literal(e.value()) : listing.sources().get(e).toString();
    }

    private String literal(double value) {
        if (Double.isNaN(value)) {
            return nan;
        }
        String magnitude = Double.isInfinite(value) ? infinity : Literals.of(Math.abs(value));
        return value < 0 ? "(-" + magnitude + ")" : magnitude;
    }

    private String operation(Expr e, String a, String b) {
        if (!e.op().isFunction()) {
            return b == null ? "-" + a : a + " " + e.op().symbol() + " " + b;
        }
        String arguments = "(" + a + (b == null ? "" : ", " + b) + ")";
        // C's fmin and fmax would hide a NaN.
        return switch (e.op()) {
            case SIGN -> a + " > 0 ? 1.0 : " + a + " < 0 ? -1.0 : " + a;
            case MIN -> b + " >= " + a + " ? " + a + " : " + b + " < " + a + " ? " + b + " : " + nan;
            case MAX -> b + " <= " + a + " ? " + a + " : " + b + " > " + a + " ? " + b + " : " + nan;
            case ABS -> (this == C ? "fabs" : "Math.abs") + arguments;
            default -> (this == C ? "" : "Math.") + e.op().label() + arguments;
        };
    }
}
