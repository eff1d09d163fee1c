package org.ghjb.internal.controller.online;

import org.ghjb.internal.block.Shared;

/**
 * Tells when the value on a sensor's input is a reading that has not been used. The input may hold its last reading, be NaN
 * between readings, or change all the time, and the sensor's clock may have any phase. The twin of {@code arrival.c}.
 */
final class Arrival {
    @Shared("the share of a sample period by which a time may be off")
    private static final double SLACK = 0.05;

    private double last;
    private double takenAt;
    /** Whether the input had no value at the last call, and whether it had the same as before. */
    private boolean absent;

    private boolean held;

    void clear() {
        last = Double.NaN;
        takenAt = Double.NEGATIVE_INFINITY;
        absent = true;
    }

    /**
     * A value that changes is new if the input was held or absent, or once in a period. One that stays is new
     * after a whole period of absence, or when its change is a sample overdue, as happens to a coarse sensor at rest.
     */
    boolean isNew(double value, double time, double period, double samplePeriod) {
        double age = Math.abs(time - takenAt);
        double slack = SLACK * samplePeriod;
        boolean changed = value != last;
        double wait = period + (changed ? slack - samplePeriod : absent ? -slack : samplePeriod - slack);
        boolean due = period < samplePeriod + slack
                ? age > samplePeriod - slack
                : age > wait || (changed && (held || absent));
        absent = Double.isNaN(value);
        held = !changed;
        due &= !absent;
        last = absent ? last : value;
        takenAt = due ? time : takenAt;
        return due;
    }
}
