package org.ghjb.internal.controller.file;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Checks what a value function takes for granted of {@code cost.error}: that the error moves as the plant does. */
final class ErrorDynamics {
    private static final int SAMPLES = 8;

    /** The samples are spread over this share of each variable's size. */
    private static final double SPREAD = 0.3;

    /** Two rates agree within this share of themselves, and of the rate that moves the state by its size in the run. */
    private static final double AGREE = 1e-6;

    private ErrorDynamics() {}

    /** Warns unless ė = F(x* + e, u) − ẋ* at sampled states, inputs and times. */
    static void check(Json node, Problem problem, FormulaContext model) {
        if (problem.controller().lookahead().isPresent()) {
            return; // A look-ahead minimizes the error as it is written, and needs V only at its horizon.
        }
        Plant plant = problem.plant();
        List<Expr> states = problem.cost().states();
        List<Expr> error = problem.cost().error();
        List<Expr> goal = problem.operatingPoint().state();
        List<Expr> goalRate = problem.operatingPoint().rate();
        List<Integer> positions = states.stream().map(plant.x()::indexOf).toList();
        List<Expr> real =
                Calculus.along(error, plant.withClock().x(), plant.withClock().dynamics());
        List<Expr> assumed = Graph.substitute(
                positions.stream()
                        .map(i -> plant.dynamics().get(i).minus(goalRate.get(i)))
                        .toList(),
                Graph.pairs(
                        states,
                        IntStream.range(0, states.size())
                                .mapToObj(k -> goal.get(positions.get(k)).plus(error.get(k)))
                                .toList()));
        Sizes sizes = Sizes.of(problem);
        Random random = new Random(1);
        for (int s = 0; s < SAMPLES; s++) {
            Map<Expr, Double> point = model.at(problem.run().stop() * s / SAMPLES);
            point.putAll(FormulaContext.pairs(plant.x(), Graph.evaluate(goal, point)));
            point.putAll(FormulaContext.pairs(
                    plant.u(), Graph.evaluate(problem.operatingPoint().input(), point)));
            plant.statesAndInputs()
                    .forEach(e -> point.merge(e, SPREAD * sizes.of(e) * random.nextGaussian(), Double::sum));
            double[] a = Graph.evaluate(real, point);
            double[] b = Graph.evaluate(assumed, point);
            for (int i = 0; i < a.length; i++) {
                Expr state = states.get(i);
                if (Math.abs(a[i] - b[i])
                        > AGREE
                                * (Math.abs(a[i])
                                        + Math.abs(b[i])
                                        + sizes.of(state) / problem.run().stop())) {
                    model.warn(
                            node,
                            "the error of " + state + " does not obey the plant's equation for " + state
                                    + ", so the value function only approximates its cost and the goal may be"
                                    + " missed; constraints still hold. An operatingPoint is exact");
                    return;
                }
            }
        }
    }
}
