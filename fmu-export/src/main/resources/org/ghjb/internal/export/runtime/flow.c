/* A plant's dynamics as its integrator needs them. The twin of org.ghjb.internal.plants.Flow.
 *
 * Where both sides of a jump lead into it, as with dry friction at rest, the state slides along it (Filippov). The two
 * sides are then blended so that the state would be on the jump half a step later. */

typedef struct {
    double arguments[N_ARGUMENTS];
    double heading[AT_LEAST_ONE(2 * N_JUMPS)]; /* where each jump's function is heading, and then whether it changes sides */
    double before[AT_LEAST_ONE(2 * N_SEAMS)];
    double after[AT_LEAST_ONE(2 * N_SEAMS)];
} Flow;

static void flow_start(Flow *self) {
    fill(self->arguments + BLEND_AT, FLOW_UNBLENDED, N_JUMPS);
}

static void flow_hold(Flow *self, const double *values) {
    copy(values, self->arguments, N_INPUTS); /* the inputs are the first values */
}

/* Whether a slope can depend on the step's length. */
static int flow_slides(void) {
    return N_JUMPS > 0;
}

static double flow_heading_with(Flow *self, double *c, const double *x, int jump, double blend) {
    self->arguments[BLEND_AT + jump] = blend;
    model_ahead(x, self->arguments, c, self->heading);
    return self->heading[jump];
}

/* One sweep of Gauss and Seidel over the jumps that the state is on or would pass. True if nothing changed. */
static int flow_sweep(Flow *self, double *c, const double *x) {
    int settled = 1;
    model_ahead(x, self->arguments, c, self->heading);
    for (int j = 0; j < N_JUMPS; j++) {
        const double old = self->arguments[BLEND_AT + j];
        if (old != FLOW_UNBLENDED || self->heading[N_JUMPS + j] != 0) {
            const double below = flow_heading_with(self, c, x, j, 0);
            const double above = flow_heading_with(self, c, x, j, 1);
            const double blend = below > 0 && above < 0 ? below / (below - above) : FLOW_UNBLENDED;
            flow_heading_with(self, c, x, j, blend);
            settled &= fabs(blend - old) <= FLOW_SETTLED;
        }
    }
    return settled;
}

/* The state's derivative, within a step of length h. */
static void flow_slope(Flow *self, double *c, const double *x, double time, double h, double *slope) {
    self->arguments[TIME_AT] = time;
    self->arguments[LEAD_AT] = h / 2;
    int settled = !flow_slides();
    for (int k = 0; !settled && k < FLOW_SWEEPS; k++) {
        settled = flow_sweep(self, c, x);
    }
    model_dynamics(x, self->arguments, c, slope);
}

/* How many seams, such as kinks and jumps, lie within a step. One that the tangents at both ends run into
 * may be passed twice. */
static int flow_seams_between(Flow *self, double *c, const double *from, const double *to, double time, double h) {
    self->arguments[TIME_AT] = time;
    self->arguments[LEAD_AT] = h;
    model_seams(from, self->arguments, c, self->before);
    self->arguments[TIME_AT] = time + h;
    self->arguments[LEAD_AT] = -h;
    model_seams(to, self->arguments, c, self->after);
    int count = 0;
    for (int k = 0; k < N_SEAMS; k++) {
        const double low = floor(minimum(self->before[k], self->after[k]));
        const double high = floor(maximum(self->before[k], self->after[k]));
        const double first = self->before[N_SEAMS + k];
        const double second = self->after[N_SEAMS + k];
        const int dips = (first < low && second < low) || (first >= high + 1 && second >= high + 1);
        count += high - low > 1 || dips ? 2 : high > low ? 1 : 0;
    }
    return count;
}

/* The size of the terms of each derivative, with each state's own terms added to it. */
static void flow_terms(Flow *self, double *c, const double *x, const double *own, double time, double *sizes) {
    self->arguments[TIME_AT] = time;
    copy(own, self->arguments + TERM_AT, N_STATES);
    model_terms(x, self->arguments, c, sizes);
}
