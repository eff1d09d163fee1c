/* Integrates a plant by the Runge-Kutta pair of Dormand and Prince, of orders 5 and 4, with steps that follow the
 * error. The twin of org.ghjb.internal.plants.DormandPrince. */
#include <float.h>

#include "flow.c"

typedef struct {
    Flow flow;
    double slopes[DORMAND_PRINCE_STAGES][N_STATES];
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

/* A weighted sum of the first slopes. */
static void dp_combine(DormandPrince *self, const double *weights, int count, double *sum) {
    for (int i = 0; i < N_STATES; i++) {
        double total = 0;
        for (int k = 0; k < count; k++) {
            total += weights[k] * self->slopes[k][i];
        }
        sum[i] = total;
    }
}

/* Leaves the slopes of a step from x, and its end in `next`. The first slope is there already. */
static void dp_attempt(DormandPrince *self, double *c, const double *x, double time, double h) {
    for (int stage = 1; stage < DORMAND_PRINCE_STAGES; stage++) {
        dp_combine(self, DORMAND_PRINCE_WEIGHTS + stage * (stage - 1) / 2, stage, self->next);
        for (int i = 0; i < N_STATES; i++) {
            self->next[i] = x[i] + h * self->next[i];
        }
        flow_slope(&self->flow, c, self->next, time + DORMAND_PRINCE_NODES[stage] * h, h, self->slopes[stage]);
    }
}

/* The attempt's largest error, relative to what is allowed. It is infinite if the attempt is not finite. */
static double dp_error(DormandPrince *self, double h) {
    dp_combine(self, DORMAND_PRINCE_ERROR, DORMAND_PRINCE_STAGES, self->terms);
    double largest = 0;
    for (int i = 0; i < N_STATES; i++) {
        const double size = maximum(fabs(self->next[i]), self->sizes[i]);
        const double allowed = DORMAND_PRINCE_TOLERANCE * size + DORMAND_PRINCE_ROUNDING * self->noise[i] + DBL_MIN;
        const double error = h * fabs(self->terms[i]) / allowed;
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
    const int seams = flow_seams_between(&self->flow, c, x, time, self->next, time + h);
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
    const double longest = maximum(HOLD, span / DORMAND_PRINCE_MOST_STEPS * 100) / DORMAND_PRINCE_FEWEST_STEPS;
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
            flow_slope(&self->flow, c, x, now, h, self->slopes[0]);
        }
        dp_attempt(self, c, x, now, h);
        const double error = dp_assess(self, c, x, now, h);
        self->proposed = h * dp_growth(error);
        if (error <= 1 || wanted == shortest) {
            copy(self->next, x, N_STATES);
            if (!is_finite(x, N_STATES)) {
                return NOTICE_STATE_NOT_FINITE;
            }
            copy(self->slopes[DORMAND_PRINCE_STAGES - 1], self->slopes[0], N_STATES);
            dp_update_sizes(self, x, h);
            left -= h;
        }
    }
    return 0;
}
