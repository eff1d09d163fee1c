package org.ghjb.internal.cosim.swap;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.fmi.FmuLiteral;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;

/**
 * What the user gives for an FMU's strings and structural parameters. These are taken as written, not as formulas.
 *
 * @param otherAssignments the arguments of {@code --set} that are for something else
 */
record GivenLiterals(Map<String, String> values, List<String> otherAssignments) {
    /** From {@code swap.parameters}, and then from the arguments of {@code --set}. */
    static GivenLiterals read(ProblemFile file, List<FmuLiteral> literals, List<String> assignments) {
        Map<String, String> values = new TreeMap<>();
        for (FmuLiteral literal : literals) {
            Json node = file.json().get("swap").get("parameters").get(literal.name());
            if (node.exists()) {
                values.put(literal.name(), literal.number().isPresent() ? number(node) : node.text());
            }
        }
        List<String> names = literals.stream().map(FmuLiteral::name).toList();
        List<String> others = new ArrayList<>();
        for (String assignment : assignments) {
            String[] sides = assignment.split("=", 2);
            String written = sides[0].strip();
            String name = written.replaceFirst("^" + Swap.PREFIX, "");
            boolean ofProblem = file.problem().parameterValues().containsKey(Expr.variable(written));
            if (sides.length == 2 && names.contains(name) && !ofProblem) {
                values.put(name, sides[1]);
            } else {
                others.add(assignment);
            }
        }
        return new GivenLiterals(values, others);
    }

    private static String number(Json node) {
        return node.isBoolean() ? Boolean.toString(node.bool()) : Numbers.show(node.number(), 17);
    }
}
