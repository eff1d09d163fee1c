package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.Baselines.Decay;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Riccati;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/**
 * The CLF-CBF-QP controllers, for an output y of relative degree two. With ÿ = a + Du, η = (y, ẏ) and the double
 * integrator (F, G), the control Lyapunov function is V = ηᵀPη, where P solves the Riccati equation for (F, G, I, R̄) and
 * R̄ = 10 D⁻ᵀD⁻¹. The QP's variables are u, the relaxation δ, the decay factor ρ, and the barrier rows' common violation,
 * which is zero unless they cannot all hold.
 */
final class ClfQp implements BaselineBlock.Policy {
    private static final double INPUT_WEIGHT = 10;
    private static final double RELAXATION_WEIGHT = 100;
    private static final double DECAY_WEIGHT = 0.1;
    /** The ε of the rapidly exponentially stabilizing rate. */
    private static final double EPSILON = 0.02;

    private static final double VIOLATION_WEIGHT = 1e8;
    private static final double TIGHT = 1e-7;
    private static final double SINGULAR = 1e10;

    static {
        // Otherwise ojAlgo prints a notice on the standard output of any machine that it has no profile for.
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private final Decay decay;
    private final List<Inequality> rows;
    private final Evaluator model;
    private final int m;
    private final SimpleMatrix f;
    private final SimpleMatrix g;

    /** Under these rows. Throws {@link GhjbException} unless they and ÿ are affine in the input. */
    ClfQp(Problem problem, List<Expr> output, List<Inequality> rows, Decay decay) {
        this.decay = decay;
        this.rows = rows;
        Plant plant = new GridState(problem).plant;
        m = output.size();
        List<Expr> rate = Calculus.along(output, plant.x(), plant.drift());
        List<Expr> affine = Transcription.join(
                Calculus.along(rate, plant.x(), plant.dynamics()),
                rows.stream().map(Inequality::value).toList());
        if (!Calculus.isAffine(affine, plant.u())) {
            throw new GhjbException("the plant or a constraint is not affine in the inputs, as their QP needs");
        }
        List<Expr> all = new ArrayList<>(Transcription.join(output, rate));
        for (Expr function : affine) {
            all.addAll(Calculus.gradient(function, plant.u()));
            all.add(function);
        }
        model = new Evaluator(problem, plant.withoutInput(all));
        f = new SimpleMatrix(2 * m, 2 * m).combine(0, m, SimpleMatrix.identity(m));
        g = new SimpleMatrix(2 * m, m).combine(m, 0, SimpleMatrix.identity(m));
    }

    @Override
    public boolean decide(int sample, double[] x, double[] tunables, double[] u, boolean[] active) {
        double[] values = model.at(x, tunables);
        SimpleMatrix eta = new SimpleMatrix(Arrays.copyOf(values, 2 * m));
        SimpleMatrix affine =
                new SimpleMatrix(m + rows.size(), m + 1, true, Arrays.copyOfRange(values, 2 * m, values.length));
        SimpleMatrix d = affine.extractMatrix(0, m, 0, m);
        SimpleMatrix a = affine.extractMatrix(0, m, m, m + 1);
        if (affine.hasUncountable() || !(d.conditionP2() < SINGULAR)) {
            throw new GhjbException(
                    "the inputs lose their hold on the CLF's output: its decoupling matrix is singular");
        }
        List<double[]> inequalities = new ArrayList<>(List.of(decayCondition(eta, d, a), inequality(m + 1, -1)));
        for (int r = 0; r < rows.size(); r++) {
            if (rows.get(r).isOn(tunables)) {
                double[] row = inequality(m + 3, affine.get(m + r, m));
                for (int j = 0; j < m; j++) {
                    row[j] = -affine.get(m + r, j);
                }
                row[m + 2] = rows.get(r).constraint() == Inequality.LIMIT ? 0 : -1;
                inequalities.add(row);
            }
        }
        Optimisation.Result strict = solve(d, a, inequalities, m + 2);
        boolean met = strict.getState().isFeasible();
        Optimisation.Result result = met ? strict : solve(d, a, inequalities, m + 3);
        Arrays.setAll(u, result::doubleValue);
        for (int r = 0; r < rows.size(); r++) {
            int from = 2 * m + (m + r) * (m + 1);
            if (rows.get(r).isOn(tunables) && Vectors.dot(values, from, u, 0, m) + values[from + m] < TIGHT) {
                active[rows.get(r).flag(active.length)] = true;
            }
        }
        return met;
    }

    /** A row of coefficients on (u, δ, ρ, violation) and then the bound that their sum stays under, with one entry set. */
    private double[] inequality(int position, double value) {
        double[] row = new double[m + 4];
        row[position] = value;
        return row;
    }

    /** V̇(u) = 2ηᵀP(Fη + G(a + Du)) is at most δ less the decay that is asked for. */
    private double[] decayCondition(SimpleMatrix eta, SimpleMatrix d, SimpleMatrix a) {
        SimpleMatrix inverseWeight = d.mult(d.transpose()).divide(INPUT_WEIGHT);
        SimpleMatrix p = Riccati.solve(f, g, SimpleMatrix.identity(2 * m), inverseWeight.invert());
        SimpleMatrix pEta = p.mult(eta);
        SimpleMatrix reach = g.transpose().mult(pEta);
        double[] row = inequality(m, -1);
        System.arraycopy(d.transpose().mult(reach).scale(2).getDDRM().data, 0, row, 0, m);
        row[m + 3] = -2 * (pEta.dot(f.mult(eta)) + reach.dot(a));
        if (decay == Decay.OPTIMAL) {
            row[m + 1] = eta.dot(eta) + reach.dot(inverseWeight.mult(reach));
        } else {
            row[m + 3] -= eta.dot(pEta) / (EPSILON * p.svd(true).getSingleValue(0));
        }
        return row;
    }

    /** Minimizes |a + Du|² + 100 δ² + 0.1 (1 - ρ)² over this many of the variables. */
    private Optimisation.Result solve(SimpleMatrix d, SimpleMatrix a, List<double[]> inequalities, int variables) {
        SimpleMatrix quadratic = d.transpose()
                .mult(d)
                .combine(m, m, SimpleMatrix.diag(RELAXATION_WEIGHT, DECAY_WEIGHT, VIOLATION_WEIGHT));
        SimpleMatrix linear =
                d.transpose().mult(a).negative().concatRows(new SimpleMatrix(new double[] {0, DECAY_WEIGHT, 0}));
        double[][] coefficients =
                inequalities.stream().map(row -> Arrays.copyOf(row, variables)).toArray(double[][]::new);
        double[] bounds = inequalities.stream().mapToDouble(row -> row[m + 3]).toArray();
        return ConvexSolver.newBuilder()
                .objective(
                        RawStore.wrap(quadratic
                                .extractMatrix(0, variables, 0, variables)
                                .toArray2()),
                        R064Store.FACTORY.column(Arrays.copyOf(linear.getDDRM().data, variables)))
                .inequalities(RawStore.wrap(coefficients), R064Store.FACTORY.column(bounds))
                .build()
                .solve();
    }
}
