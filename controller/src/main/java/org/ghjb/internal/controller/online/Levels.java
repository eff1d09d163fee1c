package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.symbolic.Expr;

/**
 * The barriers, one for each row of the QP, and the order of their levels.
 *
 * @param spans for each row, a value of B that counts as large
 */
record Levels(List<Constraint> constraints, List<Barrier> barriers, List<Double> spans) {
    /** ψₖ of one row. */
    record Level(int row, Barrier barrier, int k) {
        Expr function() {
            return barrier.levels().get(k);
        }
    }

    /** Every row's ψ₀, in the rows' order, and then the inner ψ₁, ψ₂, … row by row. */
    List<Level> all() {
        List<Level> order = new ArrayList<>();
        for (int row = 0; row < barriers.size(); row++) {
            order.add(new Level(row, barriers.get(row), 0));
        }
        for (int row = 0; row < barriers.size(); row++) {
            for (int k = 1; k < barriers.get(row).degree(); k++) {
                order.add(new Level(row, barriers.get(row), k));
            }
        }
        return order;
    }

    List<Expr> functions() {
        return all().stream().map(Level::function).toList();
    }

    Expr gain(Barrier barrier, int k) {
        return constraints.get(barrier.constraint()).gain(k);
    }

    /** What B's span counts in a row's ψₖ: it is multiplied by the gains so far. */
    Expr unit(int row, int k) {
        return IntStream.range(0, k)
                .mapToObj(j -> gain(barriers.get(row), j))
                .reduce(Expr.constant(spans.get(row)), Expr::times);
    }

    /** The same in the row's condition. */
    Expr unit(int row) {
        return unit(row, barriers.get(row).degree());
    }
}
