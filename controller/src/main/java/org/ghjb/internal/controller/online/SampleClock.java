package org.ghjb.internal.controller.online;

import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Shared;

/**
 * Decides at which of the master's steps the controller samples. While the steps land on the sample instants it keeps
 * the period. Once they do not, it samples whenever a step as long as the longest so far would hold the input past the
 * time it was checked for. A new period starts that afresh. The twin of {@code sample_clock.c}.
 */
final class SampleClock {
    @Shared("the share of a period by which times may differ through rounding")
    private static final double SLACK = 1e-6;

    @Shared("and the most, on a clock that has few digits left")
    private static final double MOST_SLACK = 0.05;

    @Shared("two units in the last place of a float")
    private static final double FLOAT_ROUNDING = 0x1p-22;

    @Shared("and of a double")
    private static final double DOUBLE_ROUNDING = 0x1p-51;

    /** The time for which an input that is chosen now must be checked. */
    double hold;
    /** The time between the last two samples. */
    double since;

    /** How long the present input has been held, and how much longer it may be. */
    private double age;

    private double remaining;
    private double period;
    private double longest;
    private double lastSize;
    /** How far the master's rounding has been seen to move a sample instant. */
    private double jitter;

    private boolean irregular;

    /** Starts with an input that was chosen for this period, or with none. */
    void start(double firstPeriod, boolean running) {
        period = firstPeriod;
        remaining = running ? period : 0;
        age = running ? 0 : period;
        longest = 0;
        irregular = false;
    }

    /** Takes in the coming step, and returns the notices that it calls for. */
    int observe(double time, double size, double newPeriod) {
        if (newPeriod != period) {
            period = newPeriod;
            remaining = Math.min(remaining, period - age);
            longest = 0;
            irregular = false;
        }
        if (size == period && longest == period && remaining == period && jitter == 0) {
            hold = period; // one step for each sample, as most masters have it
            return 0;
        }
        double rounding = Math.abs(time + size) * ((float) time == time ? FLOAT_ROUNDING : DOUBLE_ROUNDING);
        double wobble = Math.abs(size - lastSize);
        if (wobble > SLACK * size && wobble <= Math.min(rounding, MOST_SLACK * size)) {
            jitter = Math.max(jitter, Math.min(2 * rounding, MOST_SLACK * period));
        }
        lastSize = size;
        double slack = slack();
        double span = remaining > slack ? remaining : period;
        boolean tooLong = size > period + slack;
        boolean uneven = !tooLong && size > span + slack;
        // A new step size that does not divide what is left of the period will miss the next sample instant.
        if (!tooLong && size > longest + slack) {
            uneven |= Math.abs(span - size * Math.floor(span / size + 0.5)) > slack;
        }
        longest = Math.max(longest, size);
        irregular |= tooLong || uneven;
        hold = (longest > period + slack ? longest : period) + jitter;
        return tooLong ? Notice.LONG_STEP.bit() : uneven ? Notice.UNEVEN_STEP.bit() : 0;
    }

    void pass(double size) {
        remaining -= size;
        age += size;
    }

    /** Whether a new input is needed before the next step; if so, its time starts. */
    boolean takeSample() {
        boolean due = remaining < (irregular ? longest - slack() : slack());
        if (due) {
            remaining = hold - jitter;
            since = age;
            age = 0;
        }
        return due;
    }

    private double slack() {
        return SLACK * period + jitter;
    }
}
