package org.ghjb.internal.symbolic.code;

import java.util.Map;

/** The runnable form of a {@link Program}. Threads may share it, each with a workspace of its own. */
public final class Kernels {
    private final Map<String, Kernel> byName;
    private final int workspaceSize;

    Kernels(Map<String, Kernel> byName, int workspaceSize) {
        this.byName = Map.copyOf(byName);
        this.workspaceSize = workspaceSize;
    }

    public boolean has(String routine) {
        return byName.containsKey(routine);
    }

    public Kernel get(String routine) {
        Kernel kernel = byName.get(routine);
        if (kernel == null) {
            throw new IllegalArgumentException("no routine " + routine + " among " + byName.keySet());
        }
        return kernel;
    }

    /** A new workspace, prepared for these parameter values. */
    public double[] workspace(double[] parameters) {
        double[] c = new double[workspaceSize];
        prepare(parameters, c);
        return c;
    }

    /** Computes all that depends on the parameters alone. It allocates nothing. */
    public void prepare(double[] parameters, double[] c) {
        get(Program.PREPARE).apply(parameters, null, c, null);
    }
}
