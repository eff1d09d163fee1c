package org.ghjb.internal.controller.value;

import java.util.Optional;
import org.ejml.data.SingularMatrixException;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.BadInputException;

/**
 * Solves the continuous algebraic Riccati equation AᵀP + PA − PBR⁻¹BᵀP + Q = 0 by structure-preserving doubling. It
 * uses no eigenvectors, so repeated modes do no harm. A mode about 10¹¹ times slower than the fastest is taken to be
 * marginally stable.
 */
public final class Riccati {
    private static final int MAX_DOUBLINGS = 42;

    private Riccati() {}

    /**
     * Returns the stabilizing solution P, for a positive semidefinite Q and a positive definite R.
     *
     * @throws BadInputException if (A, B) is not stabilizable or (A, Q) is not detectable
     */
    public static SimpleMatrix solve(SimpleMatrix a, SimpleMatrix b, SimpleMatrix q, SimpleMatrix r) {
        SimpleMatrix g = b.mult(r.solve(b.transpose()));
        SimpleMatrix p = doubling(a, g, q).orElseThrow(() -> diagnose(a, g));
        // One step of Newton's method recovers the digits that bad scaling costs.
        SimpleMatrix pa = p.mult(a);
        SimpleMatrix gp = g.mult(p);
        SimpleMatrix residual = pa.plus(pa.transpose()).minus(p.mult(gp)).plus(q);
        if (residual.normF() <= 1e-14 * q.normF()) {
            return p;
        }
        return p.plus(lyapunov(a.minus(gp), residual).orElseThrow(() -> diagnose(a, g)));
    }

    /** Whether every eigenvalue of A has a negative real part. */
    static boolean isStable(SimpleMatrix a) {
        return lyapunov(a, SimpleMatrix.identity(a.getNumRows())).isPresent();
    }

    /** Solves AᵀP + PA + Q = 0 if A is stable. */
    private static Optional<SimpleMatrix> lyapunov(SimpleMatrix a, SimpleMatrix q) {
        return doubling(a, a.createLike(), q);
    }

    private static BadInputException diagnose(SimpleMatrix a, SimpleMatrix g) {
        if (doubling(a, g, SimpleMatrix.identity(a.getNumRows())).isEmpty()) {
            return new BadInputException("the linearized plant is not stabilizable: the inputs cannot move a mode that"
                    + " does not decay by itself. Check the dynamics and the operating point, or leave the states"
                    + " that need no regulation out of cost.states");
        }
        return new BadInputException(
                "the cost does not see a mode of the linearized plant that does not decay by itself"
                        + " (it is not detectable). Give every such state a positive weight in the cost, or leave it out of"
                        + " cost.states");
    }

    /** Each pass doubles the horizon of the equation's Cayley transform, until its transition matrix vanishes. */
    private static Optional<SimpleMatrix> doubling(SimpleMatrix a, SimpleMatrix g, SimpleMatrix q) {
        SimpleMatrix identity = SimpleMatrix.identity(a.getNumRows());
        double shift = 2 * a.normF() + Math.sqrt(g.mult(q).normF());
        if (!(shift > 0 && Double.isFinite(shift))) {
            return Optional.empty();
        }
        try {
            SimpleMatrix shifted = a.plus(-shift, identity);
            SimpleMatrix inverse = shifted.invert();
            SimpleMatrix w =
                    shifted.transpose().plus(q.mult(inverse).mult(g)).invert().scale(2 * shift);
            SimpleMatrix transition = identity.plus(w.transpose());
            SimpleMatrix reach = inverse.mult(g).mult(w);
            SimpleMatrix cost = w.mult(q).mult(inverse);
            for (int pass = 0; pass < MAX_DOUBLINGS; pass++) {
                SimpleMatrix k = identity.plus(reach.mult(cost)).invert();
                SimpleMatrix ka = k.mult(transition);
                reach = reach.plus(transition.mult(k).mult(reach).mult(transition.transpose()));
                cost = cost.plus(transition.transpose().mult(cost).mult(ka));
                transition = transition.mult(ka);
                if (transition.hasUncountable() || cost.hasUncountable()) {
                    break;
                }
                if (transition.normF() < 1e-10) {
                    return Optional.of(cost.plus(cost.transpose()).scale(0.5));
                }
            }
            return Optional.empty();
        } catch (SingularMatrixException overflowed) {
            return Optional.empty();
        }
    }
}
