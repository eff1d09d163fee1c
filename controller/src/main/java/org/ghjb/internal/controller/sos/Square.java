package org.ghjb.internal.controller.sos;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** The summand factor · zᵀGz of a certificate, where z is a vector of monomials and G ⪰ 0 an unknown Gram matrix. */
record Square(Polynomial factor, List<Monomial> basis) {
    /**
     * The summands that may add up to p. An even sum of squares is a sum of squares of even and of odd polynomials, so
     * it has two small Gram matrices in place of one.
     */
    static List<Square> of(Nonnegativity demand, int variables) {
        IntSummaryStatistics degrees =
                demand.support().mapToInt(Monomial::degree).summaryStatistics();
        int lowest = degrees.getCount() == 0 ? 0 : degrees.getMin();
        int highest = Math.max(lowest, degrees.getMax());
        boolean even = demand.support().allMatch(Square::isEven);
        List<Square> squares = new ArrayList<>();
        for (Polynomial g : demand.region()) {
            squares.addAll(split(g, variables, lowest, demand.multiplierDegree(), demand.evenMultipliers()));
            highest = Math.max(highest, demand.multiplierDegree() + g.degree());
            even &= demand.evenMultipliers() && g.terms().keySet().stream().allMatch(Square::isEven);
        }
        squares.addAll(0, split(Polynomial.of(Monomial.one(variables), 1), variables, lowest, highest, even));
        return squares;
    }

    private static boolean isEven(Monomial monomial) {
        return monomial.degree() % 2 == 0;
    }

    private static List<Square> split(Polynomial factor, int variables, int lowest, int highest, boolean even) {
        List<Monomial> basis = Monomial.all(
                variables,
                IntStream.rangeClosed((lowest + 1) / 2, highest / 2).boxed().toList());
        List<List<Monomial>> parts = even
                ? List.of(
                        basis.stream().filter(m -> !isEven(m)).toList(),
                        basis.stream().filter(Square::isEven).toList())
                : List.of(basis);
        return parts.stream()
                .filter(part -> !part.isEmpty())
                .map(part -> new Square(factor, part))
                .toList();
    }

    Polynomial expand(DMatrixRMaj gram) {
        SortedMap<Monomial, Double> terms = new TreeMap<>();
        for (int i = 0; i < basis.size(); i++) {
            for (int j = 0; j < basis.size(); j++) {
                terms.merge(basis.get(i).times(basis.get(j)), gram.get(i, j), Double::sum);
            }
        }
        return factor.times(new Polynomial(terms));
    }
}
