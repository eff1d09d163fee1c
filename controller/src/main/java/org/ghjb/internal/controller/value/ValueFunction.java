package org.ghjb.internal.controller.value;

import java.util.List;
import java.util.Optional;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * An approximate value function.
 *
 * @param polynomial V in the deviations of the cost's states
 * @param expression the same in Horner form, in which the symbols of the cost's states stand for their deviations
 * @param domain where it was fitted; empty if it claims no particular region
 */
public record ValueFunction(Polynomial polynomial, Expr expression, Optional<Domain> domain) {
    /** A box of deviations, by the cost's states. */
    public record Domain(List<Double> low, List<Double> high) {}
}
