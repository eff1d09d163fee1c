package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.dot;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;

/**
 * Sampled-data safety. The barrier conditions hold at one instant; the guard checks by simulation that the levels stay
 * non-negative for as long as an input is held, and moves an input that fails to the nearest that passes. The twin of
 * {@code guard.c}.
 */
final class Guard {
    @Shared("a level counts as left only below this. The judge of a run uses the same bound")
    private static final double OUTSIDE = 1e-9;

    @Shared
    private static final double ROUNDING = 1e-12;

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

    /** For each row, how far the state is outside its sets, in units of B. */
    final double[] depth;

    /** Whether the state violates an enabled constraint, and whether it is outside an inner set. */
    boolean outside;

    boolean outsideInner;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final double[] base;
    private final double[] trial;
    private final double[] probe;
    private boolean inner;
    private boolean backup;

    Guard(TunedModel model) {
        this.model = model;
        layout = model.layout;
        rollout = new Rollout(model);
        qp = new ActiveSetQp(layout.inputs, layout.levels);
        depth = new double[layout.rows];
        base = new double[layout.levels];
        trial = new double[layout.inputs];
        probe = new double[layout.inputs];
    }

    /** Sets the state. A level that it has already left is not watched: the QP's row steers it back. */
    void begin(double[] x, double[] terms) {
        rollout.begin(x, terms);
        Arrays.fill(depth, 0);
        outside = false;
        outsideInner = false;
        for (int l = 0; l < layout.levels; l++) {
            int row = layout.levelRow[l];
            boolean left = model.enabled[row] && layout.rowDegree[row] > 0 && rollout.start[l] < -OUTSIDE;
            rollout.watched[l] = model.enabled[row] && !left;
            if (left) {
                depth[row] = Math.max(depth[row], -rollout.start[l] / model.levelGain[l]);
                outside |= l < layout.rows;
                outsideInner |= l >= layout.rows;
            }
        }
    }

    /** Chooses what the next checks ask for, beyond the constraints over one hold: the inner sets, the backup. */
    void require(boolean innerSets, boolean withBackup) {
        inner = innerSets;
        backup = withBackup;
    }

    /**
     * The least clearance of any watched level under u and then the plan, if one is given. It is negative if u fails.
     *
     * @param strict whether to keep the backup's share of the margin, as a new proposal must
     */
    double clearance(double[] u, Plan plan, boolean strict) {
        rollout.run(u, inner, plan, backup);
        double least = Double.POSITIVE_INFINITY;
        for (int l = 0; l < layout.levels; l++) {
            double clearance = rollout.least[l] - floor(l, strict);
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
        return (!backup && rollout.staysClear(u, inner)) || examine(u, active);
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
            if (!linearize() || qp.solve(layout.levels) != Outcome.SOLVED) {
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
        if (level < layout.rows && layout.rowDegree[level] == 0) {
            return -ROUNDING;
        }
        double wanted = strict && backup && level < layout.rows ? CHECK_SHARE * model.backupMargin : 0;
        return (rollout.start[level] < wanted ? rollout.start[level] : wanted) - ROUNDING;
    }

    /** Fills the QP with each level's least value as an affine function of the input, by finite differences. */
    private boolean linearize() {
        int m = layout.inputs;
        copy(rollout.least, base);
        for (int i = 0; i < m; i++) {
            double step = PROBE * model.inputScale(i, trial[i]);
            copy(trial, probe);
            probe[i] += step;
            rollout.run(probe, inner, null, backup);
            for (int l = 0; l < layout.levels; l++) {
                qp.a[l * m + i] = isChecked(l) ? (rollout.least[l] - base[l]) / step : 0;
            }
        }
        for (int l = 0; l < layout.levels; l++) {
            double clearance = base[l] - floor(l, true);
            double aim = clearance < 0 ? 100 * ROUNDING - OVERSHOOT * clearance : Math.min(clearance, ROUNDING);
            qp.b[l] = isChecked(l) ? clearance - aim - dot(qp.a, l * m, trial, 0, m) : 0;
        }
        return isFinite(qp.b, 0, layout.levels);
    }

    private boolean isChecked(int level) {
        return rollout.watched[level] && (inner || level < layout.rows);
    }
}
