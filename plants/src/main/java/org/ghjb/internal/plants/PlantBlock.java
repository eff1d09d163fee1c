package org.ghjb.internal.plants;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.symbolic.code.Kernels;

/** A plant that steps in the JVM. The twin of {@code plant_block.c}. */
final class PlantBlock extends AbstractBlock implements Watchable {
    private final Kernels kernels;
    private final double[] parameters;
    private final double[] c;
    private final double[] x;
    private final Flow flow;
    private final DormandPrince integrator;
    private final PlantLayout layout;
    private final Readout readout;

    PlantBlock(List<Port> ports, Kernels kernels, PlantLayout layout) {
        super(ports);
        this.kernels = kernels;
        parameters = new double[layout.parameters];
        c = kernels.workspace(parameters);
        x = new double[layout.states];
        flow = new Flow(kernels, c, layout);
        integrator = new DormandPrince(flow, layout);
        this.layout = layout;
        readout = layout.readings > 0 ? new Readout(kernels, layout.readingPeriod, layout.hold) : null;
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

    private int publish(double time) {
        if (layout.readings > 0) {
            readout.read(x, time, c);
            System.arraycopy(readout.readings, 0, values, layout.readingAt, layout.readings);
        }
        System.arraycopy(x, 0, values, layout.stateAt, x.length);
        return Vectors.isFinite(x, 0, x.length) ? 0 : Notice.STATE_NOT_FINITE.bit();
    }

    @Override
    public int initialize(double time) {
        System.arraycopy(values, layout.initialAt, x, 0, x.length);
        integrator.start();
        if (layout.readings > 0) {
            readout.start(values[layout.seedAt], time);
        }
        return publish(time);
    }

    @Override
    public int step(double time, double size) {
        flow.hold(values);
        int notices = integrator.advance(x, time, size);
        return notices | publish(time + size);
    }

    @Override
    public boolean watch(Consumer<Piece> watcher) {
        integrator.watch(watcher);
        return true;
    }

    /** Goes on from the states among these values of its ports. */
    void moveTo(double[] others) {
        System.arraycopy(others, layout.stateAt, x, 0, x.length);
    }
}
