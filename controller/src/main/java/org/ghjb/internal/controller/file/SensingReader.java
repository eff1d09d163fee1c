package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.controller.problem.Sensing.Unknown;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.Declarations;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/** Reads {@code sensors}, {@code estimate} and {@code controller.risk}. */
final class SensingReader {
    /** The most scalar readings, and the most parameter elements that are estimated. */
    private static final int MOST_SCALARS = 200;

    private static final double LEAST_RISK = 1e-100;
    private static final double MOST_RISK = 0.5;

    /** What the file says of one scalar. */
    private record Stated(Optional<Expr> deviation, Expr drift) {}

    private final FormulaContext model;
    private final List<Variable> variables;

    SensingReader(FormulaContext model) {
        this.model = model;
        variables = new ArrayList<>(model.plant().states());
        model.parameters().forEach(parameter -> variables.add(parameter.variable()));
    }

    Sensing read(Json root) {
        Json risk = root.get("controller").get("risk");
        if (!root.get("sensors").exists() && root.get("estimate").members().isEmpty()) {
            if (risk.exists()) {
                risk(risk);
                model.warn(risk, "it has no effect without \"sensors\" or \"estimate\"");
            }
            return Sensing.NONE;
        }
        List<Unknown> unknowns = unknowns(root.get("estimate"));
        return new Sensing(sensors(root.get("sensors"), unknowns), unknowns, risk(risk));
    }

    /** The plant with the parameters that are read or estimated among its own, since it has their true values. */
    Plant plant(Sensing sensing) {
        Plant plant = model.plant();
        Set<Expr> used = new HashSet<>(sensing.symbols());
        used.addAll(Graph.variables(Sensor.reads(sensing.sensors())));
        used.addAll(Graph.variables(Sensor.noise(sensing.sensors())));
        List<Parameter> own = model.parameters().stream()
                .filter(parameter -> plant.parameters().contains(parameter)
                        || !Collections.disjoint(
                                used, parameter.variable().symbols().entries()))
                .toList();
        return new Plant(
                plant.name(),
                plant.description(),
                plant.states(),
                plant.inputs(),
                own,
                plant.dynamics(),
                plant.equations());
    }

    private double risk(Json node) {
        double risk = node.exists() ? model.constant(node) : Sensing.DEFAULT_RISK;
        if (!(risk >= LEAST_RISK && risk <= MOST_RISK)) {
            throw node.error("a chance from " + Numbers.show(LEAST_RISK) + " to " + Numbers.show(MOST_RISK)
                    + " is expected, got " + Numbers.show(risk));
        }
        return risk;
    }

    private List<Sensor> sensors(Json section, List<Unknown> unknowns) {
        if (!section.exists()) {
            return List.of();
        }
        List<Sensor> sensors = section.members().values().stream()
                .map(member -> sensor(member, unknowns))
                .toList();
        if (sensors.isEmpty()) {
            throw section.error("name at least one sensor, or leave the section out to measure every state exactly");
        }
        if (Sensor.reads(sensors).size() > MOST_SCALARS) {
            throw section.error("more than the limit of " + MOST_SCALARS + " readings");
        }
        if (isVariable(PortNames.SEED) || section.get(PortNames.SEED).exists()) {
            throw section.error("with sensors the plant FMU has a parameter of its own called " + PortNames.SEED
                    + "; give the file's " + PortNames.SEED + " another name");
        }
        return sensors;
    }

    private Sensor sensor(Json member, List<Unknown> unknowns) {
        String name = Declarations.portName(member);
        if (isVariable(name)) {
            throw member.error("the name is taken; a sensor is an FMU variable beside the states, inputs and"
                    + " parameters, so it needs its own, such as " + name + "Sensor");
        }
        member.allowKeys("reads", "noise", "period", "unit", "description");
        Json node = member.get("reads").required();
        Matrix reads = model.formula(node, Uses.STATES_AND_TIME);
        Formulas.fit(node, reads, reads.rows(), 1);
        List<Expr> symbols = unknowns.stream().map(Unknown::symbol).toList();
        if (reads.entries().stream().noneMatch(read -> Graph.dependsOn(read, symbols))) {
            throw node.error("it reads no state and no parameter that \"estimate\" lists");
        }
        Variable variable = new Variable(
                name,
                reads.isScalar() ? List.of() : List.of(reads.rows()),
                Declarations.label(member.get("unit"), unit(reads.entries())),
                Declarations.label(member.get("description"), ""));
        Json period = member.get("period");
        return new Sensor(
                variable,
                reads.entries(),
                deviations(member.get("noise").required(), reads, Uses.STATES_AND_TIME),
                period.exists() ? model.positive(period) : 0);
    }

    /** That of the variable that is read as it is, if there is one. */
    private String unit(List<Expr> reads) {
        return variables.stream()
                .filter(variable -> variable.symbols().entries().containsAll(reads))
                .map(Variable::unit)
                .findFirst()
                .orElse("");
    }

    private boolean isVariable(String name) {
        return variables.stream().anyMatch(variable -> variable.name().equals(name))
                || model.plant().inputs().stream()
                        .anyMatch(input -> input.name().equals(name));
    }

    private List<Unknown> unknowns(Json section) {
        Map<Expr, Stated> stated = new Targets("state or parameter", variables).read(section, this::stated);
        List<Unknown> unknowns = new ArrayList<>();
        for (Variable variable : variables) {
            boolean isState = model.plant().states().contains(variable);
            for (Expr symbol : variable.symbols().entries()) {
                Stated given = stated.getOrDefault(symbol, new Stated(Optional.empty(), Expr.ZERO));
                if (isState || stated.containsKey(symbol)) {
                    unknowns.add(new Unknown(symbol, variable.unit(), given.deviation, given.drift));
                }
            }
        }
        if (unknowns.size() - model.plant().x().size() > MOST_SCALARS) {
            throw section.error("more than the limit of " + MOST_SCALARS + " parameter elements");
        }
        return unknowns;
    }

    private List<Stated> stated(Json member, Matrix symbols) {
        member.allowKeys("deviation", "drift");
        Expr first = symbols.get(0, 0);
        if (model.parameters().stream()
                .anyMatch(p -> p.input() && p.variable().symbols().entries().contains(first))) {
            throw member.error("this parameter is an input of the FMU, so its value is given and not estimated");
        }
        Json deviation = member.get("deviation");
        if (!deviation.exists() && !model.plant().x().contains(first)) {
            throw member.error("a parameter needs a \"deviation\": how far from its value it may be at the start");
        }
        Optional<List<Expr>> deviations =
                Optional.of(deviation).filter(Json::exists).map(node -> deviations(node, symbols, Uses.PARAMETERS));
        List<Expr> drifts = member.get("drift").exists()
                ? deviations(member.get("drift"), symbols, Uses.STATES_AND_TIME)
                : Collections.nCopies(symbols.entries().size(), Expr.ZERO);
        return IntStream.range(0, drifts.size())
                .mapToObj(i -> new Stated(deviations.map(list -> list.get(i)), drifts.get(i)))
                .toList();
    }

    private List<Expr> deviations(Json node, Matrix shape, Uses uses) {
        List<Expr> deviations = model.spreading(uses).apply(node, shape);
        List<Expr> known = deviations.stream()
                .filter(deviation -> !Graph.dependsOn(deviation, model.plant().x()))
                .toList();
        model.overTheRun(known).stream()
                .flatMapToDouble(sample -> Arrays.stream(sample.values()))
                .filter(value -> value < 0)
                .findFirst()
                .ifPresent(value -> {
                    throw node.error("a standard deviation cannot be negative, got " + Numbers.show(value));
                });
        return deviations;
    }
}
