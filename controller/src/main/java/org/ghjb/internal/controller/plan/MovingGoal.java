package org.ghjb.internal.controller.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * A reference that arrives as parameters has no preview. But if it says that the goal has a velocity, a plan that held
 * the goal still would fight that. So what parameters set of the goal moves on as the plant would from the operating
 * point, which is what the QP takes for granted. A goal at rest stays where it is.
 */
final class MovingGoal {
    /** The terms of the motion's Taylor series. */
    private static final int ORDER = 3;

    private MovingGoal() {}

    /** The cost's errors at a state that lies this far ahead. */
    static List<Expr> errors(Problem problem, Expr ahead) {
        Plant plant = problem.plant();
        OperatingPoint point = problem.operatingPoint();
        List<Expr> moved = new ArrayList<>();
        List<Expr> flow = new ArrayList<>();
        for (int i = 0; i < plant.x().size(); i++) {
            Expr state = plant.x().get(i);
            Expr goal = point.state().get(i);
            Expr rate = plant.dynamics().get(i);
            boolean isGiven = !goal.isConstant() && !point.solved().contains(state);
            if (isGiven
                    && problem.cost().states().contains(state)
                    && !Graph.variables(List.of(goal, rate)).contains(Plant.TIME)) {
                moved.add(state);
                flow.add(rate);
            }
        }
        Map<Expr, Expr> atPoint = Graph.pairs(plant.x(), point.state());
        atPoint.putAll(Graph.pairs(plant.u(), point.input()));
        Map<Expr, Expr> shifted = new HashMap<>(Graph.pairs(moved, moved));
        List<Expr> derivatives = flow;
        Expr power = Expr.ONE;
        for (int order = 1; order <= ORDER; order++) {
            power = power.times(ahead).times(1.0 / order);
            List<Expr> there = Graph.substitute(derivatives, atPoint);
            for (int i = 0; i < moved.size(); i++) {
                shifted.merge(moved.get(i), power.times(there.get(i)), Expr::minus);
            }
            derivatives = Calculus.along(derivatives, moved, flow);
        }
        return Graph.substitute(problem.cost().error(), shifted);
    }
}
