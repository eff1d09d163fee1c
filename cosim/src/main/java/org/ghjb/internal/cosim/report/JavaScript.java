package org.ghjb.internal.cosim.report;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * Prints expressions as functions for a report's scripts. The code is each operator's C, whose names {@code formulas.js}
 * defines, with an array for a table. No text of the user's gets into it.
 */
final class JavaScript {
    private static final Pattern OPERAND = Pattern.compile("\\$(\\d)");

    private final Map<Expr, String> names = new HashMap<>();
    private final StringBuilder tables = new StringBuilder();

    /** The functions take an array with the values of these variables. */
    JavaScript(List<Expr> variables) {
        for (int i = 0; i < variables.size(); i++) {
            names.put(variables.get(i), "v[" + i + "]");
        }
    }

    /** Declares a constant that is an array of functions, one for each expression. */
    String declare(String name, List<Expr> expressions) {
        tables.setLength(0);
        String functions = expressions.stream().map(this::function).collect(Collectors.joining(",\n"));
        return tables + "const " + name + " = [\n" + functions + "\n];\n";
    }

    private String function(Expr root) {
        Map<Expr, String> local = new HashMap<>(names);
        StringBuilder body = new StringBuilder("(v) => {");
        for (Expr e : Graph.order(List.of(root))) {
            if (e.isConstant()) {
                local.put(e, "(" + e.value() + ")");
            } else if (e.isFixed()) {
                local.put(e, names.computeIfAbsent(e, this::table));
            } else if (!local.containsKey(e)) {
                List<String> operands = e.operands().stream().map(local::get).toList();
                local.put(e, "t" + local.size());
                body.append(" const " + local.get(e) + " = " + code(e.op(), operands) + ";");
            }
        }
        return body + " return " + local.get(root) + "; }";
    }

    /** A table of constants is made once, outside the functions. */
    private String table(Expr table) {
        String name = "table" + names.size();
        tables.append("const " + name + " = " + Arrays.toString(table.slot().own()) + ";\n");
        return name;
    }

    private static String code(Op op, List<String> operands) {
        if (op == Op.TABLE) {
            return operands.toString();
        }
        if (op.symbol() != null) {
            return operands.size() == 1
                    ? op.symbol() + operands.get(0)
                    : String.join(" " + op.symbol() + " ", operands);
        }
        return OPERAND.matcher(op.code(false))
                .replaceAll(found -> Matcher.quoteReplacement(operands.get(Integer.parseInt(found.group(1)))));
    }
}
