package org.ghjb.internal.symbolic.code;

/** A {@link Routine} that can run. It keeps no state and allocates nothing. */
public interface Kernel {
    /**
     * Computes {@code y} from {@code x} and {@code u}; an array that the routine does not read may be null.
     *
     * @param c the workspace that {@link Kernels#prepare} filled; kernels write to it, so each thread needs its own
     * @param y none of the other arrays
     */
    void apply(double[] x, double[] u, double[] c, double[] y);
}
