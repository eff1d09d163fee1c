/* Follows the rows through a stage. Each has a value at up to four places: at the start if it reads the input, at the
 * end, and at its deepest dip in either half, so that no plan cuts a corner or steps over a thin wall.
 * The twin of org.ghjb.internal.controller.plan.StageRows. */

#define N_PLACES (STAGE_ROWS_PLACES * N_PLAN_ROWS)

typedef double RowResults[AT_LEAST_ONE(N_PLAN_ROWS + N_KEPT_ROWS)]; /* the rows, and the barriers' slopes along the path */

typedef struct {
    double values[AT_LEAST_ONE(N_PLACES)]; /* by row and place; infinite where there is none */
    double at_start[AT_LEAST_ONE(N_PLAN_ROWS)]; /* every row at the stage's start */
    double point[2 * N_PLAN_STATES];            /* a state and its direction */
    RowResults first, last, probed;
    double slopes[AT_LEAST_ONE(N_PLAN_ROWS) * N_PLAN_COLUMNS], slope[N_PLAN_COLUMNS];
} StageRows;

/* Writes the rows that are kept at the samples, at a state and under an input of the plant's. */
static void rows_conditions(StageRows *self, double *c, const double *x, const double *u, double *conditions) {
    copy(x, self->point, N_PLAN_STATES);
    /* A ramp has no lead at the outset, so the input is its state. */
    copy(u, self->point + N_PLANT_STATES, N_STEERED - N_PLANT_STATES);
    model_plan_rows(self->point, u, c, self->probed);
    copy(self->probed + N_KEPT_ROWS, conditions, N_PLAN_ROWS - N_KEPT_ROWS);
}

static void rows_evaluate(StageRows *self, const PlanStep *step, double *c, double share, double *results) {
    step_interpolate(step, share, self->point);
    model_plan_rows(self->point, step->u, c, results);
}

/* A slope that is undefined, as a root's at zero, shows no way to go. */
static void rows_carry(StageRows *self, const PlanStep *step, double share, int place, double *carried) {
    if (!is_finite(self->slope, N_PLAN_COLUMNS)) {
        fill(self->slope, 0, N_PLAN_COLUMNS);
    }
    step_carry_back(step, share, self->slope, carried + place * N_PLAN_COLUMNS);
}

/* At the point that was evaluated last. */
static void rows_record(StageRows *self, const PlanStep *step, double *c, int place, const double *results,
                        const char *enabled, double *carried) {
    int known = 0;
    for (int r = 0; r < N_PLAN_ROWS; r++) {
        if (!enabled[r] || (place == STAGE_ROWS_START ? PLAN_ROW_JUMPS[r] == 0 : r >= N_KEPT_ROWS)) {
            continue;
        }
        self->values[r * STAGE_ROWS_PLACES + place] = results[r];
        if (carried != NULL) {
            if (!known) {
                model_plan_row_slopes(self->point, step->u, c, self->slopes);
                known = 1;
            }
            copy(self->slopes + r * N_PLAN_COLUMNS, self->slope, N_PLAN_COLUMNS);
            rows_carry(self, step, place == STAGE_ROWS_START ? 0 : 1, r * STAGE_ROWS_PLACES + place, carried);
        }
    }
}

static void rows_add_slope(StageRows *self, const PlanStep *step, double *c, int r, double share, double weight) {
    step_interpolate(step, share, self->point);
    model_plan_row_slopes(self->point, step->u, c, self->slopes);
    add_multiple(weight, self->slopes + r * N_PLAN_COLUMNS, self->slope, N_PLAN_COLUMNS);
}

/* Narrows a bracket down to where the tangents at its ends meet. That finds a kink at once, and the mix of the two
 * ends' slopes that is level along the path is the dip's own slope, at a kink too. */
SELDOM static void rows_find_dip(StageRows *self, const PlanStep *step, double *c, int r, double from, double to,
                                 int place, double *carried) {
    const int along = N_PLAN_ROWS + r;
    double left = from, left_value = self->first[r], fall = self->first[along];
    double right = to, right_value = self->last[r], rise = self->last[along];
    double share = 0, least = 0;
    for (int probe = 0; probe < STAGE_ROWS_PROBES; probe++) {
        const double width = right - left;
        const double meeting = (left_value - right_value + rise * width) / (rise - fall);
        const double offset = minimum(maximum(meeting, 0.01 * width), 0.99 * width);
        share = left + offset;
        least = minimum(left_value + fall * offset, right_value - rise * (width - offset));
        least = minimum(least, minimum(left_value, right_value));
        if (minimum(left_value, right_value) - least <= STAGE_ROWS_ROUGHLY * fabs(least) + STAGE_ROWS_FINELY) {
            break;
        }
        rows_evaluate(self, step, c, share, self->probed);
        least = minimum(least, self->probed[r]);
        if (self->probed[along] < 0) {
            left = share;
            left_value = self->probed[r];
            fall = self->probed[along];
        } else {
            right = share;
            right_value = self->probed[r];
            rise = self->probed[along];
        }
    }
    if (least >= self->values[place]) {
        return;
    }
    self->values[place] = least;
    if (carried != NULL) {
        fill(self->slope, 0, N_PLAN_COLUMNS);
        rows_add_slope(self, step, c, r, left, rise / (rise - fall));
        rows_add_slope(self, step, c, r, right, fall / (fall - rise));
        rows_carry(self, step, share, place, carried);
    }
}

/* Takes in the step that was just taken, which has this number among the stage's. `carried` is NULL, or where the
 * values' slopes by the stage's state and input go. */
static void rows_follow(StageRows *self, const PlanStep *step, double *c, int number, int steps, int holds,
                        const char *enabled, double *carried) {
    const int pieces = ((holds < STAGE_ROWS_PIECES ? holds : STAGE_ROWS_PIECES) + steps - 1) / steps;
    if (number == 0) {
        fill(self->values, INFINITY, N_PLACES);
        rows_evaluate(self, step, c, 0, self->last);
        copy(self->last, self->at_start, N_PLAN_ROWS);
        rows_record(self, step, c, STAGE_ROWS_START, self->last, enabled, carried);
    }
    for (int piece = 0; piece < pieces; piece++) {
        const double to = (piece + 1.0) / pieces;
        copy(self->last, self->first, N_PLAN_ROWS + N_KEPT_ROWS);
        rows_evaluate(self, step, c, to, self->last);
        if (number == steps - 1 && piece == pieces - 1) {
            rows_record(self, step, c, STAGE_ROWS_END, self->last, enabled, carried);
        }
        const int place = STAGE_ROWS_DIP + 2 * (number * pieces + piece) / (steps * pieces);
        for (int r = 0; r < N_KEPT_ROWS; r++) {
            if (enabled[r] && self->first[N_PLAN_ROWS + r] < 0 && self->last[N_PLAN_ROWS + r] >= 0) {
                rows_find_dip(self, step, c, r, (double)piece / pieces, to, r * STAGE_ROWS_PLACES + place, carried);
            }
        }
    }
}
