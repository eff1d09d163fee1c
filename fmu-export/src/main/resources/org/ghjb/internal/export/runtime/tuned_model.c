/* The problem at its present settings. The twin of org.ghjb.internal.controller.online.TunedModel. */

#define SETTING(port) ((port) - SETTINGS_AT) /* the position of a port among the settings */

typedef struct {
    double c[N_WORKSPACE];
    RungeKutta integrator;
    TrialStep trial;
    FineSteps fine;
    double terms[N_SETTING_TERMS]; /* what model_settings gave for the coming hold; the next members are parts of it */
    double lower[N_INPUTS], upper[N_INPUTS], trim[N_INPUTS], hessian[N_INPUTS * N_INPUTS];
    double level_unit[AT_LEAST_ONE(N_LEVELS)], row_unit[AT_LEAST_ONE(N_ROWS)], row_margin[AT_LEAST_ONE(N_ROWS)];
    char enabled[AT_LEAST_ONE(N_ROWS)];
    double backup_horizon, way_on_time, sample_period;
    int delayed;
    int unlimited; /* whether an input lacks a limit */
    double hold;   /* the time for which the next input will be held */
    double lead;   /* the time from a measurement to the start of the hold that is computed from it */
    double accepted[N_SETTINGS], effective[N_SETTINGS];
    double when[N_HOLD_ARGUMENTS], before[N_INPUTS]; /* the coming hold, and the input before it */
    double when_ahead[N_HOLD_ARGUMENTS], tried[N_SETTING_TERMS];
    InputQp definiteness;
#if IS_ESTIMATED
#define N_ESTIMATES (N_UNKNOWNS - N_PLANT_STATES)
    Caution caution;
    double estimates[AT_LEAST_ONE(N_ESTIMATES)]; /* the parameters that take their settings' places while estimating */
    int estimating;
#endif
} TunedModel;

SELDOM static int tuned_renew(TunedModel *model) {
    const double *terms = model->tried;
    model_settings(model->when, model->before, model->c, model->tried);
    int sound = is_finite(terms + TRIM_AT, N_INPUTS) && is_finite(terms + GOAL_AT, HESSIAN_AT - GOAL_AT);
    for (int i = 0; i < N_INPUTS; i++) {
        sound &= terms[LOWER_AT + i] <= terms[UPPER_AT + i];
    }
    copy(terms + HESSIAN_AT, model->definiteness.hessian, N_INPUTS * N_INPUTS);
    if (!sound || !input_qp_factor(&model->definiteness)) {
        return 0;
    }
    copy(terms, model->terms, N_SETTING_TERMS);
    copy(terms + LOWER_AT, model->lower, N_INPUTS);
    copy(terms + UPPER_AT, model->upper, N_INPUTS);
    copy(terms + TRIM_AT, model->trim, N_INPUTS);
    copy(terms + HESSIAN_AT, model->hessian, N_INPUTS * N_INPUTS);
    copy(terms + LEVEL_UNIT_AT, model->level_unit, N_LEVELS);
    copy(terms + ROW_UNIT_AT, model->row_unit, N_ROWS);
    copy(terms + ROW_MARGIN_AT, model->row_margin, N_ROWS);
    model->backup_horizon = terms[BACKUP_HORIZON_AT];
    model->way_on_time = terms[WAY_ON_TIME_AT];
    model->unlimited = 0;
    for (int i = 0; i < N_INPUTS; i++) {
        model->unlimited |= model->upper[i] - model->lower[i] == INFINITY;
    }
    return 1;
}

/* Computes all that follows from the effective settings, and says whether it is sound. */
SELDOM static int tuned_derive(TunedModel *model, double hold, double lead) {
    model->effective[SETTING(SAMPLE_PERIOD_AT)] = model->hold = hold;
    model->effective[SETTING(DELAY_AT)] = model->lead = lead;
    for (int row = 0; row < N_ROWS; row++) {
        model->enabled[row] = model->effective[SETTING(ENABLED_AT) + ROW_CONSTRAINT[row]] != 0;
    }
#if IS_ESTIMATED
    for (int i = 0; model->estimating && i < N_ESTIMATES; i++) {
        model->effective[ESTIMATED_SETTING[i]] = model->estimates[i];
    }
#endif
    model_prepare(model->effective, NULL, model->c, NULL);
    return is_finite(model->c, N_PREPARED) && tuned_renew(model);
}

/* Takes in the settings among the ports' values if they are valid, and else keeps the last valid ones. */
SELDOM static int tuned_accept(TunedModel *model, const double *values) {
    const double *settings = values + SETTINGS_AT, *accepted = model->accepted;
    const double period = settings[SETTING(SAMPLE_PERIOD_AT)], delay = settings[SETTING(DELAY_AT)];
    copy(settings, model->effective, N_SETTINGS);
    int valid = is_finite(settings, N_SETTINGS) && (delay == 0 || delay == 1);
    for (int i = SETTING(ALPHA_AT); i <= SETTING(SAMPLE_PERIOD_AT); i++) {
        valid &= settings[i] > 0;
    }
    valid = valid && tuned_derive(model, period, period * delay);
    if (valid) {
        copy(settings, model->accepted, N_SETTINGS);
    } else {
        copy(accepted, model->effective, N_SETTINGS);
        const double kept = accepted[SETTING(SAMPLE_PERIOD_AT)];
        tuned_derive(model, kept, kept * accepted[SETTING(DELAY_AT)]);
    }
    model->sample_period = accepted[SETTING(SAMPLE_PERIOD_AT)];
    model->delayed = accepted[SETTING(DELAY_AT)] != 0;
    return valid;
}

static void tuned_set_timing(TunedModel *model, double hold, double lead) {
    if (hold != model->hold || (IS_DISTURBED && lead != model->lead)) {
        copy(model->accepted, model->effective, N_SETTINGS);
        tuned_derive(model, hold, lead);
    }
}

#if IS_ESTIMATED
/* Goes back to the settings' values of the estimated parameters. */
static void tuned_drop_estimates(TunedModel *model) {
    model->estimating = 0;
    copy(model->accepted, model->effective, N_SETTINGS);
    tuned_derive(model, model->hold, model->lead);
}

/* Takes in the estimated parameters of a model state, and says whether they are sound. If not, the last ones stay. */
static int tuned_follow(TunedModel *model, const double *state) {
    if (N_ESTIMATES == 0) {
        return 1;
    }
    model->estimating = 1;
    copy(state + MOVING_STATES_AT, model->estimates, N_ESTIMATES);
    if (tuned_derive(model, model->hold, model->lead)) {
        return 1;
    }
    copy(model->terms + MOVING_AT, model->estimates, N_ESTIMATES);
    tuned_derive(model, model->hold, model->lead);
    return 0;
}

/* Widens the rows' margins for the errors of the estimate, which has this covariance at the start of the hold. */
static void tuned_keep_back(TunedModel *model, const double *covariance, const Situation *now) {
    caution_assess(&model->caution, model->c, covariance, now);
    for (int row = 0; row < N_ROWS; row++) {
        model->row_margin[row] =
            model->terms[ROW_MARGIN_AT + row] + caution_allowance(&model->caution, row) / model->row_unit[row];
    }
}
#endif

/* Takes in the terms of a hold that starts so long after the last input, if they are sound, and says whether they are. */
static int tuned_move_to(TunedModel *model, double time, double since, const double *last) {
    model->when[HOLD_START_AT] = time;
    model->when[SINCE_SAMPLE_AT] = since;
    copy(last, model->before, N_INPUTS);
    return tuned_renew(model);
}

/* The terms of a later hold, which starts at this state and follows this input. They last until the next call. */
static const double *tuned_terms_ahead(TunedModel *model, const double *state, const double *last) {
    if (!SETTINGS_MOVE) {
        return model->terms;
    }
#if USES_TIME
    model->when_ahead[HOLD_START_AT] = state[TIME_AT];
#else
    (void)state;
#endif
    model->when_ahead[SINCE_SAMPLE_AT] = model->hold;
    model_settings(model->when_ahead, last, model->c, model->tried);
    return model->tried;
}

/* Replaces u by the input that follows it at this state: the wanted one, moved into that hold's limits. */
static inline void tuned_limit(TunedModel *model, const double *state, const double *wanted, double *u) {
    const double *ahead = tuned_terms_ahead(model, state, u);
    for (int i = 0; i < N_INPUTS; i++) {
        u[i] = clamp(wanted[i], ahead[LOWER_AT + i], ahead[UPPER_AT + i]);
    }
}

/* Fills in a model state's entries after the plant's own. */
static void tuned_complete(const TunedModel *model, double *state, double time) {
#if USES_TIME
    state[TIME_AT] = time;
#else
    (void)time;
#endif
    copy(model->terms + MOVING_AT, state + MOVING_STATES_AT, N_STATES - MOVING_STATES_AT);
}

/* Gives a QP over the inputs the limits and the weight 2 R. */
static void tuned_set_up(const TunedModel *model, InputQp *qp) {
    copy(model->lower, qp->lower, N_INPUTS);
    copy(model->upper, qp->upper, N_INPUTS);
    copy(model->hessian, qp->hessian, N_INPUTS * N_INPUTS);
    input_qp_factor(qp);
}

/* A typical size of an input near this value, for steps and tolerances. */
static double tuned_input_scale(const TunedModel *model, int input, double value) {
    const double range = model->upper[input] - model->lower[input];
    return range > 0 ? minimum(range, 100 * (INPUT_SIZE[input] + fabs(value))) / 2 : INPUT_SIZE[input];
}

/* The trim input, moved into the limits. */
static double tuned_rest(const TunedModel *model, int input) {
    return clamp(model->trim[input], model->lower[input], model->upper[input]);
}
