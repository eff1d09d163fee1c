/* An extended Kalman filter. The predictor carries its mean, and it carries the covariance, by the exponential of the
 * slopes at the middle of each step. Readings are taken one at a time, all linearized about the prediction.
 * The twin of org.ghjb.internal.controller.online.Estimator. */
#include "agreement.c"
#include "arrival.c"
#include "covariance.c"

typedef struct {
    Covariance covariance;
    Agreement agreements[AT_LEAST_ONE(N_READINGS)];
    double error;     /* the largest gap between a reading of the last step and its prediction */
    Covariance drift; /* what the drift adds over a step that is halved */
    double prior[N_PRIOR_TERMS], transition[N_TRANSITION_TERMS], observation[AT_LEAST_ONE(N_OBSERVATION_TERMS)];
    double earlier[N_UNKNOWNS * N_UNKNOWNS], middle[N_STATES], input_and_length[N_INPUTS + 1];
    Arrival arrivals[AT_LEAST_ONE(N_READINGS)];
    double gain[N_UNKNOWNS], correction[N_UNKNOWNS];
    double unsure[N_UNKNOWNS]; /* further variances for the start; see block_check_given */
} Estimator;

/* Starts afresh, about this state. */
SELDOM static void estimator_start(Estimator *self, TunedModel *model, const double *state) {
    model_prior(state, NULL, model->c, self->prior);
    covariance_clear(&self->covariance);
    covariance_add(&self->covariance, self->prior + PRIOR_AT, 1);
    covariance_add(&self->covariance, self->unsure, 1);
    for (int r = 0; r < N_READINGS; r++) {
        agreement_clear(self->agreements + r);
        arrival_clear(self->arrivals + r);
    }
}

static int estimator_is_contradicted(const Estimator *self) {
    int contradicted = 0;
    for (int r = 0; r < N_READINGS; r++) {
        contradicted |= agreement_is_contradicted(self->agreements + r);
    }
    return contradicted;
}

/* Where a slope is undefined, as a root's is at zero, the transition has the identity's entry. */
static void estimator_linearize(Estimator *self, TunedModel *model, double length) {
    double *transition = self->transition;
    self->input_and_length[N_INPUTS] = length;
    model_transition(self->middle, self->input_and_length, model->c, transition);
    int finite = is_finite(transition + HALF_DRIFT_AT, N_TRANSITION_TERMS - HALF_DRIFT_AT);
    for (int i = 0; i < N_PLANT_STATES; i++) { /* by rows, whose sums overlap in time */
        finite &= is_finite(transition + TRANSITION_AT + i * N_UNKNOWNS, N_UNKNOWNS);
    }
    for (int i = 0; !finite && i < N_TRANSITION_TERMS; i++) {
        if (!isfinite(transition[i])) {
            transition[i] = i < HALF_DRIFT_AT && (i - TRANSITION_AT) % (N_UNKNOWNS + 1) == 0;
        }
    }
}

/* The drift enters by the trapezoid rule. */
static void estimator_carry_once(const Estimator *self, Covariance *errors) {
    covariance_add(errors, self->transition + HALF_DRIFT_AT, 1);
    covariance_carry(errors, self->transition + TRANSITION_AT);
    covariance_add(errors, self->transition + HALF_DRIFT_AT, 1);
}

static void estimator_carry_and_add(const Estimator *self, Covariance *errors, const double *more) {
    covariance_carry(errors, self->transition + TRANSITION_AT);
    for (int i = 0; i < N_UNKNOWNS * N_UNKNOWNS; i++) {
        errors->p[i] += more[i];
    }
}

static void estimator_square(Estimator *self) {
    const int n = N_UNKNOWNS;
    copy(self->transition + TRANSITION_AT, self->earlier, N_PLANT_STATES * n);
    for (int i = 0; i < N_PLANT_STATES; i++) {
        double *row = self->transition + TRANSITION_AT + i * n;
        fill(row, 0, N_PLANT_STATES);
        for (int k = 0; k < N_PLANT_STATES; k++) {
            const double weight = self->earlier[i * n + k];
            for (int j = 0; weight != 0 && j < n; j++) {
                row[j] += weight * self->earlier[k * n + j];
            }
        }
    }
}

/* Scaling and squaring, whose work grows only with the logarithm of the stiffness. */
SELDOM static void estimator_carry_by_doubling(Estimator *self, TunedModel *model, double size) {
    int halvings = 0;
    double share = 1;
    for (; halvings < ESTIMATOR_MOST_HALVINGS && self->transition[STIFFNESS_AT] * share > ESTIMATOR_SHORT; halvings++) {
        share *= 0.5;
    }
    estimator_linearize(self, model, size * share);
    covariance_clear(&self->drift);
    estimator_carry_once(self, &self->drift);
    for (int k = 0; k < halvings; k++) {
        copy(self->drift.p, self->earlier, N_UNKNOWNS * N_UNKNOWNS);
        estimator_carry_and_add(self, &self->drift, self->earlier);
        estimator_square(self);
    }
    estimator_carry_and_add(self, &self->covariance, self->drift.p);
}

/* Carries the covariance through a step that took the mean from one state to another. */
static void estimator_carry(Estimator *self, TunedModel *model, const double *from, const double *to, const double *u,
                            double size) {
    Covariance *covariance = &self->covariance;
    for (int i = 0; i < N_STATES; i++) {
        self->middle[i] = 0.5 * (from[i] + to[i]);
    }
    copy(u, self->input_and_length, N_INPUTS);
    estimator_linearize(self, model, size);
    if (self->transition[STIFFNESS_AT] <= ESTIMATOR_SHORT) {
        estimator_carry_once(self, covariance);
    } else {
        estimator_carry_by_doubling(self, model, size);
    }
    for (int i = 0; i < N_UNKNOWNS; i++) {
        const double typical = i < N_PLANT_STATES ? STATE_SIZE[i] : 0;
        const double slip =
            i < N_PLANT_STATES ? ESTIMATOR_STEP_ERROR * fabs(to[i] - from[i]) + ESTIMATOR_ROUNDING * typical : 0;
        self->gain[i] = slip * slip;
        const double widest = ESTIMATOR_WIDEST * (self->prior[REOPENING_AT + i] + typical * typical);
        if (covariance_variance(covariance, i) > widest) {
            covariance_scale(covariance, i, sqrt(widest / covariance_variance(covariance, i)));
        }
    }
    covariance_add(covariance, self->gain, 1);
    for (int i = 0; i < N_UNKNOWNS; i++) {
        if (!isfinite(covariance_variance(covariance, i))) { /* it has overflowed, so nothing is known */
            covariance_clear(covariance);
            covariance_add(covariance, self->prior + REOPENING_AT, ESTIMATOR_WIDEST);
            return;
        }
    }
}

/* Whether there is a new reading, and a prediction with slopes to hold it against. */
static int estimator_is_due(Estimator *self, const TunedModel *model, int r, double reading, double time) {
    const int due = HAS_SENSORS ? arrival_is_new(self->arrivals + r, reading, time, READING_PERIOD[r], model->sample_period)
                                : isfinite(reading) != 0;
    return due && isfinite(self->observation[NOISE_AT + r]) &&
           is_finite(self->observation + SLOPES_AT + r * N_UNKNOWNS, N_UNKNOWNS) &&
           (isinf(reading) || !isnan(self->observation[INNOVATION_AT + r]));
}

/* Returns an innovation in its own deviations, and leaves in `gain` what one of those does to each unknown. */
static double estimator_weigh(Estimator *self, int r, double innovation) {
    const double *slopes = self->observation + SLOPES_AT + r * N_UNKNOWNS;
    const double rounding = covariance_times(&self->covariance, slopes, self->gain);
    const double predicted = dot(slopes, self->gain, N_UNKNOWNS);
    const double variance = predicted + rounding + maximum(self->observation[NOISE_AT + r], ESTIMATOR_LEAST_NOISE * predicted);
    const double share = variance > 0 ? 1 / sqrt(variance) : 0;
    for (int i = 0; i < N_UNKNOWNS; i++) {
        self->gain[i] *= share;
    }
    return variance > 0 || innovation == 0 ? innovation * share : INFINITY;
}

static void estimator_update(Estimator *self, double deviations) {
    for (int i = 0; i < N_UNKNOWNS; i++) {
        self->correction[i] += self->gain[i] * deviations;
    }
    covariance_remove(&self->covariance, self->gain);
}

/* An exact state is no outlier, so a surprise means that a parameter has jumped. The errors are scaled up to explain it, a
 * parameter's no further than its deviation at the start, and the parameters may jump as far again. */
SELDOM static void estimator_follow_jump(Estimator *self, int r, double innovation, double surprise) {
    for (int i = 0; i < N_UNKNOWNS; i++) {
        const double most = sqrt(self->prior[REOPENING_AT + i] / covariance_variance(&self->covariance, i));
        covariance_scale(&self->covariance, i, i < N_PLANT_STATES || !(most < surprise) ? surprise : most);
    }
    const double deviations = estimator_weigh(self, r, innovation);
    estimator_update(self, deviations);
    for (int i = 0; i < N_UNKNOWNS; i++) {
        self->gain[i] *= self->gain[i] * deviations * deviations;
    }
    covariance_add(&self->covariance, self->gain, 1);
}

static int estimator_take(Estimator *self, int r) {
    const double gap = self->observation[INNOVATION_AT + r];
    self->error = fabs(gap) > self->error && isfinite(gap) ? fabs(gap) : self->error;
    const double innovation = gap - dot(self->observation + SLOPES_AT + r * N_UNKNOWNS, self->correction, N_UNKNOWNS);
    const double deviations = estimator_weigh(self, r, innovation);
    const int alarm = agreement_take(self->agreements + r, deviations);
    const int fits = fabs(deviations) <= AGREEMENT_GATE;
    if (fits) {
        estimator_update(self, deviations);
    } else if (!HAS_SENSORS && deviations * deviations < ESTIMATOR_WIDEST * ESTIMATOR_WIDEST) {
        estimator_follow_jump(self, r, innovation, fabs(deviations));
    }
    if (alarm && HAS_SENSORS) {
        covariance_add(&self->covariance, self->prior + REOPENING_AT, self->agreements[r].reopening);
    }
    return (alarm ? NOTICE_CONTRADICTED : 0) | (fits || !HAS_SENSORS ? 0 : NOTICE_OUTLIER);
}

/* Moves the state by the readings that are due, and returns the notices that they call for. */
static int estimator_correct(Estimator *self, TunedModel *model, double *state, const double *measurements, double time) {
    model_observe(state, measurements, model->c, self->observation);
    self->error = 0;
    fill(self->correction, 0, N_UNKNOWNS);
    int notices = 0;
    for (int r = 0; r < N_READINGS; r++) {
        notices |= estimator_is_due(self, model, r, measurements[READING_PLACE[r]], time) ? estimator_take(self, r) : 0;
    }
    for (int i = 0; i < N_UNKNOWNS; i++) {
        state[UNKNOWN_PLACE[i]] += self->correction[i];
    }
    return notices;
}

/* Takes the states that are finite among these as exact. */
static inline void estimator_pin(Estimator *self, const double *states) {
    for (int i = 0; i < N_PLANT_STATES; i++) {
        if (isfinite(states[i])) {
            covariance_scale(&self->covariance, i, 0);
        }
    }
}
