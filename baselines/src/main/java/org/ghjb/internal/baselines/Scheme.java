package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.problem.Cost;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/**
 * One step of a grid, as expressions of the {@link GridState} and the input.
 *
 * @param firstWeight the weight of the stage cost at the first node
 * @param reach how many integrators the input passes in one step
 * @param within the plant's states at points after the start of the step, by symbol; the last is at its end
 */
record Scheme(
        List<Expr> next, Expr stageCost, Expr endCost, double firstWeight, int reach, List<Map<Expr, Expr>> within) {
    /** A Runge-Kutta scheme has this many points {@link #within} a step. */
    private static final int POINTS = 4;

    static Scheme euler(Problem problem, Expr endCost) {
        double h = problem.run().step();
        GridState state = new GridState(problem);
        List<Expr> next = advance(state.plant.x(), state.plant.dynamics(), h);
        return new Scheme(state.next(next), problem.runningCost().times(h), endCost, 1, 1, List.of());
    }

    /** The explicit midpoint rule, for the cost too. */
    static Scheme midpoint(Problem problem, Expr endCost) {
        double h = problem.run().step();
        GridState state = new GridState(problem);
        Plant plant = state.plant;
        Map<Expr, Expr> middle = Graph.pairs(plant.x(), advance(plant.x(), plant.dynamics(), h / 2));
        List<Expr> next = advance(plant.x(), Graph.substitute(plant.dynamics(), middle), h);
        Expr cost = Graph.substitute(problem.runningCost(), middle).times(h);
        return new Scheme(state.next(next), cost, endCost, 1, 2, List.of());
    }

    /** The classical Runge-Kutta method in this many substeps, for the cost too, with a free end. */
    static Scheme rungeKutta(Problem problem, int substeps) {
        double h = problem.run().step() / substeps;
        GridState state = new GridState(problem);
        List<Expr> x = state.plant.x();
        List<Expr> rates = Transcription.join(state.plant.dynamics(), List.of(problem.runningCost()));
        List<Expr> reached = Transcription.join(x, List.of(Expr.ZERO));
        List<Map<Expr, Expr>> within = new ArrayList<>();
        for (int s = 0; s < substeps; s++) {
            List<List<Expr>> stages = new ArrayList<>(List.of(Graph.substitute(rates, Graph.pairs(x, reached))));
            for (double share : new double[] {0.5, 0.5, 1}) {
                List<Expr> stage = advance(reached, stages.get(stages.size() - 1), share * h);
                stages.add(Graph.substitute(rates, Graph.pairs(x, stage)));
            }
            while (within.size() < POINTS && (within.size() + 1) * substeps <= (s + 1) * POINTS) {
                double share = (within.size() + 1.0) * substeps / POINTS - s;
                within.add(Graph.pairs(x, interpolate(reached, stages, h, share)));
            }
            reached = interpolate(reached, stages, h, 1);
        }
        return new Scheme(state.next(reached), reached.get(x.size()), Expr.ZERO, 1, 4 * substeps, within);
    }

    /** The method's cubic interpolant at a share of a substep, which at its end is the method itself. */
    private static List<Expr> interpolate(List<Expr> from, List<List<Expr>> stages, double h, double share) {
        double square = share * share;
        double cube = 2 * square * share / 3;
        double[] weights = {share - 1.5 * square + cube, square - cube, square - cube, cube - square / 2};
        List<Expr> sum = from;
        for (int i = 0; i < weights.length; i++) {
            sum = advance(sum, stages.get(i), h * weights[i]);
        }
        return sum;
    }

    /** This scheme with the run's own cost rule and a free end. */
    Scheme byRuleOf(Problem problem) {
        double h = problem.run().step();
        Cost cost = problem.cost();
        Expr atNode = problem.runningCost().times(h);
        return switch (cost.rule()) {
            case EXACT -> this;
            case RECTANGLE -> new Scheme(next, atNode, Expr.ZERO, 1, reach, within);
            case TRAPEZOID -> new Scheme(next, atNode, cost.ofState(cost.q()).times(h / 2), 0.5, reach, within);
        };
    }

    private static List<Expr> advance(List<Expr> from, List<Expr> rate, double span) {
        return Matrix.vector(from)
                .zip(Matrix.vector(rate), (x, slope) -> x.plus(slope.times(span)))
                .entries();
    }
}
