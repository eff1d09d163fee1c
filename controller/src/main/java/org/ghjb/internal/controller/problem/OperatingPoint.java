package org.ghjb.internal.controller.problem;

import java.util.List;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/**
 * The point (x*, u*) at which the cost's states are at rest, as expressions of parameters; or with time in them, a motion
 * that they follow. What was solved for is not finite where the parameters leave no solution that can be found.
 *
 * @param state x*, for every state
 * @param input the trim input u*
 * @param solved the states and inputs that the file leaves out, and that are not simply 0
 */
public record OperatingPoint(List<Expr> state, List<Expr> input, List<Expr> solved) {
    public OperatingPoint {
        state = List.copyOf(state);
        input = List.copyOf(input);
        solved = List.copyOf(solved);
    }

    /** ẋ*, for every state: zero unless the point is a motion. */
    public List<Expr> rate() {
        return Calculus.along(state, List.of(Plant.TIME), List.of(Expr.ONE));
    }

    /** u - u*. */
    public List<Expr> inputDeviation(List<Expr> u) {
        return Matrix.vector(u).zip(Matrix.vector(input), Expr::minus).entries();
    }
}
