package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Expansion;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * Galerkin's method: with V = Σ cₖφₖ, the residual of the generalized HJB equation is made orthogonal to every φⱼ over
 * the box. It takes any smooth plant, but nothing keeps V positive or the iteration from diverging.
 */
final class Galerkin implements PolicyEvaluation {
    /** Polynomial data that could expand into more terms than this go by quadrature too. */
    private static final double MAX_EXPANSION = 1e6;

    private final Regulator regulator;
    private final Box box;
    private final List<Monomial> basis;

    /** The same in every iteration; made when first needed. */
    private Grid grid;

    /** A quadrature's points, and the basis at them times their weights. */
    private record Grid(List<double[]> points, DMatrixRMaj tests) {}

    /** Both sides of ⟨φⱼ, ∇φₖ · F⟩ c = −⟨φⱼ, cost⟩. */
    private record Projection(DMatrixRMaj matrix, DMatrixRMaj right) {
        Projection(int size) {
            this(new DMatrixRMaj(size, size), new DMatrixRMaj(size, 1));
        }
    }

    Galerkin(Regulator regulator, Box box, List<Integer> degrees) {
        this.regulator = regulator;
        this.box = box;
        basis = Monomial.all(regulator.x().size(), degrees);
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
            throw new Unsound("the Galerkin equations are singular");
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
        Basis terms = new Basis(basis);
        grid = grid == null ? grid(terms) : grid;
        double[][] values = regulator.evaluate(data, grid.points);
        DMatrixRMaj rates = new DMatrixRMaj(values.length, size);
        DMatrixRMaj costs = new DMatrixRMaj(values.length, 1);
        for (int p = 0; p < values.length; p++) {
            double[] point = grid.points.get(p);
            if (!Arrays.stream(values[p]).allMatch(Double::isFinite)) {
                throw new BadInputException("the dynamics, the cost or the policy are not defined at "
                        + Samples.describe(regulator.x(), box.unscale(point)) + ". Make value.domain smaller");
            }
            System.arraycopy(terms.slopes(point, values[p]), 0, rates.data, p * size, size);
            costs.set(p, -values[p][n]);
        }
        return new Projection(
                CommonOps_DDRM.multTransA(grid.tests, rates, null), CommonOps_DDRM.multTransA(grid.tests, costs, null));
    }

    private Grid grid(Basis terms) {
        int size = basis.size();
        int budget = Math.max(10 * size, Math.min(50_000, 500_000_000 / (size * size)));
        Quadrature rule = Quadrature.of(box, basis.get(size - 1).degree() + 2, budget);
        double[][] tests = new double[rule.points().size()][];
        Arrays.setAll(
                tests,
                p -> DenseLoops.times(rule.weights()[p], terms.at(rule.points().get(p))));
        return new Grid(rule.points(), new DMatrixRMaj(tests));
    }

    @Override
    public boolean provesEachValue() {
        return false;
    }

    @Override
    public Map<String, Object> evidence(Polynomial value) {
        return Map.of("hjbResidual", new Samples(regulator, box, value).largestHjbResidual());
    }
}
