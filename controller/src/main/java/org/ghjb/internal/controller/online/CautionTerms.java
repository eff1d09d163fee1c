package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * How far the rows and the levels keep back from the estimate's errors, as the routine {@code caution} gives it. A level
 * returns to its row's aim at the rate α, so what counts is its deviation 1/α ahead, which is at least a hold.
 */
final class CautionTerms {
    /** The first-order deviations that stand in for the {@link Tube}'s scenarios get this factor. */
    private static final double FIRST_ORDER = 1.1;

    /** An error of a level's rate is taken to last for at most this many holds, since readings correct it. */
    private static final double LASTING = 30;

    @Shared("how many deviations the guard keeps back")
    final double keptDeviations;

    @Shared("each row's allowance, in the row's unit")
    final int allowanceAt;

    @Shared("the most that each level must keep back within a hold, to first order")
    final int guessAt;

    @Shared("each unknown's variance, with the drift of a hold")
    final int varianceAt;

    @Shared
    final int cautionTerms;

    final Routine routine;

    private final List<Expr> unknowns;
    private final List<Expr> driftRates;
    private final Matrix covariance;

    /**
     * One barrier's margins.
     *
     * @param deviations those of ψ₀, ψ₁, … and of the row, each with what the levels under it pass on
     * @param bends half of what B's curvature takes at one deviation, in the unit of each
     * @param gains what leads from each to the next
     */
    private record Margins(List<Expr> deviations, List<Expr> bends, List<Expr> gains) {
        /** For the level at this position, in its own unit. */
        Expr ahead(int level, double k) {
            return at(level + 1, k).divide(gains.get(level));
        }

        Expr at(int level, double k) {
            return deviations.get(level).times(k).plus(bends.get(level).times(k * k));
        }
    }

    CautionTerms(Problem problem, InternalModel model, Levels levels, List<Expr> driftRates) {
        this.driftRates = driftRates;
        unknowns = problem.sensing().symbols();
        int n = unknowns.size();
        Matrix given = Matrix.of(n, n, (i, j) -> Expr.variable("step.covariance." + i + "." + j));
        covariance = Matrix.of(
                n,
                n,
                (i, j) -> given.get(Math.min(i, j), Math.max(i, j))
                        .plus(i == j ? driftRates.get(i).times(Routines.HOLD) : Expr.ZERO));
        keptDeviations = problem.sensing().deviations(levels.barriers().size());
        List<Margins> margins = levels.barriers().stream()
                .map(barrier -> margins(problem.plant(), levels, barrier))
                .toList();
        double aim = Caution.RESERVE * keptDeviations;
        Sections y = new Sections();
        allowanceAt = y.add(IntStream.range(0, margins.size()).mapToObj(row -> {
            int degree = levels.barriers().get(row).degree();
            return degree == 0
                    ? margins.get(row).ahead(0, aim)
                    : margins.get(row).at(degree, aim);
        }));
        guessAt = y.add(levels.all().stream()
                .map(level -> margins.get(level.row()).ahead(level.k(), FIRST_ORDER * keptDeviations)));
        varianceAt = y.add(IntStream.range(0, n).mapToObj(i -> covariance.get(i, i)));
        cautionTerms = y.size();
        routine = new Routine(
                "caution",
                "The margins for the estimate's errors. u has their covariance, and then the inputs; see CautionTerms.",
                model.plant.x(),
                Stream.concat(given.entries().stream(), problem.plant().u().stream())
                        .toList(),
                y.toList());
    }

    /** A condition on the input itself is looked at one hold ahead. */
    private Margins margins(Plant plant, Levels levels, Barrier barrier) {
        List<Expr> chain = new ArrayList<>(barrier.levels());
        List<Expr> gains = new ArrayList<>();
        if (barrier.degree() == 0) {
            gains.add(Expr.ONE.divide(Routines.HOLD));
            Expr rate = Calculus.along(chain, plant.x(), plant.dynamics()).get(0);
            chain.add(rate.plus(gains.get(0).times(chain.get(0))));
        } else {
            IntStream.range(0, barrier.degree()).forEach(k -> gains.add(levels.gain(barrier, k)));
            chain.add(barrier.condition());
        }
        List<Expr> slopes = Calculus.gradient(chain.get(0), unknowns);
        Expr variance = covariance.quadraticForm(slopes);
        List<Expr> deviations = new ArrayList<>(List.of(root(variance)));
        List<Expr> bends = new ArrayList<>(List.of(bend(slopes)));
        for (int k = 0; k < gains.size(); k++) {
            List<Expr> next = Calculus.gradient(chain.get(k + 1), unknowns);
            variance = gains.get(k).pow(2).times(variance).plus(growth(slopes, next, gains.get(k)));
            deviations.add(root(variance));
            bends.add(bends.get(k).times(gains.get(k)));
            slopes = next;
        }
        return new Margins(deviations, bends, gains);
    }

    /**
     * What the variance of a level ψ gains in 1/α, times α², given the slopes of ψ and of ψ̇ + α ψ. A level that forgets
     * its own error gains nothing by that, though a line through its rate would overshoot.
     */
    private Expr growth(List<Expr> slopes, List<Expr> next, Expr gain) {
        List<Expr> ofRate = IntStream.range(0, slopes.size())
                .mapToObj(i -> next.get(i).minus(gain.times(slopes.get(i))))
                .toList();
        List<Expr> spread = covariance.times(slopes);
        Expr own = Matrix.dot(slopes, spread);
        Expr joint = Matrix.dot(ofRate, spread);
        Expr drift = Matrix.dot(slopes.stream().map(slope -> slope.pow(2)).toList(), driftRates);
        Expr forgotten = Expr.of(Op.IF, joint, Expr.ZERO, joint.pow(2).divide(own));
        Expr lasting = Expr.of(Op.MIN, Expr.ONE, gain.times(Routines.HOLD.times(LASTING)));
        return gain.times(positive(joint.times(2).plus(drift)))
                .plus(lasting.pow(2)
                        .times(positive(covariance.quadraticForm(ofRate).minus(forgotten))));
    }

    /** It is all that shows of the errors where B has no slope, as in the middle of a circle that must not be left. */
    private Expr bend(List<Expr> slopes) {
        return Expr.sum(IntStream.range(0, slopes.size())
                        .mapToObj(i ->
                                positive(Matrix.dot(Calculus.gradient(slopes.get(i), unknowns), covariance.row(i))
                                        .negate()))
                        .toList())
                .times(0.5);
    }

    private static Expr positive(Expr e) {
        return Expr.of(Op.MAX, e, Expr.ZERO);
    }

    private static Expr root(Expr variance) {
        return positive(variance).apply(Op.SQRT);
    }
}
