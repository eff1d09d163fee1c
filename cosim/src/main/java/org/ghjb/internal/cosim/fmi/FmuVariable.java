package org.ghjb.internal.cosim.fmi;

import java.util.List;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;

/**
 * A numeric or Boolean variable of an FMU: a scalar, or an array, which is read and written whole.
 *
 * @param elements one port each, by rows and counted from 1, with NaN for no start value; locals count as outputs
 * @param settable whether it can be given a value before initialization, as the start value of a state can
 * @param relative whether it is a difference, to which its unit's offset does not apply
 */
public record FmuVariable(
        String name, int valueReference, ValueType type, List<Port> elements, boolean settable, boolean relative) {
    Role role() {
        return elements.get(0).role();
    }
}
