package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;

/**
 * One inequality {@code value ≥ 0} of an optimization.
 *
 * @param constraint the position of its constraint in the problem, or {@link #LIMIT}
 * @param degree its relative degree: 0 if it holds the input
 */
record Inequality(Expr value, int constraint, int degree) {
    static final int LIMIT = -1;

    /** The input limits that there are. */
    static List<Inequality> limits(Problem problem) {
        List<Inequality> rows = new ArrayList<>();
        List<Expr> u = problem.plant().u();
        double[] lower = problem.evaluate(problem.lower());
        double[] upper = problem.evaluate(problem.upper());
        for (int j = 0; j < u.size(); j++) {
            if (Double.isFinite(lower[j])) {
                rows.add(new Inequality(u.get(j).minus(problem.lower().get(j)), LIMIT, 0));
            }
            if (Double.isFinite(upper[j])) {
                rows.add(new Inequality(problem.upper().get(j).minus(u.get(j)), LIMIT, 0));
            }
        }
        return rows;
    }

    /** The requirement B ≥ 0 itself. */
    static Inequality requirement(Barrier barrier) {
        return new Inequality(barrier.function(), barrier.constraint(), barrier.degree());
    }

    /** The barrier condition a·u + b ≥ 0. */
    static Inequality condition(Barrier barrier, Problem problem) {
        return new Inequality(barrier.condition(), barrier.constraint(), 0);
    }

    /** Its place among flags that go by constraint, and end with one for the limits. */
    int flag(int flags) {
        return constraint == LIMIT ? flags - 1 : constraint;
    }

    /** Whether it applies under these values of the {@link Tunables}. */
    boolean isOn(double[] tunables) {
        return constraint == LIMIT || tunables[constraint] != 0;
    }
}
