package org.ghjb.plants;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.symbolic.Expr;
import org.ghjb.symbolic.Graph;
import org.ghjb.symbolic.Op;
import org.ghjb.symbolic.code.Routine;

/**
 * One step of the classical fourth-order Runge-Kutta method, with the input held, as a routine. As one expression graph it shares work between the stages, and has no loop.
 */
public final class RungeKuttaStep {
    private static final Expr H = Expr.variable("step.length");

    private final Plant plant;
    private final List<Expr> x;
    private final List<Expr> k1;
    private final List<Expr> k2;
    private final List<Expr> k3;
    private final List<Expr> k4;

    public RungeKuttaStep(Plant plant) {
        this.plant = plant;
        x = plant.x();
        k1 = plant.dynamics();
        k2 = slopesAfter(H.times(0.5), k1);
        k3 = slopesAfter(H.times(0.5), k2);
        k4 = slopesAfter(H, k3);
    }

    /** The routine that {@link RungeKutta} runs. */
    public Routine plain() {
        return routine("step", "The state after a Runge-Kutta step. The step's length follows the inputs.", next());
    }

    /**
     * A step that may be too long. The next state is followed by the step's inaccuracy, then by the given states a third
     * of the way through the step, and then by the same at two thirds.
     */
    public Routine trial(List<Expr> interpolated) {
        List<Expr> y = new ArrayList<>(next());
        y.add(Expr.sum(IntStream.range(0, x.size()).mapToObj(this::inaccuracy).toList()));
        interpolated.forEach(state -> y.add(early(x.indexOf(state))));
        interpolated.forEach(state -> y.add(late(x.indexOf(state))));
        String comment = "The state after a Runge-Kutta step, the step's inaccuracy, and the states that the barriers"
                + "\n * read at one and at two thirds of the step. The step's length follows the inputs.";
        return routine("trial_step", comment, y);
    }

    private Routine routine(String name, String comment, List<Expr> y) {
        List<Expr> inputsAndLength = new ArrayList<>(plant.u());
        inputsAndLength.add(H);
        return new Routine(name, comment, x, inputsAndLength, y);
    }

    private List<Expr> slopesAfter(Expr time, List<Expr> slopes) {
        List<Expr> stage = IntStream.range(0, x.size())
                .mapToObj(i -> x.get(i).plus(time.times(slopes.get(i))))
                .toList();
        return Graph.substitute(plant.dynamics(), Graph.pairs(x, stage));
    }

    private List<Expr> next() {
        return IntStream.range(0, x.size()).mapToObj(this::next).toList();
    }

    /** Whether a state's slope is the same at all stages, as for one that integrates an input. */
    private boolean isLinear(int i) {
        return k1.get(i) == k2.get(i) && k2.get(i) == k3.get(i) && k3.get(i) == k4.get(i);
    }

    private Expr next(int i) {
        if (isLinear(i)) {
            return x.get(i).plus(H.times(k1.get(i)));
        }
        Expr slopes = k1.get(i).plus(k4.get(i)).plus(k2.get(i).plus(k3.get(i)).times(2));
        return x.get(i).plus(H.times(1.0 / 6).times(slopes));
    }

    /**
     * Zero if the step is short against a state's dynamics, and else positive. At a rate λ, k3 - k2 is hλ/2 times k2 - k1
     * and (hλ/2)² times k1, so it is zero up to about hλ = 1/4. Using both keeps a turning point from failing it.
     */
    private Expr inaccuracy(int i) {
        if (k3.get(i) == k2.get(i)) {
            return Expr.ZERO;
        }
        Expr allowed = size(k2.get(i).minus(k1.get(i)))
                .times(1.0 / 16)
                .plus(size(k2.get(i)).times(1.0 / 128));
        Expr excess = size(k3.get(i).minus(k2.get(i))).minus(allowed);
        return excess.plus(size(excess));
    }

    /** By cubic interpolation between the step's ends. */
    private Expr early(int i) {
        if (isLinear(i)) {
            return x.get(i).plus(H.times(1.0 / 3).times(k1.get(i)));
        }
        return x.get(i)
                .plus(shift(i))
                .plus(H.times(2.0 / 27).times(k1.get(i).times(2).minus(k4.get(i))));
    }

    private Expr late(int i) {
        if (isLinear(i)) {
            return next(i).minus(H.times(1.0 / 3).times(k1.get(i)));
        }
        return next(i).minus(shift(i))
                .plus(H.times(2.0 / 27).times(k1.get(i).minus(k4.get(i).times(2))));
    }

    private Expr shift(int i) {
        return next(i).minus(x.get(i)).times(7.0 / 27);
    }

    private static Expr size(Expr e) {
        return e.apply(Op.ABS);
    }
}
