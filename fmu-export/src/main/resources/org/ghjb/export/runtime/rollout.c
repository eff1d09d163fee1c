/* Simulates an input over its hold, and then the backup if there is one, and finds the least value of each barrier
 * level on the way. A hold is one integration step where every level stays clear of zero, and else the ten steps that
 * the plant takes. Between points a level is taken to be a parabola. The twin of org.ghjb.controller.online.Rollout. */

/* In one step, a level is clear of zero if it stays above these shares of its bend and its change, plus a floor. */
#define BEND_SHARE 0.5
#define CHANGE_SHARE 0.02
#define CLEAR 1e-6

typedef struct {
    double start[AT_LEAST_ONE(N_LEVELS)];      /* the levels where the rollouts start */
    double after_hold[AT_LEAST_ONE(N_LEVELS)]; /* the levels at the end of the first hold */
    double least[AT_LEAST_ONE(N_LEVELS)];      /* the least value of each level */
    char watched[AT_LEAST_ONE(N_LEVELS)];      /* which levels matter */
    int refined;                               /* whether the first hold needed the ten steps */
    double origin[N_STATES], x[N_STATES], next[N_STATES], middle[N_STATES];
    double input[N_INPUTS + 1]; /* the input, followed by the age of the measurement */
    double before[AT_LEAST_ONE(N_LEVELS)], current[AT_LEAST_ONE(N_LEVELS)], after[AT_LEAST_ONE(N_LEVELS)];
} Rollout;

/* Sets the state that rollouts start from. */
static void rollout_begin(Rollout *self, Model *model, const double *state) {
    copy(state, self->origin, N_STATES);
    fill(self->input, 0, N_INPUTS + 1);
    model_levels(self->origin, self->input, model->c, self->start);
}

static void rollout_evaluate(Rollout *self, Model *model, int count, const double *state, double age, double *levels) {
    self->input[N_INPUTS] = age;
    (count == N_ROWS ? model_outer_levels : model_levels)(state, self->input, model->c, levels);
}

static int rollout_is_clear(const Rollout *self, int count) {
    int clear = 1;
    for (int l = 0; l < count; l++) {
        const double before = self->before[l], current = self->current[l], after = self->after[l];
        const double needed = BEND_SHARE * fabs(before - 2 * current + after) + CHANGE_SHARE * fabs(after - before) + CLEAR;
        clear &= !self->watched[l] || (before > needed && current > needed && after > needed);
    }
    return clear;
}

/* Takes in the parabola through the three points, the first aside, and makes the last one current. */
static void rollout_record(Rollout *self, int count) {
    for (int l = 0; l < count; l++) {
        const double bend = self->before[l] - 2 * self->current[l] + self->after[l];
        const double slope = 0.5 * (self->after[l] - self->before[l]);
        double low = minimum(self->current[l], self->after[l]);
        if (bend > fabs(slope)) {
            low = self->current[l] - 0.5 * slope * slope / bend;
        }
        self->least[l] = minimum(self->least[l], low);
        self->current[l] = self->after[l];
    }
}

/* Moves x over one hold, while the age grows by `aging`. Says whether it took the ten steps. */
static int rollout_hold(Rollout *self, Model *model, int count, double age, double aging) {
    RungeKutta *integrator = &model->integrator;
    if (LEVELS_JUMP) {
        rollout_evaluate(self, model, count, self->x, age, self->current);
    }
    copy(self->current, self->before, N_LEVELS);
    copy(self->x, self->next, N_STATES);
    rk_step(integrator, model->c, self->next, self->input, model->hold);
    rk_midpoint(integrator, self->x, self->next, model->hold, self->middle);
    rollout_evaluate(self, model, count, self->middle, age + 0.5 * aging, self->current);
    rollout_evaluate(self, model, count, self->next, age + aging, self->after);
    if (rollout_is_clear(self, count) && rk_was_accurate(integrator)) {
        rollout_record(self, count);
        copy(self->next, self->x, N_STATES);
        return 0;
    }
    const double step = model->hold / SUBSTEPS;
    for (int k = 1; k < SUBSTEPS; k += 2) {
        rk_step(integrator, model->c, self->x, self->input, step);
        rollout_evaluate(self, model, count, self->x, age + aging * k / SUBSTEPS, self->current);
        rk_step(integrator, model->c, self->x, self->input, step);
        rollout_evaluate(self, model, count, self->x, age + aging * (k + 1) / SUBSTEPS, self->after);
        rollout_record(self, count);
        copy(self->current, self->before, N_LEVELS);
    }
    return 1;
}

#if HAS_BACKUP
/* The backup policy's input, shrunk towards the trim input until it fits the limits, which keeps its direction. */
static void rollout_backup_input(Model *model, const double *state, double *u) {
    model_backup(state, NULL, model->c, u);
    double share = 1;
    for (int i = 0; i < N_INPUTS; i++) {
        const double rest = settings_rest(model, i);
        const double room = clamp(u[i], model->lower[i], model->upper[i]) - rest;
        if (room != 0 && fabs(room) < share * fabs(u[i] - rest)) {
            share = room / (u[i] - rest);
        }
    }
    for (int i = 0; i < N_INPUTS; i++) {
        const double rest = settings_rest(model, i);
        u[i] = clamp(rest + share * (u[i] - rest), model->lower[i], model->upper[i]);
    }
}
#endif

/* Simulates u for one hold, with the inner levels if asked; then, if asked, the plan (or NULL) and the backup. */
static void rollout_run(Rollout *self, Model *model, const double *u, int inner, const Plan *plan, int backup) {
    copy(self->origin, self->x, N_STATES);
    copy(self->start, self->current, N_LEVELS);
    fill(self->least, INFINITY, N_LEVELS);
    copy(u, self->input, N_INPUTS);
    self->refined = rollout_hold(self, model, inner ? N_LEVELS : N_ROWS, model->lead, model->hold);
    copy(self->current, self->after_hold, N_LEVELS);
#if HAS_BACKUP
    for (int k = 1; plan != NULL && k < plan_remaining(plan); k++) {
        const int offset = plan_offset(plan, k);
        for (int i = 0; i < N_INPUTS; i++) {
            self->input[i] = clamp(plan->inputs[offset + i], model->lower[i], model->upper[i]);
        }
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
