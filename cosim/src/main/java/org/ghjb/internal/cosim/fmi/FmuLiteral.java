package org.ghjb.internal.cosim.fmi;

import java.util.Optional;
import org.ghjb.internal.block.Port.Role;

/**
 * A variable that is the same in every run and that no formula can read: a string, or a structural parameter of FMI 3.
 *
 * @param number the type of a structural parameter that is no string
 * @param given the value that the user has put in place of the start value
 */
public record FmuLiteral(
        String name,
        int valueReference,
        Role role,
        boolean structural,
        Optional<ValueType> number,
        String start,
        Optional<String> given) {
    public String value() {
        return given.orElse(start);
    }
}
