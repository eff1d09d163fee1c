package org.ghjb.internal.controller.plan;

import java.util.Arrays;

/** Where plans start, and what is asked of them at this sample. The twin of {@code outset.c}. */
public final class Outset {
    /** For each row, whether it counts. */
    public final boolean[] enabled;
    /** For each row, what to keep back from it, as a share of its span. */
    public final double[] allowance;
    /** The length of a hold, in seconds. */
    public double hold;
    /** The horizon, in holds. */
    public int horizon;

    /** The {@link PlanModel}'s state, and the limits of its first input. */
    final double[] state;

    final double[] lower;
    final double[] upper;

    private final PlanTerms terms;

    Outset(PlanTerms terms) {
        this.terms = terms;
        enabled = new boolean[terms.planRows];
        allowance = new double[terms.planRows];
        state = new double[terms.planStates];
        lower = new double[terms.inputs];
        upper = new double[terms.inputs];
    }

    /** Takes in the controller's state, the last input and the next one's limits, once the hold is set. Every row counts. */
    public void place(double[] x, double[] held, double[] least, double[] most) {
        int n = terms.plantStates;
        System.arraycopy(x, 0, state, 0, n);
        System.arraycopy(held, 0, state, n, terms.steered - n);
        System.arraycopy(x, n, state, terms.steered, x.length - n);
        for (int i = 0; i < terms.inputs; i++) {
            lower[i] = terms.isRamped ? (least[i] - held[i]) / hold : least[i];
            upper[i] = terms.isRamped ? (most[i] - held[i]) / hold : most[i];
        }
        Arrays.fill(enabled, true);
    }
}
