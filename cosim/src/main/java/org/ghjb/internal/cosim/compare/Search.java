package org.ghjb.internal.cosim.compare;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.OpenLoopOptimum;
import org.ghjb.internal.baselines.OpenLoopPlan;
import org.ghjb.internal.baselines.OpenLoopPlan.Outcome;

/**
 * A search for an open-loop optimum that found one.
 *
 * @param best the cheapest plan that converged
 * @param localOptima the distinct costs that the starts converged to, least first
 * @param seconds the wall-clock time of the whole search
 */
record Search(OpenLoopPlan best, List<Double> localOptima, int starts, int converged, double seconds) {
    /** Costs that differ by less than this fraction are one local optimum. */
    private static final double SAME = 1e-5;

    /** Optimizes from each guess. Throws {@link GhjbException} with the reason if none leads to an optimum. */
    static Search of(OpenLoopOptimum optimum, List<double[][]> guesses) {
        long started = System.nanoTime();
        List<OpenLoopPlan> plans = optimum.solve(guesses);
        double seconds = (System.nanoTime() - started) / 1e9;
        OpenLoopPlan best = plans.get(0);
        if (best.outcome() == Outcome.INFEASIBLE) {
            throw new GhjbException("none of " + plans.size() + " starting guesses led to inputs that keep every"
                    + " constraint. Check that the start is safe and the limits allow it to stay so");
        }
        if (!best.isOptimal()) {
            throw new GhjbException("the optimization did not converge from any of " + plans.size() + " starting"
                    + " guesses. Raise compare.starts, shorten run.step, or smooth any kink in the cost or dynamics");
        }
        List<OpenLoopPlan> optima =
                plans.stream().filter(OpenLoopPlan::isOptimal).toList();
        List<Double> costs = new ArrayList<>(List.of(best.cost()));
        for (OpenLoopPlan plan : optima) {
            if (plan.cost() - costs.get(costs.size() - 1) > SAME * Math.abs(plan.cost()) + Comparison.NO_COST) {
                costs.add(plan.cost());
            }
        }
        return new Search(best, costs, plans.size(), optima.size(), seconds);
    }
}
