package org.ghjb.internal.controller.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.file.Declarations;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.parse.Scope;

/** The plant, parameters and definitions of a problem file: what the formulas of its other sections are read against. */
final class FormulaContext {
    /** What a formula may depend on, beside parameters. */
    enum Uses {
        PARAMETERS("parameters", false, false, false),
        TIME("parameters and time", false, false, true),
        STATES("states and parameters", true, false, false),
        STATES_AND_TIME("states, parameters and time", true, false, true),
        STATES_AND_INPUTS("states, inputs and parameters (schedule a parameter to vary it)", true, true, false);

        private final String words;
        private final boolean states;
        private final boolean inputs;
        private final boolean time;

        Uses(String words, boolean states, boolean inputs, boolean time) {
            this.words = words;
            this.states = states;
            this.inputs = inputs;
            this.time = time;
        }
    }

    private final Plant plant;
    private final List<Parameter> parameters;
    private final Map<Expr, Double> values;
    private final Scope scope;
    private final Targets states;
    private final Targets inputs;
    private final Map<Uses, Set<Expr>> allowed = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    FormulaContext(Json root, Path folder, Map<String, Double> changes) {
        PlantFile file = PlantFile.read(root.get("plant"), folder);
        Plant base = file.plant();
        scope = file.scope().child();
        parameters = Declarations.parameters(root.get("parameters"), base.parameters(), scope).stream()
                .map(parameter -> parameter.with(changes))
                .toList();
        Declarations.definitions(root.get("define"), scope);
        List<Parameter> ofPlant = parameters.subList(0, base.parameters().size());
        plant = new Plant(
                base.name(),
                base.description(),
                base.states(),
                base.inputs(),
                ofPlant,
                base.dynamics(),
                base.equations());
        values = Parameter.values(parameters);
        states = new Targets("state", plant.states());
        inputs = new Targets("input", plant.inputs());
    }

    Plant plant() {
        return plant;
    }

    List<Parameter> parameters() {
        return parameters;
    }

    /** The value of each parameter element, in a map that the caller may add to. */
    Map<Expr, Double> values() {
        return new HashMap<>(values);
    }

    Scope scope() {
        return scope;
    }

    Targets states() {
        return states;
    }

    Targets inputs() {
        return inputs;
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    void warn(Json node, String doubt) {
        warnings.add(node.where() + ": " + doubt);
    }

    Matrix formula(Json node, Uses uses) {
        Matrix value = Formulas.read(node, scope);
        restrict(node, value.entries(), uses);
        return value;
    }

    /** What was read from the node, if it depends on nothing else and is finite wherever parameters alone decide. */
    List<Expr> restrict(Json node, List<Expr> entries, Uses uses) {
        Formulas.only(node, entries, allowed.computeIfAbsent(uses, this::symbols), uses.words);
        requireDefined(node, entries);
        return entries;
    }

    private Set<Expr> symbols(Uses uses) {
        Set<Expr> symbols = new HashSet<>(values.keySet());
        symbols.addAll(uses.states ? plant.x() : List.of());
        symbols.addAll(uses.inputs ? plant.u() : List.of());
        symbols.addAll(uses.time ? List.of(Problem.TIME) : List.of());
        return symbols;
    }

    /** Refuses expressions that the parameters' values leave undefined at every state, such as u / mass at mass 0. */
    void requireDefined(Json node, List<Expr> entries) {
        Map<Expr, Double> known = new HashMap<>();
        for (Expr e : Graph.order(entries)) {
            Double left = known.get(e.left());
            Double right = e.right() == null ? Double.valueOf(0) : known.get(e.right());
            Double value = e.isConstant() ? Double.valueOf(e.value()) : values.get(e);
            if (left != null && right != null) {
                value = e.op().apply(left, right);
            }
            boolean byZero = e.op() == Op.DIVIDE && right != null && right == 0;
            if (byZero || value != null && !Double.isFinite(value)) {
                throw node.error("with the parameters' values, "
                        + (byZero ? "the divisor " + e.right() + " is zero" : e + " is " + value));
            }
            known.put(e, value);
        }
    }

    /** Reads one formula per symbol, where a single number stands for them all. */
    BiFunction<Json, Matrix, List<Expr>> spreading(Uses uses) {
        return (node, symbols) -> Formulas.spread(node, formula(node, uses), symbols.rows(), symbols.columns());
    }

    /** Reads one formula per symbol, where only a constant stands for them all. */
    BiFunction<Json, Matrix, List<Expr>> fitting(Uses uses) {
        return (node, symbols) -> {
            Matrix value = formula(node, uses);
            return value.get(0, 0).isConstant()
                    ? Formulas.spread(node, value, symbols.rows(), symbols.columns())
                    : Formulas.fit(node, value, symbols.rows(), symbols.columns());
        };
    }

    /** A formula for every input, in their order. */
    List<Expr> policy(Json section, Uses uses) {
        return inputs.readAll(section, fitting(uses));
    }

    /** The values of expressions of parameters. */
    double[] evaluate(List<Expr> expressions) {
        return Graph.evaluate(expressions, values);
    }

    /** A setting that is fixed when the file is read: a number, or an expression of constants. */
    double constant(Json node) {
        return Formulas.number(node, scope);
    }

    double positive(Json node) {
        double value = constant(node);
        if (value <= 0) {
            throw node.error("must be above zero, got " + Numbers.show(value));
        }
        return value;
    }

    /** What was given for each of the symbols, or else the fallback. */
    static <T> List<T> inOrder(List<Expr> symbols, Map<Expr, T> given, T fallback) {
        return symbols.stream()
                .map(symbol -> given.getOrDefault(symbol, fallback))
                .toList();
    }
}
