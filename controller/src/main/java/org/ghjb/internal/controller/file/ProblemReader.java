package org.ghjb.internal.controller.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.file.LimitsReader.Limits;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.ControllerSettings.Backup;
import org.ghjb.internal.controller.problem.ControllerSettings.Filter;
import org.ghjb.internal.controller.problem.ControllerSettings.Lookahead;
import org.ghjb.internal.controller.problem.Cost;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.Declarations;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Puts a problem together from its sections, and reads the small ones itself. */
final class ProblemReader {
    /** The most samples in a look-ahead's or a backup's horizon. */
    static final int MAX_HORIZON_STEPS = 100_000;

    /** Where a look-ahead's horizon is left open, it spans this many samples until one is chosen. */
    private static final int OPEN_HORIZON_STEPS = 30;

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
                "rateLimits",
                "constraints",
                "disturbance",
                "sensors",
                "estimate",
                "controller",
                "run",
                "swap",
                "campaign",
                "report",
                "compare");
    }

    static Problem read(Json root, FormulaContext model, Path folder, String defaultName) {
        Map<String, Double> changes = model.changes();
        ProblemReader reader = new ProblemReader(model);
        model.requireDefined(root.get("plant"), model.plant().dynamics());
        RunReader run = new RunReader(root.get("run"), model);
        OperatingPointReader stated = new OperatingPointReader(root, model);
        CostReader costs = new CostReader(model);
        List<Expr> resting = costs.states(root.get("cost"));
        Limits limits = new LimitsReader(model).limits(root.get("limits"));
        Limits rates = new LimitsReader(model).rates(root.get("rateLimits"));
        ConstraintReader constraints = new ConstraintReader(root.get("constraints"), model);
        ControllerSettings controller = reader.controller(root.get("controller"), run.step());
        boolean filter = controller.filter().isPresent();
        UnusedParameters.check(root, model);
        OperatingPoint point = stated.solve(resting, limits, constraints.asWritten(), run.initial(), filter);
        Cost cost = costs.read(root.get("cost"), resting, point, stated.freeAngles(point, constraints.asWritten()));
        SensingReader sensors = new SensingReader(model);
        Sensing sensing = sensors.read(root);
        Problem draft = new Problem(
                Declarations.label(root.get("name"), defaultName),
                Declarations.label(root.get("description"), ""),
                sensors.plant(sensing),
                model.parameters(),
                point,
                cost,
                new ValueReader(model, cost.states()).read(root.get("value"), folder),
                limits.lower(),
                limits.upper(),
                rates.lower(),
                rates.upper(),
                constraints.asWritten(),
                reader.disturbance(root.get("disturbance")),
                controller,
                run.read(),
                sensing);
        List<Constraint> ordered = constraints.withGains(draft.with(changes));
        Problem problem =
                draft.with(ordered, run.scheduled(draft.run(), ordered)).with(changes);
        if (!filter && root.get("cost").get("error").exists()) {
            ErrorDynamics.check(root.get("cost").get("error"), problem, model);
        }
        return problem;
    }

    private Map<Expr, Expr> disturbance(Json section) {
        List<Variable> variables = new ArrayList<>(model.plant().states());
        model.parameters().forEach(parameter -> variables.add(parameter.variable()));
        return new Targets("state or parameter", variables).read(section, (node, symbols) -> {
            List<Expr> bounds = model.spreading(Uses.STATES_AND_TIME).apply(node, symbols);
            for (Expr bound : bounds) {
                if (!Graph.dependsOn(bound, model.plant().x())
                        && model.overTheRun(List.of(bound)).stream().anyMatch(sample -> sample.values()[0] < 0)) {
                    throw node.error("a bound is a magnitude, and " + bound + " is negative");
                }
            }
            return bounds;
        });
    }

    private ControllerSettings controller(Json section, double step) {
        section.allowKeys("lookahead", "backup", "filter", "risk");
        Optional<Filter> filter = filter(section.get("filter"));
        Optional<Lookahead> lookahead = lookahead(section.get("lookahead"), step);
        if (filter.isPresent() && lookahead.isPresent()) {
            throw section.get("lookahead")
                    .error("a filter follows the nominal input, so it has no cost to look ahead on");
        }
        Optional<Backup> backup = Optional.of(section.get("backup"))
                .filter(Json::exists)
                .map(node -> new Backup(
                        model.policy(
                                node.allowKeys("policy", "horizon", "margin").get("policy"), Uses.STATES_AND_TIME),
                        horizon(node, step),
                        Optional.of(node.get("margin")).filter(Json::exists).map(model::positive)));
        return new ControllerSettings(lookahead, backup, filter);
    }

    private Optional<Lookahead> lookahead(Json node, double step) {
        if (node.exists() && !node.isObject() && !node.isBoolean()) {
            throw node.mismatch("true, or {\"horizon\": seconds}");
        }
        if (node.isObject()) {
            return Optional.of(new Lookahead(horizon(node.allowKeys("horizon"), step)));
        }
        return node.bool(false) ? Optional.of(new Lookahead(OPEN_HORIZON_STEPS * step, true)) : Optional.empty();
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
