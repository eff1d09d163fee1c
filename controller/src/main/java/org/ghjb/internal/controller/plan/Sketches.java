package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Guesses for a plan, the same each time: states and inputs that need not fit each other. The first stays where it is,
 * the second heads straight for the goal, and each later pair does one of these with a random detour, once to either side. The
 * twin of {@code sketches.c}.
 */
final class Sketches {
    @Shared("a detour is at most this share of each state's size and of each input's")
    private static final double DETOUR = 0.5;

    @Shared("it is a half wave and up to this many whole ones, which can pump a swing")
    private static final int MOST_CYCLES = 5;

    @Shared("the random numbers are Park and Miller's")
    private static final int MULTIPLIER = 48271;

    @Shared
    static final int MODULUS = 2147483647;

    private final PlanTerms terms;
    private final Outset outset;
    private final double[] c;
    private final Kernel goalKernel;
    private final Kernel stageKernel;
    private final double[] x;
    private final double[] goal;
    private final double[] stage;
    private final double[] length = new double[1];
    /** For each state and input, the sizes of a half wave and of the whole ones. */
    private final double[][] waves;

    private long random;

    Sketches(PlanTerms terms, Outset outset, Kernels kernels, double[] c) {
        this.terms = terms;
        this.outset = outset;
        this.c = c;
        goalKernel = kernels.get("plan_goal");
        stageKernel = kernels.get("plan_stage");
        x = new double[terms.planStates];
        goal = new double[terms.steered];
        stage = new double[terms.stageTerms];
        waves = new double[2][terms.planColumns];
    }

    /** Replaces the plan by the sketch with this number. */
    void draw(Plan plan, int number) {
        int n = terms.steered;
        int pair = number / 2;
        random = pair + 1;
        next();
        next();
        double duration = outset.horizon * (pair == 0 ? 0.5 : 0.6 + 0.4 * next());
        int cycles = 1 + pair / 2 % MOST_CYCLES;
        double side = pair == 0 ? 0 : number % 2 == 0 ? DETOUR : -DETOUR;
        boolean travels = pair == 0 ? number == 1 : pair % 2 == 1;
        goalKernel.apply(outset.state, null, c, goal);
        for (int j = 0; j < terms.planColumns; j++) {
            double size = Math.max(terms.planSize[j], j < n ? Math.abs(goal[j] - outset.state[j]) : 0);
            waves[0][j] = side * size * next();
            waves[1][j] = side * size * next();
        }
        plan.layOut(outset.horizon);
        plan.damping = 0;
        Arrays.fill(plan.steps, 1);
        Arrays.fill(plan.gains, 0);
        Arrays.fill(plan.binding, false);
        copy(outset.state, x);
        for (int k = 0; k < plan.count; k++) {
            double share = Math.min(1, plan.nodes[k] / duration);
            double half = 4 * share * (1 - share);
            double phase = share * cycles - Math.floor(share * cycles);
            double whole = 10.4 * phase * (1 - phase) * (1 - 2 * phase);
            double way = travels ? share * share * (3 - 2 * share) : 0;
            length[0] = outset.hold * (plan.nodes[k + 1] - plan.nodes[k]);
            goalKernel.apply(x, null, c, goal);
            stageKernel.apply(x, length, c, stage);
            for (int j = 0; j < terms.planColumns; j++) {
                double detour = half * waves[0][j] + whole * waves[1][j];
                if (j < n) {
                    plan.states[k * terms.planStates + j] = x[j] + way * (goal[j] - x[j]) + detour;
                } else {
                    plan.inputs[k * terms.inputs + j - n] = stage[terms.stageTrimAt + j - n] + detour;
                }
            }
            if (terms.usesTime) {
                x[n] += length[0];
            }
        }
    }

    /** Between -1 and 1. */
    private double next() {
        random = random * MULTIPLIER % MODULUS;
        return 2.0 * random / MODULUS - 1;
    }
}
