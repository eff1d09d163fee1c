package org.ghjb.internal.controller.value;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.SingularMatrixException;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/**
 * The Hamiltonian matrix [A, −G; −Q, −Aᵀ] of the Riccati equation AᵀP + PA − PGP + Q = 0. Its norms mean something only
 * in balanced units of the states, in which its rows and columns are of like size and its norm is near its fastest rate.
 */
record Hamiltonian(SimpleMatrix a, SimpleMatrix g, SimpleMatrix q) {
    private static final int MAX_DOUBLINGS = 42;
    private static final int MAX_SWEEPS = 2000;

    /** Balancing stops when a sweep changes no unit by more than this share. */
    private static final double BALANCED = 0.01;

    /** The norm of a balanced transition matrix, which starts near 1, at which its horizon counts as infinite. */
    private static final double VANISHED = 1e-10;

    /** The share of its terms' size below which a sum is their rounding error. */
    private static final double CANCELLED = 1e-14;

    /** With G = BR⁻¹Bᵀ. */
    static Hamiltonian of(SimpleMatrix a, SimpleMatrix b, SimpleMatrix q, SimpleMatrix r) {
        return new Hamiltonian(a, b.mult(Riccati.inverse(r)).mult(b.transpose()), q);
    }

    /** That of the Lyapunov equation AᵀP + PA + Q = 0. */
    static Hamiltonian uncontrolled(SimpleMatrix a, SimpleMatrix q) {
        return new Hamiltonian(a, a.createLike(), q);
    }

    /** The stabilizing solution, if there is one. */
    Optional<SimpleMatrix> solve() {
        double[] units = balancingUnits();
        SimpleMatrix inverse = SimpleMatrix.diag(reciprocals(units));
        Hamiltonian balanced = in(units);
        return balanced.doubling()
                .flatMap(balanced::refined)
                .filter(balanced::outweighsRounding)
                .map(p -> inverse.mult(p).mult(inverse));
    }

    /** One step of Newton's method recovers the digits that a wide spread of rates costs, if P does stabilize. */
    private Optional<SimpleMatrix> refined(SimpleMatrix p) {
        SimpleMatrix pa = p.mult(a);
        SimpleMatrix gp = g.mult(p);
        SimpleMatrix residual = pa.plus(pa.transpose()).minus(p.mult(gp)).plus(q);
        return uncontrolled(a.minus(gp), residual).doubling().map(p::plus);
    }

    /** G's rounding errors let the inputs move a conserved quantity, at a price so high that PGP all but cancels. */
    private boolean outweighsRounding(SimpleMatrix p) {
        SimpleMatrix size = magnitudes(p);
        double terms = size.mult(magnitudes(g)).mult(size).trace();
        return CANCELLED * terms <= Math.abs(p.mult(g).mult(p).trace()) + Math.abs(q.trace());
    }

    private static SimpleMatrix magnitudes(SimpleMatrix matrix) {
        return matrix.elementOp((int row, int column, double value) -> Math.abs(value));
    }

    /** The same equation for the states xᵢ / unitsᵢ. */
    Hamiltonian in(double[] units) {
        SimpleMatrix d = SimpleMatrix.diag(units);
        SimpleMatrix inverse = SimpleMatrix.diag(reciprocals(units));
        return new Hamiltonian(
                inverse.mult(a).mult(d),
                inverse.mult(g).mult(inverse),
                d.mult(q).mult(d));
    }

    private static double[] reciprocals(double[] values) {
        return Arrays.stream(values).map(value -> 1 / value).toArray();
    }

    /**
     * Osborne's iteration, with one unit for a state and its costate. A's diagonal counts on both sides, so that a
     * coupling with no way back shrinks only until it is small beside that. The units are powers of two, which round
     * nothing.
     */
    double[] balancingUnits() {
        int n = a.getNumRows();
        double[] units = new double[n];
        Arrays.fill(units, 1);
        boolean moved = true;
        for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
            moved = false;
            for (int i = 0; i < n; i++) {
                double row = 0;
                double column = 0;
                for (int j = 0; j < n; j++) {
                    row += (Math.abs(a.get(i, j)) * units[j] + Math.abs(g.get(i, j)) / units[j]) / units[i];
                    column += (Math.abs(a.get(j, i)) / units[j] + Math.abs(q.get(j, i)) * units[j]) * units[i];
                }
                // The ratio of the diagonals of G and Q goes with the unit's fourth power.
                double factor = Math.sqrt(Math.sqrt(row / column));
                if (factor > 0 && Double.isFinite(factor)) {
                    units[i] *= factor;
                    moved |= Math.abs(factor - 1) > BALANCED;
                }
            }
        }
        return Arrays.stream(units)
                .map(unit -> Math.scalb(1.0, Math.getExponent(unit)))
                .toArray();
    }

    /** The equation for a cost that fades at this rate. */
    Hamiltonian discounted(double rate) {
        return new Hamiltonian(a.plus(-rate / 2, SimpleMatrix.identity(a.getNumRows())), g, q);
    }

    /** Roughly. */
    double fastestRate() {
        return in(balancingUnits()).shift() / 2;
    }

    private double shift() {
        return 2 * a.normF() + Math.sqrt(g.mult(q).normF());
    }

    /** Those of the modes of A − GP; none if they cannot be found. */
    double[] decayRates(SimpleMatrix p) {
        SimpleMatrix loop = new Hamiltonian(a.minus(g.mult(p)), g, q).in(balancingUnits()).a;
        double size = loop.normF();
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(a.getNumRows(), false);
        return IntStream.range(0, size > 0 && eigen.decompose(loop.divide(size).getDDRM()) ? a.getNumRows() : 0)
                .mapToDouble(i -> -size * eigen.getEigenvalue(i).real)
                .toArray();
    }

    /** Tries a cost that sees every state that the inputs reach, and asks for A's own speed. */
    boolean isStabilizable() {
        int n = a.getNumRows();
        double norm = in(balancingUnits()).a.normF();
        double rate = norm > 0 ? norm : 1;
        double[] reach = new double[n];
        Arrays.setAll(reach, i -> Math.sqrt(g.get(i, i)));
        for (int pass = 0; pass < n; pass++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    reach[i] = Math.max(reach[i], Math.abs(a.get(i, j)) * reach[j] / rate);
                }
            }
        }
        double[] weights = Arrays.stream(reach)
                .map(size -> size > 0 ? (rate / size) * (rate / size) : 0)
                .toArray();
        return new Hamiltonian(a, g, SimpleMatrix.diag(weights)).solve().isPresent();
    }

    /** Each pass doubles the horizon of the equation's Cayley transform, until its transition matrix vanishes. */
    private Optional<SimpleMatrix> doubling() {
        SimpleMatrix identity = SimpleMatrix.identity(a.getNumRows());
        double shift = shift();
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
                if (transition.normF() < VANISHED) {
                    return Optional.of(cost.plus(cost.transpose()).scale(0.5));
                }
            }
            return Optional.empty();
        } catch (SingularMatrixException overflowed) {
            return Optional.empty();
        }
    }
}
