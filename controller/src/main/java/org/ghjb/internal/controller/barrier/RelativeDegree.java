package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Finds how often a function must be differentiated along the plant before the input appears.
 *
 * <p>The graph does not see every cancellation, so the input coefficients are evaluated at seeded random states. A
 * coefficient does not count if it is rounding noise, or if within one sample period the next order outweighs it a
 * hundredfold at every state tried: a barrier built on it would ask for enormous inputs. If no order has one,
 * it tries states far from the origin, and then other values of the parameters, which are tunable.
 */
public final class RelativeDegree {
    /** The highest relative degree that is looked for. */
    public static final int HIGHEST = 12;

    private static final int SAMPLES = 16;
    private static final double ROUNDING = 1e-11;
    private static final double OUTWEIGHED = 1e-2;
    private static final int LARGEST_GRAPH = 2_000_000;

    private record Point(double[] state, double[] parameters) {}

    private final List<Expr> x;
    private final List<Expr> parameters;
    private final List<Expr> u;
    private final List<Expr> drift;
    private final Matrix inputColumns;
    private final Matrix absoluteColumns;
    private final double period;
    private final List<Point> atTheParameters = new ArrayList<>();
    private final List<Point> farOut = new ArrayList<>();
    private final List<Point> atOtherParameters = new ArrayList<>();

    /** For this plant, at the values of all the problem's parameters, sampled with this period. */
    public RelativeDegree(Plant plant, Map<Expr, Double> parameterValues, double period) {
        parameters = List.copyOf(parameterValues.keySet());
        x = plant.x();
        u = plant.u();
        drift = plant.drift();
        inputColumns = plant.inputMatrix().transpose();
        absoluteColumns = inputColumns.map(e -> e.apply(Op.ABS));
        this.period = period;
        double[] values = parameters.stream().mapToDouble(parameterValues::get).toArray();
        Random random = new Random(1);
        for (int s = 0; s < SAMPLES; s++) {
            // Several scales, and half the points positive, so that some fall where roots and logarithms are defined.
            double scale = Math.pow(10, s / 2 % 4 - 1);
            double[] state =
                    random.doubles(x.size(), s % 2 == 0 ? 0 : -scale, scale).toArray();
            double[] others = Arrays.stream(values)
                    .map(v -> v + 0.1 * random.nextDouble())
                    .toArray();
            atTheParameters.add(new Point(state, values));
            farOut.add(new Point(Arrays.stream(state).map(v -> 1e4 * v).toArray(), values));
            atOtherParameters.add(new Point(state, others));
        }
    }

    /** The relative degree: 0 if the function itself holds the input, and empty if the input never reaches it. */
    public OptionalInt of(Expr function) {
        if (Graph.dependsOn(function, u)) {
            return OptionalInt.of(0);
        }
        return Stream.of(atTheParameters, farOut, atOtherParameters)
                .flatMapToInt(points -> search(function, points).stream())
                .findFirst();
    }

    private OptionalInt search(Expr function, List<Point> points) {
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
    private double[] coefficientSizes(List<Expr> gradient, List<Point> points) {
        List<Expr> both = new ArrayList<>(inputColumns.times(gradient));
        both.addAll(absoluteColumns.times(
                gradient.stream().map(e -> e.apply(Op.ABS)).toList()));
        Kernels kernels = new Program(parameters, List.of(new Routine("sizes", "", x, List.of(), both))).interpret();
        double[] size = new double[points.size()];
        double[] values = new double[both.size()];
        for (int s = 0; s < size.length; s++) {
            kernels.get("sizes").apply(points.get(s).state, null, kernels.workspace(points.get(s).parameters), values);
            for (int j = 0; j < u.size(); j++) {
                if (Math.abs(values[j]) > ROUNDING * values[u.size() + j]) {
                    size[s] = Math.max(size[s], Math.abs(values[j]));
                }
            }
        }
        return size;
    }
}
