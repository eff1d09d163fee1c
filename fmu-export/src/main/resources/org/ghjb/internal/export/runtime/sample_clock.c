/* Decides at which of the master's steps the controller samples. While the steps land on the sample instants it keeps
 * the period. Once they do not, it samples whenever a step as long as the longest so far would hold the input past the
 * time it was checked for. The twin of org.ghjb.internal.controller.online.SampleClock. */

typedef struct {
    double hold;      /* the time for which an input that is chosen now must be checked */
    double remaining; /* how much longer the present input may be held */
    double longest;
    int irregular;
} SampleClock;

/* Starts with an input that is good for this long. */
static void sampling_start(SampleClock *self, double valid_for) {
    self->remaining = valid_for;
    self->longest = 0;
    self->irregular = 0;
}

/* Takes in the size of the coming step, and returns the notices that it calls for. */
static int sampling_observe(SampleClock *self, double size, double period) {
    if (size == period && self->longest == period && self->remaining == period) {
        self->hold = period; /* one step for each sample, as most masters have it */
        return 0;
    }
    const double slack = SAMPLE_CLOCK_SLACK * period;
    const double span = self->remaining > slack ? self->remaining : period;
    const int too_long = size > period + slack;
    int uneven = !too_long && size > span + slack;
    /* A new step size that does not divide what is left of the period will miss the next sample instant. */
    if (!too_long && size > self->longest + slack) {
        uneven |= fabs(span - size * floor(span / size + 0.5)) > slack;
    }
    self->longest = maximum(self->longest, size);
    self->irregular |= too_long || uneven;
    self->hold = self->longest > period + slack ? self->longest : period;
    return too_long ? NOTICE_LONG_STEP : uneven ? NOTICE_UNEVEN_STEP : 0;
}

static void sampling_pass(SampleClock *self, double size) {
    self->remaining -= size;
}

/* Whether a new input is needed before the next step; if so, its time starts. */
static int sampling_take_sample(SampleClock *self) {
    const double slack = SAMPLE_CLOCK_SLACK * self->hold;
    const int due = self->remaining < (self->irregular ? self->longest - slack : slack);
    self->remaining = due ? self->hold : self->remaining;
    return due;
}
