/* Turns measurements into the model's state, and carries that from one of the master's steps to the next. The prediction
 * bridges the delay, stands in for a measurement that is not finite, and shows whether `delay` fits the master. Where
 * something is estimated, it is the estimator's mean. The twin of org.ghjb.internal.controller.online.Predictor. */

typedef struct {
    double state[N_STATES];     /* the model's state at the measurement, mended where that was not finite */
    double predicted[N_STATES]; /* the state at the end of the step */
    double error;               /* the largest gap between the measurement and its prediction */
    double slop;                /* the error that the prediction's integration left */
    int known;                  /* whether `state` is complete */
    double alternative[N_STATES];
    double input[N_STEP_INPUTS];  /* the input, followed by pushes of zero */
    double other_input[N_INPUTS]; /* what the plant gets in this step if `delay` is set wrongly */
    double last_size;
    int votes;
#if IS_ESTIMATED
    Estimator estimator;
    double initial[N_PLANT_STATES]; /* with sensors: where the estimate starts */
    double first[N_MEASUREMENTS];   /* the readings that it started from */
    int carried; /* whether `predicted`, and the covariance, have been carried on from the last measurement */
#endif
} Predictor;

static void predictor_forget(Predictor *self) {
    self->known = 0;
    self->votes = 0;
}

#if !HAS_SENSORS
/* The largest difference as a share of the state's size, leaving out what is not finite. */
SELDOM static double predictor_distance(const double *a, const double *b) {
    double largest = 0;
    for (int i = 0; i < N_PLANT_STATES; i++) {
        const double gap = fabs(a[i] - b[i]) / STATE_SIZE[i];
        largest = gap > largest && gap < INFINITY ? gap : largest;
    }
    return largest;
}
#endif

/* Leaves in x where this input takes the state, and returns the slop. */
static double predictor_propagate(Predictor *self, TunedModel *model, double *x, const double *u, double size,
                                  int finely) {
    copy(u, self->input, N_INPUTS);
    if (!finely && trial_take(&model->trial, model->c, self->state, self->input, size)) {
        copy(model->trial.result, x, N_STATES);
        return 0;
    }
    copy(self->state, x, N_STATES);
    fine_advance(&model->fine, model->c, x, self->input, size);
    return fine_slop(&model->fine);
}

#if IS_ESTIMATED
/* Corrects the prediction, or the start, by the measurements, and has the model follow the estimated parameters. */
static int predictor_estimate(Predictor *self, TunedModel *model, const double *measurements, double time) {
    if (!self->known) {
        tuned_drop_estimates(model);
        copy(HAS_SENSORS ? self->initial : measurements, self->state, N_PLANT_STATES);
        copy(measurements, self->first, N_MEASUREMENTS);
    } else if (self->carried) {
        copy(self->predicted, self->state, N_STATES);
    }
    self->carried = 0;
    tuned_complete(model, self->state, time);
    if (!self->known) {
        estimator_start(&self->estimator, model, self->state);
    }
    self->known |= HAS_SENSORS;
    const int notices = self->known ? estimator_correct(&self->estimator, model, self->state, measurements, time) : 0;
    self->error = HAS_SENSORS ? self->estimator.error : self->error;
    const int sound = tuned_follow(model, self->state);
    tuned_complete(model, self->state, time);
    return notices | (sound ? 0 : NOTICE_INVALID_PARAMETER);
}
#endif

/* Takes in the measurements of this time, and returns the notices that they call for. */
static int predictor_measure(Predictor *self, TunedModel *model, const double *measurements, double time) {
#if HAS_SENSORS
    return predictor_estimate(self, model, measurements, time);
#else
    int notices = 0, noticeable = 0;
    double error = 0;
    for (int i = 0; self->known && i < N_PLANT_STATES; i++) {
        const double gap = fabs(measurements[i] - self->predicted[i]);
        error = gap > error && gap < INFINITY ? gap : error;
        noticeable |= gap > PREDICTOR_NOTICEABLE * STATE_SIZE[i];
    }
    self->error = error;
    if (noticeable && self->votes < PREDICTOR_VOTES) {
        predictor_propagate(self, model, self->alternative, self->other_input, self->last_size, 0);
        const double left = predictor_distance(measurements, self->alternative);
        const double gap = predictor_distance(measurements, self->predicted);
        /* A wrong model can pass for the other delay while the input decays at one rate, but not at other times. */
        const int against = (self->votes < 0 ? -self->votes : 0) + (left > gap);
        self->votes = left < PREDICTOR_EXPLAINED * gap  ? self->votes + 1
                      : against < PREDICTOR_MOST_AGAINST ? -against
                                                         : -PREDICTOR_MOST_AGAINST;
        if (self->votes == PREDICTOR_VOTES) {
            notices |= model->delayed ? NOTICE_USE_DELAY_0 : NOTICE_USE_DELAY_1;
        }
    }
#if IS_ESTIMATED
    notices |= predictor_estimate(self, model, measurements, time);
    estimator_pin(&self->estimator, measurements);
    copy(self->state, self->predicted, N_STATES);
#endif
    copy(measurements, self->state, N_PLANT_STATES);
    tuned_complete(model, self->state, time);
    if (is_finite(self->state, N_PLANT_STATES)) {
        self->known = 1;
        return notices;
    }
    for (int i = 0; i < N_PLANT_STATES; i++) {
        self->state[i] = is_finite(self->state + i, 1) ? self->state[i] : self->predicted[i];
    }
    return notices | NOTICE_INVALID_MEASUREMENT;
#endif
}

/* Predicts the end of a step under this input, in fine steps if asked or if one will not do. */
static void predictor_predict(Predictor *self, TunedModel *model, const double *u, double size, int finely) {
    self->last_size = size;
    self->slop = predictor_propagate(self, model, self->predicted, u, size, finely);
    if (!is_finite(self->predicted, N_STATES)) {
        copy(self->state, self->predicted, N_STATES);
        self->slop = NAN;
    }
#if IS_ESTIMATED
    if (self->known && !self->carried) {
        estimator_carry(&self->estimator, model, self->state, self->predicted, u, size);
        self->carried = 1;
    }
#endif
}

static void predictor_set_other_input(Predictor *self, const double *u) {
    copy(u, self->other_input, N_INPUTS);
}

/* Whether the measurement has moved from the last state towards where this input takes it. */
static int predictor_has_advanced(Predictor *self, TunedModel *model, const double *measurements, const double *u, double size) {
    predictor_set_other_input(self, u);
    predictor_predict(self, model, u, size, 0);
#if HAS_SENSORS
    return memcmp(measurements, self->first, sizeof self->first) != 0; /* noisy readings show it by being new */
#else
    const double moved = predictor_distance(self->state, self->predicted);
    return self->known && predictor_distance(measurements, self->predicted) < 0.9 * moved;
#endif
}
