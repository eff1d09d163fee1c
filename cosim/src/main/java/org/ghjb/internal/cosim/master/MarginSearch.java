package org.ghjb.internal.cosim.master;

import org.ghjb.internal.plants.Piece;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * Finds the least of one margin along a piece of a path, by branch and bound. A stretch is passed over once interval
 * arithmetic shows, from the margin's range or from its ends and its slope, that nothing much lower is on it.
 */
final class MarginSearch {
    /** The least margin is found to this share of itself. */
    static final double PRECISION = 1e-3;

    /** After so many halvings the ends of a stretch are all that doubles can tell apart. */
    private static final int DEEPEST = 46;

    /** After so many halvings in all, one that is known to be safe is not halved for the sake of the figure. */
    private static final int FOR_THE_FIGURE = 100;

    /** The least margin that the last search saw, NaN if it was undefined, and when. */
    double least;

    double time;
    boolean violated;

    /** False if it ran out of work while a violation was still possible. */
    boolean conclusive;

    private final Margins.Closeup closeup;
    private final Kernel margin;
    private final Kernel bounds;
    private final Kernel scales;
    private final Schedule truth;
    private final Course course;
    private final double[] c;
    private final double[] results = new double[3];
    private long version = -1;
    private Piece piece;
    private double target;
    private double tolerance;
    private int budget;
    private int halvings;

    MarginSearch(Margins.Closeup closeup, Schedule truth, Course course) {
        this.closeup = closeup;
        this.truth = truth;
        this.course = course;
        margin = closeup.kernels().get("margin");
        bounds = closeup.kernels().get("bounds");
        scales = closeup.kernels().get("scales");
        c = closeup.kernels().workspace(truth.arguments());
    }

    double span() {
        return closeup.span();
    }

    /** Whether this value of the margin, at this point, is a violation. */
    boolean violates(double value, double[] point) {
        return !(value >= 0 || value >= -toleranceAt(point));
    }

    /** Looks for a margin below the target, in at most so many stretches. */
    void run(Piece path, double below, int stretches) {
        followSchedule();
        piece = path;
        target = below;
        budget = stretches;
        halvings = 0;
        tolerance = Double.NaN;
        least = Double.POSITIVE_INFINITY;
        violated = false;
        conclusive = true;
        search(0, 1, marginAt(0), marginAt(1), 0);
    }

    private void search(double from, double to, double first, double last, int depth) {
        double floor = floor(from, to, first, last);
        if (floor >= target || depth == DEEPEST || Double.isNaN(least)) {
            return;
        }
        double middle = (from + to) / 2;
        if (Double.isNaN(tolerance)) {
            tolerance = toleranceAt(course.point(piece, middle));
        }
        boolean safe = floor >= -tolerance;
        if (floor >= target - tolerance || safe && halvings >= FOR_THE_FIGURE) {
            return;
        }
        if (halvings++ >= budget) {
            conclusive = false;
            return;
        }
        double value = marginAt(middle);
        search(from, middle, first, value, depth + 1);
        search(middle, to, value, last, depth + 1);
    }

    /** A lower bound on a stretch with these margins at its ends; NaN if there is none. */
    private double floor(double from, double to, double first, double last) {
        bounds.apply(course.box(piece, from, to), course.input, c, results);
        double range = results[0];
        double fall = results[1] * (to - from);
        double rise = results[2] * (to - from);
        // The steepest fall from the first end meets the steepest rise to the last.
        double sloped = fall >= 0 ? first : rise <= 0 ? last : first + fall * (first - last + rise) / (rise - fall);
        return sloped > range ? sloped : range;
    }

    private double marginAt(double s) {
        double[] point = course.point(piece, s);
        margin.apply(point, course.input, c, results);
        double value = results[0];
        if (Judge.isWorse(value, least)) {
            least = value;
            time = piece.time(s);
            violated = violated || violates(value, point);
            target = Math.min(target, targetAfter(value, violated));
        }
        return value;
    }

    /** What is worth looking for, once this margin has been seen. */
    static double targetAfter(double seen, boolean violation) {
        return violation ? seen * (1 + PRECISION) : Math.max(0, seen * (1 - PRECISION));
    }

    private double toleranceAt(double[] point) {
        followSchedule();
        scales.apply(point, course.input, c, results);
        return closeup.tolerance(results[0], results[1], results[2]);
    }

    private void followSchedule() {
        if (version != truth.version()) {
            version = truth.version();
            closeup.kernels().prepare(truth.arguments(), c);
        }
    }
}
