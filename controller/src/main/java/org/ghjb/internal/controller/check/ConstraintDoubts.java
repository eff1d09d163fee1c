package org.ghjb.internal.controller.check;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.HiddenInputs;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** The doubts about each constraint. Those about its gains and its row apply only where the QP chooses the input. */
final class ConstraintDoubts {
    /** A row whose inputs move it by this many times its size has a slope that stands for an infinite one. */
    private static final double SINGULAR = 1e20;

    /** The plant hardly moves if the barrier allows less than this share of the way, and of the wanted pace. */
    private static final double HARDLY = 0.25;

    private final Problem problem;
    private final Start start;
    private final Optional<Map<Expr, Double>> goal;
    private final List<Expr> wanted;
    private final boolean plans;
    private final List<String> found = new ArrayList<>();
    private HiddenInputs hidden;

    /** With the input that the controller wants without constraints, of states, time and parameters. */
    ConstraintDoubts(Problem problem, Start start, Optional<Map<Expr, Double>> goal, List<Expr> wanted) {
        this.problem = problem;
        this.start = start;
        this.goal = goal;
        this.wanted = wanted;
        plans = problem.controller().lookahead().isPresent();
    }

    List<String> of(Constraint constraint, List<Barrier> barriers) {
        found.clear();
        double step = problem.run().step();
        double alpha = constraint.alpha().stream().max(Double::compare).orElseThrow();
        double highest = highestGain(constraint);
        if (alpha > highest * (1 + Start.ROUNDING)
                && !(plans && constraint.alphaOmitted())
                && barriers.stream().anyMatch(barrier -> barrier.degree() > 0)) {
            found.add("alpha " + show(alpha) + " is too high for the step of " + show(step)
                    + " s, so the controller lowers it to " + show(highest));
        }
        if (problem.run().schedule().stream()
                        .noneMatch(change -> change.parameter().equals(constraint.enabledName()))
                && !constraint.enabled()) {
            found.add("it is off for the whole run");
        }
        movingParameters(barriers);
        if (start.enforces(constraint)) {
            atStart(constraint, barriers);
            goal.ifPresent(point -> atGoal(constraint, point));
            hiddenInputs(barriers);
        }
        return found.stream()
                .map(doubt -> "constraints." + constraint.name() + ": " + doubt)
                .toList();
    }

    private double highestGain(Constraint constraint) {
        return start.of(constraint.highestGain(Expr.constant(problem.run().step())));
    }

    private void atStart(Constraint constraint, List<Barrier> barriers) {
        Optional<Double> margin =
                violation(constraint, Set.copyOf(problem.plant().u()), start.values());
        if (margin.isPresent()) {
            found.add(
                    "the start is unsafe: its margin is " + show(margin.get()) + ", so the run will count as violated");
        } else if (!plans || !(problem.disturbance().isEmpty() || constraint.alphaOmitted())) {
            barriers.forEach(barrier -> approach(constraint, barrier));
        }
    }

    /** Where the states that the cost leaves out will end is not known, and what moves has no place to end. */
    private void atGoal(Constraint constraint, Map<Expr, Double> point) {
        if (!Graph.variables(problem.cost().error()).contains(Problem.TIME)) {
            violation(constraint, unknownAtGoal(), point)
                    .filter(margin -> !margin.isNaN())
                    .ifPresent(margin -> found.add("the goal is outside the safe set: its margin is " + show(margin)
                            + ", so the controller will stop short of it"));
        }
    }

    private Set<Expr> unknownAtGoal() {
        Set<Expr> unknown = new HashSet<>(problem.plant().withClock().x());
        problem.cost().states().forEach(unknown::remove);
        return unknown;
    }

    /** The least margin that is negative or undefined at a point, of those that hold none of the unknown variables. */
    private Optional<Double> violation(Constraint constraint, Set<Expr> unknown, Map<Expr, Double> point) {
        List<Double> violations = new ArrayList<>();
        for (Expr margin : constraint.margins()) {
            double value = Graph.evaluate(List.of(margin), point)[0];
            if (!(value >= 0) && !Graph.dependsOn(margin, unknown) && !(value >= -start.rounding(margin, point))) {
                violations.add(value);
            }
        }
        return violations.stream().reduce(Math::min);
    }

    /** Whether the start is inside the barrier's inner sets, and the limits allow its condition there. */
    private void approach(Constraint constraint, Barrier barrier) {
        double[] levels = start.of(barrier.levels());
        double size = start.sizes.span(barrier.function());
        for (int k = 1; k <= barrier.degree(); k++) {
            Expr gain = constraint.gain(k - 1);
            size *= start.of(gain);
            if (k < levels.length && levels[k] < -Start.ROUNDING * size) {
                double needed = start.of(gain) - levels[k] / levels[k - 1];
                found.add("the start is safe but nears the boundary too fast for the guarantee (outside an inner set)"
                        + (levels[k - 1] > 0 && barrier.remark().isEmpty()
                                ? "; it needs " + gain + " above " + show(needed)
                                : ""));
                return;
            }
        }
        List<Expr> u = problem.plant().u();
        double[] a = start.of(barrier.a());
        double best = start.of(barrier.b());
        boolean isDefined = !Double.isNaN(best);
        for (int j = 0; j < a.length; j++) {
            isDefined &= Math.abs(a[j]) * start.sizes.of(u.get(j)) < SINGULAR * size;
            best += a[j] == 0 ? 0 : a[j] * start.of((a[j] > 0 ? problem.upper() : problem.lower()).get(j));
        }
        if (!isDefined) {
            found.add("its derivatives are not defined at the start (a root or a norm at zero?); start a little to the"
                    + " side");
        } else if (best < -Start.ROUNDING * size
                && problem.controller().backup().isEmpty()
                && Calculus.isAffine(List.of(barrier.condition()), u)) {
            found.add("at the start no input within the limits meets the barrier condition; change alpha or the"
                    + " limits, or give controller.backup");
        } else if (barrier.degree() > 0 && !plans) {
            pace(constraint, barrier, levels[0]);
        }
    }

    /** Whether the gains hold the plant back so much that it gets nowhere within the run. */
    private void pace(Constraint constraint, Barrier barrier, double margin) {
        int degree = barrier.degree();
        double[] gains =
                start.of(IntStream.range(0, degree).mapToObj(constraint::gain).toList());
        // A filter that is not told its nominal input may be pushed at the boundary with any.
        boolean isBlindFilter = problem.controller()
                .filter()
                .filter(filter -> filter.nominal().isEmpty())
                .isPresent();
        Map<Expr, Double> point = start.values();
        List<Expr> u = problem.plant().u();
        for (int j = 0; j < u.size(); j++) {
            double push = -Math.signum(start.of(barrier.a().get(j))) * start.sizes.of(u.get(j));
            double most = Math.min(
                    isBlindFilter ? push : start.of(wanted.get(j)),
                    start.of(problem.upper().get(j)));
            point.put(u.get(j), Math.max(most, start.of(problem.lower().get(j))));
        }
        double allowedPace = margin * Arrays.stream(gains).reduce(1, (a, b) -> a * b);
        if (!(margin > 0 && Graph.evaluate(List.of(barrier.condition()), point)[0] < -allowedPace / HARDLY)) {
            return;
        }
        double lag = Arrays.stream(gains).map(gain -> 1 / gain).sum();
        double settlings = settlings(barrier);
        double allowed = shareUsed(degree, problem.run().stop() / (lag + (settlings - 1) / gains[degree - 1]));
        double way = goal.filter(end -> !Graph.dependsOn(barrier.function(), unknownAtGoal()))
                .map(end -> 1 - Graph.evaluate(List.of(barrier.function()), end)[0] / margin)
                .orElse(0.0);
        if (allowed < HARDLY * (1 + Math.max(0, Math.min(way, 1)))) {
            found.add("alpha " + show(degree / lag) + " is so low that the plant hardly moves: in the run's "
                    + show(problem.run().stop()) + " s it may use " + show(100 * allowed, 2) + " % of its margin; "
                    + (settlings > 1 / HARDLY
                            ? "the plant settles early in each hold, so shorten run.step and raise alpha with it"
                            : "alpha is a rate, so try about " + show(highestGain(constraint) / 10, 1)));
        }
    }

    /** The share of a margin that a chain of like lags gives up from rest, after this many times their sum. */
    private static double shareUsed(int lags, double elapsed) {
        double share = 1;
        double term = Math.exp(-lags * elapsed);
        for (int k = 0; k < lags; k++) {
            share -= term;
            term *= lags * elapsed / (k + 1);
        }
        return Math.max(share, 0);
    }

    /** How many times the input's effect on the row dies away within a hold, or 1. The pace is that much slower. */
    private double settlings(Barrier barrier) {
        Plant plant = problem.plant();
        Expr rate = Calculus.along(List.of(barrier.condition()), plant.x(), plant.dynamics())
                .get(0);
        double[] a = start.of(barrier.a());
        double[] change = start.of(Calculus.gradient(rate, plant.u()));
        double[] sizes = start.sizes.of(plant.u());
        int strongest = IntStream.range(0, a.length)
                .boxed()
                .max(Comparator.comparingDouble(j -> Math.abs(a[j]) * sizes[j]))
                .orElseThrow();
        double settlings = -change[strongest] / a[strongest] * problem.run().step();
        return settlings > 1 && Double.isFinite(settlings) ? settlings : 1;
    }

    private void hiddenInputs(List<Barrier> barriers) {
        if (plans
                || problem.controller().backup().isPresent()
                || problem.plant().u().size() < 2) {
            return;
        }
        hidden = hidden == null ? new HiddenInputs(problem) : hidden;
        for (Barrier barrier : barriers) {
            List<Expr> states = hidden.through(barrier);
            if (!states.isEmpty()) {
                found.add("its useful input is of higher order: the barrier, of relative degree " + barrier.degree()
                        + ", does not steer " + states.stream().map(Expr::name).collect(Collectors.joining(", "))
                        + ", on which its hold on the constraint depends; give controller."
                        + (problem.controller().filter().isPresent() ? "backup" : "lookahead or controller.backup"));
                return;
            }
        }
    }

    private void movingParameters(List<Barrier> barriers) {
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
                .ifPresent(symbol -> found.add("it depends on " + symbol + ", which moves while the controller"
                        + " takes it for fixed; bound its rate under \"disturbance\""));
    }
}
