/* Keeps the best plan that it knows up to date. The first is the best of several guesses. Later it takes a step or a
 * few at each sample, and while the plan leads nowhere it works on a rival from a new guess as well.
 * The twin of org.ghjb.internal.controller.plan.Planner. */

#include "outset.c"
#include "plan_step.c"

#include "stage_rows.c"

#include "stage_model.c"

#include "shooting.c"

#include "sweep.c"

#include "plan_qp.c"

#include "optimizer.c"
#include "sketches.c"

typedef struct {
    Plan plan, rival;
    Optimizer optimizer; /* its shooting has the outset */
    Sketches sketches;
    int doubted, guesses, rival_age, losses, pause;
    double highest_cost;
    double plan_lenience; /* of the plan's rows; it falls below 1 where they give way by more than their margin */
} Planner;

static double planner_score(const Planner *self, const Plan *some) {
    return optimizer_scale(&self->optimizer, some) *
           (1 + some->shortfall * some->shortfall / (PLANNER_GRAVE * PLANNER_GRAVE));
}

static int planner_is_better(const Planner *self, const Plan *one, const Plan *other, double share) {
    const double own = planner_score(self, one);
    return isfinite(own) && !(own > (1 - share) * planner_score(self, other));
}

static void planner_guess(Planner *self, double *c, Plan *target, int number) {
    sketches_draw(&self->sketches, &self->optimizer.shooting.outset, c, target, number);
    optimizer_flesh(&self->optimizer, c, target);
}

/* Takes at most so many steps on the rival, and says whether it is finished. */
static int planner_nurture(Planner *self, double *c, int steps, int competing) {
    Optimizer *optimizer = &self->optimizer;
    for (int step = 0; step < steps; step++) {
        double lenience = PLANNER_LENIENCE;
        for (int k = 0; k < self->rival_age && lenience > 1; k++) {
            lenience = maximum(1, PLANNER_STRICTER * lenience);
        }
        const int moving = optimizer_iterate(optimizer, c, &self->rival, lenience);
        const int left = PLANNER_PATIENCE - ++self->rival_age;
        const double cost = optimizer_scale(optimizer, &self->rival), score = planner_score(self, &self->plan);
        const int slow = self->rival_age >= PLANNER_TRIAL && cost - left * optimizer->promised > score;
        const int hopeless = competing && (slow || (self->rival_age > 1 && cost > PLANNER_WILD * score));
        if (left <= 0 || hopeless || (!moving && (lenience == 1 || !(self->rival.shortfall > 0)))) {
            return 1;
        }
    }
    return 0;
}

static void planner_explore(Planner *self, double *c) {
    const Shooting *shooting = &self->optimizer.shooting;
    Plan *plan = &self->plan;
    if (plan->cost > PLANNER_NEWS * self->highest_cost) {
        self->losses = 0;
        self->pause = 0;
    }
    self->highest_cost = plan->cost > self->highest_cost ? plan->cost : self->highest_cost;
    const int stalled =
        shooting->end_rate > PLANNER_STALLED * shooting->first_rate &&
        shooting->end_rate * shooting->outset.hold * shooting->outset.horizon > PLANNER_TELLING * plan->cost &&
        plan->cost > PLANNER_ARRIVED * self->highest_cost;
    if (self->rival.count > 0) {
        plan_shift(&self->rival, shooting->outset.horizon);
        if (planner_nurture(self, c, PLANNER_RIVAL_STEPS, 1)) {
            const int wins = planner_is_better(self, &self->rival, plan, PLANNER_BETTER);
            if (wins) {
                *plan = self->rival;
            }
            self->losses = wins ? 0 : self->losses + (self->losses < PLANNER_PATIENCE);
            self->pause = PLANNER_PAUSE * self->losses;
            plan_clear(&self->rival);
        }
    } else if (plan->shortfall > PLANNER_GRAVE || (stalled && self->pause == 0)) {
        planner_guess(self, c, &self->rival, self->guesses);
        self->guesses = (self->guesses + 1) % SKETCHES_MODULUS;
        self->rival_age = 0;
    } else {
        self->pause -= self->pause > 0;
    }
}

SELDOM static void planner_start(Planner *self, double *c) {
    int unanimous = 1;
    for (self->guesses = 0; self->guesses < (unanimous ? PLANNER_FEWEST_GUESSES : PLANNER_GUESSES); self->guesses++) {
        const int first = self->guesses == 0;
        planner_guess(self, c, &self->rival, self->guesses);
        self->rival_age = 0;
        planner_nurture(self, c, PLANNER_PATIENCE, !first);
        const int wins = first || planner_is_better(self, &self->rival, &self->plan, PLANNER_BETTER);
        unanimous &= first || !(wins || planner_is_better(self, &self->plan, &self->rival, PLANNER_SAME));
        if (wins) {
            self->plan = self->rival;
        }
    }
    plan_clear(&self->rival);
    self->doubted = 0;
    self->losses = 0;
    self->pause = (int)minimum(self->optimizer.shooting.outset.horizon, PLANNER_PATIENCE);
    self->highest_cost = self->plan.cost;
    self->plan_lenience = 1;
}

/* Starts afresh at the next sample, unless that poses the very same problem as the last. */
static void planner_forget(Planner *self) {
    self->doubted = 1;
}

static void planner_advance(Planner *self) {
    plan_advance(&self->plan);
    plan_advance(&self->rival);
}

/* Brings any plan up to the outset without improving or extending it. */
static void planner_replay(Planner *self, double *c, Plan *other) {
    plan_shift(other, 0);
    shooting_simulate(&self->optimizer.shooting, c, other);
}

/* Brings the plan up to the outset, and improves it. */
static void planner_update(Planner *self, double *c) {
    Plan *plan = &self->plan;
    if (plan->count > 0 && (plan->used == 0 || self->doubted)) {
        const double before = plan->cost;
        plan->used = 0;
        shooting_simulate(&self->optimizer.shooting, c, plan);
        if (plan->cost == before || !self->doubted) {
            self->doubted = 0;
            return;
        }
    }
    if (self->doubted || plan->count == 0) {
        planner_start(self, c);
        return;
    }
    plan_shift(plan, self->optimizer.shooting.outset.horizon);
    plan->damping = minimum(plan->damping, PLANNER_LASTING_DAMPING);
    optimizer_iterate(&self->optimizer, c, plan, self->plan_lenience);
    if (!isfinite(plan->cost + plan->shortfall)) {
        planner_guess(self, c, plan, 0);
    }
    for (int step = 1; step < PLANNER_STEPS && plan->kept < plan_remaining(plan); step++) {
        if (plan->shortfall < PLANNER_GRAVE) {
            self->plan_lenience = maximum(1 / PLANNER_LENIENCE, PLANNER_STRICTER * PLANNER_STRICTER * self->plan_lenience);
        }
        optimizer_iterate(&self->optimizer, c, plan, self->plan_lenience);
    }
    self->plan_lenience = minimum(1, PLANNER_RELENTING * self->plan_lenience);
    planner_explore(self, c);
}
