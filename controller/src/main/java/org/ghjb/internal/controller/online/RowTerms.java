package org.ghjb.internal.controller.online;

import java.util.Collections;
import java.util.List;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Routine;

/** The barrier conditions A u + b ≥ 0 at a state, and what shares work with them, as the routine {@code rows} gives it. */
final class RowTerms {
    @Shared("A, by rows")
    final int rowAAt;

    @Shared
    final int rowBAt;

    @Shared("each row's squared length")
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

    RowTerms(Problem problem, Levels levels) {
        Plant plant = problem.plant();
        List<Expr> margins = plant.regrouped(
                problem.constraints().stream().map(Constraint::leastMargin).toList());
        marginsReadInput = plant.u().stream().anyMatch(Graph.variables(margins)::contains);
        Sections y = new Sections();
        rowAAt = y.add(levels.barriers().stream().flatMap(barrier -> barrier.a().stream()));
        rowBAt = y.add(levels.barriers().stream().map(barrier -> barrier.b().minus(unseen(barrier, levels))));
        rowSquareAt = y.add(levels.barriers().stream().map(barrier -> Matrix.dot(barrier.a(), barrier.a())));
        rowMarginsAt = y.add(marginsReadInput ? Collections.nCopies(margins.size(), Expr.ZERO) : margins);
        rowLevelsAt = y.add(levels.all().stream().map(Levels.Level::function));
        rowTerms = y.size();
        // The spread of a constraint on the input depends on the input. The guard sees that; the row takes u = 0.
        Routine rows = new Routine(
                "rows",
                "The barrier conditions A u + b >= 0; see RowTerms.",
                plant.x(),
                List.of(),
                plant.withoutInput(y.toList()));
        routines = marginsReadInput
                ? List.of(
                        rows, new Routine("margins", "Each constraint's least margin.", plant.x(), plant.u(), margins))
                : List.of(rows);
    }

    /** The state is a prediction, off by up to the lead time's worth of disturbance; the row allows for that. */
    private static Expr unseen(Barrier barrier, Levels levels) {
        int top = barrier.levels().size() - 1;
        Expr time = barrier.degree() == 0
                ? Routines.LEAD.plus(Routines.HOLD)
                : Routines.LEAD.times(levels.gain(barrier, top));
        return time.times(barrier.spreads().get(top));
    }
}
