/* Simulates an input over its hold, and then the backup if there is one, and finds the least value of each barrier
 * level on the way, under every disturbance. A hold is one trial step where every level stays clear of zero, and else
 * fine steps, between which a level is taken to be a parabola.
 * The twin of org.ghjb.internal.controller.online.Rollout. */

#if !HAS_OUTER_LEVELS
#define model_outer_levels model_levels
#define model_outer_levels_along model_levels_along
#endif

typedef struct {
    Tube tube;
    Levels least;                         /* the least value of each level */
    char watched[AT_LEAST_ONE(N_LEVELS)]; /* which levels matter */
    Levels sizes;                         /* what each level's numerical errors are relative to */
    int refined;                          /* whether the first hold needed the fine steps */
    double slop;                          /* the error that the integration left since the measurement */
    Levels values, lowest, earlier_harm;
    double believed[N_STATES], wanted[N_INPUTS], lead_slop;
} Rollout;

static void rollout_evaluate(Rollout *self, TunedModel *model, int count, int scenario, const double *state, int point) {
    (count == N_ROWS ? model_outer_levels : model_levels)(state, self->tube.input[scenario], model->c, self->values);
    copy(self->values, self->tube.coming[scenario] + point * N_LEVELS, count);
}

/* Also finds each level's lowest value after the start. A level that is NaN anywhere is not clear. */
static inline int rollout_is_clear(Rollout *self, const TunedModel *model, int count) {
    Levels *points = self->tube.bounds;
    for (int l = 0; l < count; l++) {
        const double p0 = points[0][l], p3 = points[ROLLOUT_THIRDS][l];
        const double p1 = l < N_BETWEEN ? points[1][l] : 0.5 * (p0 + p3);
        const double p2 = l < N_BETWEEN ? points[2][l] : p1;
        const double bends = l < N_BETWEEN ? fabs(p0 - 2 * p1 + p2) + fabs(p1 - 2 * p2 + p3) : 0;
        const double needed =
            ROLLOUT_BEND_SHARE * bends + ROLLOUT_CHANGE_SHARE * fabs(p3 - p0) + ROLLOUT_CLEAR * model->level_unit[l];
        const double inside = p1 < p2 ? p1 : p2;
        self->lowest[l] = inside < p3 ? inside : p3;
        if (self->watched[l] && !(p0 > needed && self->lowest[l] > needed)) {
            return 0;
        }
    }
    return 1;
}

/* Its size over the four points from p on. It is 0 where a level is undefined at the start. */
static double rollout_third_difference(Rollout *self, int l, int p) {
    Levels *points = self->tube.bounds;
    const double first = points[p][l];
    return first != first ? 0 : fabs(points[p + 3][l] - first - 3 * (points[p + 2][l] - points[p + 1][l]));
}

/* The least Bernstein coefficient of the quartic through five values: the tighter bound where a level lifts off zero. */
static double rollout_hull(double a, double b, double c, double d, double e) {
    const double early = (48 * b - 13 * a - 36 * c + 16 * d - 3 * e) / 12;
    const double middle = (13 * (a + e) - 64 * (b + d) + 120 * c) / 18;
    const double late = (48 * d - 13 * e - 36 * c + 16 * b - 3 * a) / 12;
    return minimum(minimum(minimum(a, early), middle), minimum(late, e));
}

/* Takes in a level's values in a panel, the first itself aside, and a bound between them if it is smooth. */
static void rollout_record(Rollout *self, int l, int rough) {
    Levels *points = self->tube.bounds;
    /* Lowering the middle by a sixth of the third difference covers a cubic. This allows twice that. */
    const double lowering =
        rough ? 0 : maximum(rollout_third_difference(self, l, 0), rollout_third_difference(self, l, 1)) / 3;
    double low = INFINITY;
    for (int p = 1; p < FINE_STEPS_STEPS; p += 2) {
        const double second = points[p][l] - lowering, last = points[p + 1][l];
        const double bend = points[p - 1][l] - 2 * second + last;
        const double slope = 0.5 * (last - points[p - 1][l]);
        const int dips = !rough && bend > fabs(slope);
        low = minimum(low, dips ? second - 0.5 * slope * slope / bend : minimum(second, last));
    }
    const double hull = rough ? low : rollout_hull(points[0][l], points[1][l], points[2][l], points[3][l], points[4][l]);
    self->least[l] = minimum(self->least[l], hull > low ? hull : low);
}

static int rollout_take_panel(Rollout *self, TunedModel *model, int count) {
    for (int s = 0; s < tube_paths(&self->tube); s++) {
        if (!fine_take(&model->fine, model->c, self->tube.x[s], self->tube.input[s])) {
            return 0;
        }
        copy(model->fine.points[FINE_STEPS_STEPS - 1], self->tube.next[s], N_STATES);
        for (int p = 0; p < FINE_STEPS_STEPS; p++) {
            rollout_evaluate(self, model, count, s, model->fine.points[p], p);
        }
    }
    return 1;
}

/* Returns the slop. */
SELDOM static double rollout_hold_finely(Rollout *self, TunedModel *model, int count, double span, int loosely) {
    FineSteps *fine = &model->fine;
    fine_begin(fine, span, loosely);
    while (!fine_is_done(fine)) {
        if (rollout_take_panel(self, model, count)) {
            tube_bound(&self->tube, FINE_STEPS_STEPS, count, fine->rough);
            for (int l = 0; l < count; l++) {
                rollout_record(self, l, fine->rough);
            }
            tube_pass(&self->tube, FINE_STEPS_STEPS, count);
            tube_move(&self->tube);
            fine_pass(fine);
        }
    }
    return fine_slop(fine);
}

static void rollout_renew_levels(Rollout *self, TunedModel *model, int count) {
    for (int s = 0; s < tube_paths(&self->tube); s++) {
        rollout_evaluate(self, model, count, s, self->tube.x[s], 0);
    }
    tube_bound(&self->tube, 1, count, 0);
    tube_pass(&self->tube, 1, count);
}

/* Whether one step is accurate and stays clear. It first renews the levels that jump with the input. */
static inline int rollout_try_one_step(Rollout *self, TunedModel *model, int count) {
    Tube *tube = &self->tube;
    if (LEVELS_JUMP) {
        rollout_renew_levels(self, model, count);
    }
    for (int s = 0; s < tube_paths(&self->tube); s++) {
        if (!trial_take(&model->trial, model->c, tube->x[s], tube->input[s], model->hold)) {
            return 0;
        }
        copy(model->trial.result, tube->next[s], N_STATES);
        (count == N_ROWS ? model_outer_levels_along : model_levels_along)(model->trial.result, tube->input[s], model->c,
                                                                          tube->coming[s]);
    }
    tube_bound(tube, ROLLOUT_THIRDS, count, 0);
    return rollout_is_clear(self, model, count);
}

/* Moves the tube over one hold, and says whether that took the fine steps. */
static int rollout_hold(Rollout *self, TunedModel *model, int count, int loosely) {
    const int clear = rollout_try_one_step(self, model, count);
    for (int r = 0; LEVELS_JUMP && r < N_ROWS; r++) {
        self->least[r] = ROW_DEGREE[r] == 0 ? minimum(self->least[r], self->tube.bounds[0][r]) : self->least[r];
    }
    if (clear) {
        for (int l = 0; l < count; l++) {
            self->least[l] = self->lowest[l] < self->least[l] ? self->lowest[l] : self->least[l];
        }
        tube_pass(&self->tube, ROLLOUT_THIRDS, count);
        tube_move(&self->tube);
    } else {
        self->slop += rollout_hold_finely(self, model, count, model->hold, loosely);
    }
    return !clear;
}

/* The disturbance has acted unseen since the measurement. */
static void rollout_bridge_lead(Rollout *self, TunedModel *model, const Situation *now, const double *rows) {
    Tube *tube = &self->tube;
    self->lead_slop = now->slop;
    if (!IS_DISTURBED || now->lead == 0) {
        tube_begin(tube, now->state, rows + ROW_LEVELS_AT);
        return;
    }
    copy(now->held, tube->input[0], N_INPUTS);
    model_levels(now->measured, tube->input[0], model->c, self->values);
    tube_begin(tube, now->measured, self->values);
    tube_restart(tube, now->held);
    self->lead_slop = rollout_hold_finely(self, model, N_LEVELS, now->lead, 0);
    tube_keep(tube);
}

#if IS_ESTIMATED
/* Follows the estimate's errors by paths of their own from now on. */
SELDOM static void rollout_spread(Rollout *self, TunedModel *model, const double *u) {
    caution_factor(&model->caution);
    tube_spread(&self->tube, model->caution.errors);
    tube_restart(&self->tube, u);
    rollout_renew_levels(self, model, N_LEVELS);
    tube_keep(&self->tube);
}
#endif

/* Sets where the rollouts start. A first-order guess at an estimate's errors will do for a hold that stays clear. */
static void rollout_begin(Rollout *self, TunedModel *model, const Situation *now, const double *rows) {
    rollout_bridge_lead(self, model, now, rows);
#if IS_ESTIMATED
    tube_lower(&self->tube, model->caution.terms + GUESS_AT);
    int clear = 1;
    for (int l = 0; l < N_LEVELS; l++) {
        clear &= self->tube.start[l] > 0 || !model->enabled[LEVEL_ROW[l]];
    }
    if (!clear) {
        rollout_spread(self, model, now->held);
    }
#endif
}

/* Finds the sizes at the start, under this input. One that is undefined there is the level's span. */
SELDOM static void rollout_measure(Rollout *self, TunedModel *model, const double *u) {
    copy(u, self->tube.input[0], N_INPUTS);
    model_level_sizes(self->tube.origin[0], self->tube.input[0], model->c, self->sizes);
    for (int l = 0; l < N_LEVELS; l++) {
        self->sizes[l] = is_finite(self->sizes + l, 1) ? self->sizes[l] : model->level_unit[l];
    }
}

#if HAS_BACKUP
/* The backup policy's input, shrunk towards the trim input until it fits the limits, which keeps its direction.
 * `terms` are the hold's settings. */
static void rollout_backup_input(TunedModel *model, const double *state, const double *terms, double *u) {
    const double *lower = terms + LOWER_AT, *upper = terms + UPPER_AT;
    model_backup(state, NULL, model->c, u);
    double share = 1;
    for (int i = 0; i < N_INPUTS; i++) {
        const double rest = clamp(terms[TRIM_AT + i], lower[i], upper[i]);
        const double room = clamp(u[i], lower[i], upper[i]) - rest;
        if (room != 0 && fabs(room) < share * fabs(u[i] - rest)) {
            share = room / (u[i] - rest);
        }
    }
    for (int i = 0; i < N_INPUTS; i++) {
        const double rest = clamp(terms[TRIM_AT + i], lower[i], upper[i]);
        u[i] = clamp(rest + share * (u[i] - rest), lower[i], upper[i]);
    }
}
#endif

/* Simulates u for one hold, with the inner levels if asked; then, if asked, the plan (or NULL) and the backup.
 * `reserve` allows for a second horizon of creeping, since a disturbance may keep the backup from rest, and
 * for the next reading. */
SELDOM static void rollout_run(Rollout *self, TunedModel *model, const double *u, int inner, const Plan *plan,
                               int backup, int reserve) {
    Tube *tube = &self->tube;
#if IS_ESTIMATED
    if (tube->paths < N_PATHS) {
        rollout_spread(self, model, u);
    }
#endif
    tube_restart(tube, u);
    fill(self->least, INFINITY, N_LEVELS);
    self->slop = self->lead_slop;
    self->refined = rollout_hold(self, model, inner ? N_LEVELS : N_ROWS, 0);
#if IS_ESTIMATED
    tube->reach = backup && reserve ? CAUTION_RESERVE : 1;
#endif
#if HAS_LOOKAHEAD
    for (int k = 1; plan != NULL && k < plan_remaining(plan) && self->slop < 1; k++) {
        plan_input(plan, k, self->wanted);
        for (int s = 0; s < tube_paths(&self->tube); s++) {
            tuned_limit(model, tube->x[s], self->wanted, tube->input[s]);
        }
        rollout_hold(self, model, N_ROWS, 1);
    }
#else
    (void)plan;
#endif
#if HAS_BACKUP
    const int holds = backup ? rk_steps_for(model->backup_horizon, model->hold) : 0;
    for (int k = 0; k < holds && self->slop < 1; k++) {
        for (int s = 0; s < tube_paths(&self->tube); s++) {
            /* The policy acts on a prediction, which lacks what the disturbance did over the lead, and has the
             * estimate's error. */
            for (int i = 0; i < N_STATES; i++) {
                self->believed[i] = tube->x[s][i] - (tube->origin[s][i] - tube->origin[0][i]);
            }
            const double *terms = tuned_terms_ahead(model, self->believed, tube->input[s]);
            rollout_backup_input(model, self->believed, terms, tube->input[s]);
        }
        copy(tube->harm, self->earlier_harm, N_ROWS);
        rollout_hold(self, model, N_ROWS, 1);
    }
    for (int r = 0; IS_DISTURBED && backup && reserve && r < N_ROWS; r++) {
        self->least[r] = minimum(self->least[r], tube->bounds[0][r] - holds * (tube->harm[r] - self->earlier_harm[r]));
    }
#else
    (void)backup, (void)reserve;
#endif
    for (int l = 0; self->slop != 0 && l < N_LEVELS; l++) {
        self->least[l] = self->slop < 1 ? self->least[l] - self->slop * self->sizes[l] : NAN;
    }
}

/* Whether u stays so clear of zero for one hold that rollout_run would find every watched level positive. */
static int rollout_stays_clear(Rollout *self, TunedModel *model, const double *u, int inner) {
    tube_restart(&self->tube, u);
    self->slop = self->lead_slop;
    self->refined = self->slop != 0 || !rollout_try_one_step(self, model, inner ? N_LEVELS : N_ROWS);
    return !self->refined;
}

/* A level where the last rollout ended. */
static double rollout_end(const Rollout *self, int level) {
    return self->tube.bounds[0][level];
}
