package org.ghjb.internal.controller.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.Rounding;

/**
 * A typical size of each state and input, and of time: what tolerances and default margins are relative to. The sizes
 * are rough, but they are positive, and they change with the units as the variables do.
 *
 * <p>They come from what the file states: the start, the goal, the limits and the constraints. The dynamics carry them
 * to the other variables. A variable that none of this reaches has the size 1.
 */
public final class Sizes {
    /** A state's reach is how far the others move it in this many sample periods. */
    private static final int HOLDS = 10;

    /** Slopes are taken this share of the sizes from the start, where fewer of them happen to vanish. */
    private static final double ASIDE = 0.037;

    private static final int DECADES = 30;
    private static final int ROUNDS = 50;

    /** A margin's span is at least this share of its size, for a bound such as v ≥ 0 whose terms vanish with it. */
    private static final double LEAST_SPAN = 0.01;

    private final Problem problem;
    private final List<Expr> variables;
    private final int states;
    private final double[] start;
    private final double[] size;
    private final Map<Expr, Double> known;

    /** The dynamics' slopes, state by state. */
    private final List<Expr> jacobian;

    private final double[] startReach;

    private Sizes(Problem problem) {
        this.problem = problem;
        variables = problem.plant().statesAndInputs();
        states = problem.plant().x().size();
        known = new HashMap<>(problem.parameterValues());
        known.put(Problem.TIME, 0.0);
        start = new double[variables.size()];
        size = new double[variables.size()];
        jacobian = problem.plant().dynamics().stream()
                .flatMap(f -> Calculus.gradient(f, variables).stream())
                .toList();
        takeWhatIsStated();
        problem.constraints().forEach(constraint -> constraint.margins().forEach(this::takeFrom));
        carryThroughDynamics();
        Arrays.setAll(size, i -> size[i] > 0 ? size[i] : 1);
        startReach = reach(aside());
    }

    public static Sizes of(Problem problem) {
        return new Sizes(problem);
    }

    /** The size of a state, an input or time. */
    public double of(Expr variable) {
        return variable == Problem.TIME ? problem.run().step() : size[variables.indexOf(variable)];
    }

    public double[] of(List<Expr> some) {
        return some.stream().mapToDouble(this::of).toArray();
    }

    /** The sizes of the states, the inputs and time, by symbol. */
    public Map<Expr, Double> all() {
        Map<Expr, Double> all = new LinkedHashMap<>();
        variables.forEach(variable -> all.put(variable, of(variable)));
        all.put(Problem.TIME, of(Problem.TIME));
        return Collections.unmodifiableMap(all);
    }

    /**
     * A value of this margin that counts as large: that of its sides at the boundary, unless the run has much less room
     * than that. So it is 1 for v ≤ 1, and also for 10⁶ ≤ p ≤ 10⁶ + 1.
     */
    public double span(Expr margin) {
        List<Expr> slopes = Calculus.gradient(margin, variables);
        double[] boundary = boundary(margin, slopes);
        double[] there = at(boundary, List.of(Rounding.terms(margin), Rounding.size(margin, all())));
        double[] slope = at(boundary, slopes);
        double room = magnitude(at(start, List.of(margin))[0]);
        for (int i = 0; i < slope.length; i++) {
            room = Math.max(room, magnitude(slope[i] * (i < states ? startReach[i] : size[i])));
        }
        double sides = Math.max(magnitude(there[0] / 2), magnitude(LEAST_SPAN * there[1]));
        double span = room > 0 && sides > 0 ? Math.min(room, sides) : Math.max(room, sides);
        return span > 0 ? span : 1;
    }

    private void takeWhatIsStated() {
        double[] goal = Graph.evaluate(problem.operatingPoint().state(), known);
        double[] trim = Graph.evaluate(problem.operatingPoint().input(), known);
        double[] lower = Graph.evaluate(problem.lower(), known);
        double[] upper = Graph.evaluate(problem.upper(), known);
        for (int i = 0; i < states; i++) {
            start[i] = problem.run().initial().get(i);
            size[i] = Math.max(magnitude(start[i]), magnitude(goal[i]));
        }
        for (int j = 0; j < trim.length; j++) {
            start[states + j] = trim[j];
            size[states + j] = Math.max(magnitude(trim[j]), Math.max(magnitude(lower[j]), magnitude(upper[j])));
        }
    }

    /** A variable with no size yet gets twice the change that moves the margin by half its value. */
    private void takeFrom(Expr margin) {
        // The sides of an "or" may have different units, so neither is a measure for the other's variables.
        if (margin.op() == Op.MAX || margin.op() == Op.MIN) {
            margin.operands().forEach(this::takeFrom);
            return;
        }
        for (Expr variable : Graph.variables(List.of(margin))) {
            int i = variables.indexOf(variable);
            if (i >= 0 && size[i] == 0) {
                size[i] = 2 * changeThatMatters(margin, i);
            }
        }
    }

    /** The least such change, by decades and then by bisection; 0 if there is none. */
    private double changeThatMatters(Expr margin, int i) {
        double first = at(start, List.of(margin))[0];
        double[] moved = start.clone();
        DoublePredicate isSmall = exponent -> {
            moved[i] = start[i] + Math.pow(10, exponent);
            return Math.abs(at(moved, List.of(margin))[0] - first) < Math.abs(first) / 2;
        };
        double high = -DECADES;
        while (high < DECADES && isSmall.test(high)) {
            high++;
        }
        if (Math.abs(high) == DECADES) {
            return 0;
        }
        double low = high - 1;
        for (int round = 0; round < ROUNDS; round++) {
            double middle = (low + high) / 2;
            boolean small = isSmall.test(middle);
            low = small ? middle : low;
            high = small ? high : middle;
        }
        return Math.pow(10, high);
    }

    /** Forwards as long as that reaches new states, and then backwards to what drives a state that has a size. */
    private void carryThroughDynamics() {
        for (boolean grown = true; grown; ) {
            double[] point = aside();
            double[] reach = reach(point);
            grown = false;
            for (int i = 0; i < states; i++) {
                grown |= size[i] == 0 && reach[i] > 0;
                size[i] = size[i] == 0 ? reach[i] : size[i];
            }
            grown = grown || carryBack(point);
        }
    }

    private boolean carryBack(double[] point) {
        double[][] slope = jacobian(point);
        double[] before = size.clone();
        for (int i = 0; i < states; i++) {
            for (int k = 0; k < size.length; k++) {
                double needed = magnitude(before[i] * rate(slope, i) / slope[i][k]);
                if (before[k] == 0 && needed > 0 && (size[k] == 0 || needed < size[k])) {
                    size[k] = needed;
                }
            }
        }
        return !Arrays.equals(before, size);
    }

    /** How far each state is moved by its drift and by the other variables, at their sizes. */
    private double[] reach(double[] point) {
        double[][] slope = jacobian(point);
        double[] reach = at(start, problem.plant().dynamics());
        for (int i = 0; i < states; i++) {
            double speed = magnitude(reach[i]);
            for (int k = 0; k < size.length; k++) {
                speed = Math.max(speed, k == i ? 0 : magnitude(slope[i][k] * size[k]));
            }
            reach[i] = speed / rate(slope, i);
        }
        return reach;
    }

    /** A state that settles or turns sooner than in {@link #HOLDS} periods moves for that time only. */
    private double rate(double[][] slope, int i) {
        double rate = 1 / (HOLDS * problem.run().step());
        for (int k = 0; k < states; k++) {
            rate = Math.max(rate, Math.sqrt(magnitude(slope[i][k] * slope[k][i])));
        }
        return rate;
    }

    /** A point of the boundary near the start, by Newton's method; the start itself if that finds none. */
    private double[] boundary(Expr margin, List<Expr> slopes) {
        List<Expr> both = new ArrayList<>(slopes);
        both.add(margin);
        double[] point = aside();
        for (int round = 0; round < ROUNDS; round++) {
            double[] values = at(point, both);
            double square = IntStream.range(0, point.length)
                    .mapToDouble(i -> Math.pow(values[i] * size[i], 2))
                    .sum();
            double length = values[point.length] / square;
            if (!Double.isFinite(length)) {
                return start;
            }
            if (length * length * square < 1e-20) {
                return point;
            }
            for (int i = 0; i < point.length; i++) {
                point[i] -= length * values[i] * size[i] * size[i];
            }
        }
        return start;
    }

    private double[] aside() {
        return IntStream.range(0, size.length)
                .mapToDouble(i -> start[i] + ASIDE * size[i] / (1 + i % 3))
                .toArray();
    }

    private double[][] jacobian(double[] point) {
        double[] entries = at(point, jacobian);
        int n = variables.size();
        return IntStream.range(0, states)
                .mapToObj(i -> Arrays.copyOfRange(entries, i * n, (i + 1) * n))
                .toArray(double[][]::new);
    }

    private double[] at(double[] point, List<Expr> expressions) {
        Map<Expr, Double> values = new HashMap<>(known);
        IntStream.range(0, point.length).forEach(i -> values.put(variables.get(i), point[i]));
        return Graph.evaluate(expressions, values);
    }

    private static double magnitude(double value) {
        return Double.isFinite(value) ? Math.abs(value) : 0;
    }
}
