package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;

/**
 * Bounds each level from below under every disturbance. Beside the model's own path it keeps two <i>scenarios</i> for
 * each disturbance, with that one alone at its upper and at its lower bound. The worst that a disturbance can do by
 * switching is the total variation of its step response, so each level is lowered by all that either scenario has lost
 * against the model so far. That is exact for a linear plant, at any frequency, and for a monotone one, saturation
 * included. The twin of {@code tube.c}.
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

    private final ControllerLayout layout;
    private final double[][] present;
    private final double[][] presentAtOrigin;
    private final double[] comingHarm;
    private final double[] harmAtOrigin;

    Tube(ControllerLayout layout) {
        this.layout = layout;
        x = new double[layout.scenarios][layout.states];
        next = new double[layout.scenarios][layout.states];
        origin = new double[layout.scenarios][layout.states];
        input = new double[layout.scenarios][layout.stepInputs];
        coming = new double[layout.scenarios][FineSteps.STEPS * layout.levels];
        present = new double[layout.scenarios][layout.levels];
        presentAtOrigin = new double[layout.scenarios][layout.levels];
        bounds = new double[FineSteps.STEPS + 1][layout.levels];
        start = new double[layout.levels];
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
    }

    /** Makes the present point the one where the rollouts start. */
    void keep() {
        for (int s = 0; s < layout.scenarios; s++) {
            copy(x[s], origin[s]);
            copy(present[s], presentAtOrigin[s]);
        }
        copy(harm, harmAtOrigin);
        copy(bounds[0], start);
    }

    /** Goes back to that point, with this input. */
    void restart(double[] u) {
        for (int s = 0; s < layout.scenarios; s++) {
            copy(origin[s], x[s]);
            copy(presentAtOrigin[s], present[s]);
            System.arraycopy(u, 0, input[s], 0, layout.inputs);
        }
        copy(harmAtOrigin, harm);
        copy(start, bounds[0]);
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
            }
        }
    }

    /** Makes the last of those points the present one. */
    void pass(int points, int count) {
        for (int s = 0; s < layout.scenarios; s++) {
            System.arraycopy(coming[s], (points - 1) * layout.levels, present[s], 0, count);
        }
        System.arraycopy(comingHarm, 0, harm, 0, count);
        System.arraycopy(bounds[points], 0, bounds[0], 0, count);
    }

    /** Moves each scenario to its next state. */
    void move() {
        for (int s = 0; s < layout.scenarios; s++) {
            copy(next[s], x[s]);
        }
    }

    private double change(int s, int point, int l) {
        return coming[s][point * layout.levels + l]
                - (point == 0 ? present[s][l] : coming[s][(point - 1) * layout.levels + l]);
    }
}
