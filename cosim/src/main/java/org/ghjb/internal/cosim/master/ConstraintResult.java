package org.ghjb.internal.cosim.master;

/**
 * How one constraint fared in a run.
 *
 * @param minMargin the least margin while it was judged, or in the whole run if it never was; NaN if it was undefined
 * @param time when that margin first occurred
 * @param judged false if the file turns the constraint off for the whole run
 * @param minMarginWhileOff the least margin while the file turns it off; infinite if it never does
 */
public record ConstraintResult(String name, double minMargin, double time, boolean judged, double minMarginWhileOff) {
    /** A margin below minus this is a violation. */
    public static final double TOLERANCE = 1e-9;

    public static boolean holds(double margin) {
        return margin >= -TOLERANCE;
    }

    public boolean violated() {
        return judged && !holds(minMargin);
    }
}
