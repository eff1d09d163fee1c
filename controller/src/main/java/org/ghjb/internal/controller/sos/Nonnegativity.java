package org.ghjb.internal.controller.sos;

import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * The demand that p = constant + Σ cₖ termsₖ, with unknown c, is nonnegative wherever all gᵢ of the region are. By the
 * S-procedure it is met if p − Σ λᵢgᵢ and the multipliers λᵢ are sums of squares.
 *
 * @param multiplierDegree the highest degree of the λᵢ, which is even
 * @param evenMultipliers whether the λᵢ have terms of even degree only, which makes the program smaller
 */
public record Nonnegativity(
        Polynomial constant,
        List<Polynomial> terms,
        List<Polynomial> region,
        int multiplierDegree,
        boolean evenMultipliers) {

    /** p for given unknowns. */
    Polynomial at(double[] unknowns) {
        Polynomial sum = constant;
        for (int k = 0; k < terms.size(); k++) {
            sum = sum.plus(terms.get(k).times(unknowns[k]));
        }
        return sum;
    }

    /** The monomials that p can have, with repeats. */
    Stream<Monomial> support() {
        return Stream.concat(Stream.of(constant), terms.stream()).flatMap(p -> p.terms().keySet().stream());
    }
}
