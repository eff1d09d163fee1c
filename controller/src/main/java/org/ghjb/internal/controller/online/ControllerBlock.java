package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.List;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.symbolic.code.Kernels;

/** The controller as a block: it samples, holds, bridges the delay and publishes. The twin of {@code controller_block.c}. */
final class ControllerBlock extends AbstractBlock {
    private final ControllerLayout layout;
    private final ControllerPorts at;
    private final Kernels kernels;
    private final double[] measurements;
    private final double[] margins;
    private TunedModel model;
    private Controller controller;
    private Predictor predictor;
    private SampleClock clock;
    private Situation now;
    private boolean settingsValid;
    private boolean initialized;
    private boolean stepped;
    private boolean plantFirst;
    /** Whether the plant has been given an input, or is about to be. */
    private boolean running;
    /** The period that the first input was chosen for. */
    private double firstPeriod;

    ControllerBlock(ControllerLayout layout, List<Port> ports, Kernels kernels) {
        super(ports);
        this.layout = layout;
        this.kernels = kernels;
        at = layout.ports;
        measurements = new double[at.measurements];
        margins = new double[layout.constraints];
    }

    /** New parts are all zero, as the C twin's are after it has cleared its bytes. */
    @Override
    public void reset() {
        model = new TunedModel(layout, kernels);
        controller = new Controller(model);
        predictor = new Predictor(model);
        clock = new SampleClock();
        now = new Situation(layout);
        settingsValid = false;
        initialized = false;
        stepped = false;
        plantFirst = false;
        running = false;
        restoreStartValues();
        model.accept(values);
    }

    @Override
    public int configure() {
        settingsValid = model.accept(values);
        if (layout.hasSensors) {
            boolean finite = isFinite(values, at.initialAt, layout.plantStates);
            System.arraycopy(values, at.initialAt, predictor.initial, 0, finite ? layout.plantStates : 0);
            settingsValid &= finite;
        }
        controller.configure();
        return settingsValid ? 0 : Notice.INVALID_PARAMETER.bit();
    }

    @Override
    public int initialize(double time) {
        controller.forget();
        predictor.forget();
        initialized = true;
        running = false;
        firstPeriod = model.samplePeriod;
        int notices = predictor.measure(measurements(), time);
        publishEstimate(predictor.state);
        return notices | sample(time, 0, notices);
    }

    @Override
    public int step(double time, double size) {
        double[] u = controller.u;
        if (!stepped) {
            start(size);
        } else if (plantFirst && !model.delayed) {
            predictor.predict(u, size, false);
        }
        boolean atEnd = plantFirst && !model.delayed;
        int notices = clock.observe(time, size, model.samplePeriod);
        notices |= predictor.measure(measurements(), atEnd ? time + size : time);
        model.setTiming(clock.hold, model.delayed ? size : 0);
        values[at.predictionErrorAt] = predictor.error;
        if (!model.delayed) {
            publishEstimate(predictor.state);
        }
        if (model.delayed) {
            clock.pass(size);
            notices |= bridgeDelay(time + size, size, notices);
            publishEstimate(predictor.predicted);
            predictor.setOtherInput(u);
        } else if (atEnd) {
            clock.pass(size);
            notices |= isDue() ? sample(time + size, 0, notices) : 0;
            predictor.setOtherInput(u);
        } else {
            predictor.setOtherInput(u);
            notices |= isDue() ? sample(time, 0, notices) : 0;
            clock.pass(size);
            predictor.predict(u, size, false);
        }
        running = true;
        return notices;
    }

    /**
     * With a delay, the plant already has the first input. Without, it has if the master steps the plant first, which
     * the state shows. Otherwise this step chooses the first input afresh.
     */
    private void start(double size) {
        plantFirst = initialized && !model.delayed && predictor.hasAdvanced(measurements(), controller.u, size);
        running = plantFirst || (initialized && model.delayed);
        clock.start(running ? firstPeriod : model.samplePeriod, running);
        if (!plantFirst) {
            predictor.forget();
        }
        if (!running) {
            controller.forget();
        }
        stepped = true;
    }

    private double[] measurements() {
        System.arraycopy(values, at.measurementsAt, measurements, 0, measurements.length);
        return measurements;
    }

    /** Whether it is time for a new input; if so, the controller moves on to its hold. */
    private boolean isDue() {
        boolean due = clock.takeSample();
        if (due) {
            copy(controller.u, now.held);
            controller.advance();
        }
        return due;
    }

    /** Samples at the predicted state. An input that goes near a boundary is only as safe as that is exact. */
    private int bridgeDelay(double end, double size, int noticesSoFar) {
        boolean finely = controller.guard.rollout.refined;
        predictor.predict(controller.u, size, finely);
        if (!isDue()) {
            return 0;
        }
        int notices = sample(end, size, noticesSoFar);
        if (finely || !controller.guard.rollout.refined) {
            return notices;
        }
        predictor.predict(now.held, size, true);
        return sample(end, size, noticesSoFar);
    }

    /** Chooses the input for the hold that starts at this time, a lead after the measurement, and publishes it. */
    private int sample(double time, double lead, int noticesSoFar) {
        int m = layout.inputs;
        boolean valid = moveTo(time) && settingsValid && (noticesSoFar & Notice.INVALID_PARAMETER.bit()) == 0;
        boolean measured = (noticesSoFar & Notice.INVALID_MEASUREMENT.bit()) == 0;
        if (layout.isFilter) {
            measured &= isFinite(values, at.nominalAt, m);
            for (int i = 0; i < m; i++) {
                now.nominal[i] = Double.isFinite(values[at.nominalAt + i]) ? values[at.nominalAt + i] : model.trim[i];
            }
        }
        copy(predictor.state, now.measured);
        copy(lead > 0 ? predictor.predicted : predictor.state, now.state);
        model.complete(now.state, time);
        now.lead = lead;
        now.slop = lead > 0 ? predictor.slop : 0;
        Status status = Status.INVALID_MEASUREMENT;
        if (predictor.known) {
            if (layout.isEstimated) {
                controller.configure();
                model.keepBack(predictor.estimator.covariance.p, now);
            }
            status = controller.decide(now);
            publishDiagnosis();
        }
        if (!predictor.known || !isFinite(controller.u, 0, m)) {
            for (int i = 0; i < m; i++) {
                boolean usable = predictor.known && Double.isFinite(controller.u[i]);
                controller.u[i] = usable ? controller.u[i] : model.rest(i);
            }
        }
        System.arraycopy(controller.u, 0, values, at.controlAt, m);
        values[at.statusAt] =
                (!valid ? Status.INVALID_PARAMETER : !measured ? Status.INVALID_MEASUREMENT : status).code();
        if (layout.isEstimated && predictor.known && predictor.estimator.isContradicted()) {
            values[at.statusAt] = Status.CONTRADICTED.code();
        }
        Notice failure = controller.guard.isUnresolved() ? Notice.UNRESOLVED : Notice.INFEASIBLE;
        return (status == Status.INFEASIBLE ? failure.bit() : 0)
                | (predictor.known && controller.recovering ? Notice.OUTSIDE_SAFE_SET.bit() : 0)
                | (predictor.known && values[at.inDomainAt] == 0 ? Notice.OUTSIDE_DOMAIN.bit() : 0)
                | (measured ? 0 : Notice.INVALID_MEASUREMENT.bit())
                | (valid || !settingsValid ? 0 : Notice.INVALID_PARAMETER.bit());
    }

    /** Takes in the limits of the hold, and says whether they are sound. The first input's rate counts from the trim. */
    private boolean moveTo(double time) {
        boolean moves = layout.settingTerms.settingsMove;
        if (!running) {
            if (moves) {
                model.moveTo(time, 0, now.held);
            }
            copy(model.trim, now.held);
        }
        if (!moves) {
            return true;
        }
        boolean sound = model.moveTo(time, running ? clock.since : model.samplePeriod, now.held);
        controller.configure();
        return sound;
    }

    /** The covariance must be that of this state. */
    private void publishEstimate(double[] state) {
        if (!layout.isEstimated) {
            return;
        }
        EstimatorTerms terms = layout.estimatorTerms;
        Estimator estimator = predictor.estimator;
        for (int i = 0; i < terms.unknowns; i++) {
            values[at.estimateAt + i] = state[terms.unknownPlace[i]];
            values[at.deviationAt + i] = Math.sqrt(estimator.covariance.variance(i));
        }
        for (int r = 0; layout.hasSensors && r < terms.readings; r++) {
            values[at.outliersAt + r] = estimator.agreements[r].outliers;
            values[at.contradictsAt + r] = estimator.agreements[r].isContradicted() ? 1 : 0;
        }
    }

    private void publishDiagnosis() {
        values[at.valueAt] = controller.barrierQp.value();
        values[at.inDomainAt] = controller.barrierQp.inDomain() ? 1 : 0;
        controller.barrierQp.margins(now.state, controller.u, margins);
        for (int k = 0; k < layout.constraints; k++) {
            values[at.marginAt + k] = margins[k];
            values[at.activeAt + k] = 0;
        }
        for (int r = 0; r < layout.rows; r++) {
            if (controller.active[r]) {
                values[at.activeAt + layout.rowConstraint[r]] = 1;
            }
        }
    }
}
