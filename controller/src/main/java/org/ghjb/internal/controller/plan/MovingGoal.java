package org.ghjb.internal.controller.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * A reference that arrives as parameters has no preview. But if it says that the goal has a velocity, a plan that held
 * the goal still would fight that. So what parameters set of the goal moves on as the plant would from the operating
 * point, which is what the QP takes for granted. A goal at rest stays where it is.
 */
final class MovingGoal {
    /** The time from the plan's start. */
    static final Expr AHEAD = Expr.variable("plan.ahead");

    /** The terms of the motion's Taylor series. */
    private static final int ORDER = 3;

    /** The cost's errors at a state that lies {@link #AHEAD}. */
    final List<Expr> errors;
    /** How fast the goal moves, in sizes per second. */
    final Expr speed;
    /** A number that changes when a parameter that is not estimated moves the goal. */
    final Expr mark;

    MovingGoal(Problem problem, Sizes sizes) {
        Plant plant = problem.plant();
        OperatingPoint point = problem.operatingPoint();
        List<Expr> moved = new ArrayList<>();
        List<Expr> flow = new ArrayList<>();
        List<Expr> marks = new ArrayList<>();
        for (Expr state : problem.cost().states()) {
            int i = plant.x().indexOf(state);
            Expr goal = point.state().get(i);
            Expr rate = plant.dynamics().get(i);
            boolean isGiven = !goal.isConstant() && !point.solved().contains(state);
            if (isGiven && !Graph.variables(List.of(goal, rate)).contains(Plant.TIME)) {
                moved.add(state);
                flow.add(rate);
            }
            marks.add(goal.times(Math.sqrt(2 + i) / sizes.of(state)));
        }
        Map<Expr, Expr> fixed = new HashMap<>(Map.of(Plant.TIME, Expr.ZERO));
        fixed.putAll(Graph.pairs(problem.sensing().symbols(), problem.sensing().symbols()));
        fixed.replaceAll(
                (symbol, value) -> Expr.constant(problem.parameterValues().getOrDefault(symbol, 0.0)));
        mark = Graph.substitute(Expr.sum(marks), fixed);

        Map<Expr, Expr> atPoint = Graph.pairs(plant.x(), point.state());
        atPoint.putAll(Graph.pairs(plant.u(), point.input()));
        List<Expr> rates = Graph.substitute(flow, atPoint);
        speed = Expr.sum(IntStream.range(0, moved.size())
                .mapToObj(i -> rates.get(i).apply(Op.ABS).times(1 / sizes.of(moved.get(i))))
                .toList());
        Map<Expr, Expr> shifted = Graph.pairs(moved, moved);
        List<Expr> derivatives = flow;
        Expr power = Expr.ONE;
        for (int order = 1; order <= ORDER; order++) {
            power = power.times(AHEAD).times(1.0 / order);
            List<Expr> there = Graph.substitute(derivatives, atPoint);
            for (int i = 0; i < moved.size(); i++) {
                shifted.merge(moved.get(i), power.times(there.get(i)), Expr::minus);
            }
            derivatives = Calculus.along(derivatives, moved, flow);
        }
        errors = Graph.substitute(problem.cost().error(), shifted);
    }
}
