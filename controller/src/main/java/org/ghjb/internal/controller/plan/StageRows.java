package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Follows the rows through a stage. Each has a value at up to four places: at the start if it reads the input, at the
 * end, and at its deepest dip in either half, so that no plan cuts a corner or steps over a thin wall. The twin of {@code
 * stage_rows.c}.
 */
final class StageRows {
    @Shared
    static final int START = 0;

    @Shared
    static final int END = 1;

    @Shared("in the first half; the second half's follows")
    static final int DIP = 2;

    @Shared
    static final int PLACES = 4;

    @Shared("a stage is searched for dips in at least this many pieces, if it has as many holds")
    private static final int PIECES = 4;

    @Shared("the most points that are tried in a dip")
    private static final int PROBES = 8;

    @Shared("a dip is known well enough to this share of its value")
    private static final double ROUGHLY = 0.03;

    @Shared("plus this share of the span")
    private static final double FINELY = 1e-5;

    /** By row and place; infinite where there is none. */
    final double[] values;
    /** Every row at the stage's start. */
    final double[] atStart;

    private final PlanTerms terms;
    private final PlanStep step;
    private final double[] c;
    private final Kernel rows;
    private final Kernel rowSlopes;
    /** A state and its direction. */
    private final double[] point;
    /** The rows and their slopes along the path, at a piece's two ends and in between. */
    private final double[] first;

    private final double[] last;
    private final double[] probed;
    private final double[] slopes;
    private final double[] slope;

    StageRows(PlanTerms terms, PlanStep step, Kernels kernels, double[] c) {
        this.terms = terms;
        this.step = step;
        this.c = c;
        rows = kernels.get("plan_rows");
        rowSlopes = kernels.get("plan_row_slopes");
        values = new double[PLACES * terms.planRows];
        atStart = new double[terms.planRows];
        point = new double[2 * terms.planStates];
        first = new double[terms.planRows + terms.keptRows];
        last = new double[first.length];
        probed = new double[first.length];
        slopes = new double[terms.planRows * terms.planColumns];
        slope = new double[terms.planColumns];
    }

    /** Writes the rows that are kept at the samples, at a state and under an input of the plant's. */
    void conditions(double[] x, double[] u, double[] conditions) {
        System.arraycopy(x, 0, point, 0, terms.planStates);
        // A ramp has no lead at the outset, so the input is its state.
        System.arraycopy(u, 0, point, terms.plantStates, terms.steered - terms.plantStates);
        rows.apply(point, u, c, probed);
        System.arraycopy(probed, terms.keptRows, conditions, 0, conditions.length);
    }

    /**
     * Takes in the step that was just taken, which has this number among the stage's.
     *
     * @param carried null, or where the values' slopes by the stage's state and input go
     */
    void follow(int number, int steps, int holds, boolean[] enabled, double[] carried) {
        int pieces = (Math.min(PIECES, holds) + steps - 1) / steps;
        if (number == 0) {
            Arrays.fill(values, Double.POSITIVE_INFINITY);
            evaluate(0, last);
            copy(last, atStart);
            record(START, last, enabled, carried);
        }
        for (int piece = 0; piece < pieces; piece++) {
            System.arraycopy(last, 0, first, 0, first.length);
            double to = (piece + 1.0) / pieces;
            evaluate(to, last);
            if (number == steps - 1 && piece == pieces - 1) {
                record(END, last, enabled, carried);
            }
            int place = DIP + 2 * (number * pieces + piece) / (steps * pieces);
            for (int r = 0; r < terms.keptRows; r++) {
                if (enabled[r] && first[terms.planRows + r] < 0 && last[terms.planRows + r] >= 0) {
                    findDip(r, (double) piece / pieces, to, r * PLACES + place, carried);
                }
            }
        }
    }

    private void evaluate(double share, double[] results) {
        step.interpolate(share, point);
        rows.apply(point, step.u, c, results);
    }

    /** At the point that was evaluated last. */
    private void record(int place, double[] results, boolean[] enabled, double[] carried) {
        boolean known = false;
        for (int r = 0; r < terms.planRows; r++) {
            if (!enabled[r] || (place == START ? terms.planRowJumps[r] == 0 : r >= terms.keptRows)) {
                continue;
            }
            values[r * PLACES + place] = results[r];
            if (carried != null) {
                if (!known) {
                    rowSlopes.apply(point, step.u, c, slopes);
                    known = true;
                }
                System.arraycopy(slopes, r * slope.length, slope, 0, slope.length);
                carry(place == START ? 0 : 1, r * PLACES + place, carried);
            }
        }
    }

    /**
     * Narrows a bracket down to where the tangents at its ends meet. That finds a kink at once, and the mix of the two
     * ends' slopes that is level along the path is the dip's own slope, at a kink too.
     */
    private void findDip(int r, double from, double to, int place, double[] carried) {
        int along = terms.planRows + r;
        double left = from;
        double right = to;
        double leftValue = first[r];
        double rightValue = last[r];
        double fall = first[along];
        double rise = last[along];
        double share = 0;
        double least = 0;
        for (int probe = 0; probe < PROBES; probe++) {
            double width = right - left;
            double meeting = (leftValue - rightValue + rise * width) / (rise - fall);
            double offset = Math.min(Math.max(meeting, 0.01 * width), 0.99 * width);
            share = left + offset;
            least = Math.min(leftValue + fall * offset, rightValue - rise * (width - offset));
            least = Math.min(least, Math.min(leftValue, rightValue));
            if (Math.min(leftValue, rightValue) - least <= ROUGHLY * Math.abs(least) + FINELY) {
                break;
            }
            evaluate(share, probed);
            least = Math.min(least, probed[r]);
            if (probed[along] < 0) {
                left = share;
                leftValue = probed[r];
                fall = probed[along];
            } else {
                right = share;
                rightValue = probed[r];
                rise = probed[along];
            }
        }
        if (least >= values[place]) {
            return;
        }
        values[place] = least;
        if (carried != null) {
            Arrays.fill(slope, 0);
            addSlope(r, left, rise / (rise - fall));
            addSlope(r, right, fall / (fall - rise));
            carry(share, place, carried);
        }
    }

    private void addSlope(int r, double share, double weight) {
        step.interpolate(share, point);
        rowSlopes.apply(point, step.u, c, slopes);
        for (int j = 0; j < slope.length; j++) {
            slope[j] += weight * slopes[r * slope.length + j];
        }
    }

    /** A slope that is undefined, as a root's at zero, shows no way to go. */
    private void carry(double share, int place, double[] carried) {
        if (!isFinite(slope, 0, slope.length)) {
            Arrays.fill(slope, 0);
        }
        step.carryBack(share, slope, carried, place * slope.length);
    }
}
