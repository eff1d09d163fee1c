/* The problem at its present settings. The twin of org.ghjb.internal.controller.online.TunedModel.
 * The settings are the parameters, each constraint's switch, the gains, the sample period and the delay. */

#define PERIOD_AT (N_PARAMETERS + N_CONSTRAINTS + N_GAINS)
#define N_SETTINGS (PERIOD_AT + 2)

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
    double derived[N_INPUTS * (3 + N_INPUTS) + N_LEVELS + N_ROWS + 3];
    InputQp definiteness;
} Model;

static const double *take(const double *source, double *target, int length) {
    copy(source, target, length);
    return source + length;
}

/* Computes all that follows from the effective settings, and says whether it is sound. */
SELDOM static int settings_derive(Model *model, double hold, double lead) {
    model->effective[PERIOD_AT] = model->hold = hold;
    model->effective[PERIOD_AT + 1] = model->lead = lead;
    for (int row = 0; row < N_ROWS; row++) {
        model->enabled[row] = model->effective[N_PARAMETERS + ROW_CONSTRAINT[row]] != 0;
    }
    model_prepare(model->effective, NULL, model->c, NULL);
    model_settings(NULL, NULL, model->c, model->derived);
    const double *next = take(model->derived, model->lower, N_INPUTS);
    next = take(next, model->upper, N_INPUTS);
    next = take(next, model->trim, N_INPUTS);
    next = take(next, model->hessian, N_INPUTS * N_INPUTS);
    next = take(next, model->level_gain, N_LEVELS);
    next = take(next, model->row_gain, N_ROWS);
    model->backup_horizon = next[0];
    model->backup_margin = next[1];
    model->lookahead_horizon = next[2];
    int sound = is_finite(model->c, N_PREPARED);
    model->unlimited = 0;
    for (int i = 0; i < N_INPUTS; i++) {
        sound &= model->lower[i] <= model->upper[i];
        model->unlimited |= model->upper[i] - model->lower[i] == INFINITY;
    }
    copy(model->hessian, model->definiteness.hessian, N_INPUTS * N_INPUTS);
    return sound && input_qp_factor(&model->definiteness);
}

/* Takes in these settings if they are valid, and else keeps the last valid ones. */
SELDOM static int settings_accept(Model *model, const double *settings) {
    const double *accepted = model->accepted;
    const double period = settings[PERIOD_AT], delay = settings[PERIOD_AT + 1];
    copy(settings, model->effective, N_SETTINGS);
    int valid = is_finite(settings, N_SETTINGS) && (delay == 0 || delay == 1);
    for (int i = PERIOD_AT - N_GAINS; i <= PERIOD_AT; i++) {
        valid &= settings[i] > 0;
    }
    valid = valid && settings_derive(model, period, period * delay);
    if (valid) {
        copy(settings, model->accepted, N_SETTINGS);
    } else {
        copy(accepted, model->effective, N_SETTINGS);
        settings_derive(model, accepted[PERIOD_AT], accepted[PERIOD_AT] * accepted[PERIOD_AT + 1]);
    }
    model->sample_period = accepted[PERIOD_AT];
    model->delayed = accepted[PERIOD_AT + 1] != 0;
    return valid;
}

static void settings_set_timing(Model *model, double hold, double lead) {
    if (hold != model->hold || (IS_DISTURBED && lead != model->lead)) {
        copy(model->accepted, model->effective, N_SETTINGS);
        settings_derive(model, hold, lead);
    }
}

/* Gives a QP over the inputs the limits and the weight 2 R. */
static void settings_set_up(const Model *model, InputQp *qp) {
    copy(model->lower, qp->lower, N_INPUTS);
    copy(model->upper, qp->upper, N_INPUTS);
    copy(model->hessian, qp->hessian, N_INPUTS * N_INPUTS);
    input_qp_factor(qp);
}

/* A typical size of an input near this value, for steps and tolerances. */
static double settings_input_scale(const Model *model, int input, double value) {
    const double range = model->upper[input] - model->lower[input];
    return range > 0 ? minimum(range, 100 * (1 + fabs(value))) / 2 : 1;
}

/* The trim input, moved into the limits. */
static double settings_rest(const Model *model, int input) {
    return clamp(model->trim[input], model->lower[input], model->upper[input]);
}
