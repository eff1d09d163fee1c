package org.ghjb.controller.online;

import static org.ghjb.plants.Vectors.clamp;
import static org.ghjb.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.plants.RungeKutta;
import org.ghjb.symbolic.code.Kernel;

/**
 * Simulates an input over its hold, and then the backup if there is one, and finds the least value of each barrier
 * level on the way. A hold is one integration step where every level stays clear of zero, and else the ten steps that
 * the plant takes. Between points a level is taken to be a parabola. The twin of {@code rollout.c}.
 */
final class Rollout {
    /** In one step, a level is clear of zero if it stays above these shares of its bend and its change, plus a floor. */
    private static final double BEND_SHARE = 0.5;

    private static final double CHANGE_SHARE = 0.02;
    private static final double CLEAR = 1e-6;

    /** The levels where the rollouts start. */
    final double[] start;

    /** The levels at the end of the first hold. */
    final double[] afterHold;

    /** The least value of each level. */
    final double[] least;

    /** Which levels matter. */
    final boolean[] watched;

    /** Whether the first hold needed the ten steps. */
    boolean refined;

    private final Model model;
    private final Layout layout;
    private final Kernel allLevels;
    private final Kernel outerLevels;
    private final Kernel backupPolicy;
    private final double[] origin;
    private final double[] x;
    private final double[] next;
    private final double[] middle;

    /** The input, followed by the age of the measurement. */
    private final double[] input;

    private final double[] before;
    private final double[] current;
    private final double[] after;

    Rollout(Model model) {
        this.model = model;
        layout = model.layout;
        allLevels = model.kernels.get("levels");
        outerLevels = model.kernels.get("outer_levels");
        backupPolicy = layout.backup ? model.kernels.get("backup") : null;
        start = new double[layout.levels];
        afterHold = new double[layout.levels];
        least = new double[layout.levels];
        watched = new boolean[layout.levels];
        before = new double[layout.levels];
        current = new double[layout.levels];
        after = new double[layout.levels];
        origin = new double[layout.states];
        x = new double[layout.states];
        next = new double[layout.states];
        middle = new double[layout.states];
        input = new double[layout.inputs + 1];
    }

    /** Sets the state that rollouts start from. */
    void begin(double[] state) {
        copy(state, origin);
        Arrays.fill(input, 0);
        allLevels.apply(origin, input, model.c, start);
    }

    /**
     * Simulates u for one hold, then the rest of the plan if one is given, then the backup policy if asked.
     *
     * @param inner whether the first hold is to look at the inner levels too
     */
    void run(double[] u, boolean inner, Plan plan, boolean backup) {
        int m = layout.inputs;
        copy(origin, x);
        copy(start, current);
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        System.arraycopy(u, 0, input, 0, m);
        refined = hold(inner ? layout.levels : layout.rows, model.lead, model.hold);
        copy(current, afterHold);
        for (int k = 1; plan != null && k < plan.remaining(); k++) {
            int offset = plan.offset(k);
            for (int i = 0; i < m; i++) {
                input[i] = clamp(plan.inputs[offset + i], model.lower[i], model.upper[i]);
            }
            hold(layout.rows, 0, 0);
        }
        for (int k = backup ? RungeKutta.stepsFor(model.backupHorizon, model.hold) : 0; k > 0; k--) {
            backupInput(x, input);
            hold(layout.rows, 0, 0);
        }
    }

    /** The backup policy's input, shrunk towards the trim input until it fits the limits, which keeps its direction. */
    void backupInput(double[] state, double[] u) {
        backupPolicy.apply(state, null, model.c, u);
        double share = 1;
        for (int i = 0; i < layout.inputs; i++) {
            double rest = model.rest(i);
            double room = clamp(u[i], model.lower[i], model.upper[i]) - rest;
            if (room != 0 && Math.abs(room) < share * Math.abs(u[i] - rest)) {
                share = room / (u[i] - rest);
            }
        }
        for (int i = 0; i < layout.inputs; i++) {
            double rest = model.rest(i);
            u[i] = clamp(rest + share * (u[i] - rest), model.lower[i], model.upper[i]);
        }
    }

    /** Moves x over one hold, while the age grows by {@code aging}. Says whether it took the ten steps. */
    private boolean hold(int count, double age, double aging) {
        if (layout.levelsJump) {
            evaluate(count, x, age, current);
        }
        copy(current, before);
        copy(x, next);
        model.integrator.step(next, input, model.hold);
        model.integrator.midpoint(x, next, model.hold, middle);
        evaluate(count, middle, age + 0.5 * aging, current);
        evaluate(count, next, age + aging, after);
        if (isClear(count) && model.integrator.wasAccurate()) {
            record(count);
            copy(next, x);
            return false;
        }
        double step = model.hold / RungeKutta.SUBSTEPS;
        for (int k = 1; k < RungeKutta.SUBSTEPS; k += 2) {
            model.integrator.step(x, input, step);
            evaluate(count, x, age + aging * k / RungeKutta.SUBSTEPS, current);
            model.integrator.step(x, input, step);
            evaluate(count, x, age + aging * (k + 1) / RungeKutta.SUBSTEPS, after);
            record(count);
            copy(current, before);
        }
        return true;
    }

    private void evaluate(int count, double[] state, double age, double[] levels) {
        input[layout.inputs] = age;
        (count == layout.rows ? outerLevels : allLevels).apply(state, input, model.c, levels);
    }

    private boolean isClear(int count) {
        boolean clear = true;
        for (int l = 0; l < count; l++) {
            double bend = before[l] - 2 * current[l] + after[l];
            double needed = BEND_SHARE * Math.abs(bend) + CHANGE_SHARE * Math.abs(after[l] - before[l]) + CLEAR;
            clear &= !watched[l] || (before[l] > needed && current[l] > needed && after[l] > needed);
        }
        return clear;
    }

    /** Takes in the parabola through the three points, the first aside, and makes the last one current. */
    private void record(int count) {
        for (int l = 0; l < count; l++) {
            double bend = before[l] - 2 * current[l] + after[l];
            double slope = 0.5 * (after[l] - before[l]);
            double low = Math.min(current[l], after[l]);
            if (bend > Math.abs(slope)) {
                low = current[l] - 0.5 * slope * slope / bend;
            }
            least[l] = Math.min(least[l], low);
            current[l] = after[l];
        }
    }
}
