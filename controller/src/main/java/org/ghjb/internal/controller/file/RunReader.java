package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.RunSettings;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/** Reads the {@code run} section. */
final class RunReader {
    /** The most steps in a run. */
    static final int MAX_STEPS = 100_000_000;

    /** The most scalar changes in a schedule. */
    static final int MAX_CHANGES = 100_000;

    private static final double SHORTEST_STEP = 1e-24;

    private final Json section;
    private final FormulaContext model;
    private final double step;
    private final double stop;
    private final Set<String> switches = new HashSet<>();
    private final Set<String> gains = new HashSet<>();
    private final List<Change> changes = new ArrayList<>();

    RunReader(Json section, FormulaContext model) {
        this.section = section.allowKeys("initial", "step", "stop", "schedule");
        this.model = model;
        step = section.get("step").exists() ? model.positive(section.get("step")) : 0.1;
        stop = section.get("stop").exists() ? model.positive(section.get("stop")) : 30;
        if (step < SHORTEST_STEP) {
            throw section.get("step").error("shorter than the limit of " + Numbers.show(SHORTEST_STEP) + " s");
        }
        if (stop < step || stop / step > MAX_STEPS) {
            throw section.error(
                    "a run has from 1 to " + MAX_STEPS + " steps, and stop / step is " + Numbers.show(stop / step));
        }
        model.spanRun(step, stop);
    }

    double step() {
        return step;
    }

    double[] initial() {
        Map<Expr, Expr> given = model.states().read(section.get("initial"), model.spreading(Uses.PARAMETERS));
        List<Expr> x = model.plant().x();
        double[] initial = model.evaluate(FormulaContext.inOrder(x, given, Expr.ZERO));
        Arrays.setAll(
                initial,
                i -> model.changes().getOrDefault(PortNames.initial(x.get(i).name()), initial[i]));
        return initial;
    }

    /** All but the schedule. */
    RunSettings read() {
        return new RunSettings(Arrays.stream(initial()).boxed().toList(), step, stop, List.of());
    }

    /** Adds the schedule, which may name each gain of these constraints. */
    RunSettings scheduled(RunSettings run, List<Constraint> constraints) {
        return new RunSettings(run.initial(), step, stop, schedule(constraints));
    }

    private List<Change> schedule(List<Constraint> constraints) {
        List<Variable> tunable = new ArrayList<>();
        model.parameters().forEach(parameter -> tunable.add(parameter.variable()));
        for (Constraint constraint : constraints) {
            int orders = constraint.alpha().size();
            tunable.add(new Variable(constraint.enabledName(), List.of(), "", ""));
            tunable.add(new Variable(constraint.name() + ".alpha", List.of(orders), "", ""));
            switches.add(constraint.enabledName());
            IntStream.range(0, orders).mapToObj(constraint::alphaName).forEach(gains::add);
        }
        new Targets("parameter", tunable).read(section.get("schedule"), (node, symbols) -> {
            if (node.isList() && node.elements().stream().anyMatch(Json::isObject)) {
                timeline(node, symbols);
            } else {
                change(0, node, symbols);
            }
            return symbols.entries();
        });
        changes.sort(Comparator.comparingDouble(Change::at));
        return changes;
    }

    private void timeline(Json list, Matrix symbols) {
        double previous = Double.NEGATIVE_INFINITY;
        for (Json entry : list.elements()) {
            Json time = entry.allowKeys("at", "value").get("at");
            double at = model.constant(time);
            if (at < 0 || at <= previous) {
                throw time.error("times start at 0 or later and must increase, got " + Numbers.show(at));
            }
            if (at > stop) {
                model.warn(time, "this change comes after the run's end at " + Numbers.show(stop) + " s");
            }
            change(at, entry.get("value"), symbols);
            previous = at;
        }
    }

    private void change(double at, Json node, Matrix symbols) {
        List<Expr> values = switches.contains(symbols.get(0, 0).name())
                ? Collections.singletonList(node.bool() ? Expr.ONE : Expr.ZERO)
                : model.fitting(Uses.TIME).apply(node, symbols);
        for (int i = 0; i < values.size(); i++) {
            String name = symbols.entries().get(i).name();
            Expr value = values.get(i);
            if (gains.contains(name) && value.isConstant() && value.value() <= 0) {
                throw node.error("must be above zero, got " + value);
            }
            changes.add(new Change(at, name, value));
        }
        if (changes.size() > MAX_CHANGES) {
            throw node.error("the schedule has more than the limit of " + MAX_CHANGES + " changes");
        }
    }
}
