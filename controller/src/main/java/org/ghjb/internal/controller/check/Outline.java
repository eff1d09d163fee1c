package org.ghjb.internal.controller.check;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** A problem as it was understood, for its author to read. */
public final class Outline {
    private static final int LONGEST_FORMULA = 160;
    private static final int LONGEST_SOLUTION = 60;
    private static final int MOST_NUMBERS = 12;
    private static final int SOLVED_DIGITS = 8;

    private final Problem problem;
    private final Start start;
    private final List<String> lines = new ArrayList<>();

    private Outline(Problem problem) {
        this.problem = problem;
        start = new Start(problem);
    }

    public static List<String> of(Problem problem, List<Barrier> barriers) {
        Outline outline = new Outline(problem);
        outline.lines.add(problem.name() + (problem.description().isEmpty() ? "" : ": " + problem.description()));
        outline.variables();
        outline.solution();
        outline.heading("Dynamics");
        List<Expr> x = problem.plant().x();
        for (int i = 0; i < x.size(); i++) {
            outline.lines.add("  "
                    + cut("der(" + x.get(i) + ") = "
                            + problem.plant().dynamics().get(i)));
        }
        outline.sensing(barriers);
        outline.constraints(barriers);
        outline.settings();
        return outline.lines;
    }

    private void variables() {
        List<Expr> x = problem.plant().x();
        List<Expr> u = problem.plant().u();
        table(
                "States",
                problem.plant().states().stream()
                        .map(state -> row(
                                state,
                                "starts at " + numbers(state.symbols().entries())
                                        + nonzero(
                                                ", operating point ",
                                                of(
                                                        state,
                                                        x,
                                                        problem.operatingPoint().state())))));
        table(
                "Inputs",
                problem.plant().inputs().stream()
                        .map(input -> row(
                                input,
                                "from " + numbers(of(input, u, problem.lower())) + " to "
                                        + numbers(of(input, u, problem.upper())) + rates(input)
                                        + nonzero(
                                                ", trim ",
                                                of(
                                                        input,
                                                        u,
                                                        problem.operatingPoint().input())))));
        table(
                "Parameters",
                problem.parameters().stream()
                        .map(parameter -> row(
                                parameter.variable(),
                                numbers(parameter.variable().symbols().entries())
                                        + (parameter.input() ? ", an FMU input" : ""))));
    }

    private void sensing(List<Barrier> barriers) {
        Sensing sensing = problem.sensing();
        table("Sensors", sensing.sensors().stream().map(sensor -> row(sensor.variable(), describe(sensor))));
        table(
                "Estimated",
                sensing.unknowns().stream()
                        .map(unknown -> row(
                                new Variable(unknown.symbol().name(), List.of(), unknown.unit(), ""),
                                describe(unknown))));
        if (sensing.isEstimated() && !barriers.isEmpty()) {
            lines.add("  a risk of " + show(sensing.risk()) + " in a hold keeps "
                    + Numbers.show(sensing.deviations(barriers.size()), 3) + " deviations from each boundary");
        }
    }

    private String describe(Sensor sensor) {
        List<Expr> reads = sensor.reads();
        return "reads " + cut((reads.size() == 1 ? reads.get(0) : reads).toString()) + ", with noise "
                + numbers(sensor.noise()) + ", every "
                + (sensor.period() > 0 ? show(sensor.period()) + " s" : "sample");
    }

    private String describe(Sensing.Unknown unknown) {
        boolean exact = !problem.sensing().hasSensors() && problem.plant().x().contains(unknown.symbol());
        String first = exact
                ? "measured exactly"
                : "deviation " + numbers(List.of(unknown.deviation(start.sizes)))
                        + (unknown.deviation().isEmpty() ? " (by default)" : "") + " at the start";
        return first + nonzero(", drift ", List.of(unknown.drift()));
    }

    private String rates(Variable input) {
        List<Expr> lower = of(input, problem.plant().u(), problem.rateLower());
        List<Expr> upper = of(input, problem.plant().u(), problem.rateUpper());
        return Stream.concat(lower.stream(), upper.stream()).allMatch(rate -> Double.isInfinite(rate.value()))
                ? ""
                : ", changing by " + numbers(lower) + " to " + numbers(upper) + " per second";
    }

    /** The formula of each state and input at the operating point. */
    private Map<Expr, Expr> point() {
        Map<Expr, Expr> point =
                Graph.pairs(problem.plant().x(), problem.operatingPoint().state());
        point.putAll(Graph.pairs(problem.plant().u(), problem.operatingPoint().input()));
        return point;
    }

    private void solution() {
        Map<Expr, Expr> point = point();
        table(
                "Solved for the operating point",
                problem.operatingPoint().solved().stream()
                        .map(symbol -> new String[] {symbol.name(), "", solved(point.get(symbol))}));
    }

    private String solved(Expr formula) {
        List<String> followed = Graph.variables(List.of(formula)).stream()
                .map(symbol -> symbol.name().replaceFirst("\\[.*", ""))
                .distinct()
                .sorted()
                .toList();
        String value = show(start.of(formula), SOLVED_DIGITS) + (moves(List.of(formula)) ? " at the start" : "");
        if (followed.isEmpty()) {
            return value;
        }
        return value
                + (formula.toString().length() <= LONGEST_SOLUTION
                        ? ", as " + formula
                        : ", following " + cut(String.join(", ", followed)));
    }

    private static boolean moves(List<Expr> expressions) {
        return Graph.variables(expressions).contains(Problem.TIME);
    }

    /** The running cost, with x* for a solution that is too long to write out. */
    private String cost() {
        Map<Expr, Expr> point = point();
        Map<Expr, Expr> names = new HashMap<>();
        problem.operatingPoint().solved().stream()
                .filter(symbol -> point.get(symbol).toString().length() > LONGEST_SOLUTION)
                .forEach(symbol -> {
                    Expr name = Expr.variable(symbol + "*");
                    names.put(symbol.minus(point.get(symbol)), symbol.minus(name));
                });
        return Graph.substitute(problem.runningCost(), names).toString();
    }

    /** The variable's share of a list that goes by all the symbols. */
    private static List<Expr> of(Variable variable, List<Expr> symbols, List<Expr> list) {
        int first = symbols.indexOf(variable.symbols().get(0, 0));
        return list.subList(first, first + variable.size());
    }

    private static String[] row(Variable variable, String facts) {
        String shape =
                variable.shape().isEmpty() ? "" : variable.shape().toString().replace(" ", "");
        String description = variable.description().isEmpty() ? "" : " (" + variable.description() + ")";
        return new String[] {variable.name() + shape, variable.unit(), facts + description};
    }

    private void table(String title, Stream<String[]> content) {
        List<String[]> rows = content.toList();
        if (rows.isEmpty()) {
            return;
        }
        heading(title);
        int names = rows.stream().mapToInt(row -> row[0].length()).max().orElseThrow();
        int units = rows.stream().mapToInt(row -> row[1].length()).max().orElseThrow();
        for (String[] row : rows) {
            lines.add("  " + row[0] + " ".repeat(names + 2 - row[0].length()) + row[1]
                    + " ".repeat(units + 2 - row[1].length()) + row[2]);
        }
    }

    private void constraints(List<Barrier> barriers) {
        int shown = -1;
        for (Barrier barrier : barriers) {
            Constraint constraint = problem.constraints().get(barrier.constraint());
            if (shown != barrier.constraint()) {
                shown = barrier.constraint();
                heading("Constraint " + constraint.name() + (start.enforces(constraint) ? "" : " (off)") + ": "
                        + constraint.require());
            }
            Expr function = barrier.function();
            lines.add("  B = " + cut(function.toString()));
            lines.add(
                    "    relative degree " + barrier.degree() + ", B = " + show(start.of(function)) + " at the start");
            boolean tightened =
                    barrier.degree() > 0 && !barrier.spreads().stream().allMatch(Expr::isZero);
            lines.add("    condition: " + condition(constraint, barrier.degree())
                    + (tightened ? " >= what the disturbances can take away" : " >= 0"));
            if (!barrier.remark().isEmpty()) {
                lines.add("    note: " + barrier.remark());
            }
            boolean isAffine = Calculus.isAffine(
                    List.of(barrier.condition()), problem.plant().u());
            lines.add("    at the start that asks" + (isAffine ? ": " : ", to first order about the trim: ")
                    + cut(demand(barrier)));
        }
    }

    /** The QP's row at the start, as a·u ≥ −b. */
    private String demand(Barrier barrier) {
        double[] a = start.of(barrier.a());
        List<Expr> u = problem.plant().u();
        double least = -start.of(barrier.b());
        int[] used = IntStream.range(0, a.length).filter(j -> a[j] != 0).toArray();
        if (used.length == 1) {
            return u.get(used[0]) + (a[used[0]] > 0 ? " >= " : " <= ") + show(least / a[used[0]]);
        }
        String sum =
                IntStream.of(used).mapToObj(j -> show(a[j]) + " " + u.get(j)).collect(Collectors.joining(" + "));
        return (sum.isEmpty() ? "0" : sum.replace("+ -", "- ")) + " >= " + show(least);
    }

    /** The product of (d/dt + αₖ) over the orders, applied to B and multiplied out. */
    private String condition(Constraint constraint, int degree) {
        double[] coefficients = new double[degree + 1];
        coefficients[0] = 1;
        for (int k = 0; k < degree; k++) {
            double alpha = start.of(constraint.gain(k));
            for (int i = k + 1; i > 0; i--) {
                coefficients[i] += alpha * coefficients[i - 1];
            }
        }
        List<String> terms = new ArrayList<>();
        for (int i = 0; i <= degree; i++) {
            terms.add((coefficients[i] == 1 ? "" : show(coefficients[i]) + " ") + "B" + "'".repeat(degree - i));
        }
        return String.join(" + ", terms);
    }

    private void settings() {
        ControllerSettings controller = problem.controller();
        heading("Controller");
        if (controller.filter().isPresent()) {
            lines.add("  a safety filter: it changes the nominal input as little as the constraints allow");
        } else {
            lines.add("  minimizes the integral of " + cut(cost()));
            ValueSettings value = problem.value();
            lines.add("  value function: " + value.method().name().toLowerCase(Locale.ROOT)
                    + value.path().map(path -> " " + path).orElse("")
                    + (value.method() == Method.GALERKIN || value.method() == Method.SOS
                            ? ", degrees " + value.degrees()
                            : ""));
        }
        controller
                .lookahead()
                .ifPresent(ahead ->
                        lines.add("  looks ahead" + (ahead.automatic() ? "" : " " + show(ahead.horizon()) + " s")));
        controller.backup().ifPresent(backup -> lines.add("  checks its backup over " + show(backup.horizon()) + " s"));
        problem.disturbance()
                .forEach((symbol, bound) ->
                        lines.add("  allows for an error of " + cut(bound.toString()) + " in der(" + symbol + ")"));
        heading("Run");
        lines.add("  " + show(problem.run().stop()) + " s in steps of "
                + show(problem.run().step()) + " s");
        String scheduled = problem.run().schedule().stream()
                .map(change -> change.parameter().replaceFirst("\\[.*", ""))
                .distinct()
                .collect(Collectors.joining(", "));
        if (!scheduled.isEmpty()) {
            lines.add("  scheduled: " + cut(scheduled));
        }
    }

    private void heading(String title) {
        lines.add("");
        lines.add(title);
    }

    private String nonzero(String label, List<Expr> expressions) {
        return expressions.stream().allMatch(Expr::isZero) ? "" : label + numbers(expressions);
    }

    private String numbers(List<Expr> expressions) {
        if (moves(expressions) && expressions.toString().length() <= LONGEST_SOLUTION) {
            return expressions.size() == 1 ? expressions.get(0).toString() : expressions.toString();
        }
        return firstNumbers(expressions) + (moves(expressions) ? " at first" : "");
    }

    private String firstNumbers(List<Expr> expressions) {
        double[] values = start.of(expressions);
        if (Arrays.stream(values).mapToObj(value -> show(value)).distinct().count() == 1) {
            return show(values[0]);
        }
        return Arrays.stream(values)
                .limit(MOST_NUMBERS)
                .mapToObj(value -> show(value))
                .collect(Collectors.joining(", ", "[", values.length > MOST_NUMBERS ? ", ...]" : "]"));
    }

    private static String cut(String text) {
        return text.length() > LONGEST_FORMULA ? text.substring(0, LONGEST_FORMULA) + " ..." : text;
    }
}
