package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Integrates over a span in <i>panels</i> of four Runge-Kutta steps, each checked against one step of its whole length.
 * A panel is halved while the two differ, or while it holds a kink or a narrow feature of the model or a barrier. The
 * method is explicit and its work is bounded, so what it cannot resolve is left as {@link #slop}. The twin of {@code
 * fine_steps.c}.
 */
final class FineSteps {
    @Shared
    static final int STEPS = 4;

    @Shared("the fewest panels in a span; lengths are counted in these")
    private static final int PANELS = 3;

    @Shared("of one step against four, relative to the states; the four are about 250 times as exact")
    private static final double TOLERANCE = 1e-8;

    @Shared("the same beyond the first hold, where a margin is kept")
    private static final double LOOSE_TOLERANCE = 1e-5;

    @Shared("a difference this small is rounding")
    private static final double ROUNDING = 1e-13;

    @Shared
    private static final double SHORTEST = 0x1p-30;

    @Shared("a rough panel is halved until it is this many times the tolerance")
    private static final double ROUGH_LENGTH = 200;

    @Shared("after this many tries in a span, panels are no shorter than the next constant, which bounds the work")
    private static final int FREE_TRIES = 1000;

    @Shared
    private static final double SHORTEST_LATER = 0x1p-11;

    @Shared("the share of each unresolved panel's difference that is taken to add up")
    private static final double LASTING = 1.0 / 64;

    /** The states after each step of the last panel. */
    final double[][] points;
    /** Whether the present panel holds a kink or a jump, so that nothing can be interpolated in it. */
    boolean rough;

    private final StepTerms terms;
    private final RungeKutta integrator;
    private final Kernel panel;
    private final double[] c;
    private final double[] coarse;
    private final double[] arguments;
    private final double[] results;
    private double span;
    private double tolerance;
    private double done;
    private double length;
    private double error;
    private double summed;
    private double largest;
    private int tries;

    FineSteps(ControllerLayout layout, Kernels kernels, double[] c) {
        this.c = c;
        terms = layout.stepTerms;
        integrator = new RungeKutta(kernels, c, layout.states, layout.stepInputs);
        panel = kernels.get("panel");
        points = new double[STEPS][layout.states];
        coarse = new double[layout.states];
        arguments = new double[terms.panelArguments];
        results = new double[terms.panelTerms];
    }

    void begin(double newSpan, boolean loosely) {
        span = newSpan;
        tolerance = loosely ? LOOSE_TOLERANCE : TOLERANCE;
        done = 0;
        length = 1;
        error = 0;
        summed = 0;
        largest = 0;
        tries = 0;
        rough = false;
    }

    boolean isDone() {
        return done >= PANELS;
    }

    /** Takes the present panel from x, which several paths may do in turn. False if it was too long, and is now halved. */
    boolean take(double[] x, double[] u) {
        double h = span * length / PANELS;
        for (int k = 0; k < STEPS; k++) {
            copy(k == 0 ? x : points[k - 1], points[k]);
            integrator.step(points[k], u, h / STEPS);
        }
        copy(x, coarse);
        integrator.step(coarse, u, h);
        System.arraycopy(x, 0, arguments, terms.panelStartAt, x.length);
        System.arraycopy(points[STEPS / 2 - 1], 0, arguments, terms.panelMiddleAt, x.length);
        System.arraycopy(points[STEPS - 1], 0, arguments, terms.panelEndAt, x.length);
        System.arraycopy(coarse, 0, arguments, terms.panelCoarseAt, x.length);
        panel.apply(arguments, u, c, results);
        error = Math.max(error, results[terms.panelErrorAt]);
        for (int i = terms.panelRoughAt; i < terms.panelTerms; i++) {
            rough |= results[i] > 0;
        }
        boolean good = error <= tolerated() && !(rough && length > ROUGH_LENGTH * tolerance);
        if (good || length <= shortest()) {
            return true;
        }
        length *= 0.5;
        error = 0;
        rough = false;
        tries++;
        return false;
    }

    /** Goes on to the next panel. */
    void pass() {
        if (!(error <= tolerated())) {
            summed += error;
            largest = Math.max(largest, error);
        }
        done = error < Double.POSITIVE_INFINITY ? done + length : PANELS;
        tries++;
        // A panel's error grows with the fifth power of its length.
        double wanted = 32 * error <= tolerated() ? 2 * length : length;
        length = Math.min(Math.min(Math.max(wanted, shortest()), 1), PANELS - done);
        error = 0;
        rough = false;
    }

    /** An estimate of the error beyond the tolerance, relative to the states. It is NaN if the model was undefined. */
    double slop() {
        return largest + LASTING * summed;
    }

    /** Moves x over a whole span. */
    void advance(double[] x, double[] u, double wholeSpan) {
        begin(wholeSpan, false);
        while (!isDone()) {
            if (take(x, u)) {
                copy(points[STEPS - 1], x);
                pass();
            }
        }
    }

    private double tolerated() {
        return tolerance * length + ROUNDING;
    }

    private double shortest() {
        return tries < FREE_TRIES ? SHORTEST : SHORTEST_LATER;
    }
}
