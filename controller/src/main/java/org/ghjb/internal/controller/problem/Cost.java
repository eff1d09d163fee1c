package org.ghjb.internal.controller.problem;

import java.util.List;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/**
 * The running cost. In {@code q}, as in a value function, a state's symbol stands for its deviation.
 *
 * @param states the symbols of the scalar states that the cost and the value function are about
 * @param error the deviation of each of them, of states, parameters and time: x - x* unless the file gives an expression
 * @param q the state cost, of the deviations, parameters and time
 * @param r the symmetric, positive definite input weight, of parameters and time
 */
public record Cost(List<Expr> states, List<Expr> error, Expr q, Matrix r, Rule rule) {
    /** How a run's cost is integrated. */
    public enum Rule {
        EXACT,
        RECTANGLE,
        TRAPEZOID
    }

    public Cost {
        states = List.copyOf(states);
        error = List.copyOf(error);
    }

    /** A function of the deviations, as a function of the plant's states. */
    public Expr ofState(Expr ofDeviations) {
        return Graph.substitute(ofDeviations, Graph.pairs(states, error));
    }
}
