package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.ghjb.internal.symbolic.polynomial.Expansion;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * All that a value function depends on: the unconstrained problem of minimizing ∫ q(x) + uᵀRu dt for ẋ = f(x) + g(x) u,
 * where x and u are deviations from the operating point and the parameters have become numbers.
 */
record Regulator(List<Expr> x, List<Expr> f, Matrix g, Expr q, Matrix r, Optional<List<Expr>> initialPolicy) {
    /** A slope or a curvature beside the whole curvature, or a rate beside the loop's speed, that counts as none. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final int FEW_SAMPLES = 30;
    private static final int BATCH = 500;

    /**
     * Holds the states that the cost leaves out at the operating point, and time at the start. Dynamics that are not
     * affine in the inputs are linearized at the trim.
     */
    static Regulator of(Problem problem) {
        Plant plant = problem.plant();
        List<Expr> x = problem.cost().states();
        List<Expr> states = plant.x();
        List<Expr> rest = problem.atStart(problem.operatingPoint().state());
        List<Expr> trim = problem.atStart(problem.operatingPoint().input());
        Map<Expr, Expr> shift = Graph.pairs(plant.u(), trim);
        for (int i = 0; i < states.size(); i++) {
            shift.put(states.get(i), x.contains(states.get(i)) ? states.get(i).plus(rest.get(i)) : rest.get(i));
        }
        List<Expr> dynamics = problem.atStart(deviationRates(problem));
        Matrix g = Calculus.jacobian(dynamics, plant.u());
        Matrix r = problem.cost().r();
        return new Regulator(
                x,
                Graph.substitute(dynamics, shift),
                new Matrix(g.rows(), g.columns(), Graph.substitute(g.entries(), shift)),
                problem.atStart(List.of(problem.cost().q())).get(0),
                new Matrix(r.rows(), r.columns(), problem.atStart(r.entries())),
                problem.value()
                        .initialPolicy()
                        .map(u -> Graph.substitute(
                                problem.atStart(problem.operatingPoint().inputDeviation(u)), shift)));
    }

    /** ẋ − ẋ*, for the cost's states. */
    private static List<Expr> deviationRates(Problem problem) {
        Plant plant = problem.plant();
        List<Expr> motion = problem.operatingPoint().rate();
        return problem.cost().states().stream()
                .map(plant.x()::indexOf)
                .map(i -> plant.dynamics().get(i).minus(motion.get(i)))
                .toList();
    }

    /** Why a problem's regulator is right only to first order, or only at the start, if it is. */
    static Optional<String> simplification(Problem problem) {
        List<Expr> data = new ArrayList<>(deviationRates(problem));
        if (!Calculus.isAffine(problem.bind(data), problem.plant().u())) {
            return Optional.of("the dynamics are not affine in the inputs");
        }
        data.add(problem.cost().q());
        data.addAll(problem.cost().r().entries());
        data.addAll(problem.operatingPoint().state());
        data.addAll(problem.operatingPoint().input());
        return Graph.variables(problem.bind(data)).contains(Plant.TIME)
                ? Optional.of("the dynamics, the cost or the operating point change with time")
                : Optional.empty();
    }

    /** f, g and q. */
    List<Expr> data() {
        return Stream.of(f, g.entries(), List.of(q)).flatMap(List::stream).toList();
    }

    void requireSmooth() {
        if (jacobian(f).hasUncountable()
                || atOrigin(g).hasUncountable()
                || halfHessian(q).hasUncountable()) {
            throw new BadInputException("the dynamics or the cost have no finite derivative at the operating point."
                    + " Smooth them there, or move operatingPoint");
        }
    }

    /** Whether a function is level at the origin and curves downwards in no direction. */
    boolean hasMinimumAtOrigin(Expr function) {
        SimpleMatrix curvature = halfHessian(function);
        double size = curvature.normF();
        return jacobian(List.of(function)).normF() <= NEGLIGIBLE * size
                && leastEigenvalue(curvature) >= -NEGLIGIBLE * size;
    }

    private static double leastEigenvalue(SimpleMatrix symmetric) {
        if (symmetric.hasUncountable()) {
            return Double.NaN;
        }
        return symmetric.eig().getEigenvalues().stream()
                .mapToDouble(eigenvalue -> eigenvalue.real)
                .min()
                .orElseThrow();
    }

    /** The same problem in the units of a box. */
    Regulator scaledTo(Box box) {
        Map<Expr, Expr> stretch = new HashMap<>();
        for (int i = 0; i < x.size(); i++) {
            stretch.put(x.get(i), x.get(i).times(box.scale[i]));
        }
        List<Expr> drift = Graph.substitute(f, stretch);
        List<Expr> gain = Graph.substitute(g.entries(), stretch);
        return new Regulator(
                x,
                IntStream.range(0, x.size())
                        .mapToObj(i -> drift.get(i).times(1 / box.scale[i]))
                        .toList(),
                Matrix.of(
                        g.rows(),
                        g.columns(),
                        (i, j) -> gain.get(i * g.columns() + j).times(1 / box.scale[i])),
                Graph.substitute(q, stretch),
                r,
                initialPolicy.map(u -> Graph.substitute(u, stretch)));
    }

    /** The Riccati equation of the linearization. */
    Hamiltonian hamiltonian() {
        return Hamiltonian.of(jacobian(f), atOrigin(g), halfHessian(q), atOrigin(r));
    }

    /** The value function xᵀPx of the linearization. */
    Polynomial riccatiValue() {
        Hamiltonian equation = hamiltonian();
        return LinearRegulator.quadraticForm(equation.solve().orElseThrow(() -> Riccati.diagnose(equation)));
    }

    /** Linear dynamics and a quadratic cost that agree with these at the origin. */
    Regulator linearization() {
        return new Regulator(
                x,
                linearized(f),
                constant(atOrigin(g)),
                constant(halfHessian(q)).quadraticForm(x),
                r,
                Optional.empty());
    }

    boolean isLinearQuadratic() {
        return Expansion.obstacle(data()).isEmpty()
                && Expansion.degreeBound(f) <= 1
                && Expansion.degreeBound(g.entries()) == 0
                && Expansion.degreeBound(List.of(q)) <= 2;
    }

    /** Whether these states stay at zero once they are there, at no cost, wherever in a box the others are. */
    boolean isFreeWithout(int[] states, Box box) {
        List<Expr> zero = new ArrayList<>(List.of(q));
        Arrays.stream(states).mapToObj(f::get).forEach(zero::add);
        List<double[]> points = box.samples(FEW_SAMPLES);
        points.forEach(point -> Arrays.stream(states).forEach(i -> point[i] = 0));
        double negligibleRate = NEGLIGIBLE * speed(f, box);
        return Arrays.stream(evaluate(zero, points))
                .allMatch(row -> row[0] == 0 && Arrays.stream(row).allMatch(rate -> Math.abs(rate) <= negligibleRate));
    }

    /** The policy u = −½ R⁻¹ gᵀ ∇V, which minimizes the Hamiltonian. */
    List<Expr> improvedPolicy(Polynomial value) {
        return policyFor(Calculus.gradient(value.toExpr(x), x));
    }

    /** The same for a given ∇V. */
    List<Expr> policyFor(List<Expr> slopes) {
        return constant(Riccati.inverse(atOrigin(r)).scale(-0.5))
                .times(g.transpose().times(slopes));
    }

    /** ½ g L, where L Lᵀ = R⁻¹. If ∇V is off by e, the input is off by a Δu with Δuᵀ R Δu = |eᵀ this|². */
    Matrix weightedGain() {
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(true);
        cholesky.decompose(Riccati.inverse(atOrigin(r)).getDDRM());
        return g.times(constant(SimpleMatrix.wrap(cholesky.getT(null)).scale(0.5)));
    }

    private static Matrix constant(SimpleMatrix numbers) {
        return Matrix.of(numbers.getNumRows(), numbers.getNumCols(), (i, j) -> Expr.constant(numbers.get(i, j)));
    }

    /** f + g u. */
    List<Expr> closedLoop(List<Expr> policy) {
        return Matrix.vector(f).zip(Matrix.vector(g.times(policy)), Expr::plus).entries();
    }

    /** q + uᵀRu. */
    Expr runningCost(List<Expr> policy) {
        return q.plus(r.quadraticForm(policy));
    }

    /**
     * Whether a policy makes the origin a stable equilibrium, as far as the linearization can tell. Marginal modes
     * pass only if the cost has no quadratic part, for then terms of higher degree can keep it finite. The regulator is in
     * the box's units.
     */
    boolean isStabilizedBy(List<Expr> policy, Box box) {
        List<Expr> loop = closedLoop(policy);
        double negligibleRate = NEGLIGIBLE * speed(loop, box);
        SimpleMatrix a = jacobian(loop);
        if (halfHessian(runningCost(policy)).normF() == 0) {
            a = a.plus(-negligibleRate, SimpleMatrix.identity(x.size()));
        }
        return atOrigin(Matrix.vector(g.times(policy))).elementMaxAbs() <= negligibleRate && Riccati.isStable(a);
    }

    /** The typical speed of a flow in a box: the median over some points of its largest component. */
    double speed(List<Expr> flow, Box box) {
        double[] speeds = Arrays.stream(evaluate(flow, box.samples(FEW_SAMPLES)))
                .mapToDouble(rates -> Arrays.stream(rates).map(Math::abs).max().orElseThrow())
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return speeds.length == 0 ? 0 : speeds[speeds.length / 2];
    }

    private SimpleMatrix jacobian(List<Expr> functions) {
        return atOrigin(Calculus.jacobian(functions, x));
    }

    private SimpleMatrix halfHessian(Expr function) {
        return atOrigin(Calculus.hessian(function, x)).scale(0.5);
    }

    private SimpleMatrix atOrigin(Matrix matrix) {
        Map<Expr, Double> origin = new HashMap<>();
        x.forEach(state -> origin.put(state, 0.0));
        return new SimpleMatrix(matrix.rows(), matrix.columns(), true, Graph.evaluate(matrix.entries(), origin));
    }

    /** The linear part of functions of x. */
    List<Expr> linearized(List<Expr> functions) {
        return constant(jacobian(functions)).times(x);
    }

    /** Evaluates functions of x at many points, one row for each. */
    double[][] evaluate(List<Expr> functions, List<double[]> points) {
        Kernels kernels = new Program(List.of(), List.of(new Routine("at", "", x, List.of(), functions))).interpret();
        double[][] values = new double[points.size()][functions.size()];
        DenseLoops.inParallel((values.length + BATCH - 1) / BATCH, batch -> {
            double[] workspace = kernels.workspace(new double[0]);
            for (int k = batch * BATCH; k < Math.min(values.length, (batch + 1) * BATCH); k++) {
                kernels.get("at").apply(points.get(k), null, workspace, values[k]);
            }
        });
        return values;
    }
}
