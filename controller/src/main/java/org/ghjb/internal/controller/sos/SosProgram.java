package org.ghjb.internal.controller.sos;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.Sdp.Entry;
import org.ghjb.internal.controller.sdp.Sdp.Equation;
import org.ghjb.internal.controller.sdp.Sdp.Form;
import org.ghjb.internal.controller.sdp.Sdp.Free;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * A sum-of-squares program: minimize a linear cost of unknowns, subject to polynomials that are affine in them being
 * nonnegative. As an {@link Sdp}, the unknowns are the free variables, the Gram matrices are the blocks, and each
 * equation matches the coefficient of one monomial.
 */
public final class SosProgram {
    private final double[] cost;
    private final List<Nonnegativity> demands;
    private final List<List<Square>> squares;

    /**
     * How well Gram matrices prove the demands; a perfect proof has no negative eigenvalue and no residual. Both are
     * relative to the norm of the polynomial that is to be nonnegative.
     *
     * @param residual the norm of p minus its expanded certificate
     */
    public record Check(double leastEigenvalue, double residual) {
        public Check worst(Check other) {
            return new Check(Math.min(leastEigenvalue, other.leastEigenvalue), Math.max(residual, other.residual));
        }
    }

    public SosProgram(int variables, double[] cost, List<Nonnegativity> demands) {
        this.cost = cost.clone();
        this.demands = List.copyOf(demands);
        squares = demands.stream().map(demand -> Square.of(demand, variables)).toList();
    }

    public Sdp toSdp() {
        List<Integer> blockSizes = new ArrayList<>();
        List<Equation> equations = new ArrayList<>();
        for (int d = 0; d < demands.size(); d++) {
            Nonnegativity demand = demands.get(d);
            SortedMap<Monomial, Form> rows = new TreeMap<>();
            for (Square square : squares.get(d)) {
                match(square, blockSizes.size(), rows);
                blockSizes.add(square.basis().size());
            }
            for (int k = 0; k < demand.terms().size(); k++) {
                for (Map.Entry<Monomial, Double> term :
                        demand.terms().get(k).terms().entrySet()) {
                    row(rows, term.getKey()).free().add(new Free(k, -term.getValue()));
                }
            }
            demand.constant().terms().keySet().forEach(monomial -> row(rows, monomial));
            rows.forEach((monomial, left) ->
                    equations.add(new Equation(left, demand.constant().coefficient(monomial))));
        }
        List<Free> objective = IntStream.range(0, cost.length)
                .mapToObj(k -> new Free(k, cost[k]))
                .toList();
        return new Sdp(blockSizes, cost.length, new Form(List.of(), objective), equations);
    }

    private static void match(Square square, int block, Map<Monomial, Form> rows) {
        List<Monomial> basis = square.basis();
        square.factor().terms().forEach((monomial, coefficient) -> {
            for (int i = 0; i < basis.size(); i++) {
                Monomial left = monomial.times(basis.get(i));
                for (int j = i; j < basis.size(); j++) {
                    row(rows, left.times(basis.get(j))).entries().add(new Entry(block, i, j, coefficient));
                }
            }
        });
    }

    private static Form row(Map<Monomial, Form> rows, Monomial monomial) {
        return rows.computeIfAbsent(monomial, key -> new Form(new ArrayList<>(), new ArrayList<>()));
    }

    /** Checks a solution by polynomial arithmetic and eigenvalues, without the SDP or its solver. */
    public Check check(double[] unknowns, List<DMatrixRMaj> grams) {
        double leastEigenvalue = Double.POSITIVE_INFINITY;
        double residual = 0;
        int block = 0;
        for (int d = 0; d < demands.size(); d++) {
            Polynomial rest = demands.get(d).at(unknowns);
            double scale = Math.max(rest.norm(), demands.get(d).constant().norm());
            for (Square square : squares.get(d)) {
                DMatrixRMaj gram = grams.get(block++);
                rest = rest.minus(square.expand(gram));
                for (Complex_F64 eigenvalue : SimpleMatrix.wrap(gram).eig().getEigenvalues()) {
                    leastEigenvalue = Math.min(leastEigenvalue, eigenvalue.real / scale);
                }
            }
            residual = Math.max(residual, rest.norm() / scale);
        }
        return new Check(leastEigenvalue, residual);
    }
}
