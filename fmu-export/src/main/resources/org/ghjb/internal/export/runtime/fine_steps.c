/* Integrates over a span in panels of four Runge-Kutta steps, each checked against one step of its whole length. A
 * panel is halved while the two differ, or while it holds a kink or a narrow feature of the model or a barrier. The
 * work is bounded, and what it cannot resolve is left as slop.
 * The twin of org.ghjb.internal.controller.online.FineSteps. */

typedef struct {
    double points[FINE_STEPS_STEPS][N_STATES]; /* the states after each step of the last panel */
    int rough;                                 /* whether the present panel holds a kink or a jump */
    RungeKutta integrator;
    double coarse[N_STATES], arguments[N_PANEL_ARGUMENTS], results[N_PANEL_TERMS];
    double span, tolerance, done, length, error, summed, largest;
    int tries;
} FineSteps;

static void fine_begin(FineSteps *self, double span, int loosely) {
    self->span = span;
    self->tolerance = loosely ? FINE_STEPS_LOOSE_TOLERANCE : FINE_STEPS_TOLERANCE;
    self->length = 1;
    self->done = self->error = self->summed = self->largest = 0;
    self->tries = self->rough = 0;
}

static int fine_is_done(const FineSteps *self) {
    return self->done >= FINE_STEPS_PANELS;
}

static double fine_tolerated(const FineSteps *self) {
    return self->tolerance * self->length + FINE_STEPS_ROUNDING;
}

static double fine_shortest(const FineSteps *self) {
    return self->tries < FINE_STEPS_FREE_TRIES ? FINE_STEPS_SHORTEST : FINE_STEPS_SHORTEST_LATER;
}

/* Takes the present panel from x, which several paths may do in turn. False if it was too long, and is now halved. */
static int fine_take(FineSteps *self, double *c, const double *x, const double *u) {
    const double h = self->span * self->length / FINE_STEPS_PANELS;
    for (int k = 0; k < FINE_STEPS_STEPS; k++) {
        copy(k == 0 ? x : self->points[k - 1], self->points[k], N_STATES);
        rk_step(&self->integrator, c, self->points[k], u, h / FINE_STEPS_STEPS);
    }
    copy(x, self->coarse, N_STATES);
    rk_step(&self->integrator, c, self->coarse, u, h);
    copy(x, self->arguments + PANEL_START_AT, N_STATES);
    copy(self->points[FINE_STEPS_STEPS / 2 - 1], self->arguments + PANEL_MIDDLE_AT, N_STATES);
    copy(self->points[FINE_STEPS_STEPS - 1], self->arguments + PANEL_END_AT, N_STATES);
    copy(self->coarse, self->arguments + PANEL_COARSE_AT, N_STATES);
    model_panel(self->arguments, u, c, self->results);
    self->error = maximum(self->error, self->results[PANEL_ERROR_AT]);
    for (int i = PANEL_ROUGH_AT; i < N_PANEL_TERMS; i++) {
        self->rough |= self->results[i] > 0;
    }
    const int good =
        self->error <= fine_tolerated(self) && !(self->rough && self->length > FINE_STEPS_ROUGH_LENGTH * self->tolerance);
    if (good || self->length <= fine_shortest(self)) {
        return 1;
    }
    self->length *= 0.5;
    self->error = 0;
    self->rough = 0;
    self->tries++;
    return 0;
}

/* Goes on to the next panel. */
static void fine_pass(FineSteps *self) {
    if (!(self->error <= fine_tolerated(self))) {
        self->summed += self->error;
        self->largest = maximum(self->largest, self->error);
    }
    self->done = self->error < INFINITY ? self->done + self->length : FINE_STEPS_PANELS;
    self->tries++;
    /* A panel's error grows with the fifth power of its length. */
    const double wanted = 32 * self->error <= fine_tolerated(self) ? 2 * self->length : self->length;
    self->length = minimum(minimum(maximum(wanted, fine_shortest(self)), 1), FINE_STEPS_PANELS - self->done);
    self->error = 0;
    self->rough = 0;
}

/* An estimate of the error beyond the tolerance, relative to the states. It is NaN if the model was undefined. */
static double fine_slop(const FineSteps *self) {
    return self->largest + FINE_STEPS_LASTING * self->summed;
}

/* Moves x over a whole span. */
SELDOM static void fine_advance(FineSteps *self, double *c, double *x, const double *u, double span) {
    fine_begin(self, span, 0);
    while (!fine_is_done(self)) {
        if (fine_take(self, c, x, u)) {
            copy(self->points[FINE_STEPS_STEPS - 1], x, N_STATES);
            fine_pass(self);
        }
    }
}
