package org.ghjb.internal.controller.file;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/** Checks what a value function takes for granted: that its goal is at rest, and that the error moves as the plant does. */
final class Equilibrium {
    private static final double RELATIVE = 1e-8;
    private static final double ABSOLUTE = 1e-12;
    private static final int SAMPLES = 8;
    private static final int NEWTON_STEPS = 20;

    private final Problem problem;
    private final FormulaContext model;
    private final Plant plant;
    private final List<Expr> states;
    private final List<Expr> rates;
    private final Map<Expr, Expr> goal;

    Equilibrium(Problem problem, FormulaContext model) {
        this.problem = problem;
        this.model = model;
        plant = problem.plant();
        states = problem.cost().states();
        rates = FormulaContext.inOrder(states, Graph.pairs(plant.x(), plant.dynamics()), Expr.ZERO);
        goal = Graph.pairs(plant.x(), problem.operatingPoint().state());
    }

    /** Refuses an operating point at which one of the cost's states moves. */
    void requireRest(Json node) {
        Map<Expr, Double> point = operatingPoint();
        moving(point).ifPresent(i -> {
            throw node.error("the operating point" + (node.key().equals("plant") ? " (by default the origin)" : "")
                    + " is no equilibrium: there der(" + states.get(i) + ") = "
                    + Numbers.show(Graph.evaluate(rates, point)[i]) + ", not 0.\n" + advice());
        });
    }

    /** The position of the first state that is not at rest at the point. */
    private OptionalInt moving(Map<Expr, Double> point) {
        double[] residual = Graph.evaluate(rates, point);
        return IntStream.range(0, residual.length)
                .filter(i -> !isRounding(residual[i], rates.get(i), point))
                .findFirst();
    }

    private Map<Expr, Double> operatingPoint() {
        Map<Expr, Double> point = model.at(0);
        put(point, plant.x(), Graph.evaluate(problem.operatingPoint().state(), point));
        put(point, plant.u(), Graph.evaluate(problem.operatingPoint().input(), point));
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

    /** The trim that holds the operating point, or else the nearest point that some trim holds. */
    private String advice() {
        List<Expr> u = plant.u();
        Optional<Map<Expr, Double>> trimmed = settle(u);
        if (trimmed.isPresent()) {
            return "This trim holds it there: \"operatingPoint\": {\"input\": "
                    + trimFormula().orElseGet(() -> members(u, trimmed.get())) + "}";
        }
        List<Expr> all = Stream.concat(states.stream(), u.stream()).toList();
        return "No input holds it there. Leave the states that keep moving out of cost.states, or choose another point"
                + settle(all)
                        .map(point -> ", such as: \"operatingPoint\": {\"state\": " + members(states, point)
                                + ", \"input\": " + members(u, point) + "}")
                        .orElse(".");
    }

    /** Moves these symbols until the states rest, by Gauss-Newton steps of least relative size. */
    private Optional<Map<Expr, Double>> settle(List<Expr> free) {
        Map<Expr, Double> point = operatingPoint();
        List<Expr> slopes = Calculus.jacobian(rates, free).entries();
        SimpleMatrix scale = SimpleMatrix.diag(free.stream()
                .mapToDouble(symbol -> 1 + Math.abs(point.get(symbol)))
                .toArray());
        for (int step = 0; step < NEWTON_STEPS; step++) {
            SimpleMatrix residual = new SimpleMatrix(Graph.evaluate(rates, point));
            SimpleMatrix jacobian =
                    new SimpleMatrix(rates.size(), free.size(), true, Graph.evaluate(slopes, point)).mult(scale);
            if (residual.hasUncountable() || !(jacobian.normF() > 0 && jacobian.normF() < 1e100)) {
                break;
            }
            SimpleMatrix move = scale.mult(jacobian.pseudoInverse().mult(residual));
            double largest = 0;
            for (int i = 0; i < free.size(); i++) {
                double value = point.merge(free.get(i), -move.get(i), Double::sum);
                largest = Math.max(largest, Math.abs(move.get(i)) / (1 + Math.abs(value)));
            }
            if (largest <= ABSOLUTE) {
                return moving(point).isEmpty() ? Optional.of(point) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    /** For a single input, the trim as a formula that follows the parameters. */
    private Optional<String> trimFormula() {
        if (plant.u().size() > 1) {
            return Optional.empty();
        }
        Expr input = plant.u().get(0);
        for (Expr rate : Graph.substitute(rates, goal)) {
            Expr slope = Calculus.derivative(rate, input);
            if (model.evaluate(List.of(slope))[0] != 0) {
                Expr trim = root(rate, input);
                return Optional.of("{\"" + input + "\": \"" + trim + "\"}").filter(text -> !text.contains("..."));
            }
        }
        return Optional.empty();
    }

    /** Finds where an affine expression is zero by undoing its operations from the outside in, which keeps the user's own terms. */
    private static Expr root(Expr affine, Expr unknown) {
        Expr side = affine;
        Expr value = Expr.ZERO;
        while (side != unknown) {
            boolean first = Graph.dependsOn(side.left(), List.of(unknown));
            Expr other = first ? side.right() : side.left();
            if (other != null && Graph.dependsOn(other, List.of(unknown))) {
                return value.minus(Graph.substitute(side, Map.of(unknown, Expr.ZERO)))
                        .divide(Calculus.derivative(side, unknown));
            }
            value = switch (side.op()) {
                case ADD -> value.minus(other);
                case SUBTRACT -> first ? value.plus(other) : other.minus(value);
                case MULTIPLY -> value.divide(other);
                case DIVIDE -> value.times(other);
                default -> value.negate();
            };
            side = first ? side.left() : side.right();
        }
        return value;
    }

    private static String members(List<Expr> symbols, Map<Expr, Double> point) {
        return symbols.stream()
                .map(symbol -> "\"" + symbol + "\": " + Numbers.show(point.get(symbol), 14))
                .collect(Collectors.joining(", ", "{", "}"));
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
            Map<Expr, Double> point = operatingPoint();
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
