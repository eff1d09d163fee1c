package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.RungeKutta.SUBSTEPS;
import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * Simulates an input over its hold, and then the backup if there is one, and finds the least value of each barrier
 * level on the way. A hold is one integration step where every level stays clear of zero, and else the ten steps that
 * the plant takes, between which a level is taken to be a parabola. The twin of {@code rollout.c}.
 */
final class Rollout {
    @Shared(
            "in one step, a level is clear of zero if it stays above these shares of its bends and its change, plus a floor")
    private static final double BEND_SHARE = 0.5;

    @Shared
    private static final double CHANGE_SHARE = 0.02;

    @Shared
    private static final double CLEAR = 1e-6;

    /** The levels where the rollouts start. */
    final double[] start;

    /** The least value of each level. */
    final double[] least;

    /** Which levels matter. */
    final boolean[] watched;

    /** Whether the first hold needed the ten steps. */
    boolean refined;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final Kernel allLevels;
    private final Kernel outerLevels;
    private final Kernel allAlong;
    private final Kernel outerAlong;
    private final Kernel backupPolicy;
    private final double[] origin;
    private final double[] x;

    /** How many levels are checked within a hold. */
    private final int between;

    /** Those levels at a third of a hold, the same at two thirds, and all levels at its end. */
    private final double[] along;

    private final double[] lowest;

    /** The input, followed by one or three ages of the measurement. */
    private final double[] input;

    /** The levels at the points of one hold. */
    private final double[][] points;

    Rollout(TunedModel model) {
        this.model = model;
        layout = model.layout;
        allLevels = model.kernels.get("levels");
        allAlong = model.kernels.get("levels_along");
        outerLevels = layout.hasOuterLevels ? model.kernels.get("outer_levels") : allLevels;
        outerAlong = layout.hasOuterLevels ? model.kernels.get("outer_levels_along") : allAlong;
        backupPolicy = layout.hasBackup ? model.kernels.get("backup") : null;
        start = new double[layout.levels];
        least = new double[layout.levels];
        watched = new boolean[layout.levels];
        points = new double[SUBSTEPS + 1][layout.levels];
        origin = new double[layout.states];
        x = new double[layout.states];
        between = layout.isDisturbed ? layout.levels : layout.rows;
        along = new double[2 * between + layout.levels];
        lowest = new double[layout.levels];
        input = new double[layout.inputs + 3];
    }

    /** Sets the state that rollouts start from, and its levels, which are among the rows' terms. */
    void begin(double[] state, double[] terms) {
        copy(state, origin);
        System.arraycopy(terms, layout.rowTerms.rowLevelsAt, start, 0, start.length);
    }

    /**
     * Simulates u for one hold, then the rest of the plan if one is given, then the backup policy if asked.
     *
     * @param inner whether the first hold is to look at the inner levels too
     */
    void run(double[] u, boolean inner, Plan plan, boolean backup) {
        int m = layout.inputs;
        copy(origin, x);
        copy(start, points[0]);
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        System.arraycopy(u, 0, input, 0, m);
        refined = hold(inner ? layout.levels : layout.rows, model.lead, model.hold);
        for (int k = 1; plan != null && k < plan.remaining(); k++) {
            plan.input(k, model, input);
            hold(layout.rows, 0, 0);
        }
        for (int k = backup ? RungeKutta.stepsFor(model.backupHorizon, model.hold) : 0; k > 0; k--) {
            backupInput(x, input);
            hold(layout.rows, 0, 0);
        }
    }

    /** Whether u stays so clear of zero for one hold that {@link #run} would find every watched level positive. */
    boolean staysClear(double[] u, boolean inner) {
        System.arraycopy(u, 0, input, 0, layout.inputs);
        double[] levels = layout.levelsJump ? points[0] : start;
        refined = !tryOneStep(origin, levels, inner ? layout.levels : layout.rows, model.lead, model.hold);
        return !refined;
    }

    /** A level where the last rollout ended. */
    double end(int level) {
        return points[SUBSTEPS][level];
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
        boolean clear = tryOneStep(x, points[0], count, age, aging);
        if (clear) {
            for (int l = 0; l < count; l++) {
                least[l] = lowest[l] < least[l] ? lowest[l] : least[l];
            }
            copy(model.trial.result, x);
            System.arraycopy(along, 2 * between, points[SUBSTEPS], 0, count);
        } else {
            holdInTenSteps(count, age, aging);
        }
        copy(points[SUBSTEPS], points[0]);
        return !clear;
    }

    /** Whether one step from this state and its levels is accurate and stays clear. It renews levels that jump. */
    private boolean tryOneStep(double[] state, double[] levels, int count, double age, double aging) {
        if (layout.levelsJump) {
            evaluate(count, state, age, levels);
        }
        if (!model.trial.take(state, input, model.hold)) {
            return false;
        }
        if (layout.isDisturbed) {
            input[layout.inputs] = age + aging / 3;
            input[layout.inputs + 1] = age + aging * 2 / 3;
            input[layout.inputs + 2] = age + aging;
        }
        (count == layout.rows ? outerAlong : allAlong).apply(model.trial.result, input, model.c, along);
        return isClear(levels, count);
    }

    private void holdInTenSteps(int count, double age, double aging) {
        for (int k = 1; k <= SUBSTEPS; k++) {
            model.integrator.step(x, input, model.hold / SUBSTEPS);
            evaluate(count, x, age + aging * k / SUBSTEPS, points[k]);
        }
        for (int l = 0; l < count; l++) {
            for (int k = 1; k < SUBSTEPS; k += 2) {
                // Lowering the middle by a sixth of the third difference covers a cubic. This allows twice that.
                double third = Math.max(thirdDifference(l, k - 2), thirdDifference(l, k - 1));
                record(l, points[k - 1][l], points[k][l] - third / 3, points[k + 1][l]);
            }
        }
    }

    private void evaluate(int count, double[] state, double age, double[] levels) {
        input[layout.inputs] = age;
        (count == layout.rows ? outerLevels : allLevels).apply(state, input, model.c, levels);
    }

    /** Also finds each level's lowest value after the start. A level that is NaN anywhere is not clear. */
    private boolean isClear(double[] first, int count) {
        for (int l = 0; l < count; l++) {
            double p0 = first[l];
            double p3 = along[2 * between + l];
            double p1 = l < between ? along[l] : 0.5 * (p0 + p3);
            double p2 = l < between ? along[between + l] : p1;
            double bends = l < between ? Math.abs(p0 - 2 * p1 + p2) + Math.abs(p1 - 2 * p2 + p3) : 0;
            double needed = BEND_SHARE * bends + CHANGE_SHARE * Math.abs(p3 - p0) + CLEAR;
            double inside = p1 < p2 ? p1 : p2;
            lowest[l] = inside < p3 ? inside : p3;
            if (watched[l] && !(p0 > needed && lowest[l] > needed)) {
                return false;
            }
        }
        return true;
    }

    /** Its size over the four points from k on. It is 0 past the ends, and where a level is undefined at the start. */
    private double thirdDifference(int l, int k) {
        if (k < 0 || k + 3 > SUBSTEPS || Double.isNaN(points[k][l])) {
            return 0;
        }
        return Math.abs(points[k + 3][l] - points[k][l] - 3 * (points[k + 2][l] - points[k + 1][l]));
    }

    /** Takes in the parabola through three values of a level, the first itself aside. */
    private void record(int l, double first, double second, double last) {
        double bend = first - 2 * second + last;
        double slope = 0.5 * (last - first);
        double low = bend > Math.abs(slope) ? second - 0.5 * slope * slope / bend : Math.min(second, last);
        least[l] = Math.min(least[l], low);
    }
}
