package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.file.LimitsReader.Limits;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.trim.Request;
import org.ghjb.internal.controller.trim.Request.Bound;
import org.ghjb.internal.controller.trim.Request.Statement;
import org.ghjb.internal.controller.trim.TrimSolver;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/** Reads the statements of the {@code operatingPoint} section, and has the rest solved for. */
final class OperatingPointReader {
    private static final Set<Op> PERIODIC = Set.of(Op.SIN, Op.COS, Op.TAN, Op.WRAP);
    private static final Set<Op> UP_TO_TURNS = Set.of(Op.FROZEN, Op.ATAN2, Op.WRAP);

    private final Json root;
    private final Json section;
    private final FormulaContext model;
    private final Plant plant;
    private final List<Statement> statements = new ArrayList<>();

    OperatingPointReader(Json root, FormulaContext model) {
        this.root = root;
        this.model = model;
        plant = model.plant();
        section = root.get("operatingPoint").allowKeys("state", "input");
        read(section.get("state"), "state", plant.states(), Uses.TIME);
        read(section.get("input"), "input", plant.inputs(), Uses.STATES_AND_TIME);
    }

    private void read(Json part, String noun, List<Variable> own, Uses uses) {
        Set<String> declared = new HashSet<>(Set.of(Plant.TIME.name()));
        List.of(plant.states(), plant.inputs())
                .forEach(list -> list.forEach(variable -> declared.add(variable.name())));
        model.parameters()
                .forEach(parameter -> declared.add(parameter.variable().name()));
        List<Variable> subjects = new ArrayList<>(own);
        for (String name : model.scope().names()) {
            Matrix value = declared.contains(name) ? null : model.scope().get(name);
            if (value != null && value.columns() == 1 && value.rows() <= PlantFile.MAX_STATES) {
                subjects.add(new Variable(name, value.isScalar() ? List.of() : List.of(value.rows()), "", ""));
            }
        }
        Map<Expr, Expr> meanings = Graph.pairs(
                Variable.scalars(subjects),
                subjects.stream()
                        .flatMap(subject -> model.scope().get(subject.name()).entries().stream())
                        .toList());
        new Targets(noun + " or definition", subjects).read(part, (node, symbols) -> {
            List<Expr> values = model.spreading(uses).apply(node, symbols);
            for (int i = 0; i < values.size(); i++) {
                Expr symbol = symbols.entries().get(i);
                add(new Statement(node, symbol.name(), meanings.get(symbol), values.get(i)));
            }
            return values;
        });
    }

    private void add(Statement statement) {
        if (!Graph.dependsOn(statement.subject(), plant.statesAndInputs())) {
            throw statement
                    .place()
                    .error(statement.name() + " depends on no state or input, so stating it places nothing");
        }
        if (plant.x().contains(statement.subject()) && Graph.dependsOn(statement.value(), plant.x())) {
            throw statement.place().error(statement.name() + " is a state, so its value cannot use states");
        }
        for (Statement earlier : statements) {
            if (earlier.subject() == statement.subject()) {
                throw statement.place().error(statement.name() + " is given twice, also as " + earlier.name());
            }
        }
        statements.add(statement);
    }

    /** @param filter whether the controller is a safety filter, which needs no point of rest */
    OperatingPoint solve(
            List<Expr> resting, Limits limits, List<Constraint> constraints, double[] initial, boolean filter) {
        Json place = section.exists() ? section : root.get("plant");
        Request request = new Request(
                place,
                plant,
                model.values(),
                estimated(),
                resting,
                statements,
                bounds(limits, constraints),
                FormulaContext.pairs(plant.x(), initial),
                model.times());
        if (filter
                && plant.statesAndInputs()
                        .containsAll(statements.stream().map(Statement::subject).toList())) {
            return TrimSolver.asStated(request);
        }
        return TrimSolver.solve(
                request, note -> model.warn(place, section.exists() ? note : "the operating point: " + note));
    }

    /**
     * The angles whose goal moves, and is known only up to whole turns, while nothing tells one turn from another. Such a
     * goal comes from {@code atan2}, {@code wrap} or Newton's method, which far from the run may arrive on any turn.
     */
    Set<Expr> freeAngles(OperatingPoint point, List<Constraint> constraints) {
        List<Expr> uses = new ArrayList<>(plant.dynamics());
        constraints.forEach(constraint -> uses.addAll(constraint.margins()));
        statements.stream()
                .map(Statement::subject)
                .filter(e -> !plant.x().contains(e))
                .forEach(uses::add);
        Set<Expr> angles = new HashSet<>();
        Graph.pairs(plant.x(), point.state()).forEach((state, goal) -> {
            boolean isAmbiguous = Graph.operationsOn(List.of(goal), List.of(Plant.TIME)).stream()
                    .anyMatch(e -> UP_TO_TURNS.contains(e.op()));
            if (isAmbiguous && isOnlyAnAngle(state, uses)) {
                angles.add(state);
            }
        });
        return angles;
    }

    private static boolean isOnlyAnAngle(Expr state, List<Expr> uses) {
        Set<Expr> periodic = new HashSet<>();
        for (Expr e : Graph.operationsOn(uses, List.of(state))) {
            Expr turns = PERIODIC.contains(e.op()) ? Calculus.derivative(e.left(), state) : Expr.ZERO;
            if (turns.value() != 0 && turns.value() == Math.rint(turns.value())) {
                periodic.add(e);
            }
        }
        return !periodic.isEmpty()
                && !Graph.order(uses, e -> periodic.contains(e) ? List.of() : e.operands())
                        .contains(state);
    }

    private Set<Expr> estimated() {
        Set<Expr> estimated = new HashSet<>();
        for (String key : root.get("estimate").members().keySet()) {
            model.values().keySet().stream()
                    .filter(symbol -> symbol.name().equals(key) || symbol.name().startsWith(key + "["))
                    .forEach(estimated::add);
        }
        return estimated;
    }

    private List<Bound> bounds(Limits limits, List<Constraint> constraints) {
        List<Bound> bounds = new ArrayList<>();
        List<Expr> u = plant.u();
        for (int j = 0; j < u.size(); j++) {
            Expr low = limits.lower().get(j);
            Expr high = limits.upper().get(j);
            if (!Double.isInfinite(low.value())) {
                bounds.add(new Bound(
                        "the lower limit " + low + " of " + u.get(j), u.get(j).minus(low)));
            }
            if (!Double.isInfinite(high.value())) {
                bounds.add(new Bound("the upper limit " + high + " of " + u.get(j), high.minus(u.get(j))));
            }
        }
        for (Constraint constraint : constraints) {
            if (constraint.enabled()) {
                constraint
                        .margins()
                        .forEach(margin -> bounds.add(new Bound("the constraint " + constraint.name(), margin)));
            }
        }
        return bounds;
    }
}
