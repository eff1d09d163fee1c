package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.Regrouping;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * One step of the classical fourth-order Runge-Kutta method, with the input held, as routines. For a small plant a step
 * is one routine, which shares work between the stages and has no loop. For a large one that would take too long to
 * compile, so the step is <i>staged</i>: {@link Stages} finds the four slopes, and the routine reads them after the state.
 */
public final class RungeKuttaStep {
    /** The most operations in one stage of a small plant. */
    private static final int SMALL = 200;

    private static final Expr H = Expr.variable("step.length");

    private static final Expr HALF = H.times(0.5);

    private final Plant plant;
    private final boolean staged;
    private final List<Expr> x;

    /** The dynamics, or the dynamics times half the step where its coefficients can take that factor in. */
    private final List<Expr> slopes;

    /** What is left of half the step: a slope times this is how far it moves the state in that time. */
    private final Expr half;

    private final List<Expr> k1;
    private final List<Expr> k2;
    private final List<Expr> k3;
    private final List<Expr> k4;

    public RungeKuttaStep(Plant plant) {
        this(plant, operationsPerStage(plant) > SMALL);
    }

    RungeKuttaStep(Plant plant, boolean staged) {
        this.plant = plant;
        this.staged = staged;
        x = plant.x();
        slopes = staged ? plant.dynamics() : scaledIfCheaper(plant);
        half = isScaled() ? Expr.ONE : HALF;
        k1 = staged ? slopeSymbols(1) : slopes;
        k2 = staged ? slopeSymbols(2) : slopesAfter(half, k1);
        k3 = staged ? slopeSymbols(3) : slopesAfter(half, k2);
        k4 = staged ? slopeSymbols(4) : slopesAfter(half.times(2), k3);
    }

    public boolean isStaged() {
        return staged;
    }

    boolean isScaled() {
        return slopes != plant.dynamics();
    }

    /** What {@link RungeKutta} runs. */
    public List<Routine> routines() {
        Routine step = routine("step", "The state after a Runge-Kutta step.", next());
        String comment = "The state's derivative, f(x) + g(x) u.";
        return staged
                ? List.of(new Routine(Stages.DYNAMICS, comment, x, plant.u(), plant.dynamics()), step)
                : List.of(step);
    }

    /** Zero if the step is short against every state's dynamics, and else positive, as a share of the first states' sizes. */
    public Expr inaccuracy(double[] sizes) {
        return half.times(Expr.sum(IntStream.range(0, sizes.length)
                .mapToObj(i -> inaccuracy(i).times(1 / sizes[i]))
                .toList()));
    }

    /** The state half way, roughly. */
    public List<Expr> middle() {
        return stage(half, k2);
    }

    /** The dynamics, and about three more for each state to carry its slope on. */
    private static int operationsPerStage(Plant plant) {
        return Regrouping.cost(plant.dynamics(), plant.statesAndInputs())
                + 3 * plant.x().size();
    }

    /** The scaled coefficients are computed once, and spare each of the four stages a product for each state. */
    private static List<Expr> scaledIfCheaper(Plant plant) {
        List<Expr> moving = plant.statesAndInputs();
        List<Expr> scaled =
                plant.regrouped(plant.dynamics().stream().map(HALF::times).toList());
        int perStage = Regrouping.cost(scaled, moving);
        int once = Regrouping.cost(
                        scaled, Stream.concat(moving.stream(), Stream.of(H)).toList())
                - perStage;
        int plain = Regrouping.cost(plant.dynamics(), moving) + scaled.size();
        return 4 * perStage + once < 4 * plain ? scaled : plant.dynamics();
    }

    /** A routine of the state, the input and the step's length. */
    public Routine routine(String name, String comment, List<Expr> y) {
        List<Expr> inputsAndLength = new ArrayList<>(plant.u());
        inputsAndLength.add(H);
        List<Expr> given =
                staged ? Stream.of(x, k1, k2, k3, k4).flatMap(List::stream).toList() : x;
        String arguments =
                "\n * The step's length follows the inputs" + (staged ? ", and its four slopes the state." : ".");
        return new Routine(name, comment + arguments, given, inputsAndLength, y);
    }

    private List<Expr> slopeSymbols(int stage) {
        return x.stream()
                .map(state -> Expr.variable("step.k" + stage + "." + state.name()))
                .toList();
    }

    private List<Expr> slopesAfter(Expr time, List<Expr> earlier) {
        return Graph.substitute(slopes, Graph.pairs(x, stage(time, earlier)));
    }

    private List<Expr> stage(Expr time, List<Expr> slope) {
        return IntStream.range(0, x.size())
                .mapToObj(i -> x.get(i).plus(time.times(slope.get(i))))
                .toList();
    }

    /** The state after the step. */
    public List<Expr> next() {
        return IntStream.range(0, x.size()).mapToObj(this::next).toList();
    }

    /** Whether a state's slope is the same at all stages, as for one that integrates an input. */
    private boolean isLinear(int i) {
        return k1.get(i) == k2.get(i) && k2.get(i) == k3.get(i) && k3.get(i) == k4.get(i);
    }

    private Expr next(int i) {
        if (isLinear(i)) {
            return x.get(i).plus(half.times(2).times(k1.get(i)));
        }
        Expr sum = k1.get(i).plus(k2.get(i).plus(k3.get(i)).times(2)).plus(k4.get(i));
        return x.get(i).plus(half.times(1.0 / 3).times(sum));
    }

    /**
     * Zero if the step is short against a state's dynamics, and else positive. At a rate λ, k3 - k2 is hλ/2 times k2 - k1
     * and (hλ/2)² times k1, so it is zero up to about hλ = 1/4. Using both keeps a turning point from failing it. The
     * slope must also be nearly straight, which is all that shows of a state that only integrates the others.
     */
    private Expr inaccuracy(int i) {
        if (isLinear(i)) {
            return Expr.ZERO;
        }
        Expr first = size(k2.get(i).minus(k1.get(i)));
        Expr allowed = first.plus(size(k2.get(i)).times(1.0 / 8));
        Expr excess = size(k3.get(i).minus(k2.get(i)))
                .times(16)
                .plus(size(k1.get(i).plus(k4.get(i)).minus(k2.get(i).plus(k3.get(i)))))
                .minus(allowed);
        return excess.plus(size(excess));
    }

    /** A state a third of the way through the step, by cubic interpolation between its ends. */
    public Expr early(Expr state) {
        int i = x.indexOf(state);
        if (isLinear(i)) {
            return x.get(i).plus(half.times(2.0 / 3).times(k1.get(i)));
        }
        return x.get(i)
                .plus(shift(i))
                .plus(half.times(4.0 / 27).times(k1.get(i).times(2).minus(k4.get(i))));
    }

    /** The same at two thirds. */
    public Expr late(Expr state) {
        int i = x.indexOf(state);
        if (isLinear(i)) {
            return next(i).minus(half.times(2.0 / 3).times(k1.get(i)));
        }
        return next(i).minus(shift(i))
                .plus(half.times(4.0 / 27).times(k1.get(i).minus(k4.get(i).times(2))));
    }

    private Expr shift(int i) {
        return next(i).minus(x.get(i)).times(7.0 / 27);
    }

    private static Expr size(Expr e) {
        return e.apply(Op.ABS);
    }
}
