package org.ghjb.internal.cosim.fmi;

import org.ghjb.internal.block.Port;

/**
 * A numeric or Boolean variable of an FMU.
 *
 * @param port its name, role, type and start value (NaN if it has none); locals count as outputs
 * @param settable whether it can be given a value before initialization, as the start value of a state can
 */
public record FmuVariable(Port port, int valueReference, boolean settable) {
    public String name() {
        return port.name();
    }
}
