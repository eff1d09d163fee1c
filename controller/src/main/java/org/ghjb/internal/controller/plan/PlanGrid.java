package org.ghjb.internal.controller.plan;

import org.ghjb.internal.plants.RungeKutta;

/**
 * How far a plan reaches, and how finely.
 *
 * @param horizon in seconds
 * @param stages the most stretches of constant input in it
 */
public record PlanGrid(double horizon, int stages) {
    /** No look-ahead. */
    public static final PlanGrid NONE = new PlanGrid(0, 0);

    /** Where only the horizon is given, each doubling of it adds this many stages. */
    private static final double STAGES_PER_OCTAVE = 2;

    private static final int FEWEST_STAGES = 8;

    /** The grid for a horizon that the file gives. */
    public static PlanGrid spanning(double horizon, double step) {
        double octaves = Math.log(RungeKutta.stepsFor(horizon, step)) / Math.log(2);
        return new PlanGrid(horizon, Math.max(FEWEST_STAGES, (int) Math.round(STAGES_PER_OCTAVE * octaves)));
    }
}
