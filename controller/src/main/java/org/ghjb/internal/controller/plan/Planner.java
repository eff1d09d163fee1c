package org.ghjb.internal.controller.plan;

import java.util.List;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Keeps the best plan that it knows up to date. The first is the best of several guesses. Later it takes a step or a
 * few at each sample, and while the plan leads nowhere it works on a <i>rival</i> from a new guess as well. The twin of
 * {@code planner.c}.
 */
public final class Planner {
    /** The classes whose constants the C twins share. */
    public static final List<Object> SHARED = List.of(
            Plan.class, StageRows.class, Shooting.class, PlanQp.class, Optimizer.class, Sketches.class, Planner.class);

    @Shared("for the first plan")
    private static final int GUESSES = 20;

    @Shared("if so many all come to the same cost, to within the next share, there are no more")
    private static final int FEWEST_GUESSES = 6;

    @Shared
    private static final double SAME = 0.01;

    @Shared("the most steps on one guess")
    private static final int PATIENCE = 40;

    @Shared("from this step on, a guess is given up if at its pace it would not catch up with the plan")
    private static final int TRIAL = 12;

    @Shared("and from the second on, if it costs this many times as much")
    private static final double WILD = 10;

    @Shared("a guess starts with rows this many times softer, and that falls by the next factor with each step")
    private static final double LENIENCE = 1e4;

    @Shared
    private static final double STRICTER = 0.4;

    @Shared("rows that were made stricter relent by this factor at each sample")
    private static final double RELENTING = 1.1;

    @Shared("the most steps on the plan at one sample; all but the first are for one that breaks a constraint")
    private static final int STEPS = 3;

    @Shared("and on the rival")
    private static final int RIVAL_STEPS = 2;

    @Shared("a shortfall of this share of the spans counts as much as the plan's cost")
    private static final double GRAVE = 2e-3;

    @Shared("a rival must be better by this share")
    private static final double BETTER = 0.002;

    @Shared("a plan leads nowhere if the state's cost at its end is this share of that at its start")
    private static final double STALLED = 0.7;

    @Shared("and, kept up for a horizon, would be this share of the whole")
    private static final double TELLING = 0.2;

    @Shared("unless its cost is below this share of the highest so far")
    private static final double ARRIVED = 1e-4;

    @Shared("the samples without a rival after each one that lost, for each that did in a row")
    private static final int PAUSE = 2;

    @Shared("a cost this many times the highest so far is a new situation, which ends a pause")
    private static final double NEWS = 1.5;

    @Shared("more damping than this does not outlast its sample, since a new grid may not need it")
    private static final double LASTING_DAMPING = 1;

    public final Outset outset;
    public final Plan plan;

    private final PlanTerms terms;
    private final Optimizer optimizer;
    private final Sketches sketches;
    private final Plan rival;
    private boolean doubted;
    private int guesses;
    private int rivalAge;
    private int losses;
    private int pause;
    private double highestCost;
    /** Of the plan's rows. It falls below 1 where they give way by more than their margin. */
    private double planLenience;

    /** A planner on a workspace that its owner keeps prepared. */
    public Planner(PlanTerms terms, int stages, Kernels kernels, double[] c) {
        this.terms = terms;
        outset = new Outset(terms);
        optimizer = new Optimizer(terms, stages, outset, kernels, c);
        sketches = new Sketches(terms, outset, kernels, c);
        plan = new Plan(terms, stages);
        rival = new Plan(terms, stages);
    }

    /** An empty plan of the same shape. */
    public Plan newPlan() {
        return new Plan(terms, plan.steps.length);
    }

    /** Starts afresh at the next sample, unless that poses the very same problem as the last. */
    public void forget() {
        doubted = true;
    }

    public void advance() {
        plan.advance();
        rival.advance();
    }

    /** The rate of the plant's fastest mode at the outset. */
    public double quickness() {
        return optimizer.shooting.quickness;
    }

    /** Writes the rows that are kept at the samples, at the outset under this input. */
    public void conditions(double[] u, double[] values) {
        optimizer.shooting.rows.conditions(outset.state, u, values);
    }

    /** Brings any plan up to the outset without improving or extending it. */
    public void replay(Plan other) {
        other.shift(0);
        optimizer.shooting.simulate(other);
    }

    /** Brings the {@link #plan} up to the outset, and improves it. */
    public void update() {
        if (plan.count > 0 && (plan.used == 0 || doubted)) {
            plan.used = 0;
            double before = plan.cost;
            optimizer.shooting.simulate(plan);
            if (plan.cost == before || !doubted) {
                doubted = false;
                return;
            }
        }
        if (doubted || plan.count == 0) {
            start();
            return;
        }
        plan.shift(outset.horizon);
        plan.damping = Math.min(plan.damping, LASTING_DAMPING);
        optimizer.iterate(plan, planLenience);
        if (!Double.isFinite(plan.cost + plan.shortfall)) {
            guess(plan, 0);
        }
        for (int step = 1; step < STEPS && plan.kept < plan.remaining(); step++) {
            planLenience =
                    plan.shortfall < GRAVE ? Math.max(1 / LENIENCE, STRICTER * STRICTER * planLenience) : planLenience;
            optimizer.iterate(plan, planLenience);
        }
        planLenience = Math.min(1, RELENTING * planLenience);
        explore();
    }

    private void start() {
        boolean unanimous = true;
        for (guesses = 0; guesses < (unanimous ? FEWEST_GUESSES : GUESSES); guesses++) {
            guess(rival, guesses);
            rivalAge = 0;
            nurture(PATIENCE, guesses > 0);
            boolean wins = guesses == 0 || isBetter(rival, plan, BETTER);
            unanimous &= guesses == 0 || !(wins || isBetter(plan, rival, SAME));
            if (wins) {
                plan.copyFrom(rival);
            }
        }
        rival.clear();
        doubted = false;
        losses = 0;
        pause = Math.min(outset.horizon, PATIENCE);
        highestCost = plan.cost;
        planLenience = 1;
    }

    private void guess(Plan target, int number) {
        sketches.draw(target, number);
        optimizer.flesh(target);
    }

    /** Takes at most so many steps on the rival, and says whether it is finished. */
    private boolean nurture(int steps, boolean competing) {
        for (int step = 0; step < steps; step++) {
            double lenience = LENIENCE;
            for (int k = 0; k < rivalAge && lenience > 1; k++) {
                lenience = Math.max(1, STRICTER * lenience);
            }
            boolean moving = optimizer.iterate(rival, lenience);
            rivalAge++;
            double cost = optimizer.scale(rival);
            boolean slow = rivalAge >= TRIAL && cost - (PATIENCE - rivalAge) * optimizer.promised > score(plan);
            boolean hopeless = competing && (slow || (rivalAge > 1 && cost > WILD * score(plan)));
            if (rivalAge >= PATIENCE || hopeless || (!moving && (lenience == 1 || !(rival.shortfall > 0)))) {
                return true;
            }
        }
        return false;
    }

    private void explore() {
        if (plan.cost > NEWS * highestCost) {
            losses = 0;
            pause = 0;
        }
        highestCost = plan.cost > highestCost ? plan.cost : highestCost;
        Shooting last = optimizer.shooting;
        boolean stalled = last.endRate > STALLED * last.firstRate
                && last.endRate * outset.hold * outset.horizon > TELLING * plan.cost
                && plan.cost > ARRIVED * highestCost;
        if (rival.count > 0) {
            rival.shift(outset.horizon);
            if (nurture(RIVAL_STEPS, true)) {
                boolean wins = isBetter(rival, plan, BETTER);
                if (wins) {
                    plan.copyFrom(rival);
                }
                losses = wins ? 0 : Math.min(losses + 1, PATIENCE);
                pause = PAUSE * losses;
                rival.clear();
            }
        } else if (plan.shortfall > GRAVE || (stalled && pause == 0)) {
            guess(rival, guesses);
            guesses = (guesses + 1) % Sketches.MODULUS;
            rivalAge = 0;
        } else {
            pause = Math.max(0, pause - 1);
        }
    }

    private boolean isBetter(Plan one, Plan other, double share) {
        double own = score(one);
        return Double.isFinite(own) && !(own > (1 - share) * score(other));
    }

    private double score(Plan some) {
        return optimizer.scale(some) * (1 + some.shortfall * some.shortfall / (GRAVE * GRAVE));
    }
}
