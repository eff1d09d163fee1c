/* Bounds each level from below under every disturbance. Beside the model's own path it keeps two scenarios for each
 * disturbance, with that one alone at its upper and at its lower bound. The worst that a disturbance can do by switching
 * is the total variation of its step response, so each level is lowered by all that either scenario has lost against
 * the model so far. An estimate's errors lower the bounds further: by a first-order guess, or once the tube is spread, by
 * the root of the summed squares of what a pair of paths for each independent error has lost.
 * The twin of org.ghjb.internal.controller.online.Tube. */

typedef double Levels[AT_LEAST_ONE(N_LEVELS)];

typedef struct {
    /* By scenario, the model's own first: the state, the next one, the input and the pushes, where the rollouts start,
     * and the levels at the coming points. */
    double x[N_PATHS][N_STATES], next[N_PATHS][N_STATES], input[N_PATHS][N_STEP_INPUTS];
    double origin[N_PATHS][N_STATES], coming[N_PATHS][AT_LEAST_ONE(FINE_STEPS_STEPS * N_LEVELS)];
    Levels bounds[FINE_STEPS_STEPS + 1]; /* the lower bounds at the present point, and then at the coming ones */
    Levels start;                        /* the same where the rollouts start */
    Levels present[N_PATHS], present_at_origin[N_PATHS], harm, coming_harm, harm_at_origin;
    Levels guess;
    int paths;    /* how many are followed: the scenarios, and the errors' too once it is spread */
    double reach; /* the factor on what the errors take */
} Tube;

static inline int tube_paths(const Tube *self) {
    return IS_ESTIMATED ? self->paths : N_SCENARIOS;
}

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
    if (IS_ESTIMATED) {
        self->paths = N_SCENARIOS;
        fill(self->guess, 0, N_LEVELS);
    }
}

#if IS_ESTIMATED
/* Lowers each level, from the start on, by its guess. */
static void tube_lower(Tube *self, const double *guesses) {
    for (int l = 0; l < N_LEVELS; l++) {
        self->guess[l] = guesses[l];
        self->start[l] -= guesses[l];
    }
}

/* Adds the paths that start off the model's own by each of these rows of errors. `start` is then out of date. */
static void tube_spread(Tube *self, const double *errors) {
    for (int s = N_SCENARIOS; s < N_PATHS; s++) {
        const int path = s - N_SCENARIOS;
        copy(self->origin[0], self->origin[s], N_STATES);
        for (int i = 0; i < N_UNKNOWNS; i++) {
            self->origin[s][UNKNOWN_PLACE[i]] += (path % 2 == 0 ? 1 : -1) * errors[path / 2 * N_UNKNOWNS + i];
        }
    }
    self->paths = N_PATHS;
}
#endif

/* Makes the present point the one where the rollouts start. */
static void tube_keep(Tube *self) {
    for (int s = 0; s < tube_paths(self); s++) {
        copy(self->x[s], self->origin[s], N_STATES);
        copy(self->present[s], self->present_at_origin[s], N_LEVELS);
    }
    copy(self->harm, self->harm_at_origin, N_LEVELS);
    copy(self->bounds[0], self->start, N_LEVELS);
}

/* Goes back to that point, with this input. */
static inline void tube_restart(Tube *self, const double *u) {
    for (int s = 0; s < tube_paths(self); s++) {
        copy(self->origin[s], self->x[s], N_STATES);
        copy(self->present_at_origin[s], self->present[s], N_LEVELS);
        copy(u, self->input[s], N_INPUTS);
    }
    copy(self->harm_at_origin, self->harm, N_LEVELS);
    copy(self->start, self->bounds[0], N_LEVELS);
    if (IS_ESTIMATED) {
        self->reach = 1;
    }
}

static inline double tube_change(const Tube *self, int s, int point, int l) {
    const double *coming = self->coming[s];
    return coming[point * N_LEVELS + l] - (point == 0 ? self->present[s][l] : coming[(point - 1) * N_LEVELS + l]);
}

/* What the errors take from one of the coming levels. */
static inline double tube_loss(const Tube *self, int at) {
    double squares = 0;
    for (int s = N_SCENARIOS; s < N_PATHS; s += 2) {
        const double lost = maximum(0, self->coming[0][at] - minimum(self->coming[s][at], self->coming[s + 1][at]));
        squares += lost * lost;
    }
    return sqrt(squares);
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
            if (IS_ESTIMATED) {
                self->bounds[p + 1][l] -= self->paths > N_SCENARIOS ? self->reach * tube_loss(self, at) : self->guess[l];
            }
        }
    }
}

/* Makes the last of those points the present one. */
static void tube_pass(Tube *self, int points, int count) {
    for (int s = 0; s < tube_paths(self); s++) {
        copy(self->coming[s] + (points - 1) * N_LEVELS, self->present[s], count);
    }
    copy(self->coming_harm, self->harm, count);
    copy(self->bounds[points], self->bounds[0], count);
}

/* Moves each scenario to its next state. */
static void tube_move(Tube *self) {
    memcpy(self->x, self->next, (size_t)tube_paths(self) * sizeof self->x[0]);
}
