package org.ghjb.plants;

import org.ghjb.symbolic.code.Kernel;

/**
 * The classical fourth-order Runge-Kutta method, with the input held. It is explicit, so a step must be shorter than
 * the plant's fastest time constant. The twin of {@code runge_kutta.c}.
 */
public final class RungeKutta {
    /** The integration steps that a plant takes in one control step. */
    public static final int SUBSTEPS = 10;

    /** The bound on the integration steps in one call of {@link #advance}. */
    private static final int MOST_STEPS = 1_000_000;

    private final Kernel dynamics;
    private final double[] c;
    private final double[] k1;
    private final double[] k2;
    private final double[] k3;
    private final double[] k4;
    private final double[] stage;

    /** Integrates these dynamics, whose workspace is {@code c}. */
    public RungeKutta(Kernel dynamics, double[] c, int states) {
        this.dynamics = dynamics;
        this.c = c;
        k1 = new double[states];
        k2 = new double[states];
        k3 = new double[states];
        k4 = new double[states];
        stage = new double[states];
    }

    /** Moves x one step of length h. */
    public void step(double[] x, double[] u, double h) {
        int n = stage.length;
        dynamics.apply(x, u, c, k1);
        for (int i = 0; i < n; i++) {
            stage[i] = x[i] + 0.5 * h * k1[i];
        }
        dynamics.apply(stage, u, c, k2);
        for (int i = 0; i < n; i++) {
            stage[i] = x[i] + 0.5 * h * k2[i];
        }
        dynamics.apply(stage, u, c, k3);
        for (int i = 0; i < n; i++) {
            stage[i] = x[i] + h * k3[i];
        }
        dynamics.apply(stage, u, c, k4);
        for (int i = 0; i < n; i++) {
            x[i] += h / 6 * (k1[i] + k4[i] + 2 * (k2[i] + k3[i]));
        }
    }

    /**
     * Whether the last step was short against every state's dynamics. At a rate λ, k3 - k2 is hλ/2 times k2 - k1 and
     * (hλ/2)² times k1, so this passes up to about hλ = 1/4. Using both keeps a turning point from failing it.
     */
    public boolean wasAccurate() {
        boolean accurate = true;
        for (int i = 0; i < stage.length; i++) {
            double allowed = Math.abs(k2[i] - k1[i]) / 16 + Math.abs(k2[i]) / 128 + 1e-12;
            accurate &= Math.abs(k3[i] - k2[i]) <= allowed;
        }
        return accurate;
    }

    /** The states a third and two thirds of the way through the last step, by cubic interpolation. */
    public void thirds(double[] from, double[] to, double h, double[] early, double[] late) {
        for (int i = 0; i < stage.length; i++) {
            double shift = 7.0 / 27 * (to[i] - from[i]);
            early[i] = from[i] + shift + 2.0 / 27 * h * (2 * k1[i] - k4[i]);
            late[i] = to[i] - shift + 2.0 / 27 * h * (k1[i] - 2 * k4[i]);
        }
    }

    /** Moves x over a time span, in equal steps no longer than {@code longest}. */
    public void advance(double[] x, double[] u, double span, double longest) {
        if (span <= longest) {
            step(x, u, span);
            return;
        }
        int steps = stepsFor(span, longest);
        for (int k = 0; k < steps; k++) {
            step(x, u, span / steps);
        }
    }

    /** How many equal steps no longer than {@code longest}, give or take rounding, make up the span. */
    public static int stepsFor(double span, double longest) {
        double steps = Math.ceil(span / longest - 1e-6);
        return steps >= MOST_STEPS ? MOST_STEPS : steps >= 1 ? (int) steps : 1;
    }
}
