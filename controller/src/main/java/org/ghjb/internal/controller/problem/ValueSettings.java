package org.ghjb.internal.controller.problem;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.symbolic.Expr;

/**
 * How the value function is made.
 *
 * @param degrees the degrees of its monomials, ascending
 * @param low the domain's lower corner, as a deviation of each of the cost's states
 * @param high the domain's upper corner
 * @param domainStated whether the file gives the range of every state, so that none has the default
 * @param initialPolicy the whole input, trim included, of the plant's states (not deviations) and parameters
 * @param path the file to read, for {@link Method#FILE}
 */
public record ValueSettings(
        Method method,
        List<Integer> degrees,
        List<Double> low,
        List<Double> high,
        boolean domainStated,
        Optional<List<Expr>> initialPolicy,
        Optional<Path> path) {
    /** The ways to a value function. */
    public enum Method {
        RICCATI,
        GALERKIN,
        SOS,
        FILE
    }

    public ValueSettings {
        degrees = List.copyOf(degrees);
        low = List.copyOf(low);
        high = List.copyOf(high);
    }

    /** The settings for the linearization's value, with the same domain. */
    public ValueSettings riccati() {
        return new ValueSettings(
                Method.RICCATI, List.of(2), low, high, domainStated, Optional.empty(), Optional.empty());
    }
}
