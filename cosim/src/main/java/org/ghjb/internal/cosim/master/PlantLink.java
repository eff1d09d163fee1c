package org.ghjb.internal.cosim.master;

import java.util.OptionalInt;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Piece;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.plants.Watchable;

/**
 * Takes the plant through a hold, and shows the judge and the metrics its path: all of it if the plant is {@link
 * Watchable}, and else the ends of its steps.
 */
final class PlantLink {
    /** The steps in a hold for a plant that is handed signals, or whose path cannot be watched. A path that
     * can is sampled at least as often. */
    private static final int SUBSTEPS = 10;

    /** The line that goes on from the last two points is followed for this many steps, since the plant may be faster. */
    private static final double ONWARD = 1.5;

    private final Link link;
    private final Schedule truth;
    private final Course course;
    private final Judge judge;
    private final Metrics metrics;
    private final boolean watched;

    /** Whether its steps must all have one size. Otherwise they are also cut where a parameter changes. */
    private final boolean fixedGrid;

    private final int substeps;
    private final double size;
    private final double pairsPerSecond;
    private final double[] earlier;
    private final double[] last;
    private final double[] ahead;
    private final Piece chord;
    private final Piece onward;

    /** Whether a parameter changes within the present step, so that only its ends can be judged. */
    private boolean changing;

    PlantLink(Experiment experiment, Block block, Schedule truth, Course course, Judge judge, Metrics metrics) {
        this.truth = truth;
        this.course = course;
        this.judge = judge;
        this.metrics = metrics;
        Problem problem = experiment.problem();
        link = new Link("plant", block, problem.plant().u(), problem.plant().x(), truth);
        watched = block instanceof Watchable plant && plant.watch(this::follow);
        OptionalInt own = block.stepsPerHold();
        fixedGrid = own.isPresent() || !watched;
        substeps = own.orElse(fixedGrid || truth.hasSignals() ? SUBSTEPS : 1);
        size = problem.run().step() / substeps;
        pairsPerSecond = SUBSTEPS / 2 / problem.run().step();
        int states = problem.plant().x().size();
        earlier = new double[states];
        last = new double[states];
        ahead = new double[states];
        chord = new Piece(states);
        onward = new Piece(states);
    }

    Link link() {
        return link;
    }

    /** How many points of each hold are all that the plant shows; empty if it shows its whole path. */
    OptionalInt pointsPerHold() {
        return watched ? OptionalInt.empty() : OptionalInt.of(substeps);
    }

    /** Moves x through a hold whose start has been judged. */
    void hold(double start, double end, double[] x) {
        link.write(course.input);
        if (start == 0) {
            Vectors.copy(x, last);
        }
        double from = start;
        for (int k = 1; k <= substeps; k++) {
            double to = k == substeps ? end : start + k * size;
            while (from < to) {
                if (from > start && truth.moveTo(from)) {
                    judge.beginStretch(from, x);
                    metrics.restart(course.start(from, x));
                }
                double change = truth.firstChangeBefore(to);
                changing = fixedGrid && change < to;
                from = step(from, fixedGrid ? to : change, x);
            }
            if (!watched) {
                metrics.substep(k, substeps, course.point(to, x));
            }
        }
    }

    private double step(double from, double to, double[] x) {
        course.endAt(to);
        link.followSchedule(from);
        link.step(from, fixedGrid ? size : to - from);
        link.read(x);
        if (changing) {
            truth.approach(to);
            judge.beginStretch(to, x);
        } else if (!watched) {
            judge.observe(to, course.point(to, x));
        }
        if (!watched) {
            guess(from, x);
        }
        return to;
    }

    private void follow(Piece piece) {
        int points = 2 * (int) Math.max(1, Math.ceil(piece.length() * pairsPerSecond - 1e-6));
        for (int k = 1; k <= points; k++) {
            double s = (double) k / points;
            double[] point = course.point(piece, s);
            metrics.simpson(piece.length() / points, k, point);
            if (!changing) {
                judge.observe(piece.time(s), point);
            }
        }
        if (!changing) {
            judge.follow(piece);
        }
    }

    private void guess(double from, double[] x) {
        for (int i = 0; i < x.length; i++) {
            ahead[i] = from == 0 ? last[i] : last[i] + ONWARD * (last[i] - earlier[i]);
        }
        chord.line(from, size, last, x);
        onward.line(from, ONWARD * size, last, ahead);
        if (!changing) {
            judge.guess(chord, onward);
        }
        Vectors.copy(last, earlier);
        Vectors.copy(x, last);
    }
}
