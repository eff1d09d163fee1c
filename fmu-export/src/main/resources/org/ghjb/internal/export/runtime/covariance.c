/* A covariance matrix of the unknowns, of which the first are the plant's states and the others do not move. Each
 * operation keeps it exactly symmetric, and adds to its diagonal a bound on the rounding that it commits. So it stays
 * positive definite, at any scale, without being factored. The twin of org.ghjb.internal.controller.online.Covariance. */

#define COVARIANCE_ROUNDING (0x1p-51 * N_UNKNOWNS * N_UNKNOWNS * N_UNKNOWNS)

typedef struct {
    double p[N_UNKNOWNS * N_UNKNOWNS]; /* by rows */
    double product[N_PLANT_STATES * N_UNKNOWNS], terms[N_PLANT_STATES];
} Covariance;

static void covariance_clear(Covariance *self) {
    fill(self->p, 0, N_UNKNOWNS * N_UNKNOWNS);
}

static double covariance_variance(const Covariance *self, int i) {
    return self->p[i * N_UNKNOWNS + i];
}

/* Adds a multiple of these variances. */
static void covariance_add(Covariance *self, const double *variances, double factor) {
    for (int i = 0; i < N_UNKNOWNS; i++) {
        self->p[i * N_UNKNOWNS + i] += factor * variances[i];
    }
}

/* Multiplies one unknown's error by a factor. */
static void covariance_scale(Covariance *self, int i, double factor) {
    for (int j = 0; j < N_UNKNOWNS; j++) {
        self->p[i * N_UNKNOWNS + j] *= factor;
        self->p[j * N_UNKNOWNS + i] *= factor;
    }
}

/* Writes P h, and returns a bound on what rounding can take from h' P h. */
static double covariance_times(const Covariance *self, const double *h, double *result) {
    double squares = 0, sum[N_UNKNOWNS] = {0}; /* a local sum stays in registers */
    for (int k = 0; k < N_UNKNOWNS; k++) {
        const double weight = h[k];
        if (weight != 0) {
            squares += weight * weight * self->p[k * N_UNKNOWNS + k];
            for (int j = 0; j < N_UNKNOWNS; j++) {
                sum[j] += weight * self->p[k * N_UNKNOWNS + j];
            }
        }
    }
    copy(sum, result, N_UNKNOWNS);
    return COVARIANCE_ROUNDING * squares;
}

/* In two sums, which one vector instruction serves. */
static inline double covariance_dot(const double *a, const double *b) {
    double sums[2] = {0, 0};
    for (int k = 0; k + 1 < N_UNKNOWNS; k += 2) {
        sums[0] += a[k] * b[k];
        sums[1] += a[k + 1] * b[k + 1];
    }
    return sums[0] + sums[1] + (N_UNKNOWNS % 2 ? a[N_UNKNOWNS - 1] * b[N_UNKNOWNS - 1] : 0);
}

/* P becomes Phi P Phi', given the rows of Phi for the unknowns that move. */
static void covariance_carry(Covariance *self, const double *phi) {
    const int n = N_UNKNOWNS;
    for (int i = 0; i < N_PLANT_STATES; i++) {
        self->terms[i] = covariance_times(self, phi + i * n, self->product + i * n);
    }
    for (int i = 0; i < N_PLANT_STATES; i++) {
        for (int j = i; j < n; j++) {
            const double entry = j < N_PLANT_STATES ? covariance_dot(self->product + i * n, phi + j * n) : self->product[i * n + j];
            self->p[i * n + j] = self->p[j * n + i] = entry;
        }
        self->p[i * n + i] += self->terms[i];
    }
}

/* Compilers vectorize this only while it stays a function of its own. */
SELDOM static void covariance_subtract(double *restrict row, double weight, const double *restrict v) {
    for (int j = 0; j < N_UNKNOWNS; j++) {
        row[j] -= weight * v[j];
    }
}

/* P becomes P - v v'. */
static void covariance_remove(Covariance *self, const double *v) {
    for (int i = 0; i < N_UNKNOWNS; i++) {
        covariance_subtract(self->p + i * N_UNKNOWNS, v[i], v);
    }
    for (int i = 0; i < N_UNKNOWNS; i++) {
        self->p[i * N_UNKNOWNS + i] += COVARIANCE_ROUNDING * (self->p[i * N_UNKNOWNS + i] + v[i] * v[i]);
    }
}
