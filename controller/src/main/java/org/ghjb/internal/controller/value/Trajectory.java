package org.ghjb.internal.controller.value;

import java.util.List;

/**
 * A closed loop's motion from one start.
 *
 * @param cost the cost up to the end, and the linearization's estimate of the rest
 * @param knots the start and the end of each integration step
 */
record Trajectory(Outcome outcome, double cost, List<Knot> knots) {
    /** How a simulation ended. */
    enum Outcome {
        SETTLED,
        /** It ran away, left the region where the plant is defined, or was still out when its time was up. */
        FAILED,
        /** The steps ran out before it did either, as with a very stiff plant. */
        UNFINISHED
    }

    /** A state and its rate, each followed by that of the cost so far. */
    record Knot(double time, double[] state, double[] rate) {
        double costSoFar() {
            return state[state.length - 1];
        }
    }

    boolean settled() {
        return outcome == Outcome.SETTLED;
    }

    boolean failed() {
        return outcome == Outcome.FAILED;
    }

    /** The largest magnitude of one state. */
    double peak(int state) {
        return knots.stream()
                .mapToDouble(knot -> Math.abs(knot.state[state]))
                .max()
                .orElseThrow();
    }
}
