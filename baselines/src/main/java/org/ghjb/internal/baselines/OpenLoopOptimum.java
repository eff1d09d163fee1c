package org.ghjb.internal.baselines;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.InteriorPoint.Start;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.problem.Modes;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * The best inputs for a whole run, known in advance, by the run's own cost rule and with a free end. It is the best of
 * the local optima that its guesses lead to. The first grid is the paper's: the explicit midpoint rule on the run's steps,
 * with the rows at the grid points. The {@link #finer} ones integrate better, and keep the constraints in between too.
 */
public final class OpenLoopOptimum {
    /** The most steps that are optimized. */
    public static final int MAX_STEPS = 20_000;

    /** The most steps times the square of the states and inputs; one optimization then takes at most some 300 MB. */
    private static final long MAX_SIZE = 10_000_000;

    /** The most operations in the dynamics, times their evaluations in a step, times the states and inputs. */
    private static final long MAX_OPERATIONS = 20_000;

    private static final int MAX_SUBSTEPS = 64;

    /** A Runge-Kutta substep may be this many time constants long, and a midpoint step half as many. */
    private static final double STABLE = 2;

    private final Problem problem;
    private final List<Inequality> atSamples;
    private final List<Inequality> throughout;
    private final Guesses guesses;
    private final int substeps;
    private final Transcription transcription;
    private final double[][] tunables;

    /** With the rows that hold at the samples, and those that are to hold all the time. */
    OpenLoopOptimum(Problem problem, List<Inequality> atSamples, List<Inequality> throughout, Guesses guesses) {
        this(problem, atSamples, throughout, guesses, leastSubsteps(problem));
    }

    /** On a grid that is unstable for a fast mode, the optimum would be whatever keeps that mode still. */
    private static int leastSubsteps(Problem problem) {
        double speed = Modes.fastest(problem) * problem.run().step();
        int substeps = speed > STABLE / 2 ? (int) Math.ceil(speed / STABLE) : 0;
        if (substeps > MAX_SUBSTEPS || !compiles(problem, substeps)) {
            throw new GhjbException("the plant's fastest mode has a time constant of " + Numbers.show(1 / speed, 2)
                    + " steps, which is too short for its grid. Shorten run.step");
        }
        return substeps;
    }

    private static boolean compiles(Problem problem, int substeps) {
        List<Expr> variables = problem.plant().statesAndInputs();
        return 4L
                        * substeps
                        * variables.size()
                        * Graph.operationsOn(problem.plant().dynamics(), variables)
                                .size()
                <= MAX_OPERATIONS;
    }

    /** With this many Runge-Kutta steps in each of the run's, or for 0 the midpoint rule. */
    private OpenLoopOptimum(
            Problem problem, List<Inequality> atSamples, List<Inequality> throughout, Guesses guesses, int substeps) {
        this.problem = problem;
        this.atSamples = atSamples;
        this.throughout = throughout;
        this.guesses = guesses;
        this.substeps = substeps;
        tunables = Tunables.scheduled(problem, steps(problem));
        Scheme scheme = substeps == 0 ? Scheme.midpoint(problem, Expr.ZERO) : Scheme.rungeKutta(problem, substeps);
        List<Inequality> rows = Stream.of(
                        atSamples.stream(),
                        throughout.stream(),
                        throughout.stream().flatMap(row -> row.within(scheme)))
                .flatMap(Function.identity())
                .distinct()
                .toList();
        transcription = new Transcription(problem, scheme.byRuleOf(problem), rows);
    }

    /** The same problem on the next finer grid, unless its derivatives would be too large to compile. */
    public Optional<OpenLoopOptimum> finer() {
        int more = Math.max(1, 4 * substeps);
        return more > MAX_SUBSTEPS || !compiles(problem, more)
                ? Optional.empty()
                : Optional.of(new OpenLoopOptimum(problem, atSamples, throughout, guesses, more));
    }

    /** The run's steps. Throws {@link GhjbException} if they are too many to optimize. */
    static int steps(Problem problem) {
        long steps = Math.max(
                1, (long) Math.ceil(problem.run().stop() / problem.run().step() - 1e-6));
        long size = problem.plant().x().size() + problem.plant().u().size();
        long most = Math.min(MAX_STEPS, MAX_SIZE / (size * size));
        if (steps > most) {
            throw new GhjbException("the run has " + steps + " steps, and at most " + most + " can be optimized for"
                    + " a plant of this size. Shorten run.stop or lengthen run.step");
        }
        return (int) steps;
    }

    /** This many starting guesses, each with the states and then the inputs at every grid point. */
    public List<double[][]> guesses(int count) {
        return guesses.from(transcription.state.first(), new Grid(transcription, tunables), count);
    }

    /** A guess from a run's rows, each with the plant's states and then the inputs. */
    public double[][] guess(List<double[]> rows) {
        double[] first = transcription.state.first();
        int m = transcription.inputs;
        double[][] guess = new double[tunables.length][];
        for (int k = 0; k < guess.length; k++) {
            double[] row = rows.get(Math.min(k, rows.size() - 1));
            guess[k] = Arrays.copyOf(first, first.length + m);
            System.arraycopy(row, 0, guess[k], 0, row.length - m);
            System.arraycopy(row, row.length - m, guess[k], first.length, m);
        }
        return guess;
    }

    /** Optimizes from one guess. Threads may call it at the same time. */
    public OpenLoopPlan solve(double[][] guess) {
        return new InteriorPoint(transcription, tunables).solve(guess, Start.COLD);
    }

    /**
     * Optimizes from each guess, on all cores. The best plan comes first.
     *
     * @param near those that keep the rows already, and whose side of each obstacle the method is to stay on
     */
    public List<OpenLoopPlan> solve(List<double[][]> rough, List<double[][]> near) {
        return IntStream.range(0, rough.size() + near.size())
                .parallel()
                .mapToObj(k -> k < rough.size()
                        ? solve(rough.get(k))
                        : new InteriorPoint(transcription, tunables).solve(near.get(k - rough.size()), Start.WARM))
                .sorted(OpenLoopPlan.BEST_FIRST)
                .toList();
    }

    /**
     * A unit that plays the plan's inputs.
     *
     * @param tracking whether it steers back to the plan, as it must if the plant is unstable
     */
    public Block replay(OpenLoopPlan plan, boolean tracking) {
        return new BaselineBlock(problem, (sample, x, unused, u, active) -> {
            int k = Math.min(sample, plan.steps() - 1);
            plan.input(k, u);
            if (tracking && k == sample) {
                plan.correct(k, x, u);
            }
            System.arraycopy(plan.active()[k], 0, active, 0, active.length);
            return Vectors.isFinite(u, 0, u.length);
        });
    }
}
