package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Expansion;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * Galerkin's method: with V = Σ cₖφₖ, the residual of the generalized HJB equation is made orthogonal to every φⱼ over
 * the box. It takes any smooth plant, but nothing keeps V positive or the iteration from diverging.
 */
final class Galerkin implements PolicyEvaluation {
    private static final int MAX_TERMS = 1000;

    /** Polynomial data that could expand into more terms than this go by quadrature too. */
    private static final double MAX_EXPANSION = 1e6;

    private final Regulator regulator;
    private final Box box;
    private final List<Monomial> basis;

    /** Both sides of ⟨φⱼ, ∇φₖ · F⟩ c = −⟨φⱼ, cost⟩. */
    private record Projection(DMatrixRMaj matrix, DMatrixRMaj right) {
        Projection(int size) {
            this(new DMatrixRMaj(size, size), new DMatrixRMaj(size, 1));
        }
    }

    Galerkin(Regulator regulator, Box box, List<Integer> degrees) {
        this.regulator = regulator;
        this.box = box;
        int n = regulator.x().size();
        double terms = Monomial.count(n, degrees);
        if (terms > MAX_TERMS) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "too large for galerkin: degrees %s in %d states give %,.0f terms, and the limit is %,d. Lower"
                            + " value.degrees, leave states out of cost.states, or use the method \"riccati\"",
                    degrees,
                    n,
                    terms,
                    MAX_TERMS));
        }
        basis = Monomial.all(n, degrees);
    }

    @Override
    public Polynomial valueOf(List<Expr> policy) {
        List<Expr> data = new ArrayList<>(regulator.closedLoop(policy));
        data.add(regulator.runningCost(policy));
        boolean polynomial = Expansion.obstacle(data).isEmpty()
                && Monomial.count(regulator.x().size() + 1, List.of(Expansion.degreeBound(data))) <= MAX_EXPANSION;
        Projection projection = polynomial ? exactly(data) : byQuadrature(data);
        DMatrixRMaj coefficients = new DMatrixRMaj(basis.size(), 1);
        if (!CommonOps_DDRM.solve(projection.matrix, projection.right, coefficients)) {
            throw new GhjbException("the Galerkin equations are singular. " + PolicyIteration.ADVICE);
        }
        return Polynomial.of(basis, coefficients.data);
    }

    /** The data are the closed loop F and then the running cost. */
    private Projection exactly(List<Expr> data) {
        int n = regulator.x().size();
        List<Polynomial> expanded = Expansion.expand(data, regulator.x());
        Projection projection = new Projection(basis.size());
        IntStream.range(0, basis.size()).parallel().forEach(k -> {
            Polynomial rate = Polynomial.of(basis.get(k), 1).along(expanded.subList(0, n));
            for (int j = 0; j < basis.size(); j++) {
                projection.matrix.set(j, k, box.mean(rate, basis.get(j)));
            }
            projection.right.set(k, -box.mean(expanded.get(n), basis.get(k)));
        });
        return projection;
    }

    private Projection byQuadrature(List<Expr> data) {
        int n = regulator.x().size();
        int size = basis.size();
        int budget = Math.max(10 * size, Math.min(50_000, 500_000_000 / (size * size)));
        Quadrature rule = Quadrature.of(box, basis.get(size - 1).degree() + 2, budget);
        double[][] values = regulator.evaluate(data, rule.points());
        DMatrixRMaj tests = new DMatrixRMaj(values.length, size);
        DMatrixRMaj rates = new DMatrixRMaj(values.length, size);
        DMatrixRMaj costs = new DMatrixRMaj(values.length, 1);
        for (int p = 0; p < values.length; p++) {
            double[] point = rule.points().get(p);
            if (!Arrays.stream(values[p]).allMatch(Double::isFinite)) {
                throw new BadInputException("the dynamics, the cost or the policy are not defined at "
                        + Samples.describe(regulator.x(), box.unscale(point)) + ". Make value.domain smaller");
            }
            for (int k = 0; k < size; k++) {
                tests.set(p, k, rule.weights()[p] * basis.get(k).at(point));
                rates.set(p, k, basis.get(k).slope(point, values[p]));
            }
            costs.set(p, -values[p][n]);
        }
        return new Projection(
                CommonOps_DDRM.multTransA(tests, rates, null), CommonOps_DDRM.multTransA(tests, costs, null));
    }

    @Override
    public Map<String, Object> evidence(Polynomial value) {
        return Map.of("hjbResidual", new Samples(regulator, box, value).largestHjbResidual());
    }
}
