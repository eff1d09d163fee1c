package org.ghjb.internal.cosim.master;

import java.util.List;
import org.ghjb.internal.block.Port;

/** Receives a run's trajectory as it is made, one row per communication point. */
public interface Observer {
    /** Comes before the first row. See {@link Master#columns}. */
    default void start(List<Port> columns) {}

    /** The array is used again for the next row. */
    void row(double[] values);
}
