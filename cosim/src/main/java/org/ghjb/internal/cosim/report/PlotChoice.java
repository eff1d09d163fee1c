package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Which plots a problem gets, and the channels of a {@link Trace} that feed them: whether the QP was infeasible, then
 * columns of the trajectory, then the limits.
 */
final class PlotChoice {
    static final int INFEASIBLE = 0;
    static final int STATUS = 1;

    /** The trajectory's columns that are kept, from channel {@link #STATUS} on. */
    final List<String> columns = new ArrayList<>(List.of("status"));
    /** The limits, as expressions of parameters and time. */
    final List<Expr> limits = new ArrayList<>();

    final List<Plot> margins = new ArrayList<>();
    final List<Plot> inputs;
    final List<Plot> states;
    final List<Plot> estimated;

    /** By the name of a state or a parameter: the channel of its estimate, which that of its deviation follows. */
    final Map<String, Integer> estimates = new LinkedHashMap<>();

    /** One chart. A margin's channel is followed by one that tells when its constraint was active. */
    record Plot(String name, String unit, String description, int channel, List<Integer> limits) {}

    PlotChoice(Problem problem) {
        for (Constraint constraint : problem.constraints()) {
            int channel = keep("minMargin." + constraint.name());
            keep("active." + constraint.name());
            margins.add(new Plot(constraint.name(), "", constraint.require(), channel, List.of()));
        }
        Map<Expr, List<Expr>> bounds = bounds(problem);
        inputs = plots(problem.plant().inputs(), bounds);
        states = plots(problem.plant().states(), bounds);
        Sensing sensing = problem.sensing();
        List<Variable> unknowns = sensing.unknowns().stream()
                .skip(sensing.hasSensors() ? 0 : states.size())
                .map(unknown -> new Variable(unknown.symbol().name(), List.of(), unknown.unit(), ""))
                .toList();
        estimated = plots(unknowns.subList(sensing.hasSensors() ? states.size() : 0, unknowns.size()), Map.of());
        for (Variable unknown : unknowns) {
            estimates.put(unknown.name(), keep(PortNames.estimate(unknown.name())));
            keep(PortNames.deviation(unknown.name()));
        }
    }

    /** The channel of the limit at this position. */
    int limitChannel(int limit) {
        return STATUS + columns.size() + limit;
    }

    private int keep(String column) {
        columns.add(column);
        return STATUS + columns.size() - 1;
    }

    private List<Plot> plots(List<Variable> variables, Map<Expr, List<Expr>> bounds) {
        List<Plot> plots = new ArrayList<>();
        for (Variable variable : variables) {
            for (Expr symbol : variable.symbols().entries()) {
                List<Expr> own = bounds.getOrDefault(symbol, List.of());
                own.stream().filter(bound -> !limits.contains(bound)).forEach(limits::add);
                List<Integer> positions = own.stream().map(limits::indexOf).toList();
                plots.add(new Plot(
                        symbol.name(), variable.unit(), variable.description(), keep(symbol.name()), positions));
            }
        }
        return plots;
    }

    /** The input limits, and the bound that each margin sets if it is affine in a single state or input. */
    private static Map<Expr, List<Expr>> bounds(Problem problem) {
        Map<Expr, List<Expr>> bounds = new HashMap<>();
        List<Expr> u = problem.plant().u();
        for (int j = 0; j < u.size(); j++) {
            bounds.put(
                    u.get(j),
                    new ArrayList<>(
                            List.of(problem.lower().get(j), problem.upper().get(j))));
        }
        Map<Expr, Double> parameters = problem.parameterValues();
        List<Expr> margins = problem.constraints().stream()
                .filter(Constraint::enabled)
                .flatMap(constraint -> constraint.margins().stream())
                .flatMap(margin -> Barriers.smoothForms(margin, problem.plant()).stream())
                .toList();
        for (Expr margin : margins) {
            List<Expr> moving = Graph.variables(List.of(margin)).stream()
                    .filter(variable -> !parameters.containsKey(variable) && variable != Problem.TIME)
                    .toList();
            if (moving.size() == 1) {
                Expr slope = Calculus.derivative(margin, moving.get(0));
                if (!Graph.dependsOn(slope, moving)) {
                    Expr atZero = Graph.substitute(margin, Map.of(moving.get(0), Expr.ZERO));
                    bounds.computeIfAbsent(moving.get(0), v -> new ArrayList<>())
                            .add(atZero.divide(slope).negate());
                }
            }
        }
        return bounds;
    }
}
