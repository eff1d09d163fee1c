typedef struct {
    Block block;
    double time;   /* when the next step is due */
    double period; /* the last valid samplePeriod */
    int started;
    int unconfigured; /* a parameter changed since block_configure */
    int notices;
    int fetched_notices;
} ApiState;

/* If this fails, a double is no IEEE double here, or the header is not this file's. */
typedef char api_state_fits[sizeof(double) == 8 && sizeof(ApiState) <= sizeof(ghjb_controller) ? 1 : -1];

static ApiState *api_state(ghjb_controller *controller) {
    return (ApiState *)(void *)controller;
}

static void api_configure(ApiState *self) {
    const int notices = block_configure(&self->block);
    if (!(notices & NOTICE_INVALID_PARAMETER)) {
        self->period = self->block.values[API_PERIOD_PORT];
    }
    self->notices |= notices;
    self->unconfigured = 0;
}

static ghjb_status api_sample(ApiState *self, int steps, double time, const double *inputs, double *outputs) {
    double *values = self->block.values;
    const int timed = isfinite(time);
    self->time = timed ? time : self->time;
    for (int i = 0; i < GHJB_N_INPUTS; i++) {
        values[API_INPUT_PORTS[i]] = inputs[i];
    }
    if (self->unconfigured) {
        api_configure(self);
    }
    if (!self->started) {
        self->notices |= block_initialize(&self->block, self->time);
        self->started = 1;
    }
    if (steps) {
        self->notices |= block_step(&self->block, self->time, self->period);
        self->time += self->period;
    }
    for (int i = 0; i < GHJB_N_OUTPUTS; i++) {
        outputs[i] = values[API_OUTPUT_PORTS[i]];
    }
    const ghjb_status status = (ghjb_status)(int)values[API_STATUS_PORT];
    /* A time that is no number is estimated, like any other measurement. */
    return !timed && status < GHJB_STATUS_INVALID_MEASUREMENT ? GHJB_STATUS_INVALID_MEASUREMENT : status;
}

void ghjb_initialize(ghjb_controller *controller) {
    ApiState *self = api_state(controller);
    memset(controller, 0, sizeof *controller);
    block_reset(&self->block);
    self->period = GHJB_PERIOD;
    api_configure(self);
}

int ghjb_set(ghjb_controller *controller, ghjb_parameter parameter, double value) {
    ApiState *self = api_state(controller);
    if ((unsigned)parameter >= GHJB_N_PARAMETERS || (API_PARAMETERS[parameter].is_fixed && self->started)) {
        return -1;
    }
    double *stored = &self->block.values[API_PARAMETERS[parameter].port];
    value = API_PARAMETERS[parameter].is_switch ? value != 0 : value;
    self->unconfigured |= *stored != value;
    *stored = value;
    return 0;
}

ghjb_status ghjb_step(ghjb_controller *controller, double time, const double inputs[GHJB_N_INPUTS],
    double outputs[GHJB_N_OUTPUTS]) {
    return api_sample(api_state(controller), 1, time, inputs, outputs);
}

ghjb_status ghjb_start(ghjb_controller *controller, double time, const double inputs[GHJB_N_INPUTS],
    double outputs[GHJB_N_OUTPUTS]) {
    return api_sample(api_state(controller), 0, time, inputs, outputs);
}

const char *ghjb_warning(ghjb_controller *controller) {
    ApiState *self = api_state(controller);
    for (int i = 0; i < N_NOTICES; i++) {
        if (self->notices & ~self->fetched_notices & (1 << i)) {
            self->fetched_notices |= 1 << i;
            return NOTICE_MESSAGES[i];
        }
    }
    return NULL;
}
