/* The controller as a block: it samples, holds, bridges the delay and publishes.
 * The twin of org.ghjb.internal.controller.online.ControllerBlock.
 *
 * Each file below has the functions of its Java twin, callees first. */
#include "vectors.h"

#include "runge_kutta.c"

#include "fine_steps.c"
#include "situation.c"
#include "trial_step.c"
#if IS_ESTIMATED
#include "caution.c"
#endif

#define QP_TYPE InputQp
#define QP(name) input_qp_##name
#define QP_N N_INPUTS
#define QP_ROWS N_LEVELS
#include "active_set_qp.c"

#include "least_violation.c"
#include "tuned_model.c"

#include "barrier_qp.c"
#include "tube.c"

typedef struct Plan Plan;
#if HAS_LOOKAHEAD
#include "plan.c"
#endif
#include "rollout.c"

#include "guard.c"
#if HAS_LOOKAHEAD
#include "planner.c"
#include "way_on.c"

#include "lookahead.c"
#endif
#include "controller.c"
#if IS_ESTIMATED
#include "estimator.c"
#endif
#include "predictor.c"
#include "sample_clock.c"

struct Block {
    double values[N_PORTS];
    TunedModel model;
    Controller controller;
    Predictor predictor;
    SampleClock clock;
    Situation now;
    int settings_valid, initialized, stepped, plant_first;
    int running;         /* whether the plant has been given an input, or is about to be */
    double first_period; /* the period that the first input was chosen for */
};

static void block_reset(Block *block) {
    memset(block, 0, sizeof *block);
    copy(PORT_START, block->values, N_PORTS);
    tuned_accept(&block->model, block->values);
}

SELDOM static int block_configure(Block *block) {
    block->settings_valid = tuned_accept(&block->model, block->values);
#if HAS_SENSORS
    const int finite = is_finite(block->values + INITIAL_AT, N_PLANT_STATES);
    copy(block->values + INITIAL_AT, block->predictor.initial, finite ? N_PLANT_STATES : 0);
    block->settings_valid &= finite;
#endif
    controller_configure(&block->controller, &block->model);
    return block->settings_valid ? 0 : NOTICE_INVALID_PARAMETER;
}

/* The covariance must be that of this state. */
static void block_publish_estimate(Block *block, const double *state) {
#if IS_ESTIMATED
    const Estimator *estimator = &block->predictor.estimator;
    for (int i = 0; i < N_UNKNOWNS; i++) {
        block->values[ESTIMATE_AT + i] = state[UNKNOWN_PLACE[i]];
        block->values[DEVIATION_AT + i] = sqrt(covariance_variance(&estimator->covariance, i));
    }
    for (int r = 0; HAS_SENSORS && r < N_READINGS; r++) {
        block->values[OUTLIERS_AT + r] = (double)estimator->agreements[r].outliers;
        block->values[CONTRADICTS_AT + r] = agreement_is_contradicted(estimator->agreements + r);
    }
#else
    (void)block, (void)state;
#endif
}

static void block_publish_diagnosis(Block *block) {
    const Controller *controller = &block->controller;
    double *values = block->values;
    values[VALUE_AT] = barrier_value(&controller->barrier_qp);
    values[IN_DOMAIN_AT] = barrier_in_domain(&controller->barrier_qp);
    barrier_margins(&controller->barrier_qp, &block->model, block->now.state, controller->u, values + MARGIN_AT);
    fill(values + ACTIVE_AT, 0, N_CONSTRAINTS);
    for (int r = 0; r < N_ROWS; r++) {
        if (controller->active[r]) {
            values[ACTIVE_AT + ROW_CONSTRAINT[r]] = 1;
        }
    }
}

/* Takes in the limits of the hold, and says whether they are sound. The first input's rate counts from the trim. */
static int block_move_to(Block *block, double time) {
    TunedModel *model = &block->model;
    if (!block->running) {
        if (SETTINGS_MOVE) {
            tuned_move_to(model, time, 0, block->now.held);
        }
        copy(model->trim, block->now.held, N_INPUTS);
    }
    if (!SETTINGS_MOVE) {
        return 1;
    }
    const int sound = tuned_move_to(model, time, block->running ? block->clock.since : model->sample_period, block->now.held);
    controller_configure(&block->controller, model);
    return sound;
}

/* Chooses the input for the hold that starts at this time, a lead after the measurement, and publishes it. */
static int block_sample(Block *block, double time, double lead, int notices_so_far) {
    Controller *controller = &block->controller;
    const Predictor *predictor = &block->predictor;
    Situation *now = &block->now;
    double *values = block->values;
    const int known = predictor->known;
    const int valid = block_move_to(block, time) && block->settings_valid && !(notices_so_far & NOTICE_INVALID_PARAMETER);
    int measured = (notices_so_far & NOTICE_INVALID_MEASUREMENT) == 0;
    if (IS_FILTER) {
        measured &= is_finite(values + NOMINAL_AT, N_INPUTS);
        for (int i = 0; i < N_INPUTS; i++) {
            now->nominal[i] = is_finite(values + NOMINAL_AT + i, 1) ? values[NOMINAL_AT + i] : block->model.trim[i];
        }
    }
    copy(predictor->state, now->measured, N_STATES);
    copy(lead > 0 ? predictor->predicted : predictor->state, now->state, N_STATES);
    tuned_complete(&block->model, now->state, time);
    now->lead = lead;
    now->slop = lead > 0 ? predictor->slop : 0;
    int status = STATUS_INVALID_MEASUREMENT;
    if (known) {
#if IS_ESTIMATED
        controller_configure(controller, &block->model);
        tuned_keep_back(&block->model, predictor->estimator.covariance.p, now);
#endif
        status = controller_decide(controller, &block->model, now);
        block_publish_diagnosis(block);
    }
    if (!known || !is_finite(controller->u, N_INPUTS)) {
        for (int i = 0; i < N_INPUTS; i++) {
            const int usable = known && is_finite(controller->u + i, 1);
            controller->u[i] = usable ? controller->u[i] : tuned_rest(&block->model, i);
        }
    }
    copy(controller->u, values + CONTROL_AT, N_INPUTS);
    values[STATUS_AT] = !valid ? STATUS_INVALID_PARAMETER : !measured ? STATUS_INVALID_MEASUREMENT : status;
#if IS_ESTIMATED
    if (known && estimator_is_contradicted(&predictor->estimator)) {
        values[STATUS_AT] = STATUS_CONTRADICTED;
    }
#endif
    const int failure = guard_is_unresolved(&controller->guard) ? NOTICE_UNRESOLVED : NOTICE_INFEASIBLE;
    return (status == STATUS_INFEASIBLE ? failure : 0) | (known && controller->recovering ? NOTICE_OUTSIDE_SAFE_SET : 0) |
           (known && values[IN_DOMAIN_AT] == 0 ? NOTICE_OUTSIDE_DOMAIN : 0) | (measured ? 0 : NOTICE_INVALID_MEASUREMENT) |
           (valid || !block->settings_valid ? 0 : NOTICE_INVALID_PARAMETER);
}

static int block_initialize(Block *block, double time) {
    controller_forget(&block->controller);
    predictor_forget(&block->predictor);
    block->initialized = 1;
    block->running = 0;
    block->first_period = block->model.sample_period;
    const int notices = predictor_measure(&block->predictor, &block->model, block->values + MEASUREMENTS_AT, time);
    block_publish_estimate(block, block->predictor.state);
    return notices | block_sample(block, time, 0, notices);
}

/* A start value need not be the plant's state, so an input that was chosen for one is not vouched for. A master
 * that skips this exchange may leave the plant's inputs at zero for the first step as well, which the estimate allows for. */
static inline int block_check_given(Block *block, const char *given) {
    const int complete = memchr(given + MEASUREMENTS_AT, 0, N_MEASUREMENTS) == NULL;
#if HAS_SENSORS
    static const double zero[N_INPUTS] = {0};
    Predictor *predictor = &block->predictor;
    double *unsure = predictor->estimator.unsure;
    fill(unsure, 0, N_UNKNOWNS);
    if (!complete) {
        predictor_propagate(predictor, &block->model, predictor->predicted, block->controller.u, block->first_period, 0);
        predictor_propagate(predictor, &block->model, predictor->alternative, zero, block->first_period, 0);
        for (int i = 0; i < N_PLANT_STATES; i++) {
            const double gap = predictor->predicted[i] - predictor->alternative[i];
            unsure[i] = isfinite(gap * gap) ? gap * gap : 0;
        }
    }
#endif
    if (complete) {
        return 0;
    }
    block->values[STATUS_AT] = maximum(block->values[STATUS_AT], STATUS_INVALID_MEASUREMENT);
    return NOTICE_UNMEASURED;
}

/* With a delay, the plant already has the first input. Without, it has if the master steps the plant first, which the
 * state shows. Otherwise this step chooses the first input afresh. */
SELDOM static void block_start(Block *block, double size) {
    TunedModel *model = &block->model;
    const double *measurements = block->values + MEASUREMENTS_AT;
    block->plant_first = block->initialized && !model->delayed &&
                         predictor_has_advanced(&block->predictor, model, measurements, block->controller.u, size);
    block->running = block->plant_first || (block->initialized && model->delayed);
    sampling_start(&block->clock, block->running ? block->first_period : model->sample_period, block->running);
    if (!block->plant_first) {
        predictor_forget(&block->predictor);
    }
    if (!block->running) {
        controller_forget(&block->controller);
    }
    block->stepped = 1;
}

/* Whether it is time for a new input; if so, the controller moves on to its hold. */
static int block_is_due(Block *block) {
    const int due = sampling_take_sample(&block->clock);
    if (due) {
        copy(block->controller.u, block->now.held, N_INPUTS);
        controller_advance(&block->controller);
    }
    return due;
}

/* Samples at the predicted state. An input that goes near a boundary is only as safe as that is exact. */
static int block_bridge_delay(Block *block, double end, double size, int notices_so_far) {
    Predictor *predictor = &block->predictor;
    const int finely = block->controller.guard.rollout.refined;
    predictor_predict(predictor, &block->model, block->controller.u, size, finely);
    if (!block_is_due(block)) {
        return 0;
    }
    const int notices = block_sample(block, end, size, notices_so_far);
    if (finely || !block->controller.guard.rollout.refined) {
        return notices;
    }
    predictor_predict(predictor, &block->model, block->now.held, size, 1);
    return block_sample(block, end, size, notices_so_far);
}

static int block_step(Block *block, double time, double size) {
    TunedModel *model = &block->model;
    Predictor *predictor = &block->predictor;
    const double *u = block->controller.u;
    if (!block->stepped) {
        block_start(block, size);
    } else if (block->plant_first && !model->delayed) {
        predictor_predict(predictor, model, u, size, 0);
    }
    const int at_end = block->plant_first && !model->delayed;
    int notices = sampling_observe(&block->clock, time, size, model->sample_period);
    notices |= predictor_measure(predictor, model, block->values + MEASUREMENTS_AT, at_end ? time + size : time);
    tuned_set_timing(model, block->clock.hold, model->delayed ? size : 0);
    block->values[PREDICTION_ERROR_AT] = predictor->error;
    if (!model->delayed) {
        block_publish_estimate(block, predictor->state);
    }
    if (model->delayed) {
        sampling_pass(&block->clock, size);
        notices |= block_bridge_delay(block, time + size, size, notices);
        block_publish_estimate(block, predictor->predicted);
        predictor_set_other_input(predictor, u);
    } else if (at_end) {
        sampling_pass(&block->clock, size);
        notices |= block_is_due(block) ? block_sample(block, time + size, 0, notices) : 0;
        predictor_set_other_input(predictor, u);
    } else {
        predictor_set_other_input(predictor, u);
        notices |= block_is_due(block) ? block_sample(block, time, 0, notices) : 0;
        sampling_pass(&block->clock, size);
        predictor_predict(predictor, model, u, size, 0);
    }
    block->running = 1;
    return notices;
}
