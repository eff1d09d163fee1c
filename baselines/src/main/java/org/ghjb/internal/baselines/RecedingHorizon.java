package org.ghjb.internal.baselines;

import java.util.Arrays;
import org.ghjb.internal.baselines.InteriorPoint.Start;
import org.ghjb.internal.plants.Vectors;

/**
 * Model predictive control: optimizes from each state, with the parameters held at their present values, and applies the
 * first input. Each optimization starts from the one before.
 */
final class RecedingHorizon implements BaselineBlock.Policy {
    private final InteriorPoint solver;
    private final double[][] tunablesByNode;
    private OpenLoopPlan plan;

    RecedingHorizon(Transcription transcription, int steps, double[] tunables) {
        tunablesByNode = new double[steps + 1][];
        Arrays.fill(tunablesByNode, tunables);
        solver = new InteriorPoint(transcription, tunablesByNode);
    }

    @Override
    public boolean decide(int sample, double[] x, double[] tunables, double[] u, boolean[] active) {
        Arrays.fill(tunablesByNode, tunables);
        if (sample > 0 && plan.outcome() != OpenLoopPlan.Outcome.NOT_CONVERGED) {
            plan = solver.solve(plan.shifted(x), Start.WARM);
        } else {
            double[][] standingStill = new double[tunablesByNode.length][];
            Arrays.fill(standingStill, Arrays.copyOf(x, x.length + u.length));
            plan = solver.solve(standingStill, Start.COLD);
        }
        plan.input(0, u);
        for (boolean[] node : plan.active()) {
            for (int c = 0; c < active.length - 1; c++) {
                active[c] |= node[c];
            }
        }
        active[active.length - 1] = plan.active()[0][active.length - 1];
        return plan.isOptimal() && Vectors.isFinite(u, 0, u.length);
    }
}
