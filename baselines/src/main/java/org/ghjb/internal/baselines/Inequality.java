package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * One inequality {@code value ≥ 0} of an optimization.
 *
 * @param constraint the position of its constraint in the problem, or {@link #LIMIT}
 * @param degree its relative degree: 0 if it holds the input
 */
record Inequality(Expr value, int constraint, int degree) {
    static final int LIMIT = -1;

    /** Whether a limit is one, and does not stand for none. */
    static boolean exists(Expr limit) {
        return !Double.isInfinite(limit.value());
    }

    /** The limits that there are, on the inputs and on their changes. */
    static List<Inequality> limits(Problem problem) {
        List<Inequality> rows = new ArrayList<>();
        GridState state = new GridState(problem);
        List<Expr> u = problem.plant().u();
        for (int j = 0; j < u.size(); j++) {
            between(problem.lower().get(j), u.get(j), problem.upper().get(j), rows);
            Expr rate = u.get(j).minus(state.last(j)).times(1 / problem.run().step());
            between(problem.rateLower().get(j), rate, problem.rateUpper().get(j), rows);
        }
        return rows;
    }

    private static void between(Expr lower, Expr value, Expr upper, List<Inequality> rows) {
        if (exists(lower)) {
            rows.add(new Inequality(value.minus(lower), LIMIT, 0));
        }
        if (exists(upper)) {
            rows.add(new Inequality(upper.minus(value), LIMIT, 0));
        }
    }

    /** For each input the least that its limits and those of its rate allow, and then the most. The former win. */
    static List<Expr> range(Problem problem) {
        GridState state = new GridState(problem);
        List<Expr> range = new ArrayList<>(Transcription.join(problem.lower(), problem.upper()));
        int m = problem.lower().size();
        for (int j : state.limited) {
            for (int side = 0; side < 2; side++) {
                Expr rate = (side == 0 ? problem.rateLower() : problem.rateUpper()).get(j);
                Expr reached = state.last(j).plus(rate.times(problem.run().step()));
                Expr above = Expr.of(Op.MAX, reached, problem.lower().get(j));
                range.set(side * m + j, Expr.of(Op.MIN, above, problem.upper().get(j)));
            }
        }
        return range;
    }

    /** The requirement B ≥ 0 itself. */
    static Inequality requirement(Barrier barrier) {
        return new Inequality(barrier.function(), barrier.constraint(), barrier.degree());
    }

    /** The barrier condition, with the gains capped as the controller caps them. */
    static Inequality condition(Barrier barrier, Problem problem) {
        Constraint constraint = problem.constraints().get(barrier.constraint());
        Expr highest = constraint.highestGain(Expr.constant(problem.run().step()));
        Map<Expr, Expr> capped = new HashMap<>();
        for (int k = 0; k < constraint.alpha().size(); k++) {
            capped.put(constraint.gain(k), Expr.of(Op.MIN, constraint.gain(k), highest));
        }
        return new Inequality(Graph.substitute(barrier.condition(), capped), barrier.constraint(), 0);
    }

    /** This requirement at points within a step. At its end, one on the states alone is the next node's. */
    Stream<Inequality> within(Scheme scheme) {
        return scheme.within().stream()
                .limit(Math.max(0, scheme.within().size() - (degree == 0 ? 0 : 1)))
                .map(point -> Graph.substitute(value, point))
                .filter(there -> there != value)
                .map(there -> new Inequality(there, constraint, 0));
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
