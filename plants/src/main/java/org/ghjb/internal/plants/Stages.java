package org.ghjb.internal.plants;

import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/** Finds the slopes of a staged {@link RungeKuttaStep}, and hands them to its routine. The twin of {@code stages.c}. */
public final class Stages implements Kernel {
    static final String DYNAMICS = "dynamics";

    private final Kernel dynamics;
    private final Kernel finish;
    private final double[] stage;
    private final double[] slope;

    /** The state, followed by the four slopes. */
    private final double[] slopes;

    private Stages(Kernel dynamics, Kernel finish, int states) {
        this.dynamics = dynamics;
        this.finish = finish;
        stage = new double[states];
        slope = new double[states];
        slopes = new double[5 * states];
    }

    /** A routine of {@link RungeKuttaStep} as a kernel that starts from the state alone. It belongs to one thread. */
    public static Kernel of(Kernels kernels, String routine, int states) {
        return kernels.has(DYNAMICS)
                ? new Stages(kernels.get(DYNAMICS), kernels.get(routine), states)
                : kernels.get(routine);
    }

    /** The step's length is the last entry of u. */
    @Override
    public void apply(double[] x, double[] u, double[] c, double[] y) {
        int n = stage.length;
        System.arraycopy(x, 0, slopes, 0, n);
        for (int k = 1; k <= 4; k++) {
            dynamics.apply(k == 1 ? x : stage, u, c, slope);
            double time = (k < 3 ? 0.5 : 1) * u[u.length - 1];
            for (int i = 0; i < n; i++) {
                slopes[k * n + i] = slope[i];
                stage[i] = x[i] + time * slope[i];
            }
        }
        finish.apply(slopes, u, c, y);
    }
}
