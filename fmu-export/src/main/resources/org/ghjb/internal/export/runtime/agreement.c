/* Whether one reading's innovations, in their own deviations, still look like a standard normal series. Three cumulative
 * sums (Page's test) watch their size and their mean to either side.
 * The twin of org.ghjb.internal.controller.online.Agreement. */

typedef struct {
    long outliers;
    int probation;
    double reopening; /* the factor by which the last alarm asks the filter to reopen its variances */
    double squares, above, below;
} Agreement;

static void agreement_restart(Agreement *self) {
    self->squares = self->above = self->below = 0;
}

static void agreement_clear(Agreement *self) {
    self->outliers = self->probation = 0;
    self->reopening = 1 / AGREEMENT_GROWTH;
    agreement_restart(self);
}

static int agreement_is_contradicted(const Agreement *self) {
    return self->probation > 0;
}

/* Takes in an innovation, and says whether it raises or renews a contradiction. */
static int agreement_take(Agreement *self, double deviations) {
    const int outlier = !(fabs(deviations) <= AGREEMENT_GATE);
    const double z = outlier ? (deviations < 0 ? -AGREEMENT_GATE : AGREEMENT_GATE) : deviations;
    self->outliers += outlier && self->outliers < AGREEMENT_MOST_OUTLIERS;
    self->squares = maximum(0, self->squares + z * z - AGREEMENT_SQUARE_SLACK);
    const double mean_slack = IS_DISTURBED ? AGREEMENT_DISTURBED_SLACK : AGREEMENT_MEAN_SLACK;
    self->above = maximum(0, self->above + z - mean_slack);
    self->below = maximum(0, self->below - z - mean_slack);
    const int alarm = (outlier && self->probation > 0) || self->squares > AGREEMENT_SQUARE_LIMIT ||
                      self->above > AGREEMENT_MEAN_LIMIT || self->below > AGREEMENT_MEAN_LIMIT;
    self->probation = alarm ? AGREEMENT_PROBATION : self->probation - (self->probation > 0);
    self->reopening = alarm ? minimum(AGREEMENT_MOST_REOPENING, AGREEMENT_GROWTH * self->reopening)
                            : maximum(1 / AGREEMENT_GROWTH, self->reopening / 2);
    if (alarm) {
        agreement_restart(self);
    }
    return alarm;
}
