package org.ghjb.internal.controller.online;

import static org.ghjb.internal.controller.online.FineSteps.STEPS;
import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.plan.Plan;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * Simulates an input over its hold, and then the backup if there is one, and finds the least value of each barrier
 * level on the way, under every disturbance. A hold is one {@link TrialStep} where every level stays clear of zero, and
 * else {@link FineSteps}, between which a level is taken to be a parabola. The twin of {@code rollout.c}.
 */
final class Rollout {
    @Shared("in one step, a level is clear of zero if it stays above this share of its bends")
    private static final double BEND_SHARE = 0.5;

    @Shared("plus this share of its change")
    private static final double CHANGE_SHARE = 0.02;

    @Shared("plus this share of its span")
    private static final double CLEAR = 1e-6;

    @Shared("the points of a trial step")
    private static final int THIRDS = 3;

    final Tube tube;
    /** The least value of each level. */
    final double[] least;
    /** Which levels matter. */
    final boolean[] watched;
    /** What each level's numerical errors are relative to, after {@link #measure}. */
    final double[] sizes;
    /** Whether the first hold needed the fine steps. */
    boolean refined;
    /** The error that the integration left since the measurement, relative to the states. */
    double slop;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final Kernel allLevels;
    private final Kernel outerLevels;
    private final Kernel allAlong;
    private final Kernel outerAlong;
    private final Kernel levelSizes;
    private final Kernel backupPolicy;
    private final double[] values;
    private final double[] lowest;
    private final double[] earlierHarm;
    private final double[] believed;
    private final double[] wanted;
    private double leadSlop;

    Rollout(TunedModel model) {
        this.model = model;
        layout = model.layout;
        allLevels = model.kernels.get("levels");
        allAlong = model.kernels.get("levels_along");
        outerLevels = layout.stepTerms.hasOuterLevels ? model.kernels.get("outer_levels") : allLevels;
        outerAlong = layout.stepTerms.hasOuterLevels ? model.kernels.get("outer_levels_along") : allAlong;
        levelSizes = model.kernels.get("level_sizes");
        backupPolicy = layout.hasBackup ? model.kernels.get("backup") : null;
        tube = new Tube(layout);
        least = new double[layout.levels];
        watched = new boolean[layout.levels];
        earlierHarm = new double[layout.rows];
        sizes = new double[layout.levels];
        values = new double[layout.levels];
        lowest = new double[layout.levels];
        believed = new double[layout.states];
        wanted = new double[layout.inputs];
    }

    /** Sets where the rollouts start. A first-order guess at an estimate's errors will do for a hold that stays clear. */
    void begin(Situation now, double[] rows) {
        bridgeLead(now, rows);
        if (layout.isEstimated) {
            tube.lower(model.caution.terms, layout.cautionTerms.guessAt);
            boolean clear = true;
            for (int l = 0; l < layout.levels; l++) {
                clear &= tube.start[l] > 0 || !model.enabled[layout.levelRow[l]];
            }
            if (!clear) {
                spread(now.held);
            }
        }
    }

    /** Follows the estimate's errors by paths of their own from now on. */
    private void spread(double[] u) {
        model.caution.factor();
        tube.spread(model.caution.errors);
        tube.restart(u);
        renewLevels(layout.levels);
        tube.keep();
    }

    /** The disturbance has acted unseen since the measurement. */
    private void bridgeLead(Situation now, double[] rows) {
        leadSlop = now.slop;
        if (!layout.isDisturbed || now.lead == 0) {
            tube.begin(now.state, rows, layout.rowTerms.rowLevelsAt);
            return;
        }

        System.arraycopy(now.held, 0, tube.input[0], 0, layout.inputs);
        allLevels.apply(now.measured, tube.input[0], model.c, values);
        tube.begin(now.measured, values, 0);
        tube.restart(now.held);
        leadSlop = holdFinely(layout.levels, now.lead, false);
        tube.keep();
    }

    /** Finds the {@link #sizes} at the start, under this input. One that is undefined there is the level's span. */
    void measure(double[] u) {
        System.arraycopy(u, 0, tube.input[0], 0, layout.inputs);
        levelSizes.apply(tube.origin[0], tube.input[0], model.c, sizes);
        for (int l = 0; l < layout.levels; l++) {
            sizes[l] = Double.isFinite(sizes[l]) ? sizes[l] : model.levelUnit[l];
        }
    }

    /**
     * Simulates u for one hold, then the rest of the plan if one is given, then the backup policy if asked.
     *
     * @param inner whether the first hold is to look at the inner levels too
     * @param reserve whether to allow for a second horizon of creeping, since a disturbance may keep the backup from rest,
     *     and for the next reading
     */
    void run(double[] u, boolean inner, Plan plan, boolean backup, boolean reserve) {
        if (tube.paths < layout.paths) {
            spread(u);
        }
        tube.restart(u);
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        slop = leadSlop;
        refined = hold(inner ? layout.levels : layout.rows, false);
        tube.reach = backup && reserve ? Caution.RESERVE : 1;
        for (int k = 1; plan != null && k < plan.remaining() && slop < 1; k++) {
            plan.input(k, wanted);
            for (int s = 0; s < tube.paths; s++) {
                model.limit(tube.x[s], wanted, tube.input[s]);
            }
            hold(layout.rows, true);
        }
        int holds = backup ? RungeKutta.stepsFor(model.backupHorizon, model.hold) : 0;
        for (int k = 0; k < holds && slop < 1; k++) {
            for (int s = 0; s < tube.paths; s++) {
                // The policy acts on a prediction, which lacks what the disturbance did over the lead, and has
                // the estimate's error.
                for (int i = 0; i < layout.states; i++) {
                    believed[i] = tube.x[s][i] - (tube.origin[s][i] - tube.origin[0][i]);
                }
                backupInput(believed, model.termsAhead(believed, tube.input[s]), tube.input[s]);
            }
            System.arraycopy(tube.harm, 0, earlierHarm, 0, layout.rows);
            hold(layout.rows, true);
        }
        for (int r = 0; layout.isDisturbed && backup && reserve && r < layout.rows; r++) {
            least[r] = Math.min(least[r], end(r) - holds * (tube.harm[r] - earlierHarm[r]));
        }
        for (int l = 0; slop != 0 && l < layout.levels; l++) {
            least[l] = slop < 1 ? least[l] - slop * sizes[l] : Double.NaN;
        }
    }

    /** Whether u stays so clear of zero for one hold that {@link #run} would find every watched level positive. */
    boolean staysClear(double[] u, boolean inner) {
        tube.restart(u);
        slop = leadSlop;
        refined = slop != 0 || !tryOneStep(inner ? layout.levels : layout.rows);
        return !refined;
    }

    /** A level where the last rollout ended. */
    double end(int level) {
        return tube.bounds[0][level];
    }

    /**
     * The backup policy's input, shrunk towards the trim input until it fits the limits, which keeps its direction.
     *
     * @param terms the hold's {@link SettingTerms}
     */
    void backupInput(double[] state, double[] terms, double[] u) {
        SettingTerms at = layout.settingTerms;
        backupPolicy.apply(state, null, model.c, u);
        double share = 1;
        for (int i = 0; i < layout.inputs; i++) {
            double rest = clamp(terms[at.trimAt + i], terms[at.lowerAt + i], terms[at.upperAt + i]);
            double room = clamp(u[i], terms[at.lowerAt + i], terms[at.upperAt + i]) - rest;
            if (room != 0 && Math.abs(room) < share * Math.abs(u[i] - rest)) {
                share = room / (u[i] - rest);
            }
        }
        for (int i = 0; i < layout.inputs; i++) {
            double rest = clamp(terms[at.trimAt + i], terms[at.lowerAt + i], terms[at.upperAt + i]);
            u[i] = clamp(rest + share * (u[i] - rest), terms[at.lowerAt + i], terms[at.upperAt + i]);
        }
    }

    /** Moves the tube over one hold, and says whether that took the fine steps. */
    private boolean hold(int count, boolean loosely) {
        boolean clear = tryOneStep(count);
        for (int r = 0; layout.levelsJump && r < layout.rows; r++) {
            least[r] = layout.rowDegree[r] == 0 ? Math.min(least[r], tube.bounds[0][r]) : least[r];
        }
        if (clear) {
            for (int l = 0; l < count; l++) {
                least[l] = lowest[l] < least[l] ? lowest[l] : least[l];
            }
            tube.pass(THIRDS, count);
            tube.move();
        } else {
            slop += holdFinely(count, model.hold, loosely);
        }
        return !clear;
    }

    /** Whether one step is accurate and stays clear. It first renews the levels that jump with the input. */
    private boolean tryOneStep(int count) {
        if (layout.levelsJump) {
            renewLevels(count);
        }
        for (int s = 0; s < tube.paths; s++) {
            if (!model.trial.take(tube.x[s], tube.input[s], model.hold)) {
                return false;
            }
            copy(model.trial.result, tube.next[s]);
            (count == layout.rows ? outerAlong : allAlong)
                    .apply(model.trial.result, tube.input[s], model.c, tube.coming[s]);
        }
        tube.bound(THIRDS, count, false);
        return isClear(count);
    }

    private void renewLevels(int count) {
        for (int s = 0; s < tube.paths; s++) {
            evaluate(count, s, tube.x[s], 0);
        }
        tube.bound(1, count, false);
        tube.pass(1, count);
    }

    /** Returns the slop. */
    private double holdFinely(int count, double span, boolean loosely) {
        FineSteps fine = model.fine;
        fine.begin(span, loosely);
        while (!fine.isDone()) {
            if (takePanel(count)) {
                tube.bound(STEPS, count, fine.rough);
                for (int l = 0; l < count; l++) {
                    record(l, fine.rough);
                }
                tube.pass(STEPS, count);
                tube.move();
                fine.pass();
            }
        }
        return fine.slop();
    }

    private boolean takePanel(int count) {
        for (int s = 0; s < tube.paths; s++) {
            if (!model.fine.take(tube.x[s], tube.input[s])) {
                return false;
            }
            copy(model.fine.points[STEPS - 1], tube.next[s]);
            for (int p = 0; p < STEPS; p++) {
                evaluate(count, s, model.fine.points[p], p);
            }
        }
        return true;
    }

    private void evaluate(int count, int scenario, double[] state, int point) {
        (count == layout.rows ? outerLevels : allLevels).apply(state, tube.input[scenario], model.c, values);
        System.arraycopy(values, 0, tube.coming[scenario], point * layout.levels, count);
    }

    /** Also finds each level's lowest value after the start. A level that is NaN anywhere is not clear. */
    private boolean isClear(int count) {
        double[][] points = tube.bounds;
        int between = layout.stepTerms.between;
        for (int l = 0; l < count; l++) {
            double p0 = points[0][l];
            double p3 = points[THIRDS][l];
            double p1 = l < between ? points[1][l] : 0.5 * (p0 + p3);
            double p2 = l < between ? points[2][l] : p1;
            double bends = l < between ? Math.abs(p0 - 2 * p1 + p2) + Math.abs(p1 - 2 * p2 + p3) : 0;
            double needed = BEND_SHARE * bends + CHANGE_SHARE * Math.abs(p3 - p0) + CLEAR * model.levelUnit[l];
            double inside = p1 < p2 ? p1 : p2;
            lowest[l] = inside < p3 ? inside : p3;
            if (watched[l] && !(p0 > needed && lowest[l] > needed)) {
                return false;
            }
        }
        return true;
    }

    /** Takes in a level's values in a panel, the first itself aside, and a bound between them if it is smooth. */
    private void record(int l, boolean rough) {
        double[][] points = tube.bounds;
        // Lowering the middle by a sixth of the third difference covers a cubic. This allows twice that.
        double lowering = rough ? 0 : Math.max(thirdDifference(l, 0), thirdDifference(l, 1)) / 3;
        double low = Double.POSITIVE_INFINITY;
        for (int p = 1; p < STEPS; p += 2) {
            double second = points[p][l] - lowering;
            double last = points[p + 1][l];
            double bend = points[p - 1][l] - 2 * second + last;
            double slope = 0.5 * (last - points[p - 1][l]);
            boolean dips = !rough && bend > Math.abs(slope);
            low = Math.min(low, dips ? second - 0.5 * slope * slope / bend : Math.min(second, last));
        }
        double hull = rough ? low : hull(points[0][l], points[1][l], points[2][l], points[3][l], points[4][l]);
        least[l] = Math.min(least[l], hull > low ? hull : low);
    }

    /** The least Bernstein coefficient of the quartic through five values. It is the tighter bound where a level lifts off zero. */
    private static double hull(double a, double b, double c, double d, double e) {
        double early = (48 * b - 13 * a - 36 * c + 16 * d - 3 * e) / 12;
        double middle = (13 * (a + e) - 64 * (b + d) + 120 * c) / 18;
        double late = (48 * d - 13 * e - 36 * c + 16 * b - 3 * a) / 12;
        return Math.min(Math.min(Math.min(a, early), middle), Math.min(late, e));
    }

    /** Its size over the four points from p on. It is 0 where a level is undefined at the start. */
    private double thirdDifference(int l, int p) {
        double[][] points = tube.bounds;
        return Double.isNaN(points[p][l])
                ? 0
                : Math.abs(points[p + 3][l] - points[p][l] - 3 * (points[p + 2][l] - points[p + 1][l]));
    }
}
