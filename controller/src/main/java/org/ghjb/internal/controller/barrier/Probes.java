package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * A problem's plant, with time as its last state, and seeded points at which to try functions on it. The graph does not
 * see every cancellation or sign, so such questions are settled by numbers. The points lie about the start, at distances
 * in proportion to the {@link Sizes}, so the answers do not depend on the units.
 */
final class Probes {
    private static final int POINTS = 16;

    /** Where the points lie, from the most telling to the least. */
    enum Region {
        /** Within a fifth of the sizes. */
        NEAR,
        /** From a tenth of the sizes to a hundred times them. */
        WIDE,
        FAR,
        /** Like {@link #WIDE}, with other values of the parameters, which are tunable. */
        RETUNED
    }

    private record Probe(double[] x, double[] u, double[] parameters) {}

    final Problem problem;
    final Sizes sizes;

    /** The states and time, and their rates. */
    final List<Expr> x;

    final List<Expr> rates;
    final List<Expr> u;

    /** The slopes of the rates, one row per input. */
    final Matrix inputColumns;

    /** The middle of each input's limits, and how far it can be from there; its size stands in for a missing limit. */
    final double[] middle;

    final double[] reach;

    private final Map<Expr, Double> parameters;
    private final Map<Expr, Double> start;
    private final Map<Region, List<Probe>> points = new EnumMap<>(Region.class);

    Probes(Problem problem) {
        this.problem = problem;
        sizes = Sizes.of(problem);
        Plant clocked = problem.plant().withClock();
        x = clocked.x();
        rates = clocked.dynamics();
        u = problem.plant().u();
        inputColumns = Calculus.jacobian(rates, u).transpose();
        parameters = new LinkedHashMap<>(problem.parameterValues());
        for (Constraint constraint : problem.constraints()) {
            for (int k = 0; k < constraint.alpha().size(); k++) {
                parameters.put(constraint.gain(k), constraint.alpha().get(k));
            }
        }
        start = new HashMap<>(parameters);
        start.put(Problem.TIME, 0.0);
        for (int i = 0; i < problem.run().initial().size(); i++) {
            start.put(x.get(i), problem.run().initial().get(i));
        }
        double[] lower = Graph.evaluate(problem.lower(), start);
        double[] upper = Graph.evaluate(problem.upper(), start);
        middle = new double[u.size()];
        reach = new double[u.size()];
        for (int j = 0; j < u.size(); j++) {
            double size = sizes.of(u.get(j));
            double low = Double.isFinite(lower[j]) ? lower[j] : Math.min(-size, upper[j] - size);
            double high = Double.isFinite(upper[j]) ? upper[j] : Math.max(size, low + size);
            middle[j] = (low + high) / 2;
            reach[j] = high > low ? (high - low) / 2 : size;
            start.put(u.get(j), middle[j]);
        }
    }

    /** The expressions with each input at its {@link #middle}. */
    List<Expr> atMiddle(List<Expr> expressions) {
        return Graph.substitute(
                expressions,
                Graph.pairs(u, Arrays.stream(middle).mapToObj(Expr::constant).toList()));
    }

    /** The slope, by each input, of the rate of a function of the states. */
    List<Expr> coefficients(Expr function) {
        return inputColumns.times(Calculus.gradient(function, x));
    }

    double atStart(Expr expression) {
        return Graph.evaluate(List.of(expression), start)[0];
    }

    /** For each point, the values of expressions of states, time, inputs, parameters and gains. */
    List<double[]> at(Region region, List<Expr> expressions) {
        Kernels kernels = new Program(
                        List.copyOf(parameters.keySet()), List.of(new Routine("at", "", x, u, expressions)))
                .interpret();
        List<double[]> values = new ArrayList<>();
        for (Probe point : points.computeIfAbsent(region, this::draw)) {
            double[] there = new double[expressions.size()];
            kernels.get("at").apply(point.x, point.u, kernels.workspace(point.parameters), there);
            values.add(there);
        }
        return values;
    }

    /** The median magnitude near the start, or else further out, where it is neither 0 nor undefined; else 0. */
    double typical(Expr expression) {
        return Stream.of(Region.NEAR, Region.WIDE)
                .mapToDouble(region -> median(at(region, List.of(expression)).stream()
                        .mapToDouble(values -> Math.abs(values[0]))
                        .filter(value -> value > 0)))
                .filter(value -> value > 0)
                .findFirst()
                .orElse(0);
    }

    /** The median of those that are finite, or 0. */
    static double median(DoubleStream values) {
        double[] sorted = values.filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    private List<Probe> draw(Region region) {
        Random random = new Random(1);
        List<Probe> drawn = new ArrayList<>();
        for (int s = 0; s < POINTS; s++) {
            double scale = region == Region.NEAR ? 0.2 : Math.pow(10, s / 2 % 4 + (region == Region.FAR ? 3 : -1));
            // Half the points are above the start, so that some fall where roots and logarithms are defined.
            double least = s % 2 == 0 ? 0 : -1;
            double[] state = x.stream()
                    .mapToDouble(z -> z == Problem.TIME
                            ? problem.run().stop() * random.nextDouble(Math.max(1, scale))
                            : start.get(z) + scale * sizes.of(z) * random.nextDouble(least, 1))
                    .toArray();
            double[] input = IntStream.range(0, u.size())
                    .mapToDouble(j -> middle[j] + reach[j] * random.nextDouble(-1, 1))
                    .toArray();
            double[] values = parameters.values().stream()
                    .mapToDouble(v -> region == Region.RETUNED ? v + (v == 0 ? 1 : v) * random.nextDouble(0.1) : v)
                    .toArray();
            drawn.add(new Probe(state, input, values));
        }
        return drawn;
    }
}
