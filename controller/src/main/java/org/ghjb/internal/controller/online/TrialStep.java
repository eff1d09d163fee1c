package org.ghjb.internal.controller.online;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.plants.Stages;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/** One Runge-Kutta step over a whole hold, which says whether it will do. The twin of {@code trial_step.c}. */
final class TrialStep {
    @Shared("an inaccuracy of this share of the states' sizes is rounding")
    private static final double NEGLIGIBLE = 1e-13;

    /** What the routine gave last. It starts with the next state. */
    final double[] result;

    private final ControllerLayout layout;
    private final Kernel kernel;
    private final double[] c;
    /** The input and the pushes, followed by the step's length. */
    private final double[] input;

    TrialStep(ControllerLayout layout, Kernels kernels, double[] c) {
        this.layout = layout;
        this.c = c;
        kernel = Stages.of(kernels, "trial_step", layout.states);
        input = new double[layout.stepInputs + 1];
        result = new double[layout.stepTerms.trialTerms];
    }

    /** Whether the step was short against every state's dynamics, up to about a quarter of a time constant, and smooth. */
    boolean take(double[] x, double[] u, double h) {
        System.arraycopy(u, 0, input, 0, input.length - 1);
        input[input.length - 1] = h;
        kernel.apply(x, input, c, result);
        return result[layout.stepTerms.inaccuracyAt] <= NEGLIGIBLE;
    }
}
