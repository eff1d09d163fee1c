package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.symbolic.Expr;

/** The barriers, one for each row of the QP, and the order of their levels. */
record Levels(List<Constraint> constraints, List<Barrier> barriers) {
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

    Expr gain(Barrier barrier, int k) {
        return constraints.get(barrier.constraint()).gain(k);
    }

    /** The product of a barrier's first gains. */
    Expr gainProduct(Barrier barrier, int count) {
        return IntStream.range(0, count).mapToObj(k -> gain(barrier, k)).reduce(Expr.ONE, Expr::times);
    }
}
