package org.ghjb.internal.controller.online;

import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Shared;

/**
 * Decides at which of the master's steps the controller samples. While the steps land on the sample instants it keeps
 * the period. Once they do not, it samples whenever a step as long as the longest so far would hold the input past the
 * time it was checked for. The twin of {@code sample_clock.c}.
 */
final class SampleClock {
    @Shared("the share of a period by which times may differ through rounding")
    private static final double SLACK = 1e-6;

    /** The time for which an input that is chosen now must be checked. */
    double hold;

    /** How much longer the present input may be held. */
    private double remaining;

    private double longest;
    private boolean irregular;

    /** Starts with an input that is good for this long. */
    void start(double validFor) {
        remaining = validFor;
        longest = 0;
        irregular = false;
    }

    /** Takes in the size of the coming step, and returns the notices that it calls for. */
    int observe(double size, double period) {
        if (size == period && longest == period && remaining == period) {
            hold = period; // one step for each sample, as most masters have it
            return 0;
        }
        double slack = SLACK * period;
        double span = remaining > slack ? remaining : period;
        boolean tooLong = size > period + slack;
        boolean uneven = !tooLong && size > span + slack;
        // A new step size that does not divide what is left of the period will miss the next sample instant.
        if (!tooLong && size > longest + slack) {
            uneven |= Math.abs(span - size * Math.floor(span / size + 0.5)) > slack;
        }
        longest = Math.max(longest, size);
        irregular |= tooLong || uneven;
        hold = longest > period + slack ? longest : period;
        return tooLong ? Notice.LONG_STEP.bit() : uneven ? Notice.UNEVEN_STEP.bit() : 0;
    }

    void pass(double size) {
        remaining -= size;
    }

    /** Whether a new input is needed before the next step; if so, its time starts. */
    boolean takeSample() {
        double slack = SLACK * hold;
        boolean due = remaining < (irregular ? longest - slack : slack);
        remaining = due ? hold : remaining;
        return due;
    }
}
