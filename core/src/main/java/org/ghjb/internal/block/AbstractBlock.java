package org.ghjb.internal.block;

import java.util.List;

/** The ports of a block, and one value for each. */
public abstract class AbstractBlock implements Block {
    protected final List<Port> ports;
    protected final double[] values;

    protected AbstractBlock(List<Port> ports) {
        this.ports = ports;
        values = new double[ports.size()];
    }

    @Override
    public final List<Port> ports() {
        return ports;
    }

    @Override
    public final double[] values() {
        return values;
    }

    protected final void restoreStartValues() {
        for (int i = 0; i < values.length; i++) {
            values[i] = ports.get(i).start();
        }
    }
}
