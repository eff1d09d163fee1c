package org.ghjb.internal.cosim.swap;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.ghjb.internal.plants.Piece;

/** Turns the path of a swapped plant file into one of the problem's states. A piece is halved until a polynomial fits. */
final class MappedPath implements Consumer<Piece> {
    private static final int POINTS = 5;

    /** Where the fit is tested, as shares of the piece. */
    private static final double[] TESTED = {0.1, 0.9};

    /** It must be right to this share of each state's size. */
    private static final double FIT = 1e-10;

    /** What is left after so many halvings is a jump of the mapping. */
    private static final int DEEPEST = 36;

    private static final int MOST_HALVINGS = 10_000;

    private final BiConsumer<double[], double[]> mapping;
    private final Consumer<Piece> watcher;
    private final double[] sizes;
    private final double[] theirs;
    private final double[][] points;
    private final double[] exact;
    private final double[] fitted;
    private final Piece piece;
    private int halvings;

    /** The mapping takes so many states of the swapped plant, and gives the problem's, which have these typical sizes. */
    MappedPath(int states, BiConsumer<double[], double[]> mapping, double[] sizes, Consumer<Piece> watcher) {
        this.mapping = mapping;
        this.sizes = sizes;
        this.watcher = watcher;
        theirs = new double[states];
        points = new double[POINTS][sizes.length];
        exact = new double[sizes.length];
        fitted = new double[sizes.length];
        piece = new Piece(sizes.length);
    }

    @Override
    public void accept(Piece original) {
        halvings = 0;
        show(original, 0, 1, 0);
    }

    private void show(Piece original, double from, double share, int depth) {
        for (int k = 0; k < POINTS; k++) {
            map(original, from + share * k / (POINTS - 1), points[k]);
        }
        piece.fit(original.time(from), share * original.length(), points);
        if (fits(original, from, share)) {
            watcher.accept(piece);
        } else if (depth < DEEPEST && halvings++ < MOST_HALVINGS) {
            show(original, from, share / 2, depth + 1);
            show(original, from + share / 2, share / 2, depth + 1);
        } else {
            // The states do not pass through the values that a jump leaves out.
            piece.line(piece.time(0), piece.length(), points[POINTS - 1], points[POINTS - 1]);
            watcher.accept(piece);
        }
    }

    private boolean fits(Piece original, double from, double share) {
        for (double s : TESTED) {
            map(original, from + share * s, exact);
            piece.at(s, fitted);
            for (int i = 0; i < sizes.length; i++) {
                if (Math.abs(fitted[i] - exact[i]) > FIT * (Math.abs(exact[i]) + sizes[i])) {
                    return false;
                }
            }
        }
        return true;
    }

    private void map(Piece original, double s, double[] states) {
        original.at(s, theirs);
        mapping.accept(theirs, states);
    }
}
