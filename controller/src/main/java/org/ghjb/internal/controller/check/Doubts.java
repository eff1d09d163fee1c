package org.ghjb.internal.controller.check;

import static org.ghjb.internal.io.Numbers.show;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Finds what is likely to disappoint in a problem that is sound. It looks at the start and the goal, and runs nothing. */
public final class Doubts {
    private static final double TOLERANCE = 1e-9;
    private static final double SINGULAR = 1e30;
    private static final int NEWTON_STEPS = 30;

    private final Problem problem;
    private final Start start;
    private final boolean filter;
    private final Set<String> found = new LinkedHashSet<>();

    private Doubts(Problem problem) {
        this.problem = problem;
        start = new Start(problem);
        filter = problem.controller().filter().isPresent();
    }

    /** Each doubt, after the key of the file that it is about. */
    public static List<String> of(Problem problem, List<Barrier> barriers) {
        Doubts doubts = new Doubts(problem);
        if (problem.constraints().isEmpty()) {
            doubts.found.add("constraints: there are none, so nothing but the input limits is kept");
        }
        Optional<Map<Expr, Double>> goal = doubts.filter ? Optional.empty() : doubts.goal();
        for (int index = 0; index < problem.constraints().size(); index++) {
            int position = index;
            List<Barrier> own = barriers.stream()
                    .filter(barrier -> barrier.constraint() == position)
                    .toList();
            doubts.constraint(problem.constraints().get(index), own, goal);
        }
        doubts.inputs();
        if (!doubts.filter) {
            doubts.setPoints();
        }
        doubts.found.addAll(LinearDoubts.of(problem));
        return List.copyOf(doubts.found);
    }

    private void constraint(Constraint constraint, List<Barrier> barriers, Optional<Map<Expr, Double>> goal) {
        double step = problem.run().step();
        double alpha = constraint.alpha().stream().max(Double::compare).orElseThrow();
        double highest = start.of(constraint.highestGain(Expr.constant(step)));
        if (alpha > highest * (1 + TOLERANCE) && barriers.stream().anyMatch(barrier -> barrier.degree() > 0)) {
            add(
                    constraint,
                    "alpha " + show(alpha) + " is too high for the step of " + show(step)
                            + " s, so the controller lowers it to " + show(highest));
        }
        if (problem.run().schedule().stream()
                        .noneMatch(change -> change.parameter().equals(constraint.enabledName()))
                && !constraint.enabled()) {
            add(constraint, "it is off for the whole run");
        }
        movingParameters(constraint, barriers);
        if (!start.enforces(constraint)) {
            return;
        }
        List<Expr> ofStates = constraint.margins().stream()
                .filter(margin -> !Graph.dependsOn(margin, problem.plant().u()))
                .toList();
        double margin = least(start.of(ofStates));
        if (!(margin >= -TOLERANCE)) {
            add(
                    constraint,
                    "the start is unsafe: its margin is " + show(margin) + ", so the run will count as violated");
        } else {
            barriers.forEach(barrier -> approach(constraint, barrier));
        }
        goal.ifPresent(point -> goal(constraint, point));
    }

    /** Whether the start is inside the barrier's inner sets, and the limits allow its condition there. */
    private void approach(Constraint constraint, Barrier barrier) {
        double[] levels = start.of(barrier.levels());
        for (int k = 1; k < levels.length; k++) {
            if (levels[k] < -TOLERANCE) {
                Expr gain = constraint.gain(k - 1);
                double needed = start.of(gain) - levels[k] / levels[k - 1];
                add(
                        constraint,
                        "the start is safe but nears the boundary too fast for the guarantee (outside an inner set)"
                                + (levels[k - 1] > 0 ? "; it needs " + gain + " above " + show(needed) : ""));
                return;
            }
        }
        double[] a = start.of(barrier.a());
        double best = start.of(barrier.b());
        if (Double.isNaN(best) || Arrays.stream(a).anyMatch(slope -> !(Math.abs(slope) < SINGULAR))) {
            add(
                    constraint,
                    "its derivatives are not defined at the start (a root or a norm at zero?); start a little to the side");
            return;
        }
        for (int j = 0; j < a.length; j++) {
            best += a[j] == 0 ? 0 : a[j] * start.of((a[j] > 0 ? problem.upper() : problem.lower()).get(j));
        }
        if (best < -TOLERANCE && problem.controller().backup().isEmpty()) {
            add(
                    constraint,
                    "at the start no input within the limits meets the barrier condition; change alpha or the"
                            + " limits, or give controller.backup");
        }
    }

    private void goal(Constraint constraint, Map<Expr, Double> point) {
        // Where the states that the cost leaves out will end is not known.
        Set<Expr> free = new HashSet<>(problem.plant().x());
        problem.cost().states().forEach(free::remove);
        double margin = least(Graph.evaluate(
                constraint.margins().stream()
                        .filter(m -> !Graph.dependsOn(m, free))
                        .toList(),
                point));
        if (margin < -TOLERANCE) {
            add(
                    constraint,
                    "the goal is outside the safe set: its margin is " + show(margin)
                            + ", so the controller will stop short of it");
        }
    }

    /** The operating point, moved by Newton's method to where the cost's error is zero. */
    private Optional<Map<Expr, Double>> goal() {
        Map<Expr, Double> point = start.values();
        List<Expr> x = problem.plant().x();
        Graph.pairs(x, problem.operatingPoint().state()).forEach((state, value) -> point.put(state, start.of(value)));
        List<Expr> states = problem.cost().states();
        List<Expr> slopes = Calculus.jacobian(problem.cost().error(), states).entries();
        for (int k = 0; k < NEWTON_STEPS; k++) {
            SimpleMatrix error = new SimpleMatrix(Graph.evaluate(problem.cost().error(), point));
            SimpleMatrix jacobian = new SimpleMatrix(states.size(), states.size(), true, Graph.evaluate(slopes, point));
            if (error.hasUncountable() || jacobian.hasUncountable()) {
                break;
            }
            if (error.elementMaxAbs() <= TOLERANCE / 100) {
                return Optional.of(point);
            }
            SimpleMatrix move = jacobian.pseudoInverse().mult(error);
            for (int i = 0; i < states.size(); i++) {
                point.merge(states.get(i), -move.get(i), Double::sum);
            }
        }
        found.add("cost.error: no state was found at which it is zero, so the goal is not checked");
        return Optional.empty();
    }

    private void movingParameters(Constraint constraint, List<Barrier> barriers) {
        Set<Expr> used = Graph.variables(
                barriers.stream().flatMap(barrier -> barrier.levels().stream()).toList());
        Set<Expr> moving = new LinkedHashSet<>(Parameter.values(
                        problem.parameters().stream().filter(Parameter::input).toList())
                .keySet());
        for (Change change : problem.run().schedule()) {
            if (Graph.dependsOn(change.value(), List.of(Problem.TIME))) {
                moving.add(Expr.variable(change.parameter()));
            }
        }
        moving.stream()
                .filter(symbol ->
                        used.contains(symbol) && !problem.disturbance().containsKey(symbol))
                .findFirst()
                .ifPresent(symbol -> add(
                        constraint,
                        "it depends on " + symbol + ", which moves while the controller"
                                + " takes it for fixed; bound its rate under \"disturbance\""));
    }

    private void inputs() {
        List<Expr> u = problem.plant().u();
        Set<Expr> used = Graph.variables(problem.plant().dynamics());
        for (int j = 0; j < u.size(); j++) {
            if (!used.contains(u.get(j))) {
                found.add("plant: the input " + u.get(j) + " does not appear in the dynamics");
            }
            double trim = start.of(u.get(j));
            if (!filter
                    && (trim < start.of(problem.lower().get(j))
                            || trim > start.of(problem.upper().get(j)))) {
                found.add("limits: holding the operating point takes " + u.get(j) + " = " + show(trim)
                        + ", which is outside them");
            }
        }
    }

    /** Whether the operating point stays at rest when a parameter that places it is tuned. */
    private void setPoints() {
        List<Expr> x = problem.plant().x();
        Map<Expr, Expr> point = Graph.pairs(x, problem.operatingPoint().state());
        point.putAll(Graph.pairs(problem.plant().u(), problem.operatingPoint().input()));
        Map<Expr, Expr> dynamics = Graph.pairs(x, problem.plant().dynamics());
        List<Expr> rates = Graph.substitute(
                problem.cost().states().stream().map(dynamics::get).toList(), point);
        for (Expr parameter : Graph.variables(problem.operatingPoint().state())) {
            Map<Expr, Double> tuned = start.values();
            tuned.compute(parameter, (symbol, value) -> 1.1 * value + 0.1);
            if (Arrays.stream(Graph.evaluate(rates, tuned)).anyMatch(rate -> Math.abs(rate) > 1e-6)) {
                found.add("operatingPoint: it is no longer at rest when " + parameter
                        + " is tuned; write operatingPoint.input as a formula of it");
            }
        }
    }

    private void add(Constraint constraint, String doubt) {
        found.add("constraints." + constraint.name() + ": " + doubt);
    }

    private static double least(double[] margins) {
        return Arrays.stream(margins).min().orElse(Double.POSITIVE_INFINITY);
    }
}
