package org.ghjb.internal.controller.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Finds what the measurements cannot tell, by Hermann and Krener's rank condition: an unknown is observable if the slopes
 * of the readings, and of their derivatives under any inputs, span its direction. That is local, and says nothing of how
 * much noise hides.
 */
final class Observability {
    /** The points that are tried lie up to this share of the sizes off the start or the goal, where nothing vanishes by chance. */
    private static final double ASIDE = 0.1;

    /** A direction is new if this share of it is outside the span so far. */
    private static final double NEW = 1e-9;

    /** An unknown is hidden if this share of its direction is outside the span. */
    private static final double HIDDEN = 1e-6;

    /** Past this many nodes in a derivative the search gives up. */
    private static final int MOST_NODES = 50_000;

    private static final int INPUTS_TRIED = 3;

    private final Problem problem;
    private final Start start;
    private final List<Expr> unknowns;
    private final double[] scales;
    private final Random random = new Random(1);

    private Observability(Problem problem, Start start) {
        this.problem = problem;
        this.start = start;
        unknowns = problem.sensing().symbols();
        scales = problem.sensing().unknowns().stream().mapToDouble(this::scale).toArray();
    }

    /** The states and estimated parameters that are hidden both near the start and near the goal. */
    static List<Expr> hidden(Problem problem, Start start) {
        Observability search = new Observability(problem, start);
        return Stream.of(problem.plant().x(), problem.operatingPoint().state())
                .flatMap(state -> search.near(state).stream())
                .reduce((first, second) ->
                        first.stream().filter(second::contains).toList())
                .orElse(List.of());
    }

    private double scale(Sensing.Unknown unknown) {
        if (problem.plant().x().contains(unknown.symbol())) {
            return start.sizes.of(unknown.symbol());
        }
        double size = Math.max(Math.abs(start.of(unknown.symbol())), start.of(unknown.deviation(start.sizes)));
        return size > 0 ? size : 1;
    }

    /** Empty if it cannot be told there. */
    private Optional<List<Expr>> near(List<Expr> state) {
        Map<Expr, Double> point = start.values();
        double[] centre = start.of(state);
        for (int i = 0; i < unknowns.size(); i++) {
            point.put(unknowns.get(i), aside(i < centre.length ? centre[i] : start.of(unknowns.get(i)), scales[i]));
        }
        point.put(Problem.TIME, aside(0, problem.run().stop()));
        Plant plant = problem.plant().withClock();
        Sensing sensing = problem.sensing();
        Deque<Expr> open = new ArrayDeque<>(
                sensing.hasSensors()
                        ? Sensor.reads(sensing.sensors())
                        : problem.plant().x());
        List<double[]> span = new ArrayList<>();
        while (!open.isEmpty() && span.size() < unknowns.size()) {
            Expr function = open.remove();
            double[] slopes = Graph.evaluate(Calculus.gradient(function, unknowns), point);
            if (!Vectors.isFinite(slopes, 0, slopes.length)
                    || Graph.order(List.of(function)).size() > MOST_NODES) {
                return Optional.empty();
            }
            Arrays.setAll(slopes, i -> slopes[i] * scales[i]);
            if (outside(slopes, span) > NEW) {
                span.add(slopes);
                IntStream.range(0, INPUTS_TRIED).forEach(k -> open.add(derivative(function, plant)));
            }
        }
        return Optional.of(IntStream.range(0, unknowns.size())
                .filter(i -> outside(unit(i), span) > HIDDEN)
                .mapToObj(unknowns::get)
                .toList());
    }

    /** Under an input that is drawn near the trim. */
    private Expr derivative(Expr function, Plant plant) {
        Map<Expr, Expr> input = new HashMap<>();
        plant.u().forEach(u -> input.put(u, Expr.constant(aside(start.of(u), start.sizes.of(u)))));
        return Calculus.along(List.of(function), plant.x(), Graph.substitute(plant.dynamics(), input))
                .get(0);
    }

    private double aside(double value, double size) {
        return value + ASIDE * size * random.nextDouble();
    }

    private double[] unit(int i) {
        double[] direction = new double[unknowns.size()];
        direction[i] = 1;
        return direction;
    }

    /** Leaves the unit direction of what lies outside the span, by Gram and Schmidt twice over, and returns its share. */
    private static double outside(double[] direction, List<double[]> span) {
        double share = normalize(direction) > 0 ? 1 : 0;
        for (int pass = 0; pass < 2; pass++) {
            for (double[] known : span) {
                double along = Vectors.dot(direction, 0, known, 0, known.length);
                Arrays.setAll(direction, i -> direction[i] - along * known[i]);
            }
            share *= normalize(direction);
        }
        return share;
    }

    private static double normalize(double[] direction) {
        double length = Arrays.stream(direction).reduce(0, Math::hypot);
        Arrays.setAll(direction, i -> length > 0 ? direction[i] / length : 0);
        return length;
    }
}
