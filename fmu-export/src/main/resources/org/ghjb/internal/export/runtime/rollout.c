/* Simulates an input over its hold, and then the backup if there is one, and finds the least value of each barrier
 * level on the way. A hold is one integration step where every level stays clear of zero, and else the ten steps that
 * the plant takes, between which a level is taken to be a parabola.
 * The twin of org.ghjb.internal.controller.online.Rollout. */

/* In one step, a level is clear of zero if it stays above these shares of its bends and its change, plus a floor. */

#define N_BETWEEN (IS_DISTURBED ? N_LEVELS : N_ROWS) /* the levels that are checked within a hold */
#define END_AT (2 * N_BETWEEN)

#if !HAS_OUTER_LEVELS
#define model_outer_levels model_levels
#define model_outer_levels_along model_levels_along
#endif

typedef struct {
    double start[AT_LEAST_ONE(N_LEVELS)]; /* the levels where the rollouts start */
    double least[AT_LEAST_ONE(N_LEVELS)]; /* the least value of each level */
    char watched[AT_LEAST_ONE(N_LEVELS)]; /* which levels matter */
    int refined;                          /* whether the first hold needed the ten steps */
    double origin[N_STATES], x[N_STATES], lowest[AT_LEAST_ONE(N_LEVELS)];
    double along[AT_LEAST_ONE(END_AT + N_LEVELS)];       /* the levels at a third of a hold, two thirds, and its end */
    double input[N_INPUTS + 3];                          /* the input, then one or three ages of the measurement */
    double points[RUNGE_KUTTA_SUBSTEPS + 1][AT_LEAST_ONE(N_LEVELS)]; /* the levels at the points of one hold */
} Rollout;

/* Sets the state that rollouts start from, and its levels. */
static void rollout_begin(Rollout *self, const double *state, const double *levels) {
    copy(state, self->origin, N_STATES);
    copy(levels, self->start, N_LEVELS);
}

static void rollout_evaluate(Rollout *self, TunedModel *model, int count, const double *state, double age, double *levels) {
    self->input[N_INPUTS] = age;
    (count == N_ROWS ? model_outer_levels : model_levels)(state, self->input, model->c, levels);
}

/* Also finds each level's lowest value after the start. A level that is NaN anywhere is not clear. */
static int rollout_is_clear(Rollout *self, const double *first, int count) {
    for (int l = 0; l < count; l++) {
        const double p0 = first[l], p3 = self->along[END_AT + l];
        const double p1 = l < N_BETWEEN ? self->along[l] : 0.5 * (p0 + p3);
        const double p2 = l < N_BETWEEN ? self->along[N_BETWEEN + l] : p1;
        const double bends = l < N_BETWEEN ? fabs(p0 - 2 * p1 + p2) + fabs(p1 - 2 * p2 + p3) : 0;
        const double needed = ROLLOUT_BEND_SHARE * bends + ROLLOUT_CHANGE_SHARE * fabs(p3 - p0) + ROLLOUT_CLEAR;
        const double inside = p1 < p2 ? p1 : p2;
        self->lowest[l] = inside < p3 ? inside : p3;
        if (self->watched[l] && !(p0 > needed && self->lowest[l] > needed)) {
            return 0;
        }
    }
    return 1;
}

/* Its size over the four points from k on. It is 0 past the ends, and where a level is undefined at the start. */
static double rollout_third_difference(const Rollout *self, int l, int k) {
    if (k < 0 || k + 3 > RUNGE_KUTTA_SUBSTEPS || self->points[k][l] != self->points[k][l]) {
        return 0;
    }
    return fabs(self->points[k + 3][l] - self->points[k][l] - 3 * (self->points[k + 2][l] - self->points[k + 1][l]));
}

/* Takes in the parabola through three values of a level, the first itself aside. */
static inline void rollout_record(Rollout *self, int l, double first, double second, double last) {
    const double bend = first - 2 * second + last;
    const double slope = 0.5 * (last - first);
    const double low = bend > fabs(slope) ? second - 0.5 * slope * slope / bend : minimum(second, last);
    self->least[l] = minimum(self->least[l], low);
}

/* Whether one step from this state and its levels is accurate and stays clear. It renews levels that jump. */
static int rollout_try_one_step(Rollout *self, TunedModel *model, const double *state, double *levels, int count, double age,
                                double aging) {
    if (LEVELS_JUMP) {
        rollout_evaluate(self, model, count, state, age, levels);
    }
    if (!trial_take(&model->trial, model->c, state, self->input, model->hold)) {
        return 0;
    }
    if (IS_DISTURBED) {
        self->input[N_INPUTS] = age + aging / 3;
        self->input[N_INPUTS + 1] = age + aging * 2 / 3;
        self->input[N_INPUTS + 2] = age + aging;
    }
    (count == N_ROWS ? model_outer_levels_along : model_levels_along)(model->trial.result, self->input, model->c,
                                                                      self->along);
    return rollout_is_clear(self, levels, count);
}

static void rollout_hold_in_ten_steps(Rollout *self, TunedModel *model, int count, double age, double aging) {
    double(*points)[AT_LEAST_ONE(N_LEVELS)] = self->points;
    for (int k = 1; k <= RUNGE_KUTTA_SUBSTEPS; k++) {
        rk_step(&model->integrator, model->c, self->x, self->input, model->hold / RUNGE_KUTTA_SUBSTEPS);
        rollout_evaluate(self, model, count, self->x, age + aging * k / RUNGE_KUTTA_SUBSTEPS, points[k]);
    }
    for (int l = 0; l < count; l++) {
        for (int k = 1; k < RUNGE_KUTTA_SUBSTEPS; k += 2) {
            /* Lowering the middle by a sixth of the third difference covers a cubic. This allows twice that. */
            const double third =
                maximum(rollout_third_difference(self, l, k - 2), rollout_third_difference(self, l, k - 1));
            rollout_record(self, l, points[k - 1][l], points[k][l] - third / 3, points[k + 1][l]);
        }
    }
}

/* Moves x over one hold, while the age grows by `aging`. Says whether it took the ten steps. */
static int rollout_hold(Rollout *self, TunedModel *model, int count, double age, double aging) {
    const int clear = rollout_try_one_step(self, model, self->x, self->points[0], count, age, aging);
    if (clear) {
        for (int l = 0; l < count; l++) {
            self->least[l] = self->lowest[l] < self->least[l] ? self->lowest[l] : self->least[l];
        }
        copy(model->trial.result, self->x, N_STATES);
        copy(self->along + END_AT, self->points[RUNGE_KUTTA_SUBSTEPS], count);
    } else {
        rollout_hold_in_ten_steps(self, model, count, age, aging);
    }
    copy(self->points[RUNGE_KUTTA_SUBSTEPS], self->points[0], N_LEVELS);
    return !clear;
}

#if HAS_BACKUP
/* The backup policy's input, shrunk towards the trim input until it fits the limits, which keeps its direction. */
static void rollout_backup_input(TunedModel *model, const double *state, double *u) {
    model_backup(state, NULL, model->c, u);
    double share = 1;
    for (int i = 0; i < N_INPUTS; i++) {
        const double rest = tuned_rest(model, i);
        const double room = clamp(u[i], model->lower[i], model->upper[i]) - rest;
        if (room != 0 && fabs(room) < share * fabs(u[i] - rest)) {
            share = room / (u[i] - rest);
        }
    }
    for (int i = 0; i < N_INPUTS; i++) {
        const double rest = tuned_rest(model, i);
        u[i] = clamp(rest + share * (u[i] - rest), model->lower[i], model->upper[i]);
    }
}
#endif

/* Simulates u for one hold, with the inner levels if asked; then, if asked, the plan (or NULL) and the backup. */
SELDOM static void rollout_run(Rollout *self, TunedModel *model, const double *u, int inner, const Plan *plan, int backup) {
    copy(self->origin, self->x, N_STATES);
    copy(self->start, self->points[0], N_LEVELS);
    fill(self->least, INFINITY, N_LEVELS);
    copy(u, self->input, N_INPUTS);
    self->refined = rollout_hold(self, model, inner ? N_LEVELS : N_ROWS, model->lead, model->hold);
#if HAS_BACKUP
    for (int k = 1; plan != NULL && k < plan_remaining(plan); k++) {
        plan_input(plan, k, model, self->input);
        rollout_hold(self, model, N_ROWS, 0, 0);
    }
    for (int k = backup ? rk_steps_for(model->backup_horizon, model->hold) : 0; k > 0; k--) {
        rollout_backup_input(model, self->x, self->input);
        rollout_hold(self, model, N_ROWS, 0, 0);
    }
#else
    (void)plan, (void)backup;
#endif
}

/* Whether u stays so clear of zero for one hold that rollout_run would find every watched level positive. */
static int rollout_stays_clear(Rollout *self, TunedModel *model, const double *u, int inner) {
    double *levels = LEVELS_JUMP ? self->points[0] : self->start;
    const int count = inner ? N_LEVELS : N_ROWS;
    copy(u, self->input, N_INPUTS);
    self->refined = !rollout_try_one_step(self, model, self->origin, levels, count, model->lead, model->hold);
    return !self->refined;
}

/* A level where the last rollout ended. */
static double rollout_end(const Rollout *self, int level) {
    return self->points[RUNGE_KUTTA_SUBSTEPS][level];
}
