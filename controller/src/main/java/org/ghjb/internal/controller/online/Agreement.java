package org.ghjb.internal.controller.online;

import org.ghjb.internal.block.Shared;

/**
 * Whether one reading's innovations, in their own deviations, still look like a standard normal series. Three
 * cumulative sums (Page's test) watch their size and their mean to either side. Each gives a false alarm less than once
 * in 10⁹ readings. The twin of {@code agreement.c}.
 */
final class Agreement {
    @Shared("an innovation of more deviations is an outlier")
    static final double GATE = 5;

    @Shared("squares count as far as they exceed this")
    private static final double SQUARE_SLACK = 4;

    @Shared("five outliers in a row reach it")
    private static final double SQUARE_LIMIT = 100;

    @Shared("the mean that is let pass")
    private static final double MEAN_SLACK = 0.3;

    @Shared("and the same under a disturbance, which moves it by up to 1 while it stays at its bound")
    private static final double DISTURBED_SLACK = 1.3;

    @Shared
    private static final double MEAN_LIMIT = 36;

    @Shared("the readings in a row that must fit before a contradiction is over")
    private static final int PROBATION = 20;

    @Shared("the count stops at the largest FMI integer")
    private static final int MOST_OUTLIERS = Integer.MAX_VALUE;

    @Shared("each alarm reopens the filter this many times as far as the last, and each reading that fits halves that")
    private static final double GROWTH = 4;

    @Shared
    private static final double MOST_REOPENING = 1e12;

    int outliers;
    /** The factor by which the last alarm asks the filter to reopen its variances. */
    double reopening;

    private final double meanSlack;
    private int probation;
    private double squares;
    private double above;
    private double below;

    Agreement(boolean disturbed) {
        meanSlack = disturbed ? DISTURBED_SLACK : MEAN_SLACK;
    }

    void clear() {
        outliers = 0;
        reopening = 1 / GROWTH;
        probation = 0;
        restart();
    }

    boolean isContradicted() {
        return probation > 0;
    }

    /** Takes in an innovation, and says whether it raises or renews a contradiction. */
    boolean take(double deviations) {
        boolean outlier = !(Math.abs(deviations) <= GATE);
        double z = outlier ? (deviations < 0 ? -GATE : GATE) : deviations;
        outliers += outlier && outliers < MOST_OUTLIERS ? 1 : 0;
        squares = Math.max(0, squares + z * z - SQUARE_SLACK);
        above = Math.max(0, above + z - meanSlack);
        below = Math.max(0, below - z - meanSlack);
        boolean alarm =
                (outlier && probation > 0) || squares > SQUARE_LIMIT || above > MEAN_LIMIT || below > MEAN_LIMIT;
        probation = alarm ? PROBATION : Math.max(0, probation - 1);
        reopening = alarm ? Math.min(MOST_REOPENING, GROWTH * reopening) : Math.max(1 / GROWTH, reopening / 2);
        if (alarm) {
            restart();
        }
        return alarm;
    }

    private void restart() {
        squares = 0;
        above = 0;
        below = 0;
    }
}
