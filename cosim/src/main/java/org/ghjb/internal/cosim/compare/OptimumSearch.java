package org.ghjb.internal.cosim.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.OpenLoopOptimum;
import org.ghjb.internal.baselines.OpenLoopPlan;
import org.ghjb.internal.baselines.OpenLoopPlan.Outcome;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.report.Figures;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;

/**
 * Finds an open-loop optimum that holds on the plant. It starts on the paper's grid, and takes the best plans to finer
 * ones for as long as the plant does not bear them out. No safe run that it is given costs less than its result.
 */
final class OptimumSearch {
    /** A replay has left its plan if their costs differ by this fraction, or a margin is short by this share of its span. */
    static final double DRIFT = 1e-3;

    /** A plan says nothing about the plant if their costs differ by this fraction even under feedback. */
    private static final double TOO_COARSE = 0.1;

    /** A replay that violates a constraint by this share of its span has not cut a corner, but gone through. */
    private static final double PASSED_THROUGH = 0.25;

    /** Costs that differ by less than this fraction are one local optimum. */
    private static final double SAME = 1e-5;

    /** So many local optima go on to a finer grid, if they are within {@link #TOO_COARSE} of the best. */
    private static final int RIVALS = 3;

    /** Where the starts end in many local optima, this many times as many guesses are tried. */
    private static final int FURTHER = 6;

    private final Function<Block, Summary> runner;
    private final double noCost;
    private final double[] spans;

    /** A run on the plant, with its states and inputs at each sample. */
    record SeedRun(String label, Block controller, Summary summary, List<double[]> rows) {}

    /** The replay of a grid's best plan; {@code optima} has one plan for each local optimum, the cheapest first. */
    private record Replay(List<OpenLoopPlan> optima, Block block, boolean isTracked, Summary summary) {
        OpenLoopPlan plan() {
            return optima.get(0);
        }
    }

    /** With what runs a controller on the plant, and a cost that is rounding. */
    OptimumSearch(Problem problem, Function<Block, Summary> runner, double noCost) {
        this.runner = runner;
        this.noCost = noCost;
        Sizes sizes = Sizes.of(problem);
        spans = problem.constraints().stream()
                .mapToDouble(constraint -> span(problem, sizes, constraint.leastMargin()))
                .toArray();
    }

    /**
     * Searches from this many guesses, from runs and from other plans. Throws {@link GhjbException} with the reason if
     * there is no optimum.
     */
    Search of(OpenLoopOptimum coarsest, int guesses, List<SeedRun> seeds, List<double[][]> others) {
        long started = System.nanoTime();
        List<double[][]> starts = new ArrayList<>(coarsest.guesses(guesses));
        starts.addAll(others);
        List<double[][]> runs =
                seeds.stream().map(seed -> coarsest.guess(seed.rows)).toList();
        Optional<SeedRun> cheapest = seeds.stream()
                .filter(seed -> seed.summary.safe())
                .min(Comparator.comparingDouble(seed -> seed.summary.cost()));

        OpenLoopOptimum grid = coarsest;
        List<OpenLoopPlan> plans = grid.solve(starts, runs);
        while (!plans.get(0).isOptimal()) {
            // A safe run shows that the constraints can be kept, so then the grid is at fault.
            boolean isInfeasible = plans.get(0).outcome() == Outcome.INFEASIBLE;
            Optional<OpenLoopOptimum> finer = isInfeasible && cheapest.isEmpty() ? Optional.empty() : grid.finer();
            grid = finer.orElseThrow(() -> failure(isInfeasible && cheapest.isEmpty(), starts.size() + runs.size()));
            plans = grid.solve(starts.subList(0, 1), runs);
        }
        if (distinct(plans).size() > RIVALS && isLucky(plans)) {
            List<double[][]> more = grid.guesses(FURTHER * guesses).subList(guesses, FURTHER * guesses);
            plans = Stream.concat(plans.stream(), grid.solve(more, List.of()).stream())
                    .sorted(OpenLoopPlan.BEST_FIRST)
                    .toList();
        }
        Replay first = replay(grid, plans);
        Replay best = refine(grid, first, cheapest);
        requireBorneOut(best);
        Optional<SeedRun> better = cheapest.filter(seed -> seed.summary.cost() < best.summary.cost());
        List<Double> optima = new ArrayList<>(List.of(best.plan().cost()));
        first.optima.stream()
                .skip(1)
                .map(OpenLoopPlan::cost)
                .filter(other -> other > optima.get(0))
                .forEach(optima::add);
        return new Search(
                best.plan(),
                optima,
                plans.size(),
                (int) plans.stream().filter(OpenLoopPlan::isOptimal).count(),
                (System.nanoTime() - started) / 1e9,
                best.isTracked && better.isEmpty(),
                better.map(SeedRun::label),
                better.map(SeedRun::controller).orElse(best.block),
                better.map(SeedRun::summary).orElse(best.summary));
    }

    private static GhjbException failure(boolean isInfeasible, int starts) {
        return new GhjbException(
                isInfeasible
                        ? "none of " + starts + " starting guesses led to inputs that keep every constraint. Check that"
                                + " the start is safe and the limits allow it to stay so"
                        : "the optimization did not converge from any of " + starts + " starting guesses. Raise"
                                + " compare.starts, shorten run.step, or smooth any kink in the cost or dynamics");
    }

    private Replay refine(OpenLoopOptimum coarse, Replay first, Optional<SeedRun> cheapest) {
        Replay best = first;
        OpenLoopOptimum grid = coarse;
        // The second grid keeps the constraints between the samples as well as any that follow.
        for (boolean isFirst = true; ; isFirst = false) {
            double cost = best.summary.cost();
            boolean isBeaten = cheapest.filter(seed -> !(cost <= (1 + DRIFT) * seed.summary.cost() + noCost))
                    .isPresent();
            boolean isSound = isNear(cost, best.plan().cost(), DRIFT)
                    && !(isFirst && (isBeaten || cut(best.summary, DRIFT).isPresent()));
            Optional<OpenLoopOptimum> finer = isSound ? Optional.empty() : grid.finer();
            if (finer.isEmpty()) {
                return best;
            }
            grid = finer.get();
            double bound = (1 + TOO_COARSE) * best.plan().cost();
            List<double[][]> starts = new ArrayList<>();
            best.optima.stream()
                    .limit(RIVALS)
                    .filter(plan -> plan.cost() <= bound)
                    .forEach(plan -> starts.add(plan.nodes()));
            if (isBeaten || !isNear(cost, best.plan().cost(), TOO_COARSE)) {
                cheapest.ifPresent(seed -> starts.add(coarse.guess(seed.rows)));
            }
            List<OpenLoopPlan> plans = grid.solve(List.of(), starts);
            best = plans.get(0).isOptimal() ? replay(grid, plans) : best;
        }
    }

    /** The first constraint that a run violates by more than this share of its span. */
    private Optional<ConstraintResult> cut(Summary run, double share) {
        return IntStream.range(0, spans.length)
                .filter(c -> run.constraints().get(c).violated()
                        && run.constraints().get(c).minMargin() < -share * spans[c])
                .mapToObj(run.constraints()::get)
                .findFirst();
    }

    /** That of several margins is the least of theirs, and that of a least distance is at most that distance. */
    private static double span(Problem problem, Sizes sizes, Expr margin) {
        if (margin.op() == Op.MIN || margin.op() == Op.MAX) {
            return Math.min(span(problem, sizes, margin.left()), span(problem, sizes, margin.right()));
        }
        boolean isDistance = margin.op() == Op.SUBTRACT
                && Set.of(Op.ABS, Op.SQRT).contains(margin.left().op());
        Expr least = isDistance ? problem.atStart(List.of(margin.right())).get(0) : Expr.ZERO;
        return least.isConstant() && least.value() > 0
                ? Math.min(least.value(), sizes.span(margin))
                : sizes.span(margin);
    }

    /** Throws {@link GhjbException} unless the plant bears the plan out, at least roughly. */
    private void requireBorneOut(Replay replay) {
        double cost = replay.summary.cost();
        if (!isNear(cost, replay.plan().cost(), TOO_COARSE)) {
            throw new GhjbException(
                    "its plan costs " + Figures.cost(replay.plan().cost()) + " on its grid but " + Figures.cost(cost)
                            + " on the plant, so the grid is too coarse. Shorten run.step");
        }
        cut(replay.summary, PASSED_THROUGH).ifPresent(constraint -> {
            throw new GhjbException("its plan passes through the constraint " + constraint.name() + " between the"
                    + " points of its grid, at " + Summary.seconds(constraint.time()) + ". Shorten run.step");
        });
    }

    /** Whether most of the starts that converged missed the best plan by far. */
    private boolean isLucky(List<OpenLoopPlan> plans) {
        List<OpenLoopPlan> converged =
                plans.stream().filter(OpenLoopPlan::isOptimal).toList();
        return !isNear(
                converged.get(converged.size() / 2).cost(), converged.get(0).cost(), TOO_COARSE);
    }

    private List<OpenLoopPlan> distinct(List<OpenLoopPlan> plans) {
        List<OpenLoopPlan> optima = new ArrayList<>(List.of(plans.get(0)));
        for (OpenLoopPlan plan : plans) {
            if (plan.isOptimal() && !isNear(optima.get(optima.size() - 1).cost(), plan.cost(), SAME)) {
                optima.add(plan);
            }
        }
        return optima;
    }

    /** Replays the first of these plans, under feedback if it drifts off without. */
    private Replay replay(OpenLoopOptimum grid, List<OpenLoopPlan> plans) {
        List<OpenLoopPlan> optima = distinct(plans);
        Block open = grid.replay(optima.get(0), false);
        Summary summary = runner.apply(open);
        if (!isNear(summary.cost(), optima.get(0).cost(), DRIFT)) {
            Block tracking = grid.replay(optima.get(0), true);
            Summary tracked = runner.apply(tracking);
            if (!isNear(summary.cost(), tracked.cost(), DRIFT)) {
                return new Replay(optima, tracking, true, tracked);
            }
        }
        return new Replay(optima, open, false, summary);
    }

    private boolean isNear(double cost, double reference, double fraction) {
        return Math.abs(cost - reference) <= fraction * reference + noCost;
    }
}
