package org.ghjb.internal.controller.online;

import static org.ghjb.internal.controller.online.WayOn.LASTING;
import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.dot;

import org.ghjb.agent.Status;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.plan.Outset;
import org.ghjb.internal.controller.plan.Plan;
import org.ghjb.internal.controller.plan.PlanTerms;
import org.ghjb.internal.controller.plan.Planner;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * Decides whether a plan's input may be applied. That needs a safe way on from where it leads: the rest of the plan and
 * then the QP, or the QP at once, or the user's backup. Failing that it goes on along the last way that was safe, or
 * leaves the hold to the QP. Where no way is safe to its end, it takes the one that is safe for longest. The twin of
 * {@code lookahead.c}.
 */
final class Lookahead {
    @Shared("the most holds for which the QP is rolled out beyond the horizon")
    private static final int LONGEST_WAY = 2000;

    @Shared("a goal that moves by less than this share of its size in a hold is at rest")
    private static final double STILL = 1e-9;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final Guard guard;
    private final Planner planner;
    private final WayOn wayOn;
    /** The last plan with a safe way on, which the inputs have followed since. */
    private final Plan committed;

    private final double[] conditions;
    private final Kernel referenceKernel;
    private final double[] reference;
    /** The goal's mark at the last sample and at the one before. */
    private final double[] marks = new double[2];

    private int samples;

    Lookahead(TunedModel model, Guard guard) {
        this.model = model;
        this.guard = guard;
        layout = model.layout;
        planner = new Planner(layout.planTerms, layout.stages, model.kernels, model.c);
        wayOn = new WayOn(model);
        committed = planner.newPlan();
        conditions = new double[layout.rows];
        referenceKernel = model.kernels.get("plan_reference");
        reference = new double[layout.planTerms.referenceTerms];
    }

    void forget() {
        samples = 0;
        planner.forget();
        committed.clear();
    }

    /** Moves on to the next hold. */
    void advance() {
        marks[1] = marks[0];
        marks[0] = reference[layout.planTerms.goalMarkAt];
        samples = Math.min(samples + 1, marks.length + 1);
        planner.advance();
        committed.advance();
    }

    /** Says that the input comes from no plan. */
    void abandon() {
        committed.clear();
    }

    /**
     * Plans, and leaves in u an input, which the guard has passed if the status is safe. Null says that the hold is left to the QP.
     *
     * @param qp the barrier QP, solved at this state
     * @param feasible whether its rows hold, so that it brings back a state that is outside
     */
    Status decide(Situation now, ActiveSetQp qp, boolean feasible, double[] u, boolean[] active) {
        pose(now, qp);
        planner.update();
        boolean innerSets = layout.isUncertain && !layout.hasBackup;
        guard.require(innerSets, layout.hasBackup);
        boolean tracking = isTracking(now, qp);
        if (guard.outside || (innerSets && guard.outsideInner)) {
            committed.clear();
            return !feasible && !layout.hasBackup && passes(planner.plan, u, active) ? Status.RECOVERING : null;
        }
        int until = planner.outset.horizon + Math.min(LONGEST_WAY, RungeKutta.stepsFor(model.wayOnTime, model.hold));
        wayOn.prepare(planner.quickness());
        if (tracking && (layout.hasBackup || wayOn.fromNow(now, until) == LASTING)) {
            return null;
        }
        return layout.hasBackup ? withBackup(u, active) : withQp(now, until, u, active);
    }

    /** Whether the committed plan, with the backup after it, still passes. If so, its input is left in u. */
    boolean resume(double[] u) {
        if (committed.remaining() > 0) {
            firstInput(committed, u);
            if (guard.clearance(u, committed, false) >= 0) {
                return true;
            }
        }
        committed.clear();
        return false;
    }

    /**
     * Under uncertainty the guard asks for the inner sets, so the plan keeps the QP's conditions as well, each with the
     * allowance that the QP makes now.
     */
    private void pose(Situation now, ActiveSetQp qp) {
        Outset outset = planner.outset;
        outset.hold = model.hold;
        outset.horizon = RungeKutta.stepsFor(layout.horizon, model.hold);
        outset.place(now.state, now.held, model.lower, model.upper);
        System.arraycopy(model.enabled, 0, outset.enabled, 0, layout.rows);
        if (layout.hasBackup) {
            System.arraycopy(model.rowMargin, 0, outset.allowance, 0, layout.rows);
        }
        if (layout.isUncertain) {
            planner.conditions(qp.u, conditions);
            for (int r = 0; r < layout.rows; r++) {
                double kept = (dot(qp.a, r * layout.inputs, qp.u, 0, layout.inputs) + qp.b[r]) / model.rowUnit[r];
                int row = layout.planTerms.keptRows + r;
                outset.enabled[row] = model.enabled[r] && Double.isFinite(conditions[r]);
                outset.allowance[row] = outset.enabled[row] ? conditions[r] - kept : 0;
            }
        }
    }

    /**
     * Whether the QP is following a goal that parameters keep moving, with nothing in its way and a V that holds. A plan
     * could only guess where that goal goes.
     */
    private boolean isTracking(Situation now, ActiveSetQp qp) {
        PlanTerms at = layout.planTerms;
        referenceKernel.apply(now.state, qp.u, model.c, reference);
        boolean changing = samples > marks.length && reference[at.goalMarkAt] != marks[0] && marks[0] != marks[1];
        boolean tracking = (changing || reference[at.goalSpeedAt] * model.hold > STILL)
                && reference[at.valueDoubtAt] <= 0
                && !guard.outsideInner;
        for (int r = 0; tracking && r < layout.rows; r++) {
            tracking = !qp.isRowActive(r);
        }
        for (int i = 0; tracking && i < layout.inputs; i++) {
            tracking = qp.u[i] > model.lower[i] && qp.u[i] < model.upper[i];
        }
        return tracking;
    }

    private Status withBackup(double[] u, boolean[] active) {
        Plan plan = planner.plan;
        if (plan.kept() < plan.remaining()) {
            return null;
        }
        take(plan, u, active);
        if (guard.clearance(u, plan, true) >= 0) {
            committed.copyFrom(plan);
            return Status.OK;
        }
        if (!guard.correct(u, active)) {
            return null;
        }
        committed.clear();
        return Status.OK;
    }

    private Status withQp(Situation now, int until, double[] u, boolean[] active) {
        Plan plan = planner.plan;
        int whole = passes(plan, u, active) ? wayOn.after(plan, plan.remaining(), until) : 0;
        if (whole == LASTING) {
            committed.copyFrom(plan);
            return Status.OK;
        }
        int first = whole >= plan.remaining() ? wayOn.after(plan, 1, until) : 0;
        if (first == LASTING) {
            committed.clear();
            return Status.OK;
        }
        int earlier = 0;
        if (committed.remaining() > 0) {
            planner.replay(committed);
            earlier = passes(committed, u, active) ? wayOn.after(committed, committed.remaining(), until) : 0;
        }
        int own = Math.max(whole, first);
        int plain = earlier < LASTING ? wayOn.fromNow(now, until) : 0;
        // A plan that falls short within its horizon falls least short, so the QP must outlast that too.
        boolean outlasts = plain >= Math.max(Math.max(own, earlier), plan.remaining());
        // A QP that only scrapes through is no better than a way that is safe for as long as a QP is ever rolled out.
        if (outlasts && (own < until - planner.outset.horizon || (plain == LASTING && wayOn.faultless))) {
            return null;
        }
        if (earlier == LASTING || (earlier > own && earlier >= committed.remaining() && whole < plan.remaining())) {
            return Status.BACKUP;
        }
        committed.copyFrom(plan);
        if (passes(plan, u, active)) {
            return Status.OK;
        }
        return plain == 0 && Double.isFinite(plan.cost()) ? Status.INFEASIBLE : null;
    }

    /** Whether the guard passes the plan's first input, or one near it, which it leaves in u. */
    private boolean passes(Plan plan, double[] u, boolean[] active) {
        take(plan, u, active);
        return Double.isFinite(plan.cost()) && guard.correct(u, active);
    }

    private void firstInput(Plan plan, double[] u) {
        plan.input(0, u);
        for (int i = 0; i < layout.inputs; i++) {
            u[i] = clamp(u[i], model.lower[i], model.upper[i]);
        }
    }

    private void take(Plan plan, double[] u, boolean[] active) {
        firstInput(plan, u);
        for (int r = 0; r < layout.rows; r++) {
            active[r] = plan.isBoundBy(r) || (layout.isUncertain && plan.isBoundBy(layout.planTerms.keptRows + r));
        }
    }
}
