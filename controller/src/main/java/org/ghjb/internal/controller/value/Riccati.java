package org.ghjb.internal.controller.value;

import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.BadInputException;

/**
 * Solves the continuous algebraic Riccati equation AᵀP + PA − PBR⁻¹BᵀP + Q = 0 by structure-preserving doubling. It
 * uses no eigenvectors, so repeated modes do no harm, and it balances the equation, so units do none. A mode about 10¹¹
 * times slower than the fastest is taken to be marginally stable.
 */
public final class Riccati {
    private Riccati() {}

    /**
     * Returns the stabilizing solution P, for a positive semidefinite Q and a positive definite R.
     *
     * @throws BadInputException if (A, B) is not stabilizable or (A, Q) is not detectable
     */
    public static SimpleMatrix solve(SimpleMatrix a, SimpleMatrix b, SimpleMatrix q, SimpleMatrix r) {
        Hamiltonian equation = Hamiltonian.of(a, b, q, r);
        return equation.solve().orElseThrow(() -> diagnose(equation));
    }

    /** Whether there is a solution, if need be with a discount for a quantity that the plant conserves. */
    public static boolean isSolvableWithDiscount(SimpleMatrix a, SimpleMatrix b, SimpleMatrix q, SimpleMatrix r) {
        return LinearRegulator.allowingConserved(Hamiltonian.of(a, b, q, r)).isPresent();
    }

    /** The inverse of a positive definite weight, whatever the units of its rows. */
    public static SimpleMatrix inverse(SimpleMatrix weight) {
        SimpleMatrix units = SimpleMatrix.diag(IntStream.range(0, weight.getNumRows())
                .mapToDouble(i -> Math.scalb(1.0, -Math.getExponent(weight.get(i, i)) / 2))
                .toArray());
        return units.mult(units.mult(weight).mult(units).solve(units));
    }

    /** Whether every eigenvalue of A has a negative real part. */
    static boolean isStable(SimpleMatrix a) {
        return Hamiltonian.uncontrolled(a, a.createLike()).solve().isPresent();
    }

    /** Why there is no stabilizing solution. */
    static BadInputException diagnose(Hamiltonian equation) {
        if (!equation.isStabilizable()) {
            return new BadInputException("the linearized plant is not stabilizable: the inputs cannot move a mode that"
                    + " does not decay by itself. Check the dynamics and the operating point, or leave the states"
                    + " that need no regulation out of cost.states");
        }
        return new BadInputException(
                "the cost does not see a mode of the linearized plant that does not decay by itself"
                        + " (it is not detectable). Give every such state a positive weight in the cost, or leave it out of"
                        + " cost.states");
    }
}
