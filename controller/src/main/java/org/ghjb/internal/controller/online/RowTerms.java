package org.ghjb.internal.controller.online;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * The barrier conditions A u + b ≥ 0 at a state, and what shares work with them, as the routine {@code rows} gives it. A
 * condition that is not affine is linearized about the routine's input.
 */
final class RowTerms {
    /** A condition on the input itself allows for this many times the disturbance, which is more than the guard does. */
    private static final double DIRECT_ALLOWANCE = 1.25;

    @Shared("A, by rows")
    final int rowAAt;

    @Shared
    final int rowBAt;

    @Shared("each row's squared length, free of units")
    final int rowSquareAt;

    @Shared("each constraint's least margin, unless one reads the input")
    final int rowMarginsAt;

    @Shared
    final int rowLevelsAt;

    @Shared
    final int rowTerms;

    @Shared("whether a margin depends on the input, so that model_margins gives them")
    final boolean marginsReadInput;

    final List<Routine> routines;
    final boolean affine;

    RowTerms(Problem problem, InternalModel model, Levels levels) {
        Plant plant = problem.plant();
        List<Barrier> barriers = levels.barriers();
        List<Expr> margins = plant.regrouped(
                problem.constraints().stream().map(Constraint::leastMargin).toList());
        marginsReadInput = plant.u().stream().anyMatch(Graph.variables(margins)::contains);
        List<Expr> a =
                barriers.stream().flatMap(barrier -> barrier.a().stream()).toList();
        affine = plant.u().stream().noneMatch(Graph.variables(a)::contains);
        double[] sizes = model.sizes.of(plant.u());
        Sections y = new Sections();
        rowAAt = y.add(a);
        rowBAt = y.add(barriers.stream().map(barrier -> barrier.b().minus(allowance(problem, barrier, levels))));
        rowSquareAt = y.add(IntStream.range(0, barriers.size()).mapToObj(row -> square(levels, row, sizes)));
        rowMarginsAt = y.add(marginsReadInput ? Collections.nCopies(margins.size(), Expr.ZERO) : margins);
        rowLevelsAt = y.add(levels.functions());
        rowTerms = y.size();
        Routine rows = new Routine(
                "rows", "The barrier conditions A u + b >= 0; see RowTerms.", model.clocked, plant.u(), y.toList());
        routines = marginsReadInput
                ? List.of(
                        rows,
                        new Routine("margins", "Each constraint's least margin.", model.clocked, plant.u(), margins))
                : List.of(rows);
    }

    private static Expr square(Levels levels, int row, double[] sizes) {
        List<Expr> a = levels.barriers().get(row).a();
        List<Expr> scaled = IntStream.range(0, sizes.length)
                .mapToObj(j -> a.get(j).times(Expr.constant(sizes[j]).divide(levels.unit(row))))
                .toList();
        return Matrix.dot(scaled, scaled);
    }

    /**
     * How far the disturbance moves the condition, or the level under it, between the measurement and the middle of the
     * hold. With it the row binds before the guard does, so that the input is a smooth function of the state.
     */
    private static Expr allowance(Problem problem, Barrier barrier, Levels levels) {
        int top = barrier.levels().size() - 1;
        if (barrier.degree() == 0) {
            return Routines.LEAD
                    .plus(Routines.HOLD)
                    .times(DIRECT_ALLOWANCE)
                    .times(barrier.spreads().get(top));
        }
        List<Expr> slopes = Calculus.gradient(
                barrier.condition(), List.copyOf(problem.disturbance().keySet()));
        Expr own = Matrix.dot(
                slopes.stream().map(slope -> slope.apply(Op.ABS)).toList(),
                problem.disturbance().values().stream()
                        .map(bound -> bound.apply(Op.ABS))
                        .toList());
        Expr below = levels.gain(barrier, top).times(barrier.spreads().get(top));
        return Routines.LEAD.plus(Routines.HOLD.times(0.5)).times(Expr.of(Op.MAX, own, below));
    }
}
