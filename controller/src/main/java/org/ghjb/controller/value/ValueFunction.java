package org.ghjb.controller.value;

import java.util.List;
import java.util.Optional;
import org.ghjb.symbolic.Expr;

/**
 * An approximate value function.
 *
 * @param expression V in Horner form, in which the symbols of the cost's states stand for their deviations
 * @param domain where it was fitted; empty if it claims no particular region
 */
public record ValueFunction(Expr expression, Optional<Domain> domain) {
    /** A box of deviations, by the cost's states. */
    public record Domain(List<Double> low, List<Double> high) {}
}
