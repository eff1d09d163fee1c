package org.ghjb.internal.cosim.master;

import org.ghjb.internal.plants.Piece;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * A lower bound on every margin, in a box around the path. The box reaches ahead, so that one evaluation clears several
 * pieces of every margin that is not near.
 */
final class Surroundings {
    /** The box is this many times as wide as the piece that it was made for. */
    private static final double WIDTH = 7;

    /** Its middle is this many pieces ahead. */
    private static final double AHEAD = 2;

    private final Kernel kernel;
    private final Schedule truth;
    private final Course course;
    private final int size;
    private final double[] box;
    private final double[] floors;
    private boolean known;

    Surroundings(Experiment experiment, Schedule truth, Course course) {
        this.truth = truth;
        this.course = course;
        kernel = experiment.kernels().get("floors");
        size = experiment.problem().plant().x().size() + 1;
        box = new double[2 * size];
        floors = new double[experiment.margins().count()];
    }

    /** Call it when the input or a parameter changes. */
    void forget() {
        known = false;
    }

    /** For each margin a value that it does not go below along the piece, or NaN. */
    double[] floors(Piece piece) {
        double[] own = course.box(piece, 0, 1);
        for (int i = 0; known && i < size; i++) {
            known = Math.abs(own[i] - box[i]) + own[size + i] <= box[size + i];
        }
        if (!known) {
            for (int i = 0; i < size; i++) {
                box[i] = own[i] + AHEAD * own[2 * size + i];
                box[size + i] = WIDTH * own[size + i];
            }
            kernel.apply(box, course.input, truth.workspace(), floors);
            known = true;
        }
        return floors;
    }
}
