/* Decides at which of the master's steps the controller samples. While the steps land on the sample instants it keeps
 * the period. Once they do not, it samples whenever a step as long as the longest so far would hold the input past the
 * time it was checked for. A new period starts that afresh.
 * The twin of org.ghjb.internal.controller.online.SampleClock. */

typedef struct {
    double hold;           /* the time for which an input that is chosen now must be checked */
    double since;          /* the time between the last two samples */
    double age, remaining; /* how long the present input has been held, and how much longer it may be */
    double period, longest, last_size;
    double jitter; /* how far the master's rounding has been seen to move a sample instant */
    int irregular;
} SampleClock;

static double sampling_slack(const SampleClock *self) {
    return SAMPLE_CLOCK_SLACK * self->period + self->jitter;
}

/* Starts with an input that was chosen for this period, or with none. */
static void sampling_start(SampleClock *self, double period, int running) {
    self->period = period;
    self->remaining = running ? period : 0;
    self->age = running ? 0 : period;
    self->longest = 0;
    self->irregular = 0;
}

/* Takes in the coming step, and returns the notices that it calls for. */
static int sampling_observe(SampleClock *self, double time, double size, double period) {
    if (period != self->period) {
        self->period = period;
        self->remaining = minimum(self->remaining, period - self->age);
        self->longest = 0;
        self->irregular = 0;
    }
    if (size == period && self->longest == period && self->remaining == period && self->jitter == 0) {
        self->hold = period; /* one step for each sample, as most masters have it */
        return 0;
    }
    const int is_float = (double)(float)time == time;
    const double rounding = fabs(time + size) * (is_float ? SAMPLE_CLOCK_FLOAT_ROUNDING : SAMPLE_CLOCK_DOUBLE_ROUNDING);
    const double wobble = fabs(size - self->last_size);
    if (wobble > SAMPLE_CLOCK_SLACK * size && wobble <= minimum(rounding, SAMPLE_CLOCK_MOST_SLACK * size)) {
        self->jitter = maximum(self->jitter, minimum(2 * rounding, SAMPLE_CLOCK_MOST_SLACK * period));
    }
    self->last_size = size;
    const double slack = sampling_slack(self);
    const double span = self->remaining > slack ? self->remaining : period;
    const int too_long = size > period + slack;
    int uneven = !too_long && size > span + slack;
    /* A new step size that does not divide what is left of the period will miss the next sample instant. */
    if (!too_long && size > self->longest + slack) {
        uneven |= fabs(span - size * floor(span / size + 0.5)) > slack;
    }
    self->longest = maximum(self->longest, size);
    self->irregular |= too_long || uneven;
    self->hold = (self->longest > period + slack ? self->longest : period) + self->jitter;
    return too_long ? NOTICE_LONG_STEP : uneven ? NOTICE_UNEVEN_STEP : 0;
}

static void sampling_pass(SampleClock *self, double size) {
    self->remaining -= size;
    self->age += size;
}

/* Whether a new input is needed before the next step; if so, its time starts. */
static int sampling_take_sample(SampleClock *self) {
    const double slack = sampling_slack(self);
    const int due = self->remaining < (self->irregular ? self->longest - slack : slack);
    if (due) {
        self->remaining = self->hold - self->jitter;
        self->since = self->age;
        self->age = 0;
    }
    return due;
}
