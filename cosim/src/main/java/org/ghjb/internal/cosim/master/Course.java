package org.ghjb.internal.cosim.master;

import org.ghjb.internal.plants.Piece;

/**
 * Turns the plant's path into the points and boxes that {@link Margins} and the cost take. Each array that it returns is
 * used again by the next call of that method.
 */
final class Course {
    /** A stretch ends this share of its time early. What changes at its very end is for the next input to meet. */
    private static final double EARLY = 1e-14;

    /** The input that is held. */
    final double[] input;

    private final int states;
    private final int size;
    private final double[] point;
    private final double[] box;
    private double end;

    Course(int states, double[] input) {
        this.states = states;
        this.input = input;
        size = states + 1;
        point = new double[size];
        box = new double[4 * size];
    }

    /** The path that follows has one input and one set of parameters, until this time. */
    void endAt(double time) {
        end = time - EARLY * Math.abs(time);
    }

    /** The point at which a stretch starts. */
    double[] start(double time, double[] x) {
        System.arraycopy(x, 0, point, 0, states);
        point[states] = time;
        return point;
    }

    double[] point(double time, double[] x) {
        return start(Math.min(time, end), x);
    }

    double[] point(Piece piece, double s) {
        piece.at(s, point);
        point[states] = Math.min(piece.time(s), end);
        return point;
    }

    /** The box of a part of a piece, by Taylor's formula about its middle. */
    double[] box(Piece piece, double from, double to) {
        double middle = (from + to) / 2;
        double half = (to - from) / 2;
        piece.at(middle, box);
        box[states] = piece.time(middle);
        for (int i = 0; i < size; i++) {
            double slope = i < states ? piece.slope(i, middle) : piece.length();
            double bend = i < states ? half * piece.curvature(i) : 0;
            box[size + i] = half * (Math.abs(slope) + bend / 2);
            box[2 * size + i] = slope;
            box[3 * size + i] = bend;
        }
        return box;
    }
}
