package org.ghjb.internal.baselines;

import java.util.Comparator;
import java.util.List;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.InteriorPoint.Start;
import org.ghjb.internal.baselines.Transcription.Scheme;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Vectors;

/**
 * The best inputs for a whole run, known in advance: the explicit midpoint rule on the run's steps, the run's own cost
 * rule, the rows at the grid points and a free end. It is the best of the local optima that its guesses lead to.
 */
public final class OpenLoopOptimum {
    /** The most steps times the square of the states and inputs; one optimization then takes at most some 300 MB. */
    private static final long MAX_SIZE = 10_000_000;

    private static final int MAX_STEPS = 20_000;

    private final Problem problem;
    private final Guesses guesses;
    private final Transcription transcription;
    private final double[][] tunables;

    OpenLoopOptimum(Problem problem, List<Inequality> rows, Guesses guesses) {
        this.problem = problem;
        this.guesses = guesses;
        tunables = Tunables.scheduled(problem, steps(problem));
        transcription = new Transcription(problem, Scheme.ofRun(problem), rows);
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
        double[] initial = problem.run().initial().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        return guesses.from(initial, new Grid(transcription, tunables), count);
    }

    /** Optimizes from one guess. Threads may call it at the same time. */
    public OpenLoopPlan solve(double[][] guess) {
        return new InteriorPoint(transcription, tunables).solve(guess, Start.COLD);
    }

    /** Optimizes from each guess, on all cores. The best plan comes first. */
    public List<OpenLoopPlan> solve(List<double[][]> starts) {
        return starts.parallelStream()
                .map(this::solve)
                .sorted(Comparator.comparing(OpenLoopPlan::outcome).thenComparingDouble(OpenLoopPlan::cost))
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
