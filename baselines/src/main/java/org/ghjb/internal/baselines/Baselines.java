package org.ghjb.internal.baselines;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.barrier.RelativeDegree;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * The controllers that ghjb is compared with, for one problem. Each is a {@link Block} for a master that steps the plant
 * first. Where one does not apply, its method throws a {@link GhjbException} whose message is the reason.
 */
public final class Baselines {
    /** The exact value function is optimized over at most this many steps; the linearization's stands for the rest. */
    private static final int LONGEST_VALUE_HORIZON = 1000;

    /** A share of what a hold costs with the states, or the inputs, off by their sizes. */
    static final double ROUNDING = 1e-9;

    private final Problem problem;
    private final List<Barrier> barriers;
    private Expr quadratic;
    private Guesses guesses;
    private Transcription euler;

    /** How fast a CLF-CBF-QP asks its Lyapunov function to fall. */
    public enum Decay {
        /** Rapidly exponentially stabilizing (RES): at a fixed, high rate. */
        RAPID,
        /** Optimal decay (OD): at the LQR's rate, times a factor that the QP chooses. */
        OPTIMAL
    }

    public Baselines(Problem problem) {
        this.problem = problem;
        barriers = Barriers.of(problem);
    }

    /** The open-loop optimum under the limits and constraints. It knows the schedule in advance. */
    public OpenLoopOptimum optimum() {
        return new OpenLoopOptimum(problem, Inequality.limits(problem), requirements(), guesses());
    }

    /** The open-loop optimum that also meets the barrier conditions: the best that any CBF-QP could do. */
    public OpenLoopOptimum optimumUnderBarriers() {
        return new OpenLoopOptimum(problem, conditions(), requirements(), guesses());
    }

    /** A cost that is rounding in this problem, as is that of a run that starts at rest. */
    public static double noCost(Problem problem) {
        Sizes sizes = Sizes.of(problem);
        Map<Expr, Double> typical = new HashMap<>(problem.parameterValues());
        typical.putAll(sizes.all());
        Expr effort = problem.cost().r().quadraticForm(problem.plant().u());
        return ROUNDING
                * problem.run().step()
                * Arrays.stream(Graph.evaluate(List.of(problem.cost().q(), effort), typical))
                        .filter(cost -> cost > 0 && Double.isFinite(cost))
                        .min()
                        .orElse(0);
    }

    /** MPC over this many forward-Euler steps, with the linearization's value function as the terminal cost. */
    public Block mpc(int steps) {
        for (Barrier barrier : barriers) {
            if (barrier.degree() > steps) {
                throw new GhjbException("the constraint "
                        + problem.constraints().get(barrier.constraint()).name()
                        + " has relative degree " + barrier.degree() + ", so the input does not reach it in "
                        + (steps == 1 ? "one Euler step" : steps + " Euler steps"));
            }
        }
        if (euler == null) {
            Expr terminal = quadraticIfAny()
                    .orElseThrow(() -> new GhjbException("its terminal cost is the linearization's value function, and"
                            + " the Riccati equation for that has no solution here"));
            euler = new Transcription(
                    problem,
                    Scheme.euler(problem, terminal),
                    Transcription.join(Inequality.limits(problem), requirements()));
        }
        return new BaselineBlock(
                problem, new RecedingHorizon(euler, steps, Tunables.of(problem).defaults()));
    }

    /** Constrained LQR is MPC over one step, whose state cost is a constant. */
    public Block constrainedLqr() {
        return mpc(1);
    }

    /** A CLF-CBF-QP for this output. By default it is the errors of those of the cost's states with relative degree two. */
    public Block clf(Decay decay, Optional<List<Expr>> output) {
        RelativeDegree degrees = new RelativeDegree(problem);
        List<Expr> second = output.orElse(problem.cost().error()).stream()
                .filter(y -> degrees.of(y).orElse(0) == 2)
                .toList();
        int inputs = problem.plant().u().size();
        if (second.size() != inputs) {
            throw new GhjbException("it needs as many outputs of relative degree two as there are inputs (" + inputs
                    + "), and " + (output.isPresent() ? "compare.clfOutput has " : "the cost's states give ")
                    + second.size() + (output.isPresent() ? "" : ". compare.clfOutput can name them"));
        }
        return new BaselineBlock(problem, new ClfQp(problem, second, conditions(), decay));
    }

    /**
     * The paper's controller as it would be with the exact value function.
     *
     * @param filter the problem's safety filter, with no delay
     */
    public Block withExactValue(Block filter) {
        if (!problem.plant().isAffine()) {
            throw new GhjbException("the dynamics are not affine in the inputs, so not even the exact value function"
                    + " gives the QP the optimal input");
        }
        int steps = Math.min(OpenLoopOptimum.steps(problem), LONGEST_VALUE_HORIZON);
        Transcription free = new Transcription(
                problem, Scheme.midpoint(problem, quadraticIfAny().orElse(Expr.ZERO)), List.of());
        return new BaselineBlock(problem, new ExactValuePolicy(problem, free, guesses(), steps, filter));
    }

    /** The problem with another controller and value function, which is told the true states. */
    public static Problem variant(Problem problem, ControllerSettings controller, ValueSettings value) {
        return new Problem(
                problem.name(),
                problem.description(),
                problem.plant(),
                problem.parameters(),
                problem.operatingPoint(),
                problem.cost(),
                value,
                problem.lower(),
                problem.upper(),
                problem.rateLower(),
                problem.rateUpper(),
                problem.constraints(),
                problem.disturbance(),
                controller,
                problem.run(),
                Sensing.NONE);
    }

    private List<Inequality> requirements() {
        return barriers.stream().map(Inequality::requirement).distinct().toList();
    }

    private List<Inequality> conditions() {
        return Transcription.join(
                Inequality.limits(problem),
                barriers.stream().map(b -> Inequality.condition(b, problem)).toList());
    }

    private Guesses guesses() {
        if (guesses == null) {
            guesses = new Guesses(problem, quadraticIfAny());
        }
        return guesses;
    }

    /** The linearization's value function, of the plant's states, if it has one. */
    private Optional<Expr> quadraticIfAny() {
        try {
            if (quadratic == null) {
                Problem plain = variant(
                        problem, ControllerSettings.PLAIN, problem.value().riccati());
                quadratic = problem.cost()
                        .ofState(Synthesis.of(plain, problem.name()).value().expression());
            }
            return Optional.of(quadratic);
        } catch (GhjbException noRiccatiSolution) {
            return Optional.empty();
        }
    }
}
