package org.ghjb.internal.controller.check;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.problem.Modes;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.controller.value.Riccati;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/** What the linearization at the operating point says of the step: the value function assumes that there is none. */
final class LinearDoubts {
    /** The guard resolves a mode of rate λ, over a hold of h, up to about this |λ| h. */
    private static final double FASTEST_MODE = 2e4;

    private static final int SQUARINGS = 24;

    /** A loop that grows by less than this share in a hold is marginal, as far as rounding tells. */
    private static final double MARGINAL = 1e-6;

    final List<String> found = new ArrayList<>();

    /** The optimal feedback of the linearization, or the trim input if there is none. */
    List<Expr> feedback;

    private final Problem problem;
    private final Map<Expr, Double> point;

    LinearDoubts(Problem problem, Start start) {
        this.problem = problem;
        point = start.values();
        Graph.pairs(problem.plant().x(), problem.operatingPoint().state())
                .forEach((state, value) -> point.put(state, start.of(value)));
        feedback = problem.operatingPoint().input();
        stiffness();
        if (problem.controller().filter().isEmpty()) {
            sampledLoop();
        }
    }

    private void stiffness() {
        double longest = FASTEST_MODE / Modes.fastest(problem);
        if (problem.run().step() > longest) {
            found.add(
                    "run.step: the plant's fastest mode is too fast for the controller to integrate at this step; take at most "
                            + show(longest, 2) + " s");
        }
    }

    private void sampledLoop() {
        Plant plant = problem.plant();
        List<Expr> states = problem.cost().states();
        List<Expr> rates = states.stream()
                .map(Graph.pairs(plant.x(), plant.dynamics())::get)
                .toList();
        SimpleMatrix a = at(Calculus.jacobian(rates, states));
        SimpleMatrix b = at(Calculus.jacobian(rates, plant.u()));
        SimpleMatrix r = at(problem.cost().r());
        states.forEach(deviation -> point.put(deviation, 0.0));
        SimpleMatrix q = at(Calculus.hessian(problem.cost().q(), states)).scale(0.5);
        boolean isSynthesized = problem.value().method() != Method.FILE;
        if (a.hasUncountable() || b.hasUncountable() || q.hasUncountable()) {
            if (isSynthesized) {
                found.add("operatingPoint: the dynamics or the cost have no finite derivative there");
            }
            return;
        }
        SimpleMatrix gain;
        try {
            gain = Riccati.inverse(r).mult(b.transpose().mult(Riccati.solve(a, b, q, r)));
        } catch (GhjbException e) {
            // A look-ahead or galerkin can do with a discounted value, and an iteration with the policy that it is
            // given.
            boolean hasWayOut = problem.value().method() == Method.RICCATI
                    ? problem.controller().lookahead().isPresent()
                    : problem.value().initialPolicy().isPresent()
                            || problem.value().method() == Method.GALERKIN
                                    && Riccati.isSolvableWithDiscount(a, b, q, r);
            if (isSynthesized && !hasWayOut) {
                found.add("value: synthesis will fail: " + e.getMessage());
            }
            return;
        }
        List<Expr> push = Matrix.of(gain.getNumRows(), gain.getNumCols(), (i, j) -> Expr.constant(gain.get(i, j)))
                .times(problem.cost().error());
        feedback = Matrix.vector(feedback).zip(Matrix.vector(push), Expr::minus).entries();
        double step = problem.run().step();
        // A look-ahead plans for the hold, so it does not apply that feedback.
        if (isSynthesized
                && problem.controller().lookahead().isEmpty()
                && sampledRadius(a, b, gain, step) > 1 + MARGINAL) {
            double shorter = step / 2;
            for (int k = 0; k < 40 && sampledRadius(a, b, gain, 2 * shorter) > 1 + MARGINAL; k++) {
                shorter /= 2;
            }
            found.add("run.step: held for " + show(step) + " s, the optimal feedback is unstable, so the input will"
                    + " chatter or diverge; take about " + show(shorter, 1) + " s, or raise cost.R");
        }
    }

    /** The spectral radius of the loop u = −K x with the input held, by squaring a short Euler step. */
    private static double sampledRadius(SimpleMatrix a, SimpleMatrix b, SimpleMatrix gain, double step) {
        double h = Math.scalb(step, -SQUARINGS);
        // The transition matrix less the identity, which would swamp it.
        SimpleMatrix change = a.scale(h);
        SimpleMatrix input = b.scale(h);
        for (int k = 0; k < SQUARINGS; k++) {
            input = input.scale(2).plus(change.mult(input));
            change = change.scale(2).plus(change.mult(change));
        }
        return Modes.fastest(SimpleMatrix.identity(a.getNumRows()).plus(change).minus(input.mult(gain)));
    }

    private SimpleMatrix at(Matrix matrix) {
        return new SimpleMatrix(matrix.rows(), matrix.columns(), true, Graph.evaluate(matrix.entries(), point));
    }
}
