package org.ghjb.internal.controller.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;

/**
 * The problem as the planner sees it.
 *
 * @param x the states: those that the controls steer, and then those that only run along, of which time is the first
 * @param rates their derivatives
 * @param kept the rows that hold at all times, each as a share of its span
 * @param sampled the rows that hold at the samples
 * @param goal for each state that is steered, where it should go
 * @param sizes of the states that are steered, and then of the controls
 * @param q the state's cost, of the deviations' symbols
 */
record PlanModel(
        List<Expr> x,
        List<Expr> rates,
        Controls controls,
        List<Expr> kept,
        List<Expr> sampled,
        List<Expr> goal,
        double[] sizes,
        Deviations deviations,
        Expr q) {

    /** The limits of a ramp's input count in this share of its size, so that they give way less than a constraint. */
    private static final double LIMIT_SPAN = 0.05;

    /** An input's change from hold to hold costs this share of what such an input does, which keeps ramps unique. */
    private static final double CHANGE_COST = 0.05;

    /** A typical ramp covers its input's size in this many holds. */
    private static final double RAMP_HOLDS = 10;

    /** What is constant over a stage, with its limits, and its cost: the weight's quadratic form about the trim. */
    record Controls(List<Expr> symbols, List<Expr> lower, List<Expr> upper, List<Expr> trim, Matrix weight) {}

    /** What costs are written in, and what each symbol stands for. */
    record Deviations(List<Expr> symbols, List<Expr> errors) {}

    /** The controls are the plant's inputs. A state that the cost leaves out is its own goal. */
    static PlanModel of(
            Problem problem, List<Expr> x, List<Expr> rates, List<Expr> kept, List<Expr> sampled, List<Expr> errors) {
        List<Expr> goal = IntStream.range(0, problem.plant().x().size())
                .mapToObj(i -> problem.cost().states().contains(x.get(i))
                        ? problem.operatingPoint().state().get(i)
                        : x.get(i))
                .toList();
        Controls inputs = new Controls(
                problem.plant().u(),
                problem.lower(),
                problem.upper(),
                problem.operatingPoint().input(),
                problem.cost().r());
        double[] sizes = Sizes.of(problem).of(problem.plant().statesAndInputs());
        Deviations deviations = new Deviations(problem.cost().states(), errors);
        return new PlanModel(
                x,
                rates,
                inputs,
                kept,
                sampled,
                goal,
                sizes,
                deviations,
                problem.cost().q());
    }

    /** The states that are steered, and then the controls. */
    List<Expr> columns() {
        return join(x.subList(0, goal.size()), controls.symbols);
    }

    /**
     * The same problem for inputs with rate limits, which cannot jump from one long stage to the next. The controls are
     * the inputs' rates, and the input before each hold is a state. The plant gets that plus the rate times a <i>lead</i>,
     * which falls from one hold to zero over each stage. So the ramp runs from the stage's first input to its last, and
     * is flat in a stage of one hold. The lead and its rate are the last two states.
     */
    PlanModel ramped(Problem problem) {
        int n = goal.size();
        List<Expr> u = controls.symbols;
        List<Expr> last = named("plan.last.", u);
        List<Expr> ramps = named("plan.ramp.", u);
        List<Expr> lead = List.of(Expr.variable("plan.lead"), Expr.variable("plan.leadRate"));
        Map<Expr, Expr> applied = Graph.pairs(
                u,
                Matrix.vector(last)
                        .zip(Matrix.vector(ramps), (a, b) -> a.plus(b.times(lead.get(0))))
                        .entries());
        List<Expr> moved = Graph.substitute(rates, applied);
        List<Expr> rows = new ArrayList<>(Graph.substitute(kept, applied));
        for (int i = 0; i < u.size(); i++) {
            double unit = 1 / (LIMIT_SPAN * sizes[n + i]);
            if (isFinite(controls.lower.get(i))) {
                rows.add(last.get(i).minus(controls.lower.get(i)).times(unit));
            }
            if (isFinite(controls.upper.get(i))) {
                rows.add(controls.upper.get(i).minus(last.get(i)).times(unit));
            }
        }
        double step = problem.run().step();
        Matrix weight = controls.weight.map(entry -> entry.times(CHANGE_COST * step * step));
        List<Expr> efforts = Matrix.vector(last)
                .zip(Matrix.vector(controls.trim), Expr::minus)
                .entries();
        return new PlanModel(
                join(x.subList(0, n), last, x.subList(n, x.size()), lead),
                join(moved.subList(0, n), ramps, moved.subList(n, x.size()), List.of(lead.get(1), Expr.ZERO)),
                new Controls(
                        ramps,
                        problem.rateLower(),
                        problem.rateUpper(),
                        Collections.nCopies(u.size(), Expr.ZERO),
                        weight),
                rows,
                Graph.substitute(sampled, applied),
                join(goal, controls.trim),
                DoubleStream.concat(
                                DoubleStream.of(sizes),
                                DoubleStream.of(sizes).skip(n).map(size -> size / (RAMP_HOLDS * step)))
                        .toArray(),
                new Deviations(join(deviations.symbols, last), join(deviations.errors, efforts)),
                q.plus(controls.weight.quadraticForm(last)));
    }

    private static boolean isFinite(Expr limit) {
        return !limit.isConstant() || Double.isFinite(limit.value());
    }

    static List<Expr> named(String prefix, List<Expr> symbols) {
        return symbols.stream()
                .map(symbol -> Expr.variable(prefix + symbol.name()))
                .toList();
    }

    @SafeVarargs
    static List<Expr> join(List<Expr>... parts) {
        List<Expr> all = new ArrayList<>();
        for (List<Expr> part : parts) {
            all.addAll(part);
        }
        return all;
    }
}
