package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/**
 * Starting guesses for a trajectory optimization. The first is a simulation of a value function's policy, clipped to the
 * limits and blind to the constraints. The others add smooth, seeded random inputs until the first has passed its last
 * obstacle. They come in opposite pairs, so that they pass an obstacle on different sides.
 */
final class Guesses {
    /** The size of the added input, against the input's range. */
    private static final double PUSH = 0.5;
    /** How many cosines the added input is made of. */
    private static final int MODES = 3;
    /** A simulation has diverged when a state is this many times its size at the start. */
    private static final double DIVERGED = 1e3;

    /** The policy, the lower limits and the upper limits. */
    private final Evaluator law;

    private final int n;
    private final int m;

    /** The input that is added at a node. */
    private interface Push {
        double at(int k, int input);
    }

    /** With a value function of the states. Without one, the policy is the trim input. */
    Guesses(Problem problem, Optional<Expr> value) {
        Plant plant = problem.plant();
        n = plant.x().size();
        m = plant.u().size();
        SimpleMatrix weight =
                new SimpleMatrix(m, m, true, problem.evaluate(problem.cost().r().entries())).invert();
        List<Expr> slope = plant.inputMatrix().transpose().times(Calculus.gradient(value.orElse(Expr.ZERO), plant.x()));
        List<Expr> push =
                Matrix.of(m, m, (i, j) -> Expr.constant(weight.get(i, j) / 2)).times(slope);
        List<Expr> policy = new ArrayList<>();
        for (int j = 0; j < m; j++) {
            policy.add(problem.operatingPoint().input().get(j).minus(push.get(j)));
        }
        law = new Evaluator(problem, Transcription.join(policy, Transcription.join(problem.lower(), problem.upper())));
    }

    /** This many guesses that start at x. */
    List<double[][]> from(double[] x, Grid grid, int count) {
        double[][] path = simulate(x, grid, (k, j) -> 0);
        List<double[][]> guesses = new ArrayList<>();
        guesses.add(path);
        int window = window(grid);
        double[] range = ranges(path, grid);
        Random random = new Random(1);
        while (guesses.size() < count) {
            double[] amplitude = random.doubles((long) m * MODES, -1, 1).toArray();
            Push push = (k, j) -> IntStream.range(0, k < window ? MODES : 0)
                            .mapToDouble(
                                    mode -> amplitude[j * MODES + mode] * Math.cos((mode + 0.5) * Math.PI * k / window))
                            .sum()
                    * PUSH
                    * range[j];
            guesses.add(simulate(x, grid, push));
            guesses.add(simulate(x, grid, (k, j) -> -push.at(k, j)));
        }
        return guesses.subList(0, count);
    }

    /** If the policy diverges, the guess stands still instead: it need not obey the dynamics. */
    private double[][] simulate(double[] x, Grid grid, Push push) {
        double bound = DIVERGED * (1 + Arrays.stream(x).map(Math::abs).max().orElse(0));
        double[][] path = new double[grid.steps + 1][n + m];
        double[] state = x;
        for (int k = 0; k < path.length; k++) {
            System.arraycopy(state, 0, path[k], 0, n);
            double[] values = law.at(path[k], grid.tunables(k));
            for (int j = 0; j < m; j++) {
                double clipped = Vectors.clamp(values[j], values[m + j], values[2 * m + j]);
                path[k][n + j] = Vectors.clamp(clipped + push.at(k, j), values[m + j], values[2 * m + j]);
            }
            state = grid.evaluate(k, path[k]);
            if (!Arrays.stream(state, 0, n).allMatch(value -> Math.abs(value) < bound)) {
                Arrays.fill(path, path[0]);
                break;
            }
        }
        return path;
    }

    /** The nodes up to the last one at which the grid's last trajectory violates a row, or else the first quarter. */
    private int window(Grid grid) {
        for (int k = grid.steps; k > 0; k--) {
            if (Arrays.stream(grid.values[k], n, grid.values[k].length - 1).anyMatch(row -> row < 0)) {
                return k;
            }
        }
        return grid.steps / 4;
    }

    /** For each input, half the distance between its limits, or else the most that any input moves on the path. */
    private double[] ranges(double[][] path, Grid grid) {
        double[] values = law.at(path[0], grid.tunables(0));
        double[] last = path[path.length - 1];
        double moved = Arrays.stream(path)
                .flatMapToDouble(node -> IntStream.range(n, n + m).mapToDouble(j -> Math.abs(node[j] - last[j])))
                .max()
                .orElseThrow();
        return IntStream.range(0, m)
                .mapToDouble(j -> (values[2 * m + j] - values[m + j]) / 2)
                .map(half -> Double.isFinite(half) ? half : moved > 0 ? moved : 1)
                .toArray();
    }
}
