package org.ghjb.internal.plants;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * The classical fourth-order Runge-Kutta method, with the input held. It is explicit, so a step must be shorter than
 * the plant's fastest time constant. The twin of {@code runge_kutta.c}.
 */
public final class RungeKutta {
    @Shared("the most steps that a span is cut into")
    private static final int MOST_STEPS = 1_000_000;

    private final Kernel kernel;
    private final double[] c;
    private final double[] next;

    /** The input, followed by the step's length. */
    private final double[] input;

    /** Runs a program's {@link RungeKuttaStep#routines}, in the workspace {@code c}. */
    public RungeKutta(Kernels kernels, double[] c, int states, int inputs) {
        kernel = Stages.of(kernels, "step", states);
        this.c = c;
        next = new double[states];
        input = new double[inputs + 1];
    }

    /** Moves x one step of length h. */
    public void step(double[] x, double[] u, double h) {
        hold(u, h);
        kernel.apply(x, input, c, next);
        Vectors.copy(next, x);
    }

    /** How many equal steps no longer than {@code longest}, give or take rounding, make up the span. */
    public static int stepsFor(double span, double longest) {
        double steps = Math.ceil(span / longest - 1e-6);
        return steps >= MOST_STEPS ? MOST_STEPS : steps >= 1 ? (int) steps : 1;
    }

    private void hold(double[] u, double h) {
        System.arraycopy(u, 0, input, 0, input.length - 1);
        input[input.length - 1] = h;
    }
}
