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

    /** If so its steps are cut where a parameter changes. Otherwise they all have one size. */
    private final boolean watched;

    private final int substeps;
    private final double size;
    private final double pairsPerSecond;
    private final double[] earlier;
    private final double[] last;
    private final double[] ahead;
    private final Piece chord;
    private final Piece onward;

    PlantLink(Experiment experiment, Block block, Schedule truth, Course course, Judge judge, Metrics metrics) {
        this.truth = truth;
        this.course = course;
        this.judge = judge;
        this.metrics = metrics;
        Problem problem = experiment.problem();
        link = new Link("plant", block, problem.plant().u(), problem.plant().x(), truth);
        watched = block instanceof Watchable plant && plant.watch(this::follow);
        substeps = block.stepsPerHold().orElse(!watched || truth.hasSignals() ? SUBSTEPS : 1);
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
                double until = watched ? truth.firstChangeBefore(to) : to;
                course.endAt(until);
                link.followSchedule(from);
                link.step(from, watched ? until - from : size);
                link.read(x);
                if (!watched) {
                    guess(from, to, x);
                    metrics.substep(k, substeps, course.point(to, x));
                }
                from = until;
            }
        }
    }

    private void follow(Piece piece) {
        int points = 2 * (int) Math.max(1, Math.ceil(piece.length() * pairsPerSecond - 1e-6));
        for (int k = 1; k <= points; k++) {
            double s = (double) k / points;
            double[] point = course.point(piece, s);
            metrics.simpson(piece.length() / points, k, point);
            judge.observe(piece.time(s), point);
        }
        judge.follow(piece);
    }

    /** Of a step within which a parameter changes, only the end can be judged. */
    private void guess(double from, double to, double[] x) {
        for (int i = 0; i < x.length; i++) {
            ahead[i] = from == 0 ? last[i] : last[i] + ONWARD * (last[i] - earlier[i]);
        }
        chord.line(from, size, last, x);
        onward.line(from, ONWARD * size, last, ahead);
        if (truth.firstChangeBefore(to) < to) {
            truth.approach(to);
            judge.beginStretch(to, x);
        } else {
            judge.observe(to, course.point(to, x));
            judge.guess(chord, onward);
        }
        Vectors.copy(last, earlier);
        Vectors.copy(x, last);
    }
}
