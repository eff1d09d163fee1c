package org.ghjb.controller.barrier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import org.ghjb.plants.Plant;
import org.ghjb.symbolic.Calculus;
import org.ghjb.symbolic.Expr;
import org.ghjb.symbolic.Graph;
import org.ghjb.symbolic.Matrix;
import org.ghjb.symbolic.Op;

/**
 * Finds how often a function must be differentiated along the plant before the input appears.
 *
 * <p>The graph does not see every cancellation, so the input coefficients are evaluated at seeded random states. A
 * coefficient does not count if it is rounding noise, or if within one sample period the next order outweighs it a
 * hundredfold at every state tried: a barrier built on it would ask for enormous inputs. A coefficient that the
 * parameters' present values make zero throughout is judged at other values too, since parameters are tunable.
 */
public final class RelativeDegree {
    /** The highest relative degree that is looked for. */
    public static final int HIGHEST = 12;

    private static final int SAMPLES = 16;
    private static final double ROUNDING = 1e-11;
    private static final double OUTWEIGHED = 1e-2;
    private static final int LARGEST_GRAPH = 2_000_000;

    private final List<Expr> x;
    private final List<Expr> u;
    private final List<Expr> drift;
    private final Matrix inputColumns;
    private final double period;
    private final List<Map<Expr, Double>> atTheParameters = new ArrayList<>();
    private final List<Map<Expr, Double>> atOtherParameters = new ArrayList<>();

    /** For this plant, at the values of all the problem's parameters, sampled with this period. */
    public RelativeDegree(Plant plant, Map<Expr, Double> parameters, double period) {
        x = plant.x();
        u = plant.u();
        drift = plant.drift();
        inputColumns = plant.inputMatrix().transpose();
        this.period = period;
        Random random = new Random(1);
        for (int s = 0; s < SAMPLES; s++) {
            Map<Expr, Double> point = new HashMap<>(parameters);
            // Several scales, and half the points positive, so that some fall where roots and logarithms are defined.
            double scale = Math.pow(10, s / 2 % 4 - 1);
            for (Expr state : x) {
                point.put(state, scale * (s % 2 == 0 ? random.nextDouble() : 2 * random.nextDouble() - 1));
            }
            u.forEach(input -> point.put(input, 0.0));
            atTheParameters.add(point);
            Map<Expr, Double> other = new HashMap<>(point);
            parameters.forEach((symbol, value) -> other.put(symbol, value + 0.1 * random.nextDouble()));
            atOtherParameters.add(other);
        }
    }

    /** The relative degree: 0 if the function itself holds the input, and empty if the input never reaches it. */
    public OptionalInt of(Expr function) {
        if (Graph.dependsOn(function, u)) {
            return OptionalInt.of(0);
        }
        OptionalInt degree = search(function, atTheParameters);
        return degree.isPresent() ? degree : search(function, atOtherParameters);
    }

    private OptionalInt search(Expr function, List<Map<Expr, Double>> points) {
        Expr derivative = function;
        double[] candidate = null;
        int highest = Math.min(x.size(), HIGHEST);
        for (int degree = 1; degree <= highest + 1; degree++) {
            List<Expr> gradient = Calculus.gradient(derivative, x);
            double[] size = coefficientSizes(gradient, points);
            if (candidate != null && counts(candidate, size)) {
                return OptionalInt.of(degree - 1);
            }
            candidate = size;
            derivative = Matrix.dot(gradient, drift);
            if (Graph.order(List.of(derivative)).size() > LARGEST_GRAPH) {
                break;
            }
        }
        return OptionalInt.empty();
    }

    private boolean counts(double[] size, double[] nextSize) {
        for (int s = 0; s < size.length; s++) {
            if (size[s] > OUTWEIGHED * period * nextSize[s]) {
                return true;
            }
        }
        return false;
    }

    /** At each point, the largest input coefficient of the function with this gradient that is not rounding noise. */
    private double[] coefficientSizes(List<Expr> gradient, List<Map<Expr, Double>> points) {
        List<Expr> both = new ArrayList<>(inputColumns.times(gradient));
        both.addAll(inputColumns
                .map(e -> e.apply(Op.ABS))
                .times(gradient.stream().map(e -> e.apply(Op.ABS)).toList()));
        double[] size = new double[points.size()];
        for (int s = 0; s < size.length; s++) {
            double[] values = Graph.evaluate(both, points.get(s));
            for (int j = 0; j < u.size(); j++) {
                if (Math.abs(values[j]) > ROUNDING * values[u.size() + j]) {
                    size[s] = Math.max(size[s], Math.abs(values[j]));
                }
            }
        }
        return size;
    }
}
