package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;

/**
 * Bounds each level from below under every disturbance. Beside the model's own path it keeps two <i>scenarios</i> for
 * each disturbance, with that one alone at its upper and at its lower bound. The worst that a disturbance can do by
 * switching is the total variation of its step response, so each level is lowered by all that either scenario has lost
 * against the model so far. That is exact for a linear plant, at any frequency, and for a monotone one, saturation
 * included.
 *
 * <p>An estimate's errors lower the bounds further: by a first-order guess, or once the tube is <i>spread</i>, by the root of
 * the summed squares of what a pair of paths for each independent error has lost. The twin of {@code tube.c}.
 */
final class Tube {
    @Shared("covers disturbances that act together, and a response that changes along the path")
    private static final double ALLOWANCE = 1.1;

    /** By scenario, the model's own first: the state, the next one, and the input followed by the pushes. */
    final double[][] x;

    final double[][] next;
    final double[][] input;
    /** By scenario, the state where the rollouts start. */
    final double[][] origin;
    /** By scenario, the levels at the coming points, point by point. */
    final double[][] coming;
    /** The levels' lower bounds at the present point, and then at the coming ones. */
    final double[][] bounds;
    /** The same where the rollouts start. */
    final double[] start;

    /** What the disturbance has taken from each level since the measurement. */
    final double[] harm;

    /** How many paths are followed: the scenarios, and the errors' too once it is spread. */
    int paths;
    /** The factor on what the errors take. */
    double reach;

    private final ControllerLayout layout;
    private final double[] guess;
    private final double[][] present;
    private final double[][] presentAtOrigin;
    private final double[] comingHarm;
    private final double[] harmAtOrigin;

    Tube(ControllerLayout layout) {
        this.layout = layout;
        x = new double[layout.paths][layout.states];
        next = new double[layout.paths][layout.states];
        origin = new double[layout.paths][layout.states];
        input = new double[layout.paths][layout.stepInputs];
        coming = new double[layout.paths][FineSteps.STEPS * layout.levels];
        present = new double[layout.paths][layout.levels];
        presentAtOrigin = new double[layout.paths][layout.levels];
        bounds = new double[FineSteps.STEPS + 1][layout.levels];
        start = new double[layout.levels];
        guess = new double[layout.levels];
        harm = new double[layout.levels];
        comingHarm = new double[layout.levels];
        harmAtOrigin = new double[layout.levels];
    }

    /** Puts every scenario at a state that is known, whose levels start at this position. */
    void begin(double[] state, double[] levels, int at) {
        System.arraycopy(levels, at, start, 0, layout.levels);
        for (int s = 0; s < layout.scenarios; s++) {
            copy(state, origin[s]);
            copy(start, presentAtOrigin[s]);
        }
        for (int j = 0; j < layout.pushes; j++) {
            input[2 * j + 1][layout.inputs + j] = 1;
            input[2 * j + 2][layout.inputs + j] = -1;
        }
        Arrays.fill(harmAtOrigin, 0);
        paths = layout.scenarios;
        if (layout.isEstimated) {
            Arrays.fill(guess, 0);
        }
    }

    /** Lowers each level, from the start on, by the guess that starts at this position. */
    void lower(double[] guesses, int at) {
        for (int l = 0; l < layout.levels; l++) {
            guess[l] = guesses[at + l];
            start[l] -= guess[l];
        }
    }

    /** Adds the paths that start off the model's own by each of these rows of errors. {@link #start} is then out of date. */
    void spread(double[] errors) {
        int[] place = layout.estimatorTerms.unknownPlace;
        for (int s = layout.scenarios; s < layout.paths; s++) {
            int path = s - layout.scenarios;
            copy(origin[0], origin[s]);
            for (int i = 0; i < place.length; i++) {
                origin[s][place[i]] += (path % 2 == 0 ? 1 : -1) * errors[path / 2 * place.length + i];
            }
        }
        paths = layout.paths;
    }

    /** Makes the present point the one where the rollouts start. */
    void keep() {
        for (int s = 0; s < paths; s++) {
            copy(x[s], origin[s]);
            copy(present[s], presentAtOrigin[s]);
        }
        copy(harm, harmAtOrigin);
        copy(bounds[0], start);
    }

    /** Goes back to that point, with this input. */
    void restart(double[] u) {
        for (int s = 0; s < paths; s++) {
            copy(origin[s], x[s]);
            copy(presentAtOrigin[s], present[s]);
            System.arraycopy(u, 0, input[s], 0, layout.inputs);
        }
        copy(harmAtOrigin, harm);
        copy(start, bounds[0]);
        reach = 1;
    }

    /**
     * Finds the bounds on the first levels at the coming points.
     *
     * @param rough whether a level may jump here, which the scenarios do at different times and which does not add up
     */
    void bound(int points, int count, boolean rough) {
        for (int l = 0; l < count; l++) {
            comingHarm[l] = harm[l];
            for (int p = 0; p < points; p++) {
                double level = coming[0][p * layout.levels + l];
                double lowest = level;
                for (int s = 1; s < layout.scenarios; s += 2) {
                    double own = change(0, p, l);
                    comingHarm[l] += rough ? 0 : Math.max(0, own - Math.min(change(s, p, l), change(s + 1, p, l)));
                    lowest = Math.min(
                            lowest, Math.min(coming[s][p * layout.levels + l], coming[s + 1][p * layout.levels + l]));
                }
                bounds[p + 1][l] = layout.isDisturbed ? Math.min(lowest, level - ALLOWANCE * comingHarm[l]) : level;
                if (layout.isEstimated) {
                    bounds[p + 1][l] -= paths > layout.scenarios ? reach * loss(p * layout.levels + l) : guess[l];
                }
            }
        }
    }

    /** Makes the last of those points the present one. */
    void pass(int points, int count) {
        for (int s = 0; s < paths; s++) {
            System.arraycopy(coming[s], (points - 1) * layout.levels, present[s], 0, count);
        }
        System.arraycopy(comingHarm, 0, harm, 0, count);
        System.arraycopy(bounds[points], 0, bounds[0], 0, count);
    }

    /** Moves each scenario to its next state. */
    void move() {
        for (int s = 0; s < paths; s++) {
            copy(next[s], x[s]);
        }
    }

    /** What the errors take from one of the coming levels. */
    private double loss(int at) {
        double squares = 0;
        for (int s = layout.scenarios; s < paths; s += 2) {
            double lost = Math.max(0, coming[0][at] - Math.min(coming[s][at], coming[s + 1][at]));
            squares += lost * lost;
        }
        return Math.sqrt(squares);
    }

    private double change(int s, int point, int l) {
        return coming[s][point * layout.levels + l]
                - (point == 0 ? present[s][l] : coming[s][(point - 1) * layout.levels + l]);
    }
}
