package org.ghjb.internal.symbolic.code;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    private static final Pattern OPERAND = Pattern.compile("\\$(\\d)");
    private static final Pattern CALL = Pattern.compile("[\\w.]+\\([^()]*\\)");
    private static final int NUMBERS_PER_LINE = 5;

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

    /** Whether the code of what is no operator is a single call. */
    static boolean isCall(Op op) {
        return CALL.matcher(op.code(false)).matches();
    }

    /** The operands of what is no operator, as often as its code names them. */
    static List<Expr> named(Expr e) {
        return OPERAND.matcher(e.op().code(false))
                .results()
                .map(match -> e.operand(Integer.parseInt(match.group(1))))
                .toList();
    }

    /** The tables of constants that the listings read. Code calls each by its {@link #tableName}. */
    static List<Expr> tables(List<Listing> listings) {
        return listings.stream()
                .flatMap(Listing::operations)
                .flatMap(e -> e.operands().stream())
                .filter(e -> e.op() == Op.TABLE && e.isFixed())
                .distinct()
                .toList();
    }

    static String tableName(int position) {
        return "model_table" + (position + 1);
    }

    /** Java has no room for long literals, so its tables are filled in once the class is loaded. */
    private String declaration(String name, Expr table) {
        if (this == JAVA) {
            return "public static double[] " + name + ";\n";
        }
        double[] numbers = table.slot().own();
        return IntStream.range(0, numbers.length)
                .mapToObj(i -> (i % NUMBERS_PER_LINE == 0 ? "\n    " : " ")
                        + literal(numbers[i]).code())
                .collect(Collectors.joining(",", "static const double " + name + "[] = {", "};\n\n"));
    }

    private static String resource(String name) {
        try (InputStream in = Op.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String print(List<Listing> listings) {
        StringBuilder out = new StringBuilder();
        if (this == C) {
            listings.stream()
                    .flatMap(Listing::operations)
                    .flatMap(e -> e.op().needs().stream())
                    .distinct()
                    .forEach(name -> out.append(resource(name)).append('\n'));
        }
        Map<Expr, Text> tables = new HashMap<>();
        for (Expr table : tables(listings)) {
            String name = tableName(tables.size());
            tables.put(table, new Text(name + ", 0, " + table.size(), Binding.ATOM));
            out.append(declaration(name, table));
        }
        for (Listing listing : listings) {
            String name = functionName(listing);
            out.append("/* ").append(listing.comment()).append(" */\n");
            List<List<Statement>> parts = listing.parts();
            if (parts.size() == 1) {
                function(out, name, body(listing, parts.get(0), tables));
                continue;
            }
            StringBuilder calls = new StringBuilder();
            for (int i = 0; i < parts.size(); i++) {
                function(out, name + "_part" + (i + 1), body(listing, parts.get(i), tables));
                calls.append("    ").append(name).append("_part").append(i + 1).append("(x, u, c, y);\n");
            }
            function(out, name, calls);
        }
        return out.toString();
    }

    private void function(StringBuilder out, String name, CharSequence body) {
        out.append("static void ").append(name).append(signature).append(body).append("}\n\n");
    }

    private StringBuilder body(Listing listing, List<Statement> part, Map<Expr, Text> tables) {
        StringBuilder out = new StringBuilder();
        Map<Expr, Integer> reads = Statement.countReads(part);
        Map<Expr, Text> computed = new HashMap<>(tables);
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
            Text text = operation(
                    e.op(),
                    e.operands().stream()
                            .map(operand -> operand(operand, listing, computed))
                            .toList());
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
        if (computed.containsKey(e)) {
            return computed.get(e);
        }
        if (e.op() == Op.TABLE) {
            return new Text("c, " + listing.sources().get(e).index() + ", " + e.size(), Binding.ATOM);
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
    private Text operation(Op op, List<Text> operands) {
        Text a = operands.get(0);
        Text b = operands.get(operands.size() - 1);
        String symbol = " " + op.symbol() + " ";
        return switch (op) {
            case NEGATE -> new Text("-" + a.as(Binding.ATOM), Binding.SUM);
            case ADD, SUBTRACT -> new Text(a.as(Binding.SUM) + symbol + b.as(Binding.PRODUCT), Binding.SUM);
            case MULTIPLY, DIVIDE -> new Text(a.as(Binding.PRODUCT) + symbol + b.as(Binding.ATOM), Binding.PRODUCT);
            default ->
                new Text(
                        OPERAND.matcher(op.code(this == JAVA))
                                .replaceAll(match -> operands.get(Integer.parseInt(match.group(1)))
                                        .as(Binding.SUM)),
                        isCall(op) ? Binding.ATOM : Binding.LOOSE);
        };
    }
}
