package org.ghjb.internal.controller.plan;

/** Where plans start, and what is asked of them at this sample. The twin of {@code outset.c}. */
public final class Outset {
    /** The model's state. */
    public final double[] state;
    /** The limits of the first input, with its rate limits in them. */
    public final double[] lower;

    public final double[] upper;
    /** For each row, whether it counts. */
    public final boolean[] enabled;
    /** For each row, what to keep back from it, as a share of its span. */
    public final double[] allowance;
    /** The length of a hold, in seconds. */
    public double hold;
    /** The horizon, in holds. */
    public int horizon;

    Outset(PlanTerms terms) {
        state = new double[terms.states];
        lower = new double[terms.inputs];
        upper = new double[terms.inputs];
        enabled = new boolean[terms.planRows];
        allowance = new double[terms.planRows];
    }
}
