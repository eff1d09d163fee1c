package org.ghjb.internal.controller.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.ControllerSettings.Backup;
import org.ghjb.internal.controller.problem.ControllerSettings.Filter;
import org.ghjb.internal.controller.problem.ControllerSettings.Lookahead;
import org.ghjb.internal.controller.problem.Cost;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.Declarations;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/** Puts a problem together from its sections, and reads the small ones itself. */
final class ProblemReader {
    /** The most samples in a look-ahead's or a backup's horizon. */
    static final int MAX_HORIZON_STEPS = 100_000;

    private static final String PAIRS = "; limits are [lows, highs], not one pair per element";
    private static final Expr NO_LOWER = Expr.constant(Double.NEGATIVE_INFINITY);
    private static final Expr NO_UPPER = Expr.constant(Double.POSITIVE_INFINITY);

    private record Range(Expr low, Expr high) {}

    private final FormulaContext model;

    private ProblemReader(FormulaContext model) {
        this.model = model;
    }

    static void checkKeys(Json root) {
        Declarations.checkFormat(root);
        if (!root.get("plant").exists() && root.get("dynamics").exists()) {
            throw root.error("this is a plant, not a problem; a problem file names it under \"plant\"");
        }
        root.allowKeys(
                "$schema",
                "format",
                "name",
                "description",
                "plant",
                "parameters",
                "define",
                "operatingPoint",
                "cost",
                "value",
                "limits",
                "constraints",
                "disturbance",
                "controller",
                "run",
                "swap",
                "campaign",
                "report",
                "compare");
    }

    static Problem read(Json root, FormulaContext model, Path folder, String defaultName, Map<String, Double> changes) {
        ProblemReader reader = new ProblemReader(model);
        model.requireDefined(root.get("plant"), model.plant().dynamics());
        RunReader run = new RunReader(root.get("run"), model);
        OperatingPoint point = reader.operatingPoint(root.get("operatingPoint"));
        Cost cost = new CostReader(model).read(root.get("cost"), point);
        List<Range> limits = reader.limits(root.get("limits"));
        List<Constraint> constraints = new ConstraintReader(model, run.step(), changes).read(root.get("constraints"));
        Problem problem = new Problem(
                        Declarations.label(root.get("name"), defaultName),
                        Declarations.label(root.get("description"), ""),
                        model.plant(),
                        model.parameters(),
                        point,
                        cost,
                        new ValueReader(model, cost.states()).read(root.get("value"), folder),
                        limits.stream().map(Range::low).toList(),
                        limits.stream().map(Range::high).toList(),
                        constraints,
                        reader.disturbance(root.get("disturbance")),
                        reader.controller(root.get("controller"), run.step()),
                        run.read(constraints))
                .with(changes);
        UnusedParameters.check(root, model);
        if (problem.controller().filter().isEmpty()) {
            Equilibrium equilibrium = new Equilibrium(problem, model);
            equilibrium.requireRest(
                    root.get("operatingPoint").exists() ? root.get("operatingPoint") : root.get("plant"));
            equilibrium.checkErrorDynamics(root.get("cost").get("error"));
        }
        return problem;
    }

    private OperatingPoint operatingPoint(Json section) {
        section.allowKeys("state", "input");
        Map<Expr, Expr> state = model.states().read(section.get("state"), model.spreading(Uses.PARAMETERS));
        Map<Expr, Expr> input = model.inputs().read(section.get("input"), model.spreading(Uses.PARAMETERS));
        return new OperatingPoint(
                FormulaContext.inOrder(model.plant().x(), state, Expr.ZERO),
                FormulaContext.inOrder(model.plant().u(), input, Expr.ZERO));
    }

    private List<Range> limits(Json section) {
        Map<Expr, Range> given = model.inputs().read(section, (node, inputs) -> {
            if (!node.isList() || node.elements().size() != 2) {
                throw node.mismatch("[low, high], with null for a side that has no limit");
            }
            List<Expr> low = side(node.elements().get(0), inputs, NO_LOWER);
            List<Expr> high = side(node.elements().get(1), inputs, NO_UPPER);
            double[] least = model.evaluate(low);
            double[] most = model.evaluate(high);
            List<Range> ranges = new ArrayList<>();
            for (int i = 0; i < least.length; i++) {
                if (least[i] > most[i]) {
                    throw node.error("the limits of " + inputs.get(i, 0) + " are crossed: the lower, "
                            + Numbers.show(least[i]) + ", is above the upper, " + Numbers.show(most[i])
                            + (inputs.rows() == 2 ? PAIRS : ""));
                }
                if (least[i] == most[i]) {
                    model.warn(
                            node,
                            "both limits of " + inputs.get(i, 0) + " are " + Numbers.show(most[i])
                                    + ", so it cannot move" + (inputs.rows() == 2 ? PAIRS : ""));
                }
                ranges.add(new Range(low.get(i), high.get(i)));
            }
            return ranges;
        });
        return FormulaContext.inOrder(model.plant().u(), given, new Range(NO_LOWER, NO_UPPER));
    }

    private List<Expr> side(Json node, Matrix inputs, Expr none) {
        return node.isNull()
                ? Collections.nCopies(inputs.rows(), none)
                : model.spreading(Uses.PARAMETERS).apply(node, inputs);
    }

    private Map<Expr, Expr> disturbance(Json section) {
        List<Variable> variables = new ArrayList<>(model.plant().states());
        model.parameters().forEach(parameter -> variables.add(parameter.variable()));
        return new Targets("state or parameter", variables).read(section, (node, symbols) -> {
            List<Expr> bounds = model.spreading(Uses.STATES).apply(node, symbols);
            for (Expr bound : bounds) {
                if (!Graph.dependsOn(bound, model.plant().x()) && model.evaluate(List.of(bound))[0] < 0) {
                    throw node.error("a bound is a magnitude, and " + bound + " is negative");
                }
            }
            return bounds;
        });
    }

    private ControllerSettings controller(Json section, double step) {
        section.allowKeys("lookahead", "backup", "filter");
        Optional<Filter> filter = filter(section.get("filter"));
        Optional<Lookahead> lookahead = Optional.of(section.get("lookahead"))
                .filter(Json::exists)
                .map(node -> new Lookahead(horizon(node.allowKeys("horizon"), step)));
        if (filter.isPresent() && lookahead.isPresent()) {
            throw section.get("lookahead")
                    .error("a filter follows the nominal input, so it has no cost to look ahead on");
        }
        Optional<Backup> backup = Optional.of(section.get("backup"))
                .filter(Json::exists)
                .map(node -> new Backup(
                        model.policy(
                                node.allowKeys("policy", "horizon", "margin").get("policy"), Uses.STATES),
                        horizon(node, step),
                        node.get("margin").exists() ? model.positive(node.get("margin")) : Backup.DEFAULT_MARGIN));
        return new ControllerSettings(lookahead, backup, filter);
    }

    private Optional<Filter> filter(Json node) {
        if (!node.isObject()) {
            return node.bool(false) ? Optional.of(new Filter(Optional.empty())) : Optional.empty();
        }
        Optional<Json> nominal =
                Optional.of(node.allowKeys("nominal").get("nominal")).filter(Json::exists);
        return Optional.of(new Filter(nominal.map(policy -> model.policy(policy, Uses.STATES_AND_TIME))));
    }

    private double horizon(Json section, double step) {
        double horizon = model.positive(section.get("horizon"));
        if (horizon < step || horizon > MAX_HORIZON_STEPS * step) {
            throw section.get("horizon")
                    .error("must span from 1 to " + MAX_HORIZON_STEPS + " steps of " + Numbers.show(step) + " s, got "
                            + Numbers.show(horizon) + " s");
        }
        return horizon;
    }
}
