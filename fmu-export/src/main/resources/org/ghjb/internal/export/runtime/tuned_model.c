/* The problem at its present settings. The twin of org.ghjb.internal.controller.online.TunedModel. */

#define SETTING(port) ((port) - SETTINGS_AT) /* the position of a port among the settings */

typedef struct {
    double c[N_WORKSPACE];
    RungeKutta integrator;
    TrialStep trial;
    double lower[N_INPUTS], upper[N_INPUTS], trim[N_INPUTS];
    double hessian[N_INPUTS * N_INPUTS]; /* 2 R */
    /* The product of the gains in each level, and in each row: what one unit of B counts there. */
    double level_gain[AT_LEAST_ONE(N_LEVELS)], row_gain[AT_LEAST_ONE(N_ROWS)];
    char enabled[AT_LEAST_ONE(N_ROWS)];
    double sample_period, backup_horizon, backup_margin, lookahead_horizon;
    int delayed;
    int unlimited; /* whether an input lacks a limit */
    double hold; /* the time for which the next input will be held */
    double lead; /* the time from a measurement to the start of the hold that is computed from it */
    double accepted[N_SETTINGS], effective[N_SETTINGS];
    double derived[N_SETTING_TERMS];
    InputQp definiteness;
} TunedModel;

/* Computes all that follows from the effective settings, and says whether it is sound. */
SELDOM static int tuned_derive(TunedModel *model, double hold, double lead) {
    model->effective[SETTING(SAMPLE_PERIOD_AT)] = model->hold = hold;
    model->effective[SETTING(DELAY_AT)] = model->lead = lead;
    for (int row = 0; row < N_ROWS; row++) {
        model->enabled[row] = model->effective[SETTING(ENABLED_AT) + ROW_CONSTRAINT[row]] != 0;
    }
    model_prepare(model->effective, NULL, model->c, NULL);
    model_settings(NULL, NULL, model->c, model->derived);
    const double *terms = model->derived;
    copy(terms + LOWER_AT, model->lower, N_INPUTS);
    copy(terms + UPPER_AT, model->upper, N_INPUTS);
    copy(terms + TRIM_AT, model->trim, N_INPUTS);
    copy(terms + HESSIAN_AT, model->hessian, N_INPUTS * N_INPUTS);
    copy(terms + LEVEL_GAIN_AT, model->level_gain, N_LEVELS);
    copy(terms + ROW_GAIN_AT, model->row_gain, N_ROWS);
    model->backup_horizon = terms[BACKUP_HORIZON_AT];
    model->backup_margin = terms[BACKUP_MARGIN_AT];
    model->lookahead_horizon = terms[LOOKAHEAD_HORIZON_AT];
    int sound = is_finite(model->c, N_PREPARED);
    model->unlimited = 0;
    for (int i = 0; i < N_INPUTS; i++) {
        sound &= model->lower[i] <= model->upper[i];
        model->unlimited |= model->upper[i] - model->lower[i] == INFINITY;
    }
    copy(model->hessian, model->definiteness.hessian, N_INPUTS * N_INPUTS);
    return sound && input_qp_factor(&model->definiteness);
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
    return range > 0 ? minimum(range, 100 * (1 + fabs(value))) / 2 : 1;
}

/* The trim input, moved into the limits. */
static double tuned_rest(const TunedModel *model, int input) {
    return clamp(model->trim[input], model->lower[input], model->upper[input]);
}
