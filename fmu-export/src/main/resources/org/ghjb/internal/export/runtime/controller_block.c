/* The controller as a block: it samples, holds, bridges the delay and publishes.
 * The twin of org.ghjb.internal.controller.online.ControllerBlock.
 *
 * Each file below has the functions of its Java twin, callees first. */
#include "vectors.h"

#include "runge_kutta.c"
#include "trial_step.c"

#define QP_TYPE InputQp
#define QP(name) input_qp_##name
#define QP_N N_INPUTS
#define QP_ROWS N_LEVELS
#include "active_set_qp.c"

#include "least_violation.c"
#include "tuned_model.c"

#include "barrier_qp.c"
#include "plan.c"
#include "rollout.c"

#include "guard.c"
#if HAS_LOOKAHEAD
#include "plan_model.c"

#include "lookahead.c"
#endif
#include "controller.c"
#include "predictor.c"
#include "sample_clock.c"

struct Block {
    double values[N_PORTS];
    TunedModel model;
    Controller controller;
    Predictor predictor;
    SampleClock clock;
    double nominal[N_INPUTS], held[N_INPUTS];
    int settings_valid, initialized, stepped, plant_first;
};

static void block_reset(Block *block) {
    memset(block, 0, sizeof *block);
    copy(PORT_START, block->values, N_PORTS);
    tuned_accept(&block->model, block->values);
}

SELDOM static int block_configure(Block *block) {
    block->settings_valid = tuned_accept(&block->model, block->values);
    controller_configure(&block->controller, &block->model);
    return block->settings_valid ? 0 : NOTICE_INVALID_PARAMETER;
}

static void block_publish_diagnosis(Block *block, const double *x) {
    const Controller *controller = &block->controller;
    double *values = block->values;
    values[VALUE_AT] = barrier_value(&controller->barrier_qp);
    values[IN_DOMAIN_AT] = barrier_in_domain(&controller->barrier_qp);
    barrier_margins(&controller->barrier_qp, &block->model, x, controller->u, values + MARGIN_AT);
    fill(values + ACTIVE_AT, 0, N_CONSTRAINTS);
    for (int r = 0; r < N_ROWS; r++) {
        if (controller->active[r]) {
            values[ACTIVE_AT + ROW_CONSTRAINT[r]] = 1;
        }
    }
}

/* Chooses the input for this state, and publishes it. */
static int block_sample(Block *block, const double *x, int notices_so_far) {
    Controller *controller = &block->controller;
    double *values = block->values;
    const int known = block->predictor.known;
    int measured = (notices_so_far & NOTICE_INVALID_MEASUREMENT) == 0;
    if (IS_FILTER) {
        measured &= is_finite(values + NOMINAL_AT, N_INPUTS);
        for (int i = 0; i < N_INPUTS; i++) {
            block->nominal[i] = is_finite(values + NOMINAL_AT + i, 1) ? values[NOMINAL_AT + i] : block->model.trim[i];
        }
    }
    int status = STATUS_INVALID_MEASUREMENT;
    if (known) {
        status = controller_decide(controller, &block->model, x, block->nominal);
        block_publish_diagnosis(block, x);
    }
    if (!known || !is_finite(controller->u, N_INPUTS)) {
        for (int i = 0; i < N_INPUTS; i++) {
            const int usable = known && is_finite(controller->u + i, 1);
            controller->u[i] = usable ? controller->u[i] : tuned_rest(&block->model, i);
        }
    }
    copy(controller->u, values + CONTROL_AT, N_INPUTS);
    values[STATUS_AT] = !block->settings_valid ? STATUS_INVALID_PARAMETER : !measured ? STATUS_INVALID_MEASUREMENT : status;
    return (status == STATUS_INFEASIBLE ? NOTICE_INFEASIBLE : 0) |
           (known && controller->recovering ? NOTICE_OUTSIDE_SAFE_SET : 0) |
           (known && values[IN_DOMAIN_AT] == 0 ? NOTICE_OUTSIDE_DOMAIN : 0) | (measured ? 0 : NOTICE_INVALID_MEASUREMENT);
}

static int block_initialize(Block *block, double time) {
    (void)time;
    controller_forget(&block->controller);
    predictor_forget(&block->predictor);
    block->initialized = 1;
    const int notices = predictor_measure(&block->predictor, &block->model, block->values + MEASUREMENTS_AT);
    return notices | block_sample(block, block->predictor.state, notices);
}

/* With a delay, the plant already has the first input. Without, it has if the master steps the plant first, which the
 * state shows. Otherwise this step chooses the first input afresh. */
SELDOM static void block_start(Block *block, double size) {
    TunedModel *model = &block->model;
    block->plant_first = block->initialized && !model->delayed &&
                         predictor_has_advanced(&block->predictor, model, block->values + MEASUREMENTS_AT,
                                                block->controller.u, size);
    const int running = block->plant_first || (block->initialized && model->delayed);
    sampling_start(&block->clock, running ? model->sample_period : 0);
    if (!block->plant_first) {
        predictor_forget(&block->predictor);
    }
    if (!running) {
        controller_forget(&block->controller);
    }
    block->stepped = 1;
}

/* Whether it is time for a new input; if so, the controller moves on to its hold. */
static int block_is_due(Block *block) {
    const int due = sampling_take_sample(&block->clock);
    if (due) {
        controller_advance(&block->controller);
    }
    return due;
}

/* Samples at the predicted state. An input that goes near a boundary is only as safe as that is exact. */
static int block_bridge_delay(Block *block, double size, int notices_so_far) {
    Predictor *predictor = &block->predictor;
    const int finely = block->controller.guard.rollout.refined;
    copy(block->controller.u, block->held, N_INPUTS);
    predictor_predict(predictor, &block->model, block->held, size, finely);
    if (!block_is_due(block)) {
        return 0;
    }
    const int notices = block_sample(block, predictor->predicted, notices_so_far);
    if (finely || !block->controller.guard.rollout.refined) {
        return notices;
    }
    predictor_predict(predictor, &block->model, block->held, size, 1);
    return block_sample(block, predictor->predicted, notices_so_far);
}

static int block_step(Block *block, double time, double size) {
    TunedModel *model = &block->model;
    Predictor *predictor = &block->predictor;
    const double *u = block->controller.u;
    (void)time;
    if (!block->stepped) {
        block_start(block, size);
    } else if (block->plant_first && !model->delayed) {
        predictor_predict(predictor, model, u, size, 0);
    }
    int notices = sampling_observe(&block->clock, size, model->sample_period);
    notices |= predictor_measure(predictor, model, block->values + MEASUREMENTS_AT);
    tuned_set_timing(model, block->clock.hold, model->delayed ? size : 0);
    block->values[PREDICTION_ERROR_AT] = predictor->error;
    if (model->delayed) {
        sampling_pass(&block->clock, size);
        notices |= block_bridge_delay(block, size, notices);
        predictor_set_other_input(predictor, u);
    } else if (block->plant_first) {
        sampling_pass(&block->clock, size);
        notices |= block_is_due(block) ? block_sample(block, predictor->state, notices) : 0;
        predictor_set_other_input(predictor, u);
    } else {
        predictor_set_other_input(predictor, u);
        notices |= block_is_due(block) ? block_sample(block, predictor->state, notices) : 0;
        sampling_pass(&block->clock, size);
        predictor_predict(predictor, model, u, size, 0);
    }
    return notices;
}
