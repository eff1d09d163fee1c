package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.controller.value.Riccati;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/**
 * Starting guesses for a trajectory optimization. The first is a simulation of a value function's policy, clipped to the
 * limits and blind to the constraints. The others add smooth, seeded random inputs until the first has passed its last
 * obstacle. They come in opposite pairs, so that they pass an obstacle on different sides.
 */
final class Guesses {
    /** The size of the added input, against the input's range. */
    private static final double PUSH = 1;
    /** How many cosines the added input is made of. */
    private static final int MODES = 3;
    /** A simulation has diverged when a state has grown by this many times its size in every step. */
    private static final double DIVERGED = 10;

    /** The policy, the least and the most input at this sample, and the lower and upper limits. */
    private final Evaluator law;

    private final double[] sizes;
    private final int n;
    private final int m;

    /** The input that is added at a node. */
    private interface Push {
        double at(int k, int input);
    }

    /** With a value function of the states. Without one, the policy is the trim input. */
    Guesses(Problem problem, Optional<Expr> value) {
        Plant plant = problem.plant();
        n = new GridState(problem).symbols.size();
        sizes = Sizes.of(problem).of(plant.statesAndInputs());
        m = plant.u().size();
        SimpleMatrix weight = Riccati.inverse(new SimpleMatrix(
                m, m, true, problem.evaluate(problem.atStart(problem.cost().r().entries()))));
        List<Expr> slope = Graph.substitute(
                Calculus.jacobian(plant.dynamics(), plant.u())
                        .transpose()
                        .times(Calculus.gradient(value.orElse(Expr.ZERO), plant.x())),
                Graph.pairs(plant.u(), problem.operatingPoint().input()));
        List<Expr> push =
                Matrix.of(m, m, (i, j) -> Expr.constant(weight.get(i, j) / 2)).times(slope);
        List<Expr> policy = new ArrayList<>();
        for (int j = 0; j < m; j++) {
            policy.add(problem.operatingPoint().input().get(j).minus(push.get(j)));
        }
        policy.addAll(Inequality.range(problem));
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
        double[][] path = new double[grid.steps + 1][n + m];
        double[] state = x;
        for (int k = 0; k < path.length; k++) {
            System.arraycopy(state, 0, path[k], 0, n);
            double[] values = law.at(path[k], grid.tunables(k));
            for (int j = 0; j < m; j++) {
                double clipped = Vectors.clamp(values[j], values[m + j], values[2 * m + j]);
                path[k][n + j] = Vectors.clamp(clipped + push.at(k, j), values[m + j], values[2 * m + j]);
            }
            double[] next = grid.evaluate(k, path[k]);
            state = next;
            if (!IntStream.range(0, sizes.length - m)
                    .allMatch(i -> Math.abs(next[i]) < DIVERGED * (Math.abs(x[i]) + grid.steps * sizes[i]))) {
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

    /** For each input, half the distance between its limits, or else the most that it moves on the path, or its size. */
    private double[] ranges(double[][] path, Grid grid) {
        double[] values = law.at(path[0], grid.tunables(0));
        double[] last = path[path.length - 1];
        double[] ranges = new double[m];
        Arrays.setAll(ranges, j -> {
            double half = (values[4 * m + j] - values[3 * m + j]) / 2;
            double moved = Arrays.stream(path)
                    .mapToDouble(node -> Math.abs(node[n + j] - last[n + j]))
                    .max()
                    .orElseThrow();
            return Double.isFinite(half) ? half : moved > 0 ? moved : sizes[sizes.length - m + j];
        });
        return ranges;
    }
}
