package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.dot;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.plan.Plan;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;
import org.ghjb.internal.controller.qp.LeastViolation;

/**
 * Sampled-data safety. The barrier conditions hold at one instant; the guard checks by simulation that the levels stay
 * non-negative for as long as an input is held, and moves an input that fails to the nearest that passes. The twin of
 * {@code guard.c}.
 */
final class Guard {
    @Shared("a level counts as left only below this share of its size, which is half of what the judge allows")
    private static final double OUTSIDE = 5e-10;

    @Shared("or below this share of its span and rounding, where an offset makes the size much larger")
    private static final double OUTSIDE_SPAN = 1e-7;

    @Shared("as a share of a level's size")
    private static final double ROUNDING = 2e-13;

    @Shared("more slop than this is the likely reason for a failed check")
    private static final double UNRESOLVED = 1e-6;

    @Shared("the backup's check keeps this share of the margin that proposals aim at, so that they can pass it")
    private static final double CHECK_SHARE = 1.0 / 30;

    @Shared
    private static final int ROUNDS = 4;

    @Shared
    private static final double PROBE = 1e-4;

    @Shared("a correction aims past the boundary by this share of the shortfall, since its model is only linear")
    private static final double OVERSHOOT = 0.05;

    final Rollout rollout;
    final ActiveSetQp qp;

    /** The input that a correction tried last. One that fails leaves its best here. */
    final double[] trial;

    /** For each row, how far the state is outside its sets, as a share of B's span. */
    final double[] depth;

    /** Whether the state violates an enabled constraint, and whether it is outside an inner set. */
    boolean outside;

    boolean outsideInner;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final double[] base;
    private final LeastViolation leastViolation;
    private final double[] probe;
    private boolean inner;
    private boolean backup;

    Guard(TunedModel model) {
        this.model = model;
        layout = model.layout;
        rollout = new Rollout(model);
        qp = new ActiveSetQp(layout.inputs, layout.levels);
        leastViolation = new LeastViolation(qp);
        depth = new double[layout.rows];
        base = new double[layout.levels];
        trial = new double[layout.inputs];
        probe = new double[layout.inputs];
    }

    /** Sets the state. A level that it has already left is not watched: the QP's row steers it back. */
    void begin(Situation now, double[] rows) {
        rollout.begin(now, rows);
        Arrays.fill(depth, 0);
        outside = false;
        outsideInner = false;
        boolean measured = false;
        for (int l = 0; l < layout.levels; l++) {
            int row = layout.levelRow[l];
            double level = rollout.tube.start[l];
            boolean left = model.enabled[row] && layout.rowDegree[row] > 0 && level < 0;
            if (left && !measured) {
                rollout.measure(now.held);
                measured = true;
            }
            double size = rollout.sizes[l];
            left = left && level < -Math.min(OUTSIDE * size, OUTSIDE_SPAN * model.levelUnit[l] + 2 * ROUNDING * size);
            rollout.watched[l] = model.enabled[row] && !left;
            if (left) {
                depth[row] = Math.max(depth[row], -level / model.levelUnit[l]);
                outside |= l < layout.rows;
                outsideInner |= l >= layout.rows;
            }
        }
    }

    /** Whether the last rollout left an error that may have failed it. */
    boolean isUnresolved() {
        return !(rollout.slop <= UNRESOLVED);
    }

    /** Chooses what the next checks ask for, beyond the constraints over one hold: the inner sets, the backup. */
    void require(boolean innerSets, boolean withBackup) {
        inner = innerSets;
        backup = withBackup;
    }

    /**
     * The least clearance of any watched level under u and then the plan, if one is given, as a share of its span. It is negative if u fails.
     *
     * @param strict whether to keep the backup's share of the margin and its reserve, as a new proposal must
     */
    double clearance(double[] u, Plan plan, boolean strict) {
        rollout.measure(u);
        rollout.run(u, inner, plan, backup, strict);
        double least = Double.POSITIVE_INFINITY;
        for (int l = 0; l < layout.levels; l++) {
            double clearance = (rollout.least[l] - floor(l, strict)) / model.levelUnit[l];
            if (rollout.watched[l] && !(clearance >= least)) {
                least = Double.isNaN(clearance) ? Double.NEGATIVE_INFINITY : clearance;
            }
        }
        return least;
    }

    /**
     * Makes u pass if it can, with the least change in the metric R. If it cannot, u stays as it is.
     *
     * @param active where the rows that shape the change are marked
     */
    boolean correct(double[] u, boolean[] active) {
        return layout.levels == 0 || (!backup && rollout.staysClear(u, inner)) || examine(u, active);
    }

    /** Checks u in full, and moves it if it fails. */
    private boolean examine(double[] u, boolean[] active) {
        if (clearance(u, null, true) >= 0) {
            return true;
        }
        int m = layout.inputs;
        copy(u, trial);
        for (int i = 0; i < m; i++) {
            qp.gradient[i] = -dot(model.hessian, i * m, u, 0, m);
        }
        for (int round = 0; round < ROUNDS; round++) {
            if (!linearize()) {
                return false;
            }
            if (qp.solve(layout.levels) != Outcome.SOLVED) {
                leastViolation.solve(layout.levels, model.levelUnit);
                copy(qp.u, trial);
                return false;
            }
            copy(qp.u, trial);
            if (clearance(trial, null, true) >= 0) {
                copy(trial, u);
                for (int l = 0; l < layout.levels; l++) {
                    active[layout.levelRow[l]] |= qp.isRowActive(l);
                }
                return true;
            }
        }
        return false;
    }

    /** Whether the last rollout brought back every level that was left. */
    boolean hasReturned() {
        boolean returned = true;
        for (int l = 0; l < layout.levels; l++) {
            returned &= rollout.watched[l] || !model.enabled[layout.levelRow[l]] || rollout.end(l) >= 0;
        }
        return returned;
    }

    /** What a level must stay above. Nothing is asked of it that it does not have at the start. */
    private double floor(int level, boolean strict) {
        double rounding = ROUNDING * rollout.sizes[level];
        if (level < layout.rows && layout.rowDegree[level] == 0) {
            return -rounding;
        }
        double wanted = strict && backup && level < layout.rows
                ? CHECK_SHARE * model.rowMargin[level] * model.levelUnit[level]
                : 0;
        double start = rollout.tube.start[level];
        return (start < wanted ? start : wanted) - rounding;
    }

    /** Fills the QP with each level's least value as an affine function of the input, by finite differences. */
    private boolean linearize() {
        int m = layout.inputs;
        copy(rollout.least, base);
        for (int i = 0; i < m; i++) {
            double step = PROBE * model.inputScale(i, trial[i]);
            copy(trial, probe);
            probe[i] += step;
            rollout.run(probe, inner, null, backup, true);
            for (int l = 0; l < layout.levels; l++) {
                qp.a[l * m + i] = isChecked(l) ? (rollout.least[l] - base[l]) / step : 0;
            }
        }
        for (int l = 0; l < layout.levels; l++) {
            double clearance = base[l] - floor(l, true);
            double rounding = ROUNDING * rollout.sizes[l];
            double aim = clearance < 0 ? 100 * rounding - OVERSHOOT * clearance : Math.min(clearance, rounding);
            qp.b[l] = isChecked(l) ? clearance - aim - dot(qp.a, l * m, trial, 0, m) : 0;
        }
        return isFinite(qp.b, 0, layout.levels);
    }

    private boolean isChecked(int level) {
        return rollout.watched[level] && (inner || level < layout.rows);
    }
}
