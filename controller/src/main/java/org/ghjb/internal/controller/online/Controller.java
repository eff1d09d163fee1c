package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import org.ghjb.agent.Status;
import org.ghjb.internal.block.Shared;

/**
 * Chooses the input for one hold. The look-ahead or the QP proposes it, the guard checks and corrects it, and the backup
 * takes over where neither passes. The twin of {@code controller.c}.
 */
final class Controller {
    @Shared("an unlimited input is in doubt once the rows move it this many times the size it would have without them")
    private static final double ENORMOUS = 1e4;

    @Shared
    private static final int HALVINGS = 40;

    final BarrierQp barrierQp;
    final Guard guard;
    final double[] u;

    /** For each row, whether it shaped the input. */
    final boolean[] active;

    /** Whether the state is outside a set that the guarantee needs it to be in. */
    boolean recovering;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final Lookahead lookahead;

    private final double[] other;
    private final double[] free;

    Controller(TunedModel model) {
        this.model = model;
        layout = model.layout;
        barrierQp = new BarrierQp(model);
        guard = new Guard(model);
        lookahead = layout.hasLookahead ? new Lookahead(model, guard) : null;
        u = new double[layout.inputs];
        active = new boolean[layout.rows];
        other = new double[layout.inputs];
        free = new double[layout.inputs];
    }

    /** Takes in the model's new settings. */
    void configure() {
        model.setUp(barrierQp.qp);
        model.setUp(guard.qp);
    }

    void forget() {
        if (layout.hasLookahead) {
            lookahead.forget();
        }
    }

    /** Moves on to the next hold. */
    void advance() {
        if (layout.hasLookahead) {
            lookahead.advance();
        }
    }

    /** Leaves the input for this state in {@link #u}. It is finite and within the limits whatever the status. */
    Status decide(Situation now) {
        double[] x = now.state;
        barrierQp.begin(now);
        guard.begin(now, barrierQp.rows);
        boolean feasible = barrierQp.solve(now, guard.depth);
        Status status = layout.hasLookahead ? lookahead.decide(now, barrierQp.qp, feasible, u, active) : null;
        recovering = status == Status.RECOVERING;
        status = status == null ? followQp(x, feasible) : status;
        boolean shaped = false;
        for (int r = 0; r < layout.rows; r++) {
            shaped |= active[r];
        }
        for (int i = 0; !shaped && i < layout.inputs; i++) {
            shaped = !(u[i] > model.lower[i] && u[i] < model.upper[i]);
        }
        if (status != Status.OK) {
            return status;
        }
        return !barrierQp.inDomain() ? Status.OUTSIDE_DOMAIN : shaped ? Status.CONSTRAINED : Status.OK;
    }

    private Status followQp(double[] x, boolean feasible) {
        copy(barrierQp.qp.u, u);
        for (int r = 0; r < layout.rows; r++) {
            active[r] = barrierQp.qp.isRowActive(r);
        }
        if (model.unlimited) {
            shrinkEnormousInput();
        }
        boolean innerSets = !layout.hasBackup;
        recovering = guard.outside || (innerSets && guard.outsideInner);
        guard.require(innerSets, layout.hasBackup);
        if (guard.correct(u, active)) {
            if (layout.hasLookahead) {
                lookahead.abandon();
            }
            if (!feasible) {
                return layout.hasBackup && !recovering ? Status.BACKUP : Status.INFEASIBLE;
            }
            return recovering ? Status.RECOVERING : Status.OK;
        }
        if (layout.hasBackup) {
            return fallBack(x) && !recovering ? Status.BACKUP : Status.INFEASIBLE;
        }
        // The inner sets are lost. The constraints themselves may still be kept through this hold.
        guard.require(false, false);
        if (!guard.correct(u, active)
                && feasible
                && guard.clearance(guard.trial, null, false) > guard.clearance(u, null, false)) {
            copy(guard.trial, u); // the rows are blind to what is coming, so the guard's best is the lesser evil
        }
        return Status.INFEASIBLE;
    }

    /** Goes on with what passed last: the committed plan, or the backup. Failing that, takes the lesser evil. */
    private boolean fallBack(double[] x) {
        if (layout.hasLookahead && lookahead.resume(other)) {
            copy(other, u);
            return true;
        }
        guard.rollout.backupInput(x, model.terms, other);
        double clearance = guard.clearance(other, null, false);
        // A disturbance uses up the reserve while the backup only holds still, so an input that wins some back is
        // better.
        double nearest = layout.isUncertain ? guard.clearance(guard.trial, null, false) : Double.NEGATIVE_INFINITY;
        if (nearest > clearance) {
            copy(guard.trial, other);
            clearance = nearest;
        }
        if (clearance >= 0 || clearance >= guard.clearance(u, null, false)) {
            copy(other, u);
        }
        return clearance >= 0;
    }

    /**
     * Where a row's input coefficient nearly vanishes, the row asks an unlimited input for an enormous value that the
     * plant, whose coefficient changes within the hold, does not need. Halves it while the simulation says it will do.
     */
    private void shrinkEnormousInput() {
        double size = 0;
        for (int i = 0; i < layout.inputs; i++) {
            size += model.upper[i] - model.lower[i] == Double.POSITIVE_INFINITY
                    ? Math.abs(u[i]) / layout.inputSize[i]
                    : 0;
        }
        if (size <= ENORMOUS) {
            return;
        }
        barrierQp.qp.solve(0);
        copy(barrierQp.qp.u, free);
        double freeSize = 0;
        for (int i = 0; i < layout.inputs; i++) {
            freeSize += Math.abs(free[i]) / layout.inputSize[i];
        }
        if (size <= ENORMOUS * freeSize) {
            return;
        }
        guard.require(true, false);
        copy(u, other);
        for (int k = 0; k < HALVINGS; k++) {
            for (int i = 0; i < layout.inputs; i++) {
                other[i] = 0.5 * (other[i] + free[i]);
            }
            if (guard.clearance(other, null, true) >= 0 && guard.hasReturned()) {
                copy(other, u);
            }
        }
    }
}
