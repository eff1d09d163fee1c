package org.ghjb.internal.plants;

/**
 * A stretch of a plant's path, as a polynomial of degree four in the share s of its length that has passed. With r = 1 − s, a
 * state is r from + s to + s r (bulge + s (skew + r flat)). Its maker uses it again for the next stretch.
 */
public final class Piece {
    final double[] from;
    final double[] to;
    final double[] bulge;
    final double[] skew;
    final double[] flat;
    double start;
    double length;

    public Piece(int states) {
        from = new double[states];
        to = new double[states];
        bulge = new double[states];
        skew = new double[states];
        flat = new double[states];
    }

    /** Makes it the polynomial through five states at equal distances in time. */
    public void fit(double startTime, double duration, double[][] states) {
        line(startTime, duration, states[0], states[4]);
        for (int i = 0; i < from.length; i++) {
            double change = to[i] - from[i];
            double early = (states[1][i] - from[i] - change / 4) * 16 / 3;
            double half = (states[2][i] - from[i] - change / 2) * 4;
            double late = (states[3][i] - to[i] + change / 4) * 16 / 3;
            skew[i] = 2 * (late - early);
            flat[i] = 16 * half - 8 * (early + late);
            bulge[i] = half - skew[i] / 2 - flat[i] / 4;
        }
    }

    /** Makes it a straight line. */
    public void line(double startTime, double duration, double[] first, double[] last) {
        start = startTime;
        length = duration;
        for (int i = 0; i < from.length; i++) {
            from[i] = first[i];
            to[i] = last[i];
            bulge[i] = 0;
            skew[i] = 0;
            flat[i] = 0;
        }
    }

    public double length() {
        return length;
    }

    public double time(double s) {
        return start + s * length;
    }

    /** Leaves the states at the start of x. */
    public void at(double s, double[] x) {
        if (s == 0 || s == 1) {
            System.arraycopy(s == 0 ? from : to, 0, x, 0, from.length);
            return;
        }
        double r = 1 - s;
        for (int i = 0; i < from.length; i++) {
            x[i] = from[i] + s * (to[i] - from[i] + r * (bulge[i] + s * (skew[i] + r * flat[i])));
        }
    }

    /** A state's derivative by s. */
    public double slope(int state, double s) {
        return to[state]
                - from[state]
                + (1 - 2 * s) * (bulge[state] + 2 * s * (1 - s) * flat[state])
                + s * (2 - 3 * s) * skew[state];
    }

    /** A bound on the size of a state's second derivative by s. */
    public double curvature(int state) {
        return 2 * (Math.abs(bulge[state]) + 2 * Math.abs(skew[state]) + Math.abs(flat[state]));
    }
}
