package org.ghjb.internal.plants;

import java.util.Arrays;
import java.util.List;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.symbolic.code.Kernels;

/** A plant that steps in the JVM. The twin of {@code plant_block.c}. */
final class PlantBlock extends AbstractBlock {
    private final Kernels kernels;
    private final double[] parameters;
    private final double[] c;
    private final double[] x;
    private final double[] longestStep = new double[1];
    private final RungeKutta integrator;
    private final PlantLayout layout;

    PlantBlock(List<Port> ports, Kernels kernels, PlantLayout layout) {
        super(ports);
        this.kernels = kernels;
        parameters = new double[layout.parameters];
        c = kernels.workspace(parameters);
        x = new double[layout.states];
        integrator = new RungeKutta(kernels, c, layout.states, layout.inputs);
        this.layout = layout;
        kernels.get("longest_step").apply(null, null, c, longestStep);
    }

    @Override
    public void reset() {
        restoreStartValues();
        Arrays.fill(x, 0);
        Arrays.fill(c, 0);
    }

    @Override
    public int configure() {
        if (!Vectors.isFinite(values, layout.parameterAt, parameters.length)) {
            return Notice.INVALID_PARAMETER.bit();
        }
        System.arraycopy(values, layout.parameterAt, parameters, 0, parameters.length);
        kernels.prepare(parameters, c);
        return 0;
    }

    @Override
    public int initialize(double time) {
        System.arraycopy(values, layout.initialAt, x, 0, x.length);
        return publish();
    }

    @Override
    public int step(double time, double size) {
        integrator.advance(x, values, size, longestStep[0]); // the inputs are the first values
        return publish();
    }

    @Override
    public boolean trace(double size, double[][] path) {
        if (size > longestStep[0]) {
            return false;
        }
        integrator.trace(x, values, size, path);
        // A step adds to the state, so one that is not finite stays so.
        double[] last = path[path.length - 1];
        if (!Vectors.isFinite(last, 0, x.length)) {
            return false;
        }
        Vectors.copy(last, x);
        System.arraycopy(x, 0, values, layout.stateAt, x.length);
        return true;
    }

    private int publish() {
        System.arraycopy(x, 0, values, layout.stateAt, x.length);
        return Vectors.isFinite(x, 0, x.length) ? 0 : Notice.STATE_NOT_FINITE.bit();
    }
}
