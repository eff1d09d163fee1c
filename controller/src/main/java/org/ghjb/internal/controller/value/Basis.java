package org.ghjb.internal.controller.value;

import java.util.Arrays;
import java.util.List;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** The monomials φₖ of V = Σ cₖφₖ, for evaluation at many points. */
final class Basis {
    final List<Monomial> terms;

    /** For each term, its states, each as often as its exponent. */
    private final int[][] factors;

    Basis(List<Monomial> terms) {
        this.terms = terms;
        factors = terms.stream().map(Basis::factors).toArray(int[][]::new);
    }

    private static int[] factors(Monomial monomial) {
        int[] factors = new int[monomial.degree()];
        for (int i = 0, at = 0; at < factors.length; at += monomial.exponent(i++)) {
            Arrays.fill(factors, at, at + monomial.exponent(i), i);
        }
        return factors;
    }

    int size() {
        return factors.length;
    }

    double[] coefficients(Polynomial value) {
        return terms.stream().mapToDouble(value::coefficient).toArray();
    }

    double[] at(double[] state) {
        double[] values = new double[factors.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = 1;
            for (int i : factors[k]) {
                values[k] *= state[i];
            }
        }
        return values;
    }

    /** The derivatives at a state, along a direction. */
    double[] slopes(double[] state, double[] direction) {
        double[] slopes = new double[factors.length];
        for (int k = 0; k < slopes.length; k++) {
            double product = 1;
            for (int i : factors[k]) {
                slopes[k] = slopes[k] * state[i] + product * direction[i];
                product *= state[i];
            }
        }
        return slopes;
    }
}
