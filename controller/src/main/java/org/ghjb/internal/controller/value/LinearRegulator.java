package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * The LQR of a regulator's linearization: the first guess at V, and the yardstick for any other.
 *
 * @param p the value is xᵀPx
 * @param discount the rate at which the cost fades. It is zero unless the plant has a conserved quantity, such as a
 *     spacecraft's total momentum, which would else cost for ever.
 * @param slowestRate the least rate of decay among the modes that the loop brings to rest; zero if it is not known
 */
record LinearRegulator(SimpleMatrix p, double discount, double slowestRate) {
    /** A mode that is slower than this share of the fastest counts as conserved, once some mode is known to be. */
    private static final double CONSERVED = 1e-4;

    /** As a share of the slowest rate. What the discount adds to the cost goes with its square. */
    private static final double DISCOUNT = 0.05;

    /** The share of P's trace below which a diagonal entry is a rounding error. */
    private static final double UNSEEN = 1e-13;

    /** The stabilizing solution, if there is one. */
    static Optional<LinearRegulator> of(Hamiltonian equation) {
        return equation.solve().map(p -> new LinearRegulator(p, 0, slowestRate(equation, p, 0)));
    }

    /** Likewise, or else a discounted one if the inputs cannot move a mode that neither grows nor decays. */
    static Optional<LinearRegulator> allowingConserved(Hamiltonian equation) {
        return of(equation).or(() -> equation.isStabilizable() ? Optional.empty() : discounted(equation));
    }

    private static Optional<LinearRegulator> discounted(Hamiltonian equation) {
        double standstill = CONSERVED * equation.fastestRate();
        return equation.discounted(standstill)
                .solve()
                .map(p -> slowestRate(equation, p, standstill))
                .filter(rate -> rate > 0)
                .flatMap(rate -> equation.discounted(DISCOUNT * rate)
                        .solve()
                        .map(p -> new LinearRegulator(p, DISCOUNT * rate, rate)));
    }

    private static double slowestRate(Hamiltonian equation, SimpleMatrix p, double standstill) {
        return Arrays.stream(equation.decayRates(p))
                .filter(rate -> rate > standstill)
                .min()
                .orElse(0);
    }

    Polynomial value() {
        return quadraticForm(p);
    }

    static Polynomial quadraticForm(SimpleMatrix p) {
        int n = p.getNumRows();
        Monomial one = Monomial.one(n);
        List<Monomial> monomials = new ArrayList<>();
        for (int k = 0; k < n * n; k++) {
            monomials.add(one.times(k / n, 1).times(k % n, 1));
        }
        return Polynomial.of(monomials, p.getDDRM().data);
    }

    /** The states on which the value depends, in units of like size. */
    int[] seenStates() {
        return IntStream.range(0, p.getNumRows())
                .filter(i -> p.get(i, i) > UNSEEN * p.trace())
                .toArray();
    }

    /** 2 P x. */
    double[] slope(double[] x) {
        return p.mult(new SimpleMatrix(Arrays.copyOf(x, p.getNumRows())))
                .scale(2)
                .getDDRM()
                .data;
    }

    double valueAt(double[] x) {
        double[] entries = p.getDDRM().data;
        int n = p.getNumRows();
        double sum = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                sum += x[i] * entries[i * n + j] * x[j];
            }
        }
        return sum;
    }
}
