package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.plan.Plan;

/**
 * Finds for how long the constraints hold if the barrier QP takes over from a state. It rolls the QP out, hold by hold,
 * until the plant is at rest or the time is up. The twin of {@code way_on.c}.
 */
final class WayOn {
    @Shared("the result for a way that is safe to its end")
    static final int LASTING = 1000000000;

    @Shared("while its rows hold, the QP may be this share of a span outside, which its guard would have prevented")
    private static final double GUARDED = 1e-3;

    @Shared("a state is at rest if its rate would not move it this share of its size in the time that is left")
    private static final double STILL = 0.05;

    @Shared("and would not take this share of any level")
    private static final double SPENT = 0.5;

    @Shared("a level's change below this share of its span is none")
    private static final double ROUNDING = 1e-9;

    @Shared("the most Runge-Kutta steps in a hold")
    private static final int MOST_STEPS = 64;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final BarrierQp barrierQp;
    private final Situation then;
    private final double[] before;
    private final double[] earlier;
    private final double[] depth;
    /** The input, followed by pushes of zero. */
    private final double[] input;

    private int steps;

    WayOn(TunedModel model) {
        this.model = model;
        layout = model.layout;
        barrierQp = new BarrierQp(model);
        then = new Situation(layout);
        before = new double[layout.states];
        earlier = new double[layout.levels];
        depth = new double[layout.rows];
        input = new double[layout.stepInputs];
    }

    /** Takes in the model's settings, and the rate of the plant's fastest mode. */
    void prepare(double quickness) {
        model.setUp(barrierQp.qp);
        double needed = quickness * model.hold;
        steps = needed < MOST_STEPS ? 1 + (int) needed : MOST_STEPS;
    }

    /** The holds that are safe if the QP takes over now, or LASTING if they are at least {@code until}. */
    int fromNow(Situation now, int until) {
        copy(now.state, then.state);
        copy(now.held, then.held);
        return rollOut(0, until);
    }

    /** The same if it takes over after the plan's first hold or after its last. */
    int after(Plan plan, int holds, int until) {
        if (plan.kept() < holds) {
            return plan.kept();
        }
        plan.stateAfter(holds, then.state);
        plan.input(holds - 1, then.held);
        return isSteady() ? LASTING : rollOut(holds, until);
    }

    /** Whether the trim stops the plant on the spot, as it does one with no drift, and nothing moves towards it. */
    private boolean isSteady() {
        if (layout.settingTerms.settingsMove || layout.levelsJump) {
            return false;
        }
        for (int i = 0; i < layout.inputs; i++) {
            input[i] = model.rest(i);
        }
        copy(then.state, before);
        model.integrator.step(before, input, model.hold);
        boolean steady = true;
        for (int i = 0; i < layout.states; i++) {
            steady &= before[i] == then.state[i];
        }
        return steady;
    }

    private int rollOut(int from, int until) {
        SettingTerms at = layout.settingTerms;
        boolean feasible = true;
        for (int k = from; k <= until; k++) {
            double[] terms = k == 0 ? model.terms : model.termsAhead(then.state, then.held);
            System.arraycopy(terms, at.lowerAt, barrierQp.qp.lower, 0, layout.inputs);
            System.arraycopy(terms, at.upperAt, barrierQp.qp.upper, 0, layout.inputs);
            barrierQp.begin(then);
            boolean inside = findDepths();
            if (k > from && !isKept(feasible && inside)) {
                return k - 1;
            }
            if (k > from && feasible && inside && isAtRest(until - from)) {
                return LASTING;
            }
            feasible = barrierQp.solve(then, depth);
            System.arraycopy(barrierQp.rows, layout.rowTerms.rowLevelsAt, earlier, 0, layout.levels);
            copy(barrierQp.qp.u, then.held);
            System.arraycopy(then.held, 0, input, 0, layout.inputs);
            copy(then.state, before);
            for (int s = 0; s < steps; s++) {
                model.integrator.step(then.state, input, model.hold / steps);
            }
        }
        return feasible ? LASTING : until;
    }

    /** Says whether the state is in every set that the QP needs it to be in. */
    private boolean findDepths() {
        boolean inside = true;
        for (int l = 0; l < layout.levels; l++) {
            int row = layout.levelRow[l];
            double outside = model.enabled[row] && layout.rowDegree[row] > 0 ? -level(l) / model.levelUnit[l] : 0;
            depth[row] = Math.max(l < layout.rows ? 0 : depth[row], outside > GUARDED ? outside : 0);
            inside &= outside <= GUARDED;
        }
        return inside;
    }

    /** Where the QP has lost its own guarantee, a barrier must be further from zero than it moves in a hold. */
    private boolean isKept(boolean guaranteed) {
        boolean kept = true;
        for (int r = 0; r < layout.rows; r++) {
            if (model.enabled[r] && (layout.rowDegree[r] > 0 || !guaranteed)) {
                kept &= level(r) >= (guaranteed ? -GUARDED * model.levelUnit[r] : Math.abs(level(r) - earlier[r]));
            }
        }
        return kept;
    }

    private boolean isAtRest(int holds) {
        boolean resting = !layout.usesTime;
        for (int i = 0; resting && i < layout.plantStates; i++) {
            resting = holds * Math.abs(then.state[i] - before[i]) <= STILL * layout.stateSize[i];
        }
        for (int l = 0; resting && l < layout.levels; l++) {
            resting = !model.enabled[layout.levelRow[l]]
                    || holds * (earlier[l] - level(l)) <= SPENT * level(l) + ROUNDING * model.levelUnit[l];
        }
        return resting;
    }

    private double level(int l) {
        return barrierQp.rows[layout.rowTerms.rowLevelsAt + l];
    }
}
