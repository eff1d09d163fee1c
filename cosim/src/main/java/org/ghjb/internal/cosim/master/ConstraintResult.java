package org.ghjb.internal.cosim.master;

import java.util.OptionalDouble;

/**
 * How one constraint fared in a run.
 *
 * @param minMargin the least margin while it was judged, or in the whole run if it never was; NaN if it was undefined
 * @param time when that margin first occurred
 * @param judged false if the file turns the constraint off for the whole run, or it is hidden and was not seen violated
 * @param violated whether a margin was negative, while it was judged, by more than its tolerance
 * @param doubt if none was: the first time at which the judge suspected a violation that it could not rule out
 * @param minMarginWhileOff the least margin while the file turns it off; infinite if it never does
 * @param hidden whether it was on, and reads something that the plant gives no truth for
 */
public record ConstraintResult(
        String name,
        double minMargin,
        double time,
        boolean judged,
        boolean violated,
        OptionalDouble doubt,
        double minMarginWhileOff,
        boolean hidden) {}
