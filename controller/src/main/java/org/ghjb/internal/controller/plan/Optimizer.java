package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.addMultiple;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Improves a plan by sequential quadratic programming on a Gauss-Newton model, so it finds a local optimum. A step is
 * taken if it lowers the cost plus an exact penalty on the shortfall. The twin of {@code optimizer.c}.
 */
final class Optimizer {
    @Shared("the share of its span by which a row gives way, where a whole span would be worth the plan's cost")
    private static final double SOFTNESS = 1e-5;

    @Shared("costs are relative to the plan's, plus this share of that of the inputs' sizes over the horizon")
    private static final double LEAST_COST = 1e-4;

    @Shared("a plan has converged once a step promises less than this share of its cost")
    private static final double CONVERGED = 1e-4;

    @Shared("less than this share is rounding, which a search cannot judge")
    private static final double ROUNDING = 1e-12;

    @Shared("the share of the promised saving that a step must bring")
    private static final double SUFFICIENT = 0.1;

    @Shared("the steps that are tried, each shorter than the last")
    private static final int TRIALS = 5;

    @Shared
    private static final double SHORTER = 0.35;

    @Shared("damping starts here, and changes by the next factor")
    private static final double LEAST_DAMPING = 0.02;

    @Shared
    private static final double DAMPING_FACTOR = 3;

    @Shared
    private static final double MOST_DAMPING = 1e4;

    final Shooting shooting;
    /** What the last step promised to save. */
    double promised;

    private final PlanTerms terms;
    private final Outset outset;
    private final Sweep sweep;
    private final PlanQp qp;
    private final Plan trial;

    Optimizer(PlanTerms terms, int stages, Outset outset, Kernels kernels, double[] c) {
        this.terms = terms;
        this.outset = outset;
        shooting = new Shooting(terms, stages, outset, kernels, c);
        sweep = new Sweep(terms, shooting);
        qp = new PlanQp(terms, shooting, sweep);
        trial = new Plan(terms, stages);
    }

    /** Makes a plan of a sketch: the one that follows it by the gains of its linearization. */
    void flesh(Plan plan) {
        shooting.expandSketch(plan);
        factor(plan);
        plan.damping = 0;
    }

    /**
     * Takes one step, and says whether another is worthwhile.
     *
     * @param lenience how many times softer than usual the rows are, which lets a poor guess find its way
     */
    boolean iterate(Plan plan, double lenience) {
        shooting.expand(plan);
        if (!Double.isFinite(plan.cost + plan.shortfall) || !factor(plan)) {
            return false;
        }
        double scale = scale(plan);
        qp.solve(plan, lenience * SOFTNESS / scale);
        double mended = plan.shortfall - qp.violationNorm;
        double penalty = (mended > 0 ? 1.5 : 1) * qp.multiplierNorm;
        promised = qp.saving + penalty * mended;
        if (!(promised > ROUNDING * Math.abs(plan.cost))) {
            return false;
        }
        boolean converged = promised < CONVERGED * scale;
        double length = 1;
        for (int attempt = 0; attempt < TRIALS; attempt++) {
            double saved = attempt(plan, length, penalty);
            if (attempt == 0 && !converged && trial.shortfall > qp.violationNorm + 0.5 * Shooting.MARGIN) {
                qp.correct(plan);
                saved = attempt(plan, length, penalty);
            }
            if (saved >= SUFFICIENT * length * promised) {
                plan.copyFrom(trial);
                damp(plan, attempt > 0 || saved < 0.3 * promised ? 1 : saved > 0.6 * promised ? -1 : 0);
                return !converged;
            }
            if (converged) {
                break;
            }
            length *= SHORTER;
        }
        damp(plan, converged ? 0 : 1);
        return !converged;
    }

    /** What differences in a plan's cost are relative to. */
    double scale(Plan plan) {
        double effort = shooting.stages[0].terms[terms.stageEffortAt];
        return Math.abs(plan.cost) + LEAST_COST * effort * outset.hold * outset.horizon;
    }

    /** Raises the damping until the model is convex. */
    private boolean factor(Plan plan) {
        while (!sweep.factor(plan)) {
            if (plan.damping >= MOST_DAMPING) {
                return false;
            }
            damp(plan, 1);
        }
        return true;
    }

    private static void damp(Plan plan, int direction) {
        if (direction > 0) {
            plan.damping = Math.min(MOST_DAMPING, Math.max(LEAST_DAMPING, DAMPING_FACTOR * plan.damping));
        } else if (direction < 0) {
            plan.damping = plan.damping > LEAST_DAMPING ? plan.damping / DAMPING_FACTOR : 0;
        }
    }

    /** Simulates this share of the step as the {@link #trial}, and returns what it saves. */
    private double attempt(Plan plan, double length, double penalty) {
        trial.copyFrom(plan);
        for (int k = 0; k < plan.count; k++) {
            addMultiple(length, sweep.change[k], 0, trial.states, k * terms.planStates, terms.steered);
            addMultiple(length, sweep.change[k], terms.steered, trial.inputs, k * terms.inputs, terms.inputs);
        }
        shooting.simulate(trial);
        return plan.cost - trial.cost + penalty * (plan.shortfall - trial.shortfall);
    }
}
