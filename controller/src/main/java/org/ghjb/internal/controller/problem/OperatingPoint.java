package org.ghjb.internal.controller.problem;

import java.util.List;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/**
 * The point (x*, u*) at which the cost's states are at rest, as expressions of parameters. It is zero by default.
 *
 * @param state x*, for every state
 * @param input the trim input u*
 */
public record OperatingPoint(List<Expr> state, List<Expr> input) {
    public OperatingPoint {
        state = List.copyOf(state);
        input = List.copyOf(input);
    }

    /** u - u*. */
    public List<Expr> inputDeviation(List<Expr> u) {
        return Matrix.vector(u).zip(Matrix.vector(input), Expr::minus).entries();
    }
}
