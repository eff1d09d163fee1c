package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.plan.Plan;
import org.ghjb.internal.symbolic.code.Kernel;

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

    /** Whether the QP's rows held throughout the last rollout. */
    boolean faultless;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final BarrierQp barrierQp;
    private final Situation then;
    private final double[] before;
    private final Kernel levelsKernel;
    /** The levels before the last hold, and after it. */
    private final double[] earlier;

    private final double[] levels;
    private final double[] trim;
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
        levels = new double[layout.levels];
        levelsKernel = model.kernels.get("levels");
        trim = new double[layout.inputs];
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
        for (int i = 0; i < layout.inputs; i++) {
            trim[i] = model.rest(i);
        }
        boolean steady = !layout.usesTime
                && (isSteady(then.held, until - holds)
                        || (!layout.settingTerms.settingsMove && !layout.levelsJump && isSteady(trim, until - holds)));
        return steady ? LASTING : rollOut(holds, until);
    }

    /** Whether this input keeps the plant at rest, as the trim does on the spot if the plant has no drift. */
    private boolean isSteady(double[] u, int holds) {
        move(u);
        boolean steady = isStill(holds);
        if (steady) {
            levelsKernel.apply(before, input, model.c, earlier);
            levelsKernel.apply(then.state, input, model.c, levels);
            steady = isSpared(layout.rows, holds);
        }
        copy(before, then.state);
        return steady;
    }

    /** Moves the state over one hold. */
    private void move(double[] u) {
        System.arraycopy(u, 0, input, 0, layout.inputs);
        copy(then.state, before);
        for (int s = 0; s < steps; s++) {
            model.integrator.step(then.state, input, model.hold / steps);
        }
    }

    private int rollOut(int from, int until) {
        SettingTerms at = layout.settingTerms;
        boolean feasible = true;
        faultless = true;
        for (int k = from; k <= until; k++) {
            double[] terms = k == 0 ? model.terms : model.termsAhead(then.state, then.held);
            System.arraycopy(terms, at.lowerAt, barrierQp.qp.lower, 0, layout.inputs);
            System.arraycopy(terms, at.upperAt, barrierQp.qp.upper, 0, layout.inputs);
            barrierQp.begin(then);
            System.arraycopy(barrierQp.rows, layout.rowTerms.rowLevelsAt, levels, 0, layout.levels);
            boolean inside = findDepths();
            if (k > from && !isKept(feasible && inside)) {
                return k - 1;
            }
            if (k > from
                    && feasible
                    && inside
                    && !layout.usesTime
                    && isStill(until - from)
                    && isSpared(layout.levels, until - from)) {
                return LASTING;
            }
            feasible = barrierQp.solve(then, depth);
            faultless &= feasible;
            copy(levels, earlier);
            copy(barrierQp.qp.u, then.held);
            move(then.held);
        }
        return feasible ? LASTING : until;
    }

    /** Says whether the state is in every set that the QP needs it to be in. */
    private boolean findDepths() {
        boolean inside = true;
        for (int l = 0; l < layout.levels; l++) {
            int row = layout.levelRow[l];
            double outside = model.enabled[row] && layout.rowDegree[row] > 0 ? -levels[l] / model.levelUnit[l] : 0;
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
                kept &= levels[r] >= (guaranteed ? -GUARDED * model.levelUnit[r] : Math.abs(levels[r] - earlier[r]));
            }
        }
        return kept;
    }

    /** Whether so many holds like the last would hardly move the state. */
    private boolean isStill(int holds) {
        boolean still = true;
        for (int i = 0; still && i < layout.plantStates; i++) {
            still = holds * Math.abs(then.state[i] - before[i]) <= STILL * layout.stateSize[i];
        }
        return still;
    }

    /** Whether they would leave enough of each of the first levels. */
    private boolean isSpared(int count, int holds) {
        boolean spared = true;
        for (int l = 0; spared && l < count; l++) {
            spared = !model.enabled[layout.levelRow[l]]
                    || holds * (earlier[l] - levels[l]) <= SPENT * levels[l] + ROUNDING * model.levelUnit[l];
        }
        return spared;
    }
}
