package org.ghjb.internal.controller.online;

/** What the controller knows when it chooses an input. States are the {@link InternalModel}'s. The twin of {@code situation.c}. */
final class Situation {
    /** The state at the last measurement. */
    final double[] measured;
    /** The input that the plant has had since, and the last one that it was given. */
    final double[] held;
    /** The state at the start of the hold. */
    final double[] state;
    /** A filter's nominal input. */
    final double[] nominal;
    /** The time from the measurement to the hold. */
    double lead;
    /** The error that the prediction left, as {@link FineSteps#slop} has it. */
    double slop;

    Situation(ControllerLayout layout) {
        measured = new double[layout.states];
        held = new double[layout.inputs];
        state = new double[layout.states];
        nominal = new double[layout.inputs];
    }
}
