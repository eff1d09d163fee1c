package org.ghjb.internal.cosim.swap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.Declarations;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.parse.Scope;

/**
 * How a swapped plant's variables and the problem's follow from each other. What the section does not map is connected
 * by name. A variable that is mapped to a variable, or to its negative, has its unit converted; in any other expression
 * each variable is in its own unit.
 */
final class Mapping {
    private final ProblemFile file;
    private final Problem problem;
    private final Json section;
    private final Foreign plant;
    private final Map<String, String> units = new HashMap<>();
    private final List<Expr> states = new ArrayList<>();
    private final List<Expr> hidden = new ArrayList<>();
    private final Map<Expr, Expr> readings = new LinkedHashMap<>();
    private final Map<String, Expr> inputs = new LinkedHashMap<>();
    private final Map<String, Expr> settings = new LinkedHashMap<>();

    Mapping(ProblemFile file, Foreign plant) {
        this.file = file;
        this.plant = plant;
        problem = file.problem();
        section = file.json().get("swap");
        Stream.of(
                        problem.plant().states().stream(),
                        problem.plant().inputs().stream(),
                        Sensor.variables(problem.sensing().sensors()).stream(),
                        problem.parameters().stream().map(Parameter::variable))
                .flatMap(variables -> variables)
                .forEach(variable -> ScalarNames.of(variable).forEach(name -> units.put(name, variable.unit())));
        plant.restateUnits(section.get("units"));
        readSettings();
        readStates();
        readSensors();
        readInputs();
    }

    /** Each of the problem's states, of the swapped plant's variables and the problem's parameters. A {@link #hidden} one stays at its start. */
    List<Expr> states() {
        return states;
    }

    /** The states that nothing gives, which a problem with sensors can do without. */
    List<Expr> hidden() {
        return hidden;
    }

    /** The readings that the swapped plant gives, in the terms of {@link #states}. The others are simulated from those. */
    Map<Expr, Expr> readings() {
        return readings;
    }

    /** The swapped plant's connected inputs, of the problem's inputs, states and parameters, and of time. */
    Map<String, Expr> inputs() {
        return inputs;
    }

    /** The swapped plant's mapped parameters and start values, of the problem's parameters and {@link #initial}. */
    Map<String, Expr> settings() {
        return settings;
    }

    /** The conversion for a variable that the swapped plant and the problem both have under this name. */
    Conversion shared(String name) {
        return conversion(name, name, section);
    }

    static Expr initial(Expr state) {
        return Expr.variable(PortNames.initial(state.name()));
    }

    private void readSettings() {
        List<Expr> x = problem.plant().x();
        Set<Expr> allowed = new HashSet<>(x);
        allowed.addAll(problem.parameterValues().keySet());
        Map<Expr, Expr> atStart =
                Graph.pairs(x, x.stream().map(Mapping::initial).toList());
        readTargets("parameter", Foreign::isSetting, plant.literals()).forEach((name, value) -> {
            Formulas.only(section.get("parameters"), List.of(value), allowed, "parameters and the states at the start");
            settings.put(name, Graph.substitute(value, atStart));
        });
    }

    private void readStates() {
        Json mapped = section.get("states");
        Map<Expr, Expr> given =
                readOutputs(mapped, new Targets("state", problem.plant().states()));
        for (Expr state : problem.plant().x()) {
            if (!given.containsKey(state)
                    && plant.find(state.name(), Foreign::isOutput).isEmpty()) {
                if (!problem.sensing().hasSensors()) {
                    throw new BadInputException(place(mapped) + ": nothing gives the state " + state + ". Map it in"
                            + " swap.states. " + plant.list("outputs", Foreign::isOutput));
                }
                hidden.add(state);
                states.add(Expr.constant(problem.run().initial().get(states.size())));
                continue;
            }
            Expr value = given.getOrDefault(state, Foreign.symbol(state.name()));
            Optional<String> theirs = lone(value).flatMap(Foreign::nameOf);
            if (theirs.isEmpty()) {
                states.add(value);
                continue;
            }
            Conversion conversion = conversion(state.name(), theirs.get(), mapped);
            states.add(signedLike(value, conversion.inverse().apply(Foreign.symbol(theirs.get()))));
            Stream.of(PortNames.initial(theirs.get()), theirs.get())
                    .filter(name -> plant.find(name, Foreign::isSetting).isPresent())
                    .findFirst()
                    .ifPresent(name -> settings.putIfAbsent(name, conversion.apply(signedLike(value, initial(state)))));
        }
    }

    private void readSensors() {
        Json mapped = section.get("sensors");
        List<Sensor> sensors = problem.sensing().sensors();
        Map<Expr, Expr> given = readOutputs(mapped, new Targets("sensor", Sensor.variables(sensors)));
        List<Expr> symbols = Variable.scalars(Sensor.variables(sensors));
        for (int i = 0; i < symbols.size(); i++) {
            Expr reading = symbols.get(i);
            if (given.containsKey(reading)
                    || plant.find(reading.name(), Foreign::isOutput).isPresent()) {
                Expr value = given.getOrDefault(reading, Foreign.symbol(reading.name()));
                readings.put(
                        reading,
                        lone(value)
                                .flatMap(Foreign::nameOf)
                                .map(theirs -> signedLike(
                                        value,
                                        conversion(reading.name(), theirs, mapped)
                                                .inverse()
                                                .apply(Foreign.symbol(theirs))))
                                .orElse(value));
            } else if (Graph.dependsOn(Sensor.reads(sensors).get(i), hidden)
                    || Graph.dependsOn(Sensor.noise(sensors).get(i), hidden)) {
                throw new BadInputException(place(mapped) + ": nothing gives the sensor " + reading + ". Map it in"
                        + " swap.sensors, or map the states that it reads in swap.states. "
                        + plant.list("outputs", Foreign::isOutput));
            }
        }
    }

    /** A section that gives variables of the problem in the swapped plant's terms. */
    private Map<Expr, Expr> readOutputs(Json mapped, Targets targets) {
        Scope scope = foreignScope();
        return targets.read(
                mapped,
                (node, symbols) -> listing("outputs", Foreign::isOutput, () -> {
                    Matrix value = node.isText() && scope.has(node.text())
                            ? scope.get(node.text())
                            : Formulas.read(node, scope);
                    return Formulas.fit(node, value, symbols.rows(), 1);
                }));
    }

    private void readInputs() {
        Json mapped = section.get("inputs");
        inputs.putAll(readTargets("input", Foreign::isInput, List.of()));
        for (Expr input : problem.plant().u()) {
            if (plant.find(input.name(), Foreign::isInput).isPresent() && !inputs.containsKey(input.name())) {
                inputs.put(
                        input.name(),
                        conversion(input.name(), input.name(), mapped).apply(input));
            }
        }
        Set<Expr> connected = Graph.variables(inputs.values());
        hidden.stream().filter(connected::contains).findFirst().ifPresent(state -> {
            throw mapped.error("it reads the state " + state + ", which nothing gives. Map it in swap.states.");
        });
        for (Expr input : problem.plant().u()) {
            if (!connected.contains(input)) {
                throw new BadInputException(place(mapped) + ": nothing takes the input " + input + ". Map it in"
                        + " swap.inputs. " + plant.list("inputs", Foreign::isInput));
            }
        }
    }

    /**
     * A section that gives variables of the swapped plant in the problem's terms. Its key is the noun's plural.
     *
     * @param literals further keys that it may have, which are passed over
     */
    private Map<String, Expr> readTargets(String noun, Predicate<Foreign.Scalar> kind, List<String> literals) {
        Json mapped = section.get(noun + "s");
        List<String> names =
                Stream.concat(plant.names(kind).stream(), literals.stream()).toList();
        Targets targets = new Targets(noun, ScalarNames.group(names));
        mapped.members().forEach((name, node) -> listing(noun + "s", kind, () -> targets.symbols(name, node)));
        Map<Expr, Expr> given = targets.read(
                mapped,
                (node, symbols) -> literals.contains(node.key())
                        ? List.of()
                        : Formulas.fit(node, Formulas.read(node, file.scope()), symbols.rows(), symbols.columns()));
        Map<String, Expr> converted = new LinkedHashMap<>();
        given.forEach((target, value) -> {
            Conversion conversion = lone(value)
                    .map(ours -> conversion(ours.name(), target.name(), mapped))
                    .orElse(Conversion.NONE);
            converted.put(target.name(), conversion.apply(value));
        });
        return converted;
    }

    /** The swapped plant's variables, under their own names and those of the section {@code names}. */
    private Scope foreignScope() {
        Scope scope = new Scope();
        problem.parameters()
                .forEach(p -> scope.put(p.variable().name(), p.variable().symbols()));
        plant.names(v -> true).forEach(name -> scope.put(name, Matrix.scalar(Foreign.symbol(name))));
        ScalarNames.group(plant.names(v -> true))
                .forEach(v -> scope.put(v.name(), v.symbols().map(symbol -> Foreign.symbol(symbol.name()))));
        Targets all = plant.targets("variable", v -> true);
        for (Json alias : section.get("names").members().values()) {
            Matrix symbols = listing("variables", v -> true, () -> all.symbols(alias.text(), alias));
            scope.put(Declarations.name(alias), symbols.map(symbol -> Foreign.symbol(symbol.name())));
        }
        return scope;
    }

    /** Does the reading, and follows its error with a list of what the plant does have. */
    private <T> T listing(String noun, Predicate<Foreign.Scalar> kind, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + "\n" + plant.list(noun, kind), e);
        }
    }

    private Conversion conversion(String ours, String theirs, Json node) {
        return Conversion.between(ours, units.getOrDefault(ours, ""), plant, theirs, place(node));
    }

    private String place(Json node) {
        return node.exists() ? node.where() : section.exists() ? section.where() : plant.source();
    }

    /** The variable that the expression is, or is the negative of. */
    private static Optional<Expr> lone(Expr value) {
        return Optional.of(value.op() == Op.NEGATE ? value.left() : value).filter(e -> e.op() == Op.VARIABLE);
    }

    private static Expr signedLike(Expr model, Expr value) {
        return model.op() == Op.NEGATE ? value.negate() : value;
    }
}
