package org.ghjb.internal.block;

import java.util.List;
import java.util.OptionalInt;

/**
 * A plant or a controller that steps inside the JVM. Its C twin is {@code block.h}, which an FMU wraps. The methods
 * that compute return a set of {@link Notice} bits. A block belongs to one thread at a time.
 */
public interface Block {
    List<Port> ports();

    /** The live values, one per port. The caller writes inputs and parameters here and reads outputs. */
    double[] values();

    /** Puts every variable back to its start value and forgets the past. {@link #configure} comes next. */
    void reset();

    /** Takes in the parameters. Call it after any of them changed, before the next computation. */
    int configure();

    /** Computes the first outputs, at the start time, from the inputs and parameters. It may be repeated until the first step. */
    int initialize(double time);

    /** Advances from {@code time} by {@code size} seconds, with the inputs held. */
    int step(double time, double size);

    /** Into how many equal steps a plant needs each hold to be cut. Empty if it takes steps of any size. */
    default OptionalInt stepsPerHold() {
        return OptionalInt.empty();
    }
}
