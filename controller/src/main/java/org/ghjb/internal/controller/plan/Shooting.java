package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.controller.plan.StageRows.DIP;
import static org.ghjb.internal.controller.plan.StageRows.END;
import static org.ghjb.internal.controller.plan.StageRows.PLACES;
import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Simulates a plan from the outset, under its own feedback and within the limits, and leaves in it the states, the
 * inputs, the cost and the shortfall. The state's cost is the trapezoid rule, and V at the end. The twin of {@code
 * shooting.c}.
 */
final class Shooting {
    @Shared("the share of a row's span that a plan aims to keep")
    static final double MARGIN = 2e-4;

    @Shared("at the horizon it is this many times as much, which covers what shorter stages will bring to light")
    private static final double FAR_MARGIN = 8;

    @Shared("it is this many in a stage of several holds, for the error of its longer steps")
    private static final double LONG_MARGIN = 5;

    @Shared("and this many in a ramp, which stands for a staircase")
    private static final double RAMP_MARGIN = 15;

    @Shared("the holds in which a margin that the outset lacks is to be won back")
    private static final double REGAIN = 8;

    @Shared("a barrier above minus this share of its span is kept, but for rounding")
    private static final double ROUNDING = 1e-12;

    @Shared("the longest Runge-Kutta step, in time constants of the fastest mode")
    private static final double LONGEST_STEP = 1;

    @Shared(
            "modes are resolved up to one a hold, or this many times as fast as at the outset; a wilder plan is lost anyway")
    private static final double QUICKER = 8;

    @Shared("steps are halved, to about a hold, while their error is above this share of the states' sizes")
    private static final double TOLERANCE = 5e-4;

    @Shared("the most steps in a stage, which bounds the work")
    private static final int MOST_STEPS = 256;

    /** Of the plan that was expanded last. */
    final StageModel[] stages;
    /** V at its end, with its slope and curvature. */
    final double[] value;
    /** By stage, what the rows had to spare in the last simulation. */
    final double[][] spare;
    /** The state's cost per second at the last simulation's first node, and at its last. */
    double firstRate;

    double endRate;
    /** The rate of the fastest mode at the outset. */
    double quickness;

    final StageRows rows;

    private final PlanTerms terms;
    private final Outset outset;
    private final double[] c;
    private final PlanStep step;
    private final Kernel stageKernel;
    private final Kernel costKernel;
    private final Kernel costSlopes;
    private final Kernel valueKernel;
    private final Kernel valueSlopes;
    /** Takes the place of a stage's model in a plain simulation. */
    private final StageModel passing;

    private final double[] atOutset;
    private final double[] time = new double[1];

    Shooting(PlanTerms terms, int mostStages, Outset outset, Kernels kernels, double[] c) {
        this.terms = terms;
        this.outset = outset;
        this.c = c;
        step = new PlanStep(terms, kernels, c);
        rows = new StageRows(terms, step, kernels, c);
        stageKernel = kernels.get("plan_stage");
        costKernel = kernels.get("plan_cost");
        costSlopes = kernels.get("plan_cost_slopes");
        valueKernel = kernels.get("plan_value");
        valueSlopes = kernels.get("plan_value_slopes");
        stages = new StageModel[mostStages];
        for (int k = 0; k < mostStages; k++) {
            stages[k] = new StageModel(terms);
        }
        value = new double[terms.costTerms];
        spare = new double[mostStages][PLACES * terms.planRows];
        passing = new StageModel(terms);
        atOutset = new double[terms.planRows];
    }

    /** Simulates the plan with the steps that it has. */
    void simulate(Plan plan) {
        run(plan, false, false);
    }

    /** Chooses its steps anew, simulates it, and fills in the {@link #stages}. */
    void expand(Plan plan) {
        run(plan, true, false);
    }

    /** Fills in the stages about a sketch, whose states need not follow from each other. */
    void expandSketch(Plan plan) {
        run(plan, true, true);
    }

    private void run(Plan plan, boolean expanding, boolean isSketch) {
        copy(outset.state, step.end);
        plan.cost = 0;
        plan.shortfall = 0;
        plan.kept = plan.nodes[plan.count];
        for (int k = 0; k < plan.count; k++) {
            StageModel stage = expanding ? stages[k] : passing;
            stage.length = outset.hold * (plan.nodes[k + 1] - plan.nodes[k]);
            stage.weight = 0.5 * outset.hold * (plan.nodes[Math.min(k + 2, plan.count)] - plan.nodes[k]);
            if (isSketch) {
                System.arraycopy(plan.states, k * terms.planStates, step.end, 0, terms.steered);
            }
            chooseInput(plan, k, stage);
            System.arraycopy(step.end, 0, plan.states, k * terms.planStates, terms.planStates);
            integrate(plan, k, stage, expanding);
            weigh(plan, k, stage, expanding);
            check(plan, k);
            if (expanding) {
                copy(step.endSlopes, stage.dynamics);
                System.arraycopy(spare[k], 0, stage.spare, terms.rowSlotsAt, spare[k].length);
            }
        }
        System.arraycopy(step.end, 0, plan.states, plan.count * terms.planStates, terms.planStates);
        double[] end = expanding ? value : passing.cost;
        (expanding ? valueSlopes : valueKernel).apply(step.end, time, c, end);
        plan.cost += end[0];
        plan.shortfall = Math.sqrt(plan.shortfall);
    }

    private void chooseInput(Plan plan, int k, StageModel stage) {
        int n = terms.steered;
        int m = terms.inputs;
        time[0] = stage.length;
        stageKernel.apply(step.end, time, c, stage.terms);
        if (terms.isRamped) {
            step.end[terms.planStates - 2] = outset.hold;
            step.end[terms.planStates - 1] = -outset.hold / stage.length;
        }
        for (int i = 0; i < m; i++) {
            double u = plan.inputs[k * m + i];
            for (int j = 0; j < n; j++) {
                u += plan.gains[(k * m + i) * n + j] * (step.end[j] - plan.states[k * terms.planStates + j]);
            }
            u = k > 0 && plan.steps[k] == 0 ? step.u[i] : u;
            double lower = k == 0 ? outset.lower[i] : stage.terms[terms.stageLowerAt + i];
            double upper = k == 0 ? outset.upper[i] : stage.terms[terms.stageUpperAt + i];
            u = clamp(u, lower, upper);
            plan.inputs[k * m + i] = u;
            step.u[i] = u;
            stage.spare[i] = (u - lower) / terms.planSize[terms.steered + i];
            stage.spare[m + i] = (upper - u) / terms.planSize[terms.steered + i];
        }
    }

    private void integrate(Plan plan, int k, StageModel stage, boolean expanding) {
        double rate = step.begin(expanding);
        if (expanding) {
            quickness = k == 0 ? rate : quickness;
            double resolved = Math.min(rate, Math.max(1 / outset.hold, QUICKER * quickness));
            plan.steps[k] = 1 + (int) clamp(resolved * stage.length / LONGEST_STEP, 0, MOST_STEPS - 1);
        } else if (k > 0 && plan.steps[k] == 0) {
            plan.steps[k] = plan.steps[k - 1];
        }
        int holds = plan.nodes[k + 1] - plan.nodes[k];
        takeSteps(plan.steps[k], holds, stage, expanding);
        while (expanding && 2 * plan.steps[k] <= Math.min(holds + 1, MOST_STEPS) && step.error() > TOLERANCE) {
            plan.steps[k] *= 2;
            System.arraycopy(plan.states, k * terms.planStates, step.end, 0, terms.planStates);
            step.begin(true);
            takeSteps(plan.steps[k], holds, stage, true);
        }
    }

    private void takeSteps(int steps, int holds, StageModel stage, boolean expanding) {
        for (int s = 0; s < steps; s++) {
            step.take(stage.length / steps, s == 0);
            rows.follow(s, steps, holds, outset.enabled, expanding ? stage.slopes : null);
        }
    }

    private void weigh(Plan plan, int k, StageModel stage, boolean expanding) {
        int m = terms.inputs;
        time[0] = outset.hold * plan.nodes[k + 1];
        (expanding ? costSlopes : costKernel).apply(step.end, time, c, stage.cost);
        endRate = stage.cost[0];
        firstRate = k == 0 ? endRate : firstRate;
        plan.cost += stage.weight * endRate;
        for (int i = 0; i < m; i++) {
            double sum = 0;
            for (int j = 0; j < m; j++) {
                sum += stage.terms[terms.stageWeightAt + i * m + j] * (step.u[j] - stage.terms[terms.stageTrimAt + j]);
            }
            stage.effort[i] = stage.length * sum;
            plan.cost += 0.5 * stage.effort[i] * (step.u[i] - stage.terms[terms.stageTrimAt + i]);
        }
    }

    /** Takes the margins off the rows' values. */
    private void check(Plan plan, int k) {
        if (k == 0) {
            copy(rows.atStart, atOutset);
        }
        double least = plan.nodes[k + 1] - plan.nodes[k] == 1 ? 1 : terms.isRamped ? RAMP_MARGIN : LONG_MARGIN;
        for (int r = 0; r < terms.planRows; r++) {
            for (int place = 0; place < PLACES; place++) {
                int holds = plan.nodes[place == END ? k + 1 : k];
                double margin = outset.allowance[r] + MARGIN * (least + (FAR_MARGIN - 1) * holds / outset.horizon);
                if (terms.planRowJumps[r] == 0 && atOutset[r] < margin && holds < REGAIN) {
                    margin = atOutset[r] + (margin - atOutset[r]) * holds / REGAIN;
                }
                double row = rows.values[r * PLACES + place];
                double left = row - margin;
                spare[k][r * PLACES + place] = left;
                plan.shortfall += left >= 0 ? 0 : left * left;
                // The guard has the last word on the first hold, where a dip is only estimated.
                if (r < terms.keptRows && !(row >= -ROUNDING) && (k > 0 || place < DIP)) {
                    plan.kept = Math.min(plan.kept, plan.nodes[k]);
                }
            }
        }
    }
}
