/* Integrates a plant by the Runge-Kutta pair of Dormand and Prince, of orders 5 and 4, with steps that follow the
 * error. The twin of org.ghjb.internal.plants.DormandPrince. */
#include <float.h>

#include "flow.c"

typedef struct {
    Flow flow;
    /* The slopes of a step. The last is at its end. */
    double k1[N_STATES], k2[N_STATES], k3[N_STATES], k4[N_STATES], k5[N_STATES], k6[N_STATES], k7[N_STATES];
    double next[N_STATES];
    double sizes[N_STATES];
    double noise[N_STATES];
    double terms[N_STATES];
    double proposed; /* the length that the next step tries */
} DormandPrince;

/* Forgets the past. */
static void dp_start(DormandPrince *self) {
    fill(self->sizes, 0, N_STATES);
    self->proposed = HOLD;
    flow_start(&self->flow);
}

/* Leaves the slopes of a step from x, and its end in `next`. The first slope is there already. */
static void dp_attempt(DormandPrince *self, double *c, const double *x, double time, double h) {
    const double *k1 = self->k1, *k2 = self->k2, *k3 = self->k3, *k4 = self->k4, *k5 = self->k5, *k6 = self->k6;
    double *next = self->next;
    for (int i = 0; i < N_STATES; i++) {
        next[i] = x[i] + h * (1.0 / 5 * k1[i]);
    }
    flow_slope(&self->flow, c, next, time + h / 5, h, self->k2);
    for (int i = 0; i < N_STATES; i++) {
        next[i] = x[i] + h * (3.0 / 40 * k1[i] + 9.0 / 40 * k2[i]);
    }
    flow_slope(&self->flow, c, next, time + 0.3 * h, h, self->k3);
    for (int i = 0; i < N_STATES; i++) {
        next[i] = x[i] + h * (44.0 / 45 * k1[i] - 56.0 / 15 * k2[i] + 32.0 / 9 * k3[i]);
    }
    flow_slope(&self->flow, c, next, time + 0.8 * h, h, self->k4);
    for (int i = 0; i < N_STATES; i++) {
        next[i] = x[i] + h * (19372.0 / 6561 * k1[i] - 25360.0 / 2187 * k2[i] + 64448.0 / 6561 * k3[i]
                              - 212.0 / 729 * k4[i]);
    }
    flow_slope(&self->flow, c, next, time + 8.0 / 9 * h, h, self->k5);
    for (int i = 0; i < N_STATES; i++) {
        next[i] = x[i] + h * (9017.0 / 3168 * k1[i] - 355.0 / 33 * k2[i] + 46732.0 / 5247 * k3[i]
                              + 49.0 / 176 * k4[i] - 5103.0 / 18656 * k5[i]);
    }
    flow_slope(&self->flow, c, next, time + h, h, self->k6);
    for (int i = 0; i < N_STATES; i++) {
        next[i] = x[i] + h * (35.0 / 384 * k1[i] + 500.0 / 1113 * k3[i] + 125.0 / 192 * k4[i]
                              - 2187.0 / 6784 * k5[i] + 11.0 / 84 * k6[i]);
    }
    flow_slope(&self->flow, c, next, time + h, h, self->k7);
}

/* The attempt's largest error, relative to what is allowed. It is infinite if the attempt is not finite. */
static double dp_error(DormandPrince *self, double h) {
    const double *k1 = self->k1, *k3 = self->k3, *k4 = self->k4, *k5 = self->k5, *k6 = self->k6, *k7 = self->k7;
    double largest = 0;
    for (int i = 0; i < N_STATES; i++) {
        const double size = maximum(fabs(self->next[i]), self->sizes[i]);
        const double allowed = DORMAND_PRINCE_TOLERANCE * size + DORMAND_PRINCE_ROUNDING * self->noise[i] + DBL_MIN;
        const double gap = 71.0 / 57600 * k1[i] - 71.0 / 16695 * k3[i] + 71.0 / 1920 * k4[i]
                           - 17253.0 / 339200 * k5[i] + 22.0 / 525 * k6[i] - 1.0 / 40 * k7[i];
        const double error = h * fabs(gap) / allowed;
        if (!isfinite(self->next[i]) || error != error) {
            return INFINITY;
        }
        largest = maximum(error, largest);
    }
    return largest;
}

/* Finds the states that are only what rounding leaves of terms that cancel. No step makes those more exact. */
static int dp_find_noise(DormandPrince *self, double *c, const double *x, double time, double h) {
    int found = 0;
    for (int link = 0; link == 0 || (found && link < DORMAND_PRINCE_CHAIN); link++) {
        flow_terms(&self->flow, c, x, self->noise, time, self->terms);
        for (int i = 0; i < N_STATES; i++) {
            if (h * self->terms[i] > DORMAND_PRINCE_DROWNED * self->sizes[i] && isfinite(self->terms[i])) {
                self->noise[i] = h * self->terms[i];
                found = 1;
            }
        }
    }
    return found;
}

/* The attempt's error, with all that is known. One that passes two seams may have missed what lies between them. */
static double dp_assess(DormandPrince *self, double *c, const double *x, double time, double h) {
    const int seams = flow_seams_between(&self->flow, c, x, self->next, time, h);
    if (seams > 1) {
        return DORMAND_PRINCE_AT_A_SEAM;
    }
    const double weight = seams == 0 ? 1 : DORMAND_PRINCE_AT_A_SEAM;
    double error = weight * dp_error(self, h);
    if (error > 1 && dp_find_noise(self, c, x, time, h)) {
        error = weight * dp_error(self, h);
        fill(self->noise, 0, N_STATES);
    }
    return error;
}

/* The factor on the step. The power is -3/16 for the usual -1/5, since roots are the same in every library. */
static double dp_growth(double error) {
    const double root = sqrt(sqrt(sqrt(error)));
    return clamp(0.9 / (root * sqrt(root)), 0.2, 5);
}

static void dp_update_sizes(DormandPrince *self, const double *x, double h) {
    const double fading = 1 / (1 + h / (DORMAND_PRINCE_MEMORY * HOLD));
    for (int i = 0; i < N_STATES; i++) {
        self->sizes[i] = maximum(fabs(x[i]), fading * self->sizes[i]);
    }
}

/* Moves x over a span of time, or as far as it can, and returns notices. */
static int dp_advance(DormandPrince *self, double *c, double *x, double time, double span) {
    const double shortest = DORMAND_PRINCE_SHORTEST * maximum(HOLD, span);
    const double longest = maximum(LONGEST_STEP, span / DORMAND_PRINCE_LONG_SPAN);
    double left = span;
    dp_update_sizes(self, x, 0);
    for (int tried = 0; left > 0; tried++) {
        if (tried == DORMAND_PRINCE_MOST_STEPS) {
            return NOTICE_TOO_FAST;
        }
        const double wanted = clamp(self->proposed, shortest, longest);
        /* Equal steps leave no sliver at the end. */
        const double h = left / maximum(1, ceil(left / wanted - 1e-6));
        const double now = time + (span - left);
        if (tried == 0 || flow_slides()) {
            flow_slope(&self->flow, c, x, now, h, self->k1);
        }
        dp_attempt(self, c, x, now, h);
        const double error = dp_assess(self, c, x, now, h);
        self->proposed = h * dp_growth(error);
        if (error <= 1 || wanted == shortest) {
            copy(self->next, x, N_STATES);
            if (!is_finite(x, N_STATES)) {
                return NOTICE_STATE_NOT_FINITE;
            }
            copy(self->k7, self->k1, N_STATES);
            dp_update_sizes(self, x, h);
            left -= h;
        }
    }
    return 0;
}
