package org.ghjb.internal.controller.check;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.ControllerSettings.Filter;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Rounding;

/** Finds what is likely to disappoint in a problem that is sound. It looks at the start and the goal, and simulates only a backup. */
public final class Doubts {
    private static final int NEWTON_STEPS = 30;

    /** A set point is tuned by this share of its size, and has left rest if a rate is then above {@link #ADRIFT} of its. */
    private static final double TUNED = 0.1;

    private static final double ADRIFT = 1e-6;

    /** At this many times a motion is compared with the limits. */
    private static final int TIMES = 100;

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
        LinearDoubts linear = new LinearDoubts(problem, doubts.start);
        doubts.constraints(
                barriers, problem.controller().filter().flatMap(Filter::nominal).orElse(linear.feedback));
        doubts.bounds();
        doubts.inputs();
        if (!doubts.filter && problem.operatingPoint().solved().isEmpty()) {
            doubts.setPoints();
        }
        doubts.found.addAll(linear.found);
        doubts.found.addAll(SensingDoubts.of(problem, doubts.start, barriers));
        return List.copyOf(doubts.found);
    }

    private void constraints(List<Barrier> barriers, List<Expr> wanted) {
        if (problem.constraints().isEmpty()) {
            found.add("constraints: there are none, so nothing but the input limits is kept");
        }
        ConstraintDoubts each = new ConstraintDoubts(problem, start, filter ? Optional.empty() : goal(), wanted);
        Map<Integer, List<Barrier>> byConstraint =
                barriers.stream().collect(Collectors.groupingBy(Barrier::constraint));
        List<Barrier> enforced = new ArrayList<>();
        for (int index = 0; index < problem.constraints().size(); index++) {
            Constraint constraint = problem.constraints().get(index);
            found.addAll(each.of(constraint, byConstraint.get(index)));
            enforced.addAll(start.enforces(constraint) ? byConstraint.get(index) : List.of());
        }
        if (problem.controller().backup().isPresent()) {
            new BackupTrial(problem, start, enforced, wanted)
                    .from(start.of(problem.plant().withClock().x()))
                    .ifPresent(found::add);
        }
    }

    /** A disturbance's bound has an effect if a constraint depends on what it bounds, through the dynamics or not. */
    private void bounds() {
        Map<Expr, Expr> rateOf =
                Graph.pairs(problem.plant().x(), problem.plant().dynamics());
        Set<Expr> felt = Graph.variables(problem.constraints().stream()
                .flatMap(constraint -> constraint.margins().stream())
                .toList());
        problem.controller().backup().ifPresent(backup -> felt.addAll(Graph.variables(backup.policy())));
        for (boolean grown = true; grown; ) {
            grown = felt.addAll(Graph.variables(
                    felt.stream().filter(rateOf::containsKey).map(rateOf::get).toList()));
        }
        Stream.concat(
                        problem.plant().states().stream(),
                        problem.parameters().stream().map(Parameter::variable))
                .filter(variable -> {
                    List<Expr> bounded = variable.symbols().entries().stream()
                            .filter(problem.disturbance()::containsKey)
                            .toList();
                    return !bounded.isEmpty() && bounded.stream().noneMatch(felt::contains);
                })
                .forEach(variable -> found.add("disturbance." + variable.name() + ": this bound on its rate has no"
                        + " effect, since no constraint depends on it, not even through the dynamics"));
    }

    /** The operating point, moved by Newton's method to where the cost's error is zero. */
    private Optional<Map<Expr, Double>> goal() {
        Map<Expr, Double> point = start.values();
        List<Expr> x = problem.plant().x();
        Graph.pairs(x, problem.operatingPoint().state()).forEach((state, value) -> point.put(state, start.of(value)));
        List<Expr> states = problem.cost().states();
        List<Expr> slopes = Calculus.jacobian(problem.cost().error(), states).entries();
        SimpleMatrix sizes = SimpleMatrix.diag(start.sizes.of(states));
        for (int k = 0; k < NEWTON_STEPS; k++) {
            SimpleMatrix error = new SimpleMatrix(Graph.evaluate(problem.cost().error(), point));
            SimpleMatrix jacobian = new SimpleMatrix(states.size(), states.size(), true, Graph.evaluate(slopes, point));
            if (error.hasUncountable() || jacobian.hasUncountable()) {
                break;
            }
            // An error is measured by how far the states move it, each by its size.
            SimpleMatrix scaled = jacobian.mult(sizes);
            for (int i = 0; i < states.size(); i++) {
                double reach = Math.max(scaled.getRow(i).normF(), Math.abs(error.get(i)));
                scaled.setRow(i, scaled.getRow(i).divide(reach > 0 ? reach : 1));
                error.set(i, reach > 0 ? error.get(i) / reach : 0);
            }
            if (error.elementMaxAbs() <= Start.ROUNDING / 100) {
                return Optional.of(point);
            }
            SimpleMatrix move = sizes.mult(scaled.pseudoInverse().mult(error));
            for (int i = 0; i < states.size(); i++) {
                point.merge(states.get(i), -move.get(i), Double::sum);
            }
        }
        found.add("cost.error: no state was found at which it is zero, so the goal is not checked");
        return Optional.empty();
    }

    private void inputs() {
        List<Expr> u = problem.plant().u();
        Set<Expr> used = Graph.variables(problem.plant().dynamics());
        for (int j = 0; j < u.size(); j++) {
            if (!used.contains(u.get(j))) {
                found.add("plant: the input " + u.get(j) + " does not appear in the dynamics");
            }
            double lower = start.of(problem.lower().get(j));
            double upper = start.of(problem.upper().get(j));
            if (!filter) {
                trim(j);
            }
            double slowest = Math.min(
                    -start.of(problem.rateLower().get(j)),
                    start.of(problem.rateUpper().get(j)));
            if (Double.isFinite(slowest) && slowest * problem.run().step() > upper - lower) {
                found.add("rateLimits." + u.get(j) + ": it has no effect, since it lets the input cross its limits"
                        + " within one step; it is a change per second");
            }
        }
    }

    /** Whether an input's trim is inside its limits, all through the run if either moves. */
    private void trim(int j) {
        Expr input = problem.plant().u().get(j);
        List<Expr> formulas = List.of(
                problem.lower().get(j),
                problem.operatingPoint().input().get(j),
                problem.upper().get(j));
        boolean moves = Graph.variables(formulas).contains(Problem.TIME);
        Map<Expr, Double> values = start.values();
        for (int k = 0; k <= (moves ? TIMES : 0); k++) {
            values.put(Problem.TIME, problem.run().stop() * k / TIMES);
            double[] at = Graph.evaluate(formulas, values);
            if (Math.max(at[0] - at[1], at[1] - at[2]) > Start.ROUNDING * start.sizes.of(input)) {
                found.add("limits: holding the operating point takes " + input + " = " + show(at[1])
                        + (moves ? " at time " + show(values.get(Problem.TIME)) : "") + ", which is outside them");
                return;
            }
        }
    }

    /** Whether an operating point that was not solved for stays as much at rest as it is when a parameter that places it is tuned. */
    private void setPoints() {
        List<Expr> x = problem.plant().x();
        List<Expr> place = problem.operatingPoint().state();
        Map<Expr, Expr> point = Graph.pairs(x, place);
        point.putAll(Graph.pairs(problem.plant().u(), problem.operatingPoint().input()));
        List<Expr> rates = new ArrayList<>();
        List<Expr> sizes = new ArrayList<>();
        for (int i = 0; i < x.size(); i++) {
            Expr rate = problem.plant().dynamics().get(i);
            if (problem.cost().states().contains(x.get(i))) {
                rates.add(Graph.substitute(rate, point)
                        .minus(problem.operatingPoint().rate().get(i)));
                sizes.add(Graph.substitute(Rounding.size(rate, start.sizes.all()), point));
            }
        }
        for (Expr parameter : Graph.variables(place)) {
            if (parameter == Problem.TIME) {
                continue;
            }
            double[] slopes = start.of(Calculus.along(place, List.of(parameter), List.of(Expr.ONE)));
            double change = IntStream.range(0, x.size())
                    .mapToDouble(i -> start.sizes.of(x.get(i)) / Math.abs(slopes[i]))
                    .reduce(Double.POSITIVE_INFINITY, Math::min);
            Map<Expr, Double> tuned = start.values();
            tuned.compute(parameter, (symbol, value) -> value + TUNED * (value == 0 ? change : value));
            double[] before = start.of(rates);
            double[] after = Graph.evaluate(rates, tuned);
            double[] size = Graph.evaluate(sizes, tuned);
            if (IntStream.range(0, after.length).anyMatch(i -> Math.abs(after[i] - before[i]) > ADRIFT * size[i])) {
                found.add("operatingPoint: it is no longer at rest when " + parameter
                        + " is tuned; write operatingPoint.input as a formula of that, or leave it out and"
                        + " start from a value that needs a trim");
            }
        }
    }
}
