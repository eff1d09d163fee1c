package org.ghjb.internal.controller.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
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
import org.ghjb.internal.symbolic.parse.Lookup;
import org.ghjb.internal.symbolic.parse.Scope;

/** The plant, parameters and definitions of a problem file: what the formulas of its other sections are read against. */
final class FormulaContext {
    /** What a formula may depend on, beside parameters. */
    enum Uses {
        PARAMETERS("parameters", false, false, false),
        TIME("parameters and time", false, false, true),
        STATES("states and parameters", true, false, false),
        STATES_AND_TIME("states, parameters and time", true, false, true),
        ALL("states, inputs, parameters and time", true, true, true);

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

    /** @param when " at time 3", or empty if the values hold at all times */
    record Sample(String when, double[] values) {}

    private static final int FEWEST_TIMES = 100;
    private static final int MOST_TIMES = 1000;

    private final Plant plant;
    private final List<Parameter> parameters;
    private final Map<Expr, Double> values;
    private final Map<String, Double> changes;
    private final Scope scope;
    private final Targets states;
    private final Targets inputs;
    private final Map<Uses, Set<Expr>> allowed = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private double[] times;

    FormulaContext(Json root, Path folder, Map<String, Double> changes) {
        PlantFile file = PlantFile.read(root.get("plant"), folder);
        Plant base = file.plant();
        this.changes = changes;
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

    /** What the file is read as if it held, by FMU name. */
    Map<String, Double> changes() {
        return changes;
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
        symbols.addAll(uses.time ? List.of(Plant.TIME) : List.of());
        return symbols;
    }

    /** Refuses expressions that the parameters' values leave undefined at every state, such as u / mass at mass 0. */
    void requireDefined(Json node, List<Expr> entries) {
        Set<Expr> open = new HashSet<>(Graph.variables(entries));
        open.removeAll(values.keySet());
        open.addAll(Graph.operationsOn(entries, open));
        List<Expr> fixed = Graph.order(entries).stream()
                .filter(e -> !open.contains(e) && e.op() != Op.TABLE)
                .toList();
        Map<Expr, Double> known = pairs(fixed, evaluate(fixed));
        for (Expr e : Graph.order(entries, e -> taken(e, known))) {
            fault(e, known).ifPresent(cause -> {
                throw node.error("with the parameters' values, " + cause);
            });
        }
    }

    /** The operands, without the branch that the parameters rule out. */
    private static List<Expr> taken(Expr e, Map<Expr, Double> known) {
        return e.op() == Op.IF && known.containsKey(e.left())
                ? List.of(e.left(), e.operand(known.get(e.left()) >= 0 ? 1 : 2))
                : e.operands();
    }

    private Optional<String> fault(Expr e, Map<Expr, Double> known) {
        if (e.op() == Op.DIVIDE && known.getOrDefault(e.right(), 1.0) == 0) {
            return Optional.of("the divisor " + e.right() + " is zero");
        }
        if (Double.isFinite(known.getOrDefault(e, 0.0))) {
            return Optional.empty();
        }
        return e.op() == Op.INCREASING
                ? Lookup.disorder(evaluate(e.left().entries())).map(cause -> cause + ", in " + e.left())
                : Optional.of(e + " is " + known.get(e));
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

    /** The values of expressions of parameters and time at each of {@link #times}, or once if time is not in them. */
    List<Sample> overTheRun(List<Expr> expressions) {
        if (!Graph.variables(expressions).contains(Plant.TIME)) {
            return List.of(new Sample("", evaluate(expressions)));
        }
        Map<Expr, Double> point = values();
        return Arrays.stream(times)
                .mapToObj(time -> {
                    point.put(Plant.TIME, time);
                    return new Sample(" at time " + Numbers.show(time), Graph.evaluate(expressions, point));
                })
                .toList();
    }

    /** Sets the times at which what varies is checked: each sample of the run, or as many as is quick. */
    void spanRun(double step, double stop) {
        int count = (int) Math.max(FEWEST_TIMES, Math.min(MOST_TIMES, Math.rint(stop / step)));
        times = IntStream.rangeClosed(0, count)
                .mapToDouble(k -> stop * k / count)
                .toArray();
    }

    /** Evenly spaced, from 0 to the end of the run. */
    double[] times() {
        return times.clone();
    }

    /** As {@link #values}, with time. */
    Map<Expr, Double> at(double time) {
        Map<Expr, Double> point = values();
        point.put(Plant.TIME, time);
        return point;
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

    /** The map from each symbol to the number at the same position. */
    static Map<Expr, Double> pairs(List<Expr> symbols, double[] numbers) {
        Map<Expr, Double> map = new HashMap<>();
        IntStream.range(0, numbers.length).forEach(i -> map.put(symbols.get(i), numbers[i]));
        return map;
    }

    /** What was given for each of the symbols, or else the fallback. */
    static <T> List<T> inOrder(List<Expr> symbols, Map<Expr, T> given, T fallback) {
        return symbols.stream()
                .map(symbol -> given.getOrDefault(symbol, fallback))
                .toList();
    }
}
