package org.ghjb.internal.plants.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.parse.ExpressionParser;
import org.ghjb.internal.symbolic.parse.Scope;

/** Reads the sections that bring new names into a scope, which plant files and problem files have in common. */
public final class Declarations {
    /** The longest name, in characters. */
    private static final int MAX_NAME = 64;

    /** The variables that every controller FMU or trajectory has. */
    private static final Set<String> FMU_NAMES =
            Set.of("time", "status", "value", "inDomain", "predictionError", "samplePeriod", "delay");

    private Declarations() {}

    /** Refuses a file of a later format. */
    public static void checkFormat(Json root) {
        if (root.get("format").number(1) != 1) {
            throw root.get("format").mismatch("1, the format that this version of ghjb reads");
        }
    }

    /** The member's key, which must be fit to be a name. */
    public static String name(Json member) {
        String name = member.key();
        if (!ExpressionParser.isName(name) || name.length() > MAX_NAME) {
            throw member.error("a name has up to " + MAX_NAME
                    + " letters, digits and underscores, does not start with a digit, and is not pi");
        }
        return name;
    }

    /** Free text, on one line and without the characters that XML cannot hold. */
    public static String label(Json node, String fallback) {
        return node.text(fallback)
                .replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\uFFFE\\uFFFF]", " ")
                .strip();
    }

    /** The states or inputs of a plant, at most {@code most} scalars. */
    static List<Variable> signals(Json section, Scope scope, int most) {
        List<Variable> variables = new ArrayList<>();
        int count = 0;
        for (Json member : section.required().members().values()) {
            member.allowKeys("size", "unit", "description");
            Json size = member.get("size");
            List<Integer> shape = size.exists() ? List.of(size.integer(1, most)) : List.of();
            Variable variable = new Variable(
                    member.key(), shape, label(member.get("unit"), ""), label(member.get("description"), ""));
            count += variable.size();
            if (count > most) {
                throw section.error("more than the limit of " + most + " scalars");
            }
            declare(member, variable, scope);
            variables.add(variable);
        }
        if (variables.isEmpty()) {
            throw section.error("a plant needs at least one");
        }
        return variables;
    }

    /** The inherited parameters, each overridden by the section's of the same name, then the section's others. */
    public static List<Parameter> parameters(Json section, List<Parameter> inherited, Scope scope) {
        List<Parameter> all = new ArrayList<>(inherited);
        List<String> inheritedNames =
                inherited.stream().map(p -> p.variable().name()).toList();
        // With its neighbours in scope, a parameter that refers to one is told why it cannot.
        Scope known = scope.child();
        section.members().keySet().forEach(name -> known.put(name, Matrix.scalar(Expr.variable(name))));
        int count = 0;
        for (Json member : section.members().values()) {
            name(member);
            int position = inheritedNames.indexOf(member.key());
            Parameter parameter = parameter(member, known, position < 0 ? null : inherited.get(position));
            count += parameter.values().size();
            if (count > Formulas.MAX_NUMBERS) {
                throw section.error("more than the limit of " + Formulas.MAX_NUMBERS + " numbers");
            }
            if (position < 0) {
                declare(member, parameter.variable(), scope);
                all.add(parameter);
            } else {
                all.set(position, parameter);
            }
            known.put(member.key(), parameter.variable().symbols());
        }
        return all;
    }

    private static Parameter parameter(Json member, Scope scope, Parameter overridden) {
        Json node = member.isObject()
                ? member.allowKeys("value", "unit", "description", "input").get("value")
                : member;
        Matrix value = Formulas.read(node, scope);
        for (Expr used : Graph.variables(value.entries())) {
            throw node.error("a parameter is a constant that is tuned by itself, so it cannot follow " + used
                    + "; move it to \"define\"");
        }
        Variable base = overridden == null
                ? new Variable(member.key(), shape(value, node.isList()), "", "")
                : overridden.variable();
        Matrix symbols = base.symbols();
        List<Double> values = Formulas.fit(node, value, symbols.rows(), symbols.columns()).stream()
                .map(Expr::value)
                .toList();
        boolean input = overridden != null && overridden.input();
        if (!member.isObject()) {
            return new Parameter(base, values, input);
        }
        String unit = label(member.get("unit"), base.unit());
        if (!base.unit().isEmpty() && !unit.equals(base.unit())) {
            throw member.get("unit").error("the plant has this parameter in " + base.unit() + "; give it in that unit");
        }
        return new Parameter(
                new Variable(base.name(), base.shape(), unit, label(member.get("description"), base.description())),
                values,
                member.get("input").bool(input));
    }

    private static List<Integer> shape(Matrix value, boolean listed) {
        if (value.columns() > 1) {
            return List.of(value.rows(), value.columns());
        }
        return value.isScalar() && !listed ? List.of() : List.of(value.rows());
    }

    /** Adds the named sub-expressions to the scope, and reads each, used or not. */
    public static void definitions(Json section, Scope scope) {
        for (Json member : section.members().values()) {
            scope.define(freshName(member, scope), () -> Formulas.read(member, scope));
        }
        section.members().keySet().forEach(scope::get);
    }

    /** The member's key, which must be fit to be the name of an FMU's variable. */
    public static String portName(Json member) {
        if (FMU_NAMES.contains(member.key())) {
            throw member.error(
                    "the FMUs have a variable of their own called " + member.key() + "; choose another name");
        }
        return name(member);
    }

    private static void declare(Json member, Variable variable, Scope scope) {
        portName(member);
        scope.put(freshName(member, scope), variable.symbols());
    }

    private static String freshName(Json member, Scope scope) {
        if (scope.has(name(member))) {
            throw member.error(
                    "the name is taken; states, inputs, parameters, definitions and time each need their own");
        }
        return member.key();
    }
}
