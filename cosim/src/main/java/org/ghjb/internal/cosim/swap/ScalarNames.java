package org.ghjb.internal.cosim.swap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;

/** Finds the vectors and matrices among an FMU's scalar names. */
public final class ScalarNames {
    private static final Pattern ELEMENT = Pattern.compile("(.+)\\[(\\d{1,6})(?:,(\\d{1,6}))?]");

    private ScalarNames() {}

    /** One variable for each full set such as q[1] to q[4], and a scalar for every other name. */
    public static List<Variable> group(Collection<String> names) {
        Map<String, List<String>> families = new LinkedHashMap<>();
        for (String name : names) {
            Matcher element = ELEMENT.matcher(name);
            families.computeIfAbsent(element.matches() ? element.group(1) : name, base -> new ArrayList<>())
                    .add(name);
        }
        List<Variable> variables = new ArrayList<>();
        families.forEach((base, members) -> {
            Variable whole = new Variable(base, shape(members), "", "");
            if (isComplete(whole, members)) {
                variables.add(whole);
            } else {
                members.forEach(name -> variables.add(new Variable(name, List.of(), "", "")));
            }
        });
        return variables;
    }

    /** The names of a variable's elements, by rows. */
    public static List<String> of(Variable variable) {
        return variable.symbols().entries().stream().map(Expr::name).toList();
    }

    private static List<Integer> shape(List<String> members) {
        int rows = 0;
        int columns = 0;
        for (String name : members) {
            Matcher element = ELEMENT.matcher(name);
            if (element.matches()) {
                rows = Math.max(rows, Integer.parseInt(element.group(2)));
                columns = Math.max(columns, element.group(3) == null ? 0 : Integer.parseInt(element.group(3)));
            }
        }
        return columns > 0 ? List.of(rows, columns) : rows > 0 ? List.of(rows) : List.of();
    }

    private static boolean isComplete(Variable whole, List<String> members) {
        long size = whole.shape().stream().mapToLong(n -> n).reduce(1, (a, b) -> a * b);
        Set<String> present = new HashSet<>(members);
        return size == members.size() && present.containsAll(of(whole));
    }
}
