/* Bounds each level from below under every disturbance. Beside the model's own path it keeps two scenarios for each
 * disturbance, with that one alone at its upper and at its lower bound. The worst that a disturbance can do by switching
 * is the total variation of its step response, so each level is lowered by all that either scenario has lost against
 * the model so far. The twin of org.ghjb.internal.controller.online.Tube. */

typedef double Levels[AT_LEAST_ONE(N_LEVELS)];

typedef struct {
    /* By scenario, the model's own first: the state, the next one, the input and the pushes, where the rollouts start,
     * and the levels at the coming points. */
    double x[N_SCENARIOS][N_STATES], next[N_SCENARIOS][N_STATES], input[N_SCENARIOS][N_STEP_INPUTS];
    double origin[N_SCENARIOS][N_STATES], coming[N_SCENARIOS][AT_LEAST_ONE(FINE_STEPS_STEPS * N_LEVELS)];
    Levels bounds[FINE_STEPS_STEPS + 1]; /* the lower bounds at the present point, and then at the coming ones */
    Levels start;                        /* the same where the rollouts start */
    Levels present[N_SCENARIOS], present_at_origin[N_SCENARIOS], harm, coming_harm, harm_at_origin;
} Tube;

/* Puts every scenario at a state that is known, with these levels. */
static void tube_begin(Tube *self, const double *state, const double *levels) {
    copy(levels, self->start, N_LEVELS);
    for (int s = 0; s < N_SCENARIOS; s++) {
        copy(state, self->origin[s], N_STATES);
        copy(self->start, self->present_at_origin[s], N_LEVELS);
    }
    for (int j = 0; j < N_PUSHES; j++) {
        self->input[2 * j + 1][N_INPUTS + j] = 1;
        self->input[2 * j + 2][N_INPUTS + j] = -1;
    }
    fill(self->harm_at_origin, 0, N_LEVELS);
}

/* Makes the present point the one where the rollouts start. */
static void tube_keep(Tube *self) {
    for (int s = 0; s < N_SCENARIOS; s++) {
        copy(self->x[s], self->origin[s], N_STATES);
        copy(self->present[s], self->present_at_origin[s], N_LEVELS);
    }
    copy(self->harm, self->harm_at_origin, N_LEVELS);
    copy(self->bounds[0], self->start, N_LEVELS);
}

/* Goes back to that point, with this input. */
static inline void tube_restart(Tube *self, const double *u) {
    for (int s = 0; s < N_SCENARIOS; s++) {
        copy(self->origin[s], self->x[s], N_STATES);
        copy(self->present_at_origin[s], self->present[s], N_LEVELS);
        copy(u, self->input[s], N_INPUTS);
    }
    copy(self->harm_at_origin, self->harm, N_LEVELS);
    copy(self->start, self->bounds[0], N_LEVELS);
}

static inline double tube_change(const Tube *self, int s, int point, int l) {
    const double *coming = self->coming[s];
    return coming[point * N_LEVELS + l] - (point == 0 ? self->present[s][l] : coming[(point - 1) * N_LEVELS + l]);
}

/* Finds the bounds on the first levels at the coming points. Where it is rough a level may jump, which the scenarios do
 * at different times and which does not add up. */
static inline void tube_bound(Tube *self, int points, int count, int rough) {
    for (int l = 0; l < count; l++) {
        self->coming_harm[l] = self->harm[l];
        for (int p = 0; p < points; p++) {
            const int at = p * N_LEVELS + l;
            const double level = self->coming[0][at];
            double lowest = level;
            for (int s = 1; s < N_SCENARIOS; s += 2) {
                const double worst = minimum(tube_change(self, s, p, l), tube_change(self, s + 1, p, l));
                self->coming_harm[l] += rough ? 0 : maximum(0, tube_change(self, 0, p, l) - worst);
                lowest = minimum(lowest, minimum(self->coming[s][at], self->coming[s + 1][at]));
            }
            self->bounds[p + 1][l] = IS_DISTURBED ? minimum(lowest, level - TUBE_ALLOWANCE * self->coming_harm[l]) : level;
        }
    }
}

/* Makes the last of those points the present one. */
static void tube_pass(Tube *self, int points, int count) {
    for (int s = 0; s < N_SCENARIOS; s++) {
        copy(self->coming[s] + (points - 1) * N_LEVELS, self->present[s], count);
    }
    copy(self->coming_harm, self->harm, count);
    copy(self->bounds[points], self->bounds[0], count);
}

/* Moves each scenario to its next state. */
static void tube_move(Tube *self) {
    memcpy(self->x, self->next, sizeof self->x);
}
