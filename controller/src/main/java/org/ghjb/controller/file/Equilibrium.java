package org.ghjb.controller.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.controller.problem.Problem;
import org.ghjb.io.Json;
import org.ghjb.io.Numbers;
import org.ghjb.plants.Plant;
import org.ghjb.symbolic.Calculus;
import org.ghjb.symbolic.Expr;
import org.ghjb.symbolic.Graph;
import org.ghjb.symbolic.Matrix;
import org.ghjb.symbolic.Op;

/** Checks what a value function takes for granted: that its goal is at rest, and that the error moves as the plant does. */
final class Equilibrium {
    private static final double RELATIVE = 1e-8;
    private static final double ABSOLUTE = 1e-12;
    private static final int SAMPLES = 8;

    private final Problem problem;
    private final Model model;
    private final Plant plant;
    private final List<Expr> states;
    private final List<Expr> rates;
    private final Map<Expr, Expr> goal;

    Equilibrium(Problem problem, Model model) {
        this.problem = problem;
        this.model = model;
        plant = problem.plant();
        states = problem.cost().states();
        rates = Model.inOrder(states, Graph.pairs(plant.x(), plant.dynamics()), Expr.ZERO);
        goal = Graph.pairs(plant.x(), problem.operatingPoint().state());
    }

    /** Refuses an operating point at which one of the cost's states moves. */
    void requireRest(Json node) {
        List<Expr> atGoal = Graph.substitute(rates, goal);
        Map<Expr, Double> point = point(problem.operatingPoint().input());
        double[] residual = Graph.evaluate(rates, point);
        for (int i = 0; i < residual.length; i++) {
            if (!isRounding(residual[i], rates.get(i), point)) {
                throw node.error("the operating point" + (node.key().equals("plant") ? " (by default the origin)" : "")
                        + " is no equilibrium: there der(" + states.get(i) + ") = " + Numbers.show(residual[i])
                        + ", not 0. " + advice(atGoal, residual));
            }
        }
    }

    private Map<Expr, Double> point(List<Expr> input) {
        Map<Expr, Double> point = model.values();
        put(point, plant.x(), model.evaluate(problem.operatingPoint().state()));
        put(point, plant.u(), model.evaluate(input));
        return point;
    }

    private static void put(Map<Expr, Double> point, List<Expr> symbols, double[] values) {
        IntStream.range(0, values.length).forEach(i -> point.put(symbols.get(i), values[i]));
    }

    /** Whether the residual is negligible beside the terms that were added to get it. */
    private static boolean isRounding(double residual, Expr rate, Map<Expr, Double> point) {
        if (Math.abs(residual) <= ABSOLUTE) {
            return true;
        }
        List<Expr> variables = List.copyOf(Graph.variables(List.of(rate)));
        List<Expr> terms = Matrix.vector(Calculus.gradient(rate, variables))
                .zip(
                        Matrix.vector(variables),
                        (slope, variable) -> slope.times(variable).apply(Op.ABS))
                .entries();
        double scale = Graph.evaluate(List.of(Expr.sum(terms)), point)[0];
        return Double.isFinite(scale) && Math.abs(residual) <= RELATIVE * scale;
    }

    /** The trim input that least squares finds, if it brings the states to rest; as a formula for a single input. */
    private String advice(List<Expr> atGoal, double[] residual) {
        String none = "No input holds it there: choose another operatingPoint.state, or leave the states that keep"
                + " moving out of cost.states.";
        List<Expr> u = plant.u();
        List<Expr> slopes = plant.withoutInput(Calculus.jacobian(atGoal, u).entries());
        SimpleMatrix g = new SimpleMatrix(states.size(), u.size(), true, model.evaluate(slopes));
        if (g.hasUncountable() || new SimpleMatrix(residual).hasUncountable() || g.elementMaxAbs() == 0) {
            return none;
        }
        double[] trim = new SimpleMatrix(model.evaluate(problem.operatingPoint().input()))
                .minus(g.pseudoInverse().mult(new SimpleMatrix(residual)))
                .getDDRM()
                .data;
        Map<Expr, Double> point = point(problem.operatingPoint().input());
        put(point, u, trim);
        double[] left = Graph.evaluate(rates, point);
        if (!IntStream.range(0, left.length).allMatch(i -> isRounding(left[i], rates.get(i), point))) {
            return none;
        }
        List<String> values = new ArrayList<>();
        for (double value : trim) {
            values.add(Numbers.show(value, 10));
        }
        if (u.size() == 1) {
            int row = IntStream.range(0, left.length)
                    .filter(i -> g.get(i) != 0)
                    .findFirst()
                    .orElseThrow();
            Expr formula = plant.withoutInput(atGoal).get(row).negate().divide(slopes.get(row));
            if (!formula.isConstant() && formula.toString().length() <= 200) {
                values.set(0, "\"" + formula + "\"");
            }
        }
        return IntStream.range(0, u.size())
                .mapToObj(j -> "\"" + u.get(j) + "\": " + values.get(j))
                .collect(Collectors.joining(", ", "This trim holds it there: \"operatingPoint\": {\"input\": {", "}}"));
    }

    /** Warns unless ė = f(x* + e, u) at sampled states and inputs. */
    void checkErrorDynamics(Json node) {
        if (!node.exists()) {
            return;
        }
        List<Expr> error = problem.cost().error();
        List<Expr> shifted = IntStream.range(0, states.size())
                .mapToObj(i -> goal.get(states.get(i)).plus(error.get(i)))
                .toList();
        List<Expr> real = Calculus.along(error, plant.x(), plant.dynamics());
        List<Expr> assumed = Graph.substitute(rates, Graph.pairs(states, shifted));
        Random random = new Random(1);
        for (int s = 0; s < SAMPLES; s++) {
            Map<Expr, Double> point = point(problem.operatingPoint().input());
            for (List<Expr> symbols : List.of(plant.x(), plant.u())) {
                symbols.forEach(symbol -> point.merge(symbol, 0.3 * random.nextGaussian(), Double::sum));
            }
            double[] a = Graph.evaluate(real, point);
            double[] b = Graph.evaluate(assumed, point);
            for (int i = 0; i < a.length; i++) {
                if (Math.abs(a[i] - b[i]) > 1e-6 * (Math.abs(a[i]) + Math.abs(b[i])) + 1e-9) {
                    model.warn(
                            node,
                            "the error of " + states.get(i) + " does not obey the plant's equation for "
                                    + states.get(i)
                                    + ", so the value function only approximates its cost and the goal may be"
                                    + " missed; constraints still hold. An operatingPoint is exact");
                    return;
                }
            }
        }
    }
}
