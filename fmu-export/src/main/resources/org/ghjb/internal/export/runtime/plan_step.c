/* One Runge-Kutta step within a stage, with the cubic through its ends, and if asked their sensitivities: their
 * derivatives by the stage's first state and its input, a row for each state.
 * The twin of org.ghjb.internal.controller.plan.PlanStep. */

#define N_SENSITIVITIES (N_STEERED * N_PLAN_COLUMNS)

typedef struct {
    double start[N_PLAN_STATES], end[N_PLAN_STATES];
    double u[N_INPUTS];                 /* the input, which the caller sets */
    double end_slopes[N_SENSITIVITIES]; /* the sensitivity of `end` */
    double rate[4][ENTRIES_AT + N_ENTRIES]; /* what the routines gave at the four points */
    double rate_slopes[4][N_SENSITIVITIES]; /* the sensitivities of those rates */
    double start_slopes[N_SENSITIVITIES], point[N_PLAN_STATES], point_slopes[N_SENSITIVITIES];
    int sensitive;
    double length;
} PlanStep;

static void step_evaluate(PlanStep *self, double *c, const double *x, int k) {
    (self->sensitive ? model_plan_slopes : model_plan_rates)(x, self->u, c, self->rate[k]);
}

/* The chain rule for the rate at one of the four points, whose own sensitivity is given. NULL is the identity. */
static void step_differentiate(const double *restrict entries, const double *restrict given, double *restrict result) {
    for (int i = 0; i < N_STEERED; i++) {
        const int direct = given == NULL ? FIRST_ENTRY[i] : FIRST_INPUT_ENTRY[i];
        double sum[N_PLAN_COLUMNS] = {0};
        for (int e = FIRST_ENTRY[i]; given != NULL && e < direct; e++) {
            add_multiple(entries[e], given + ENTRY_COLUMN[e] * N_PLAN_COLUMNS, sum, N_PLAN_COLUMNS);
        }
        copy(sum, result + i * N_PLAN_COLUMNS, N_PLAN_COLUMNS);
        for (int e = direct; e < FIRST_ENTRY[i + 1]; e++) {
            result[i * N_PLAN_COLUMNS + ENTRY_COLUMN[e]] += entries[e];
        }
    }
}

/* Begins a stage at `end`. With sensitivities, it returns the rate of the fastest mode there. */
static double step_begin(PlanStep *self, double *c, int with_sensitivities) {
    self->sensitive = with_sensitivities;
    step_evaluate(self, c, self->end, 0);
    if (self->sensitive) {
        fill(self->end_slopes, 0, N_SENSITIVITIES);
        for (int i = 0; i < N_STEERED; i++) {
            self->end_slopes[i * N_PLAN_COLUMNS + i] = 1;
        }
    }
    return self->rate[0][QUICKNESS_AT];
}

/* Steps on from `end`. */
static void step_take(PlanStep *self, double *c, double h, int is_first) {
    const double sixth = h / 6;
    self->length = h;
    copy(self->end, self->start, N_PLAN_STATES);
    if (!is_first) {
        step_evaluate(self, c, self->start, 0);
    }
    for (int k = 1; k < 4; k++) {
        const double time = k < 3 ? 0.5 * h : h;
        for (int i = 0; i < N_PLAN_STATES; i++) {
            self->point[i] = self->start[i] + time * self->rate[k - 1][i];
        }
        step_evaluate(self, c, self->point, k);
    }
    for (int i = 0; i < N_PLAN_STATES; i++) {
        const double sum = self->rate[0][i] + 2 * (self->rate[1][i] + self->rate[2][i]) + self->rate[3][i];
        self->end[i] = self->start[i] + sixth * sum;
    }
    if (!self->sensitive) {
        return;
    }
    double(*slopes)[N_SENSITIVITIES] = self->rate_slopes;
    copy(self->end_slopes, self->start_slopes, N_SENSITIVITIES);
    step_differentiate(self->rate[0] + ENTRIES_AT, is_first ? NULL : self->start_slopes, slopes[0]);
    for (int k = 1; k < 4; k++) {
        const double time = k < 3 ? 0.5 * h : h;
        for (int i = 0; i < N_SENSITIVITIES; i++) {
            self->point_slopes[i] = self->start_slopes[i] + time * slopes[k - 1][i];
        }
        step_differentiate(self->rate[k] + ENTRIES_AT, self->point_slopes, slopes[k]);
    }
    for (int i = 0; i < N_SENSITIVITIES; i++) {
        self->end_slopes[i] =
            self->start_slopes[i] + sixth * (slopes[0][i] + 2 * (slopes[1][i] + slopes[2][i]) + slopes[3][i]);
    }
}

/* How far the last step may be off, as a share of the states' sizes: its gap from a method of third order. */
static double step_error(PlanStep *self, double *c) {
    double largest = 0;
    model_plan_rates(self->end, self->u, c, self->point);
    for (int i = 0; i < N_STEERED; i++) {
        largest = maximum(largest, fabs(self->point[i] - self->rate[3][i]) / PLAN_SIZE[i]);
    }
    return largest * self->length / 6;
}

/* Writes the state at this share of the step, and after it the state's derivative by that share. */
static inline void step_interpolate(const PlanStep *self, double share, double *restrict x) {
    const double rest = 1 - share, blend = share * share * (3 - 2 * share);
    for (int i = 0; i < N_PLAN_STATES; i++) {
        const double change = self->end[i] - self->start[i];
        const double first = self->length * self->rate[0][i], last = self->length * self->rate[3][i];
        x[i] = self->start[i] + blend * change + share * rest * (rest * first - share * last);
        x[N_PLAN_STATES + i] = 6 * share * rest * change + rest * (1 - 3 * share) * first + share * (3 * share - 2) * last;
    }
}

/* Turns a slope by the state at this share of the step and the input into one by the stage's state and input. */
static void step_carry_back(const PlanStep *self, double share, const double *slope, double *restrict carried) {
    const double rest = 1 - share, blend = share * share * (3 - 2 * share);
    const double first = self->length * share * rest * rest, last = self->length * share * share * rest;
    for (int j = 0; j < N_PLAN_COLUMNS; j++) {
        carried[j] = j < N_STEERED ? 0 : slope[j];
    }
    for (int i = 0; i < N_STEERED; i++) {
        if (slope[i] == 0) {
            continue;
        }
        for (int j = 0; j < N_PLAN_COLUMNS; j++) {
            const int e = i * N_PLAN_COLUMNS + j;
            carried[j] += slope[i] * ((1 - blend) * self->start_slopes[e] + blend * self->end_slopes[e] +
                                      first * self->rate_slopes[0][e] - last * self->rate_slopes[3][e]);
        }
    }
}
