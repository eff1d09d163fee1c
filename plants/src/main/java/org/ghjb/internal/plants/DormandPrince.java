package org.ghjb.internal.plants;

import java.util.Arrays;
import java.util.function.Consumer;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Shared;

/**
 * Integrates a plant by the Runge-Kutta pair of Dormand and Prince, of orders 5 and 4, with steps that follow the error.
 * It is explicit, so it takes about one step for every three of the plant's shortest time constants. The twin of {@code
 * dormand_prince.c}.
 */
public final class DormandPrince {
    @Shared("A step's estimated error in a state, relative to the state's size.")
    public static final double TOLERANCE = 1e-10;

    @Shared("The most steps that one call tries.")
    public static final int MOST_STEPS = 1_000_000;

    @Shared("The most steps that a long span is cut into before its error asks for more.")
    static final int LONG_SPAN = 50_000;

    @Shared("The shortest step, relative to a hold or to a longer span. It is taken whatever its error, as at a jump.")
    static final double SHORTEST = 1e-13;

    @Shared("A state's size is the largest value that it has had, which fades by e in this many holds.")
    static final double MEMORY = 10;

    @Shared(
            "The estimate is made for smooth dynamics. Across a kink or a jump the error is up to so many times larger.")
    static final double AT_A_SEAM = 100;

    @Shared("The rounding error of a sum, relative to its terms.")
    static final double ROUNDING = 1e-15;

    @Shared("Rounding counts for a state whose terms would each move it by this many times its size.")
    static final double DROWNED = 1e4;

    @Shared("Through how many states in a row rounding is followed.")
    static final int CHAIN = 4;

    private final Flow flow;
    private final double hold;
    private final double longestStep;

    /** The slopes of a step. The last is at its end. */
    private final double[] k1;

    private final double[] k2;
    private final double[] k3;
    private final double[] k4;
    private final double[] k5;
    private final double[] k6;
    private final double[] k7;

    private final double[] next;
    private final double[] sizes;
    private final double[] noise;
    private final double[] terms;
    private final Piece piece;
    private Consumer<Piece> watcher;

    /** The length that the next step tries. */
    private double proposed;

    DormandPrince(Flow flow, PlantLayout layout) {
        this.flow = flow;
        hold = layout.hold;
        longestStep = layout.longestStep;
        k1 = new double[layout.states];
        k2 = new double[layout.states];
        k3 = new double[layout.states];
        k4 = new double[layout.states];
        k5 = new double[layout.states];
        k6 = new double[layout.states];
        k7 = new double[layout.states];

        next = new double[layout.states];
        sizes = new double[layout.states];
        noise = new double[layout.states];
        terms = new double[layout.states];
        piece = new Piece(layout.states);
    }

    /** Forgets the past. */
    void start() {
        Arrays.fill(sizes, 0);
        proposed = hold;
        flow.start();
    }

    /** Leaves the slopes of a step from x, and its end in {@code next}. Loops over the stages would cost more than the slopes. */
    private void attempt(double[] x, double time, double h) {
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i] + h * (1.0 / 5 * k1[i]);
        }
        flow.slope(next, time + h / 5, h, k2);
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i] + h * (3.0 / 40 * k1[i] + 9.0 / 40 * k2[i]);
        }
        flow.slope(next, time + 0.3 * h, h, k3);
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i] + h * (44.0 / 45 * k1[i] - 56.0 / 15 * k2[i] + 32.0 / 9 * k3[i]);
        }
        flow.slope(next, time + 0.8 * h, h, k4);
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i]
                    + h
                            * (19372.0 / 6561 * k1[i]
                                    - 25360.0 / 2187 * k2[i]
                                    + 64448.0 / 6561 * k3[i]
                                    - 212.0 / 729 * k4[i]);
        }
        flow.slope(next, time + 8.0 / 9 * h, h, k5);
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i]
                    + h
                            * (9017.0 / 3168 * k1[i]
                                    - 355.0 / 33 * k2[i]
                                    + 46732.0 / 5247 * k3[i]
                                    + 49.0 / 176 * k4[i]
                                    - 5103.0 / 18656 * k5[i]);
        }
        flow.slope(next, time + h, h, k6);
        for (int i = 0; i < x.length; i++) {
            next[i] = x[i]
                    + h
                            * (35.0 / 384 * k1[i]
                                    + 500.0 / 1113 * k3[i]
                                    + 125.0 / 192 * k4[i]
                                    - 2187.0 / 6784 * k5[i]
                                    + 11.0 / 84 * k6[i]);
        }
        flow.slope(next, time + h, h, k7);
    }

    /** The attempt's largest error, relative to what is allowed. It is infinite if the attempt is not finite. */
    private double error(double h) {
        double largest = 0;
        for (int i = 0; i < next.length; i++) {
            double size = Math.abs(next[i]) > sizes[i] ? Math.abs(next[i]) : sizes[i];
            double gap = 71.0 / 57600 * k1[i]
                    - 71.0 / 16695 * k3[i]
                    + 71.0 / 1920 * k4[i]
                    - 17253.0 / 339200 * k5[i]
                    + 22.0 / 525 * k6[i]
                    - 1.0 / 40 * k7[i];
            double error = h * Math.abs(gap) / (TOLERANCE * size + ROUNDING * noise[i] + Double.MIN_NORMAL);
            if (!Double.isFinite(next[i]) || Double.isNaN(error)) {
                return Double.POSITIVE_INFINITY;
            }
            largest = error > largest ? error : largest;
        }
        return largest;
    }

    /** Finds the states that are only what rounding leaves of terms that cancel. No step makes those more exact. */
    private boolean findNoise(double[] x, double time, double h) {
        boolean found = false;
        for (int link = 0; link == 0 || found && link < CHAIN; link++) {
            flow.terms(x, noise, time, terms);
            for (int i = 0; i < x.length; i++) {
                if (h * terms[i] > DROWNED * sizes[i] && Double.isFinite(terms[i])) {
                    noise[i] = h * terms[i];
                    found = true;
                }
            }
        }
        return found;
    }

    /** The attempt's error, with all that is known. One that passes two seams may have missed what lies between them. */
    private double assess(double[] x, double time, double h) {
        int seams = flow.seamsBetween(x, next, time, h);
        if (seams > 1) {
            return AT_A_SEAM;
        }
        double weight = seams == 0 ? 1 : AT_A_SEAM;
        double error = weight * error(h);
        if (error > 1 && findNoise(x, time, h)) {
            error = weight * error(h);
            Arrays.fill(noise, 0);
        }
        return error;
    }

    /** The factor on the step. The power is −3/16 for the usual −1/5, since roots are the same in every library. */
    private static double growth(double error) {
        double root = Math.sqrt(Math.sqrt(Math.sqrt(error)));
        return Vectors.clamp(0.9 / (root * Math.sqrt(root)), 0.2, 5);
    }

    private void updateSizes(double[] x, double h) {
        double fading = 1 / (1 + h / (MEMORY * hold));
        for (int i = 0; i < x.length; i++) {
            sizes[i] = Math.abs(x[i]) > fading * sizes[i] ? Math.abs(x[i]) : fading * sizes[i];
        }
    }

    /** Moves x over a span of time, or as far as it can, and returns notices. */
    int advance(double[] x, double time, double span) {
        double shortest = SHORTEST * Math.max(hold, span);
        double longest = Math.max(longestStep, span / LONG_SPAN);
        double left = span;
        updateSizes(x, 0);
        for (int tried = 0; left > 0; tried++) {
            if (tried == MOST_STEPS) {
                return Notice.TOO_FAST.bit();
            }
            double wanted = Vectors.clamp(proposed, shortest, longest);
            // Equal steps leave no sliver at the end.
            double h = left / Math.max(1, Math.ceil(left / wanted - 1e-6));
            double now = time + (span - left);
            if (tried == 0 || flow.slides()) {
                flow.slope(x, now, h, k1);
            }
            attempt(x, now, h);
            double error = assess(x, now, h);
            proposed = h * growth(error);
            if (error <= 1 || wanted == shortest) {
                if (!Vectors.isFinite(next, 0, next.length)) {
                    Vectors.copy(next, x);
                    return Notice.STATE_NOT_FINITE.bit();
                }
                show(x, now, h);
                Vectors.copy(next, x);
                Vectors.copy(k7, k1);
                updateSizes(x, h);
                left -= h;
            }
        }
        return 0;
    }

    // Only the JVM has watchers.

    void watch(Consumer<Piece> newWatcher) {
        watcher = newWatcher;
    }

    private void show(double[] x, double time, double h) {
        if (watcher == null) {
            return;
        }
        piece.start = time;
        piece.length = h;

        for (int i = 0; i < x.length; i++) {
            double change = next[i] - x[i];
            piece.from[i] = x[i];
            piece.to[i] = next[i];
            piece.bulge[i] = h * k1[i] - change;
            piece.skew[i] = change - h * k7[i] - piece.bulge[i];
            piece.flat[i] = h
                    * (-12715105075.0 / 11282082432.0 * k1[i]
                            + 87487479700.0 / 32700410799.0 * k3[i]
                            - 10690763975.0 / 1880347072 * k4[i]
                            + 701980252875.0 / 199316789632.0 * k5[i]
                            - 1453857185.0 / 822651844 * k6[i]
                            + 69997945.0 / 29380423 * k7[i]);
        }
        watcher.accept(piece);
    }
}
