/* Carries the state from one of the master's steps to the next with the controller's model. The prediction bridges the
 * delay, stands in for a measurement that is not finite, and shows whether `delay` fits the master.
 * The twin of org.ghjb.internal.controller.online.Predictor. */

typedef struct {
    double state[N_STATES];     /* the measurement, mended where it was not finite */
    double predicted[N_STATES]; /* the state at the end of the step */
    double error;               /* the largest gap between the measurement and its prediction */
    int known;                  /* whether `state` is complete */
    double alternative[N_STATES];
    double other_input[N_INPUTS]; /* what the plant gets in this step if `delay` is set wrongly */
    double last_size;
    int votes;
} Predictor;

static void predictor_forget(Predictor *self) {
    self->known = 0;
    self->votes = 0;
}

SELDOM static double predictor_finite_distance(const double *a, const double *b) {
    double largest = 0;
    for (int i = 0; i < N_STATES; i++) {
        const double gap = fabs(a[i] - b[i]);
        largest = gap > largest && gap < INFINITY ? gap : largest;
    }
    return largest;
}

/* The largest difference, leaving out what is not finite. */
static inline double predictor_distance(const double *a, const double *b) {
    double largest = 0;
    for (int i = 0; i < N_STATES; i++) {
        const double gap = fabs(a[i] - b[i]);
        largest = gap > largest ? gap : largest;
    }
    return largest < INFINITY ? largest : predictor_finite_distance(a, b);
}

/* Leaves in x where this input takes the state. */
static void predictor_propagate(Predictor *self, TunedModel *model, double *x, const double *u, double size, int finely) {
    if (!finely && trial_take(&model->trial, model->c, self->state, u, size)) {
        copy(model->trial.result, x, N_STATES);
        return;
    }
    copy(self->state, x, N_STATES);
    rk_advance(&model->integrator, model->c, x, u, size, maximum(size, model->hold) / RUNGE_KUTTA_SUBSTEPS);
}

/* Takes in a measurement, and returns the notices that it calls for. */
static int predictor_measure(Predictor *self, TunedModel *model, const double *measurements) {
    int notices = 0;
    self->error = self->known ? predictor_distance(measurements, self->predicted) : 0;
    if (self->error > PREDICTOR_NOTICEABLE && self->votes < PREDICTOR_VOTES) {
        predictor_propagate(self, model, self->alternative, self->other_input, self->last_size, 0);
        self->votes = predictor_distance(measurements, self->alternative) < PREDICTOR_EXPLAINED * self->error ? self->votes + 1 : 0;
        if (self->votes == PREDICTOR_VOTES) {
            notices |= model->delayed ? NOTICE_USE_DELAY_0 : NOTICE_USE_DELAY_1;
        }
    }
    copy(measurements, self->state, N_STATES);
    if (is_finite(self->state, N_STATES)) {
        self->known = 1;
        return notices;
    }
    for (int i = 0; i < N_STATES; i++) {
        self->state[i] = is_finite(self->state + i, 1) ? self->state[i] : self->predicted[i];
    }
    return NOTICE_INVALID_MEASUREMENT;
}

/* Predicts the end of a step under this input, in the plant's own small steps if asked or if one will not do. */
static void predictor_predict(Predictor *self, TunedModel *model, const double *u, double size, int finely) {
    self->last_size = size;
    predictor_propagate(self, model, self->predicted, u, size, finely);
    if (!is_finite(self->predicted, N_STATES)) {
        copy(self->state, self->predicted, N_STATES);
    }
}

static void predictor_set_other_input(Predictor *self, const double *u) {
    copy(u, self->other_input, N_INPUTS);
}

/* Whether the measurement has moved from the last state towards where this input takes it. */
static int predictor_has_advanced(Predictor *self, TunedModel *model, const double *measurements, const double *u, double size) {
    predictor_set_other_input(self, u);
    predictor_predict(self, model, u, size, 0);
    const double moved = predictor_distance(self->state, self->predicted);
    return self->known && predictor_distance(measurements, self->predicted) < 0.9 * moved;
}
