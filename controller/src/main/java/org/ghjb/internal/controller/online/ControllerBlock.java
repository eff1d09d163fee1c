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
    private final double[] nominal;
    private final double[] held;
    private final double[] margins;
    private TunedModel model;
    private Controller controller;
    private Predictor predictor;
    private SampleClock clock;
    private boolean settingsValid;
    private boolean initialized;
    private boolean stepped;
    private boolean plantFirst;

    ControllerBlock(ControllerLayout layout, List<Port> ports, Kernels kernels) {
        super(ports);
        this.layout = layout;
        this.kernels = kernels;
        at = layout.ports;
        measurements = new double[at.measurements];
        nominal = new double[layout.inputs];
        held = new double[layout.inputs];
        margins = new double[layout.constraints];
    }

    /** New parts are all zero, as the C twin's are after it has cleared its bytes. */
    @Override
    public void reset() {
        model = new TunedModel(layout, kernels);
        controller = new Controller(model);
        predictor = new Predictor(model);
        clock = new SampleClock();
        settingsValid = false;
        initialized = false;
        stepped = false;
        plantFirst = false;
        restoreStartValues();
        model.accept(values);
    }

    @Override
    public int configure() {
        settingsValid = model.accept(values);
        controller.configure();
        return settingsValid ? 0 : Notice.INVALID_PARAMETER.bit();
    }

    @Override
    public int initialize(double time) {
        controller.forget();
        predictor.forget();
        initialized = true;
        int notices = predictor.measure(measurements());
        return notices | sample(predictor.state, notices);
    }

    @Override
    public int step(double time, double size) {
        double[] u = controller.u;
        if (!stepped) {
            start(size);
        } else if (plantFirst && !model.delayed) {
            predictor.predict(u, size, false);
        }
        int notices = clock.observe(size, model.samplePeriod) | predictor.measure(measurements());
        model.setTiming(clock.hold, model.delayed ? size : 0);
        values[at.predictionErrorAt] = predictor.error;
        if (model.delayed) {
            clock.pass(size);
            notices |= bridgeDelay(size, notices);
            predictor.setOtherInput(u);
        } else if (plantFirst) {
            clock.pass(size);
            notices |= isDue() ? sample(predictor.state, notices) : 0;
            predictor.setOtherInput(u);
        } else {
            predictor.setOtherInput(u);
            notices |= isDue() ? sample(predictor.state, notices) : 0;
            clock.pass(size);
            predictor.predict(u, size, false);
        }
        return notices;
    }

    /**
     * With a delay, the plant already has the first input. Without, it has if the master steps the plant first, which
     * the state shows. Otherwise this step chooses the first input afresh.
     */
    private void start(double size) {
        plantFirst = initialized && !model.delayed && predictor.hasAdvanced(measurements(), controller.u, size);
        boolean running = plantFirst || (initialized && model.delayed);
        clock.start(running ? model.samplePeriod : 0);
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
            controller.advance();
        }
        return due;
    }

    /** Samples at the predicted state. An input that goes near a boundary is only as safe as that is exact. */
    private int bridgeDelay(double size, int noticesSoFar) {
        boolean finely = controller.guard.rollout.refined;
        copy(controller.u, held);
        predictor.predict(held, size, finely);
        if (!isDue()) {
            return 0;
        }
        int notices = sample(predictor.predicted, noticesSoFar);
        if (finely || !controller.guard.rollout.refined) {
            return notices;
        }
        predictor.predict(held, size, true);
        return sample(predictor.predicted, noticesSoFar);
    }

    /** Chooses the input for this state, and publishes it. */
    private int sample(double[] x, int noticesSoFar) {
        int m = layout.inputs;
        boolean measured = (noticesSoFar & Notice.INVALID_MEASUREMENT.bit()) == 0;
        if (layout.isFilter) {
            measured &= isFinite(values, at.nominalAt, m);
            for (int i = 0; i < m; i++) {
                nominal[i] = Double.isFinite(values[at.nominalAt + i]) ? values[at.nominalAt + i] : model.trim[i];
            }
        }
        Status status = Status.INVALID_MEASUREMENT;
        if (predictor.known) {
            status = controller.decide(x, nominal);
            publishDiagnosis(x);
        }
        if (!predictor.known || !isFinite(controller.u, 0, m)) {
            for (int i = 0; i < m; i++) {
                boolean usable = predictor.known && Double.isFinite(controller.u[i]);
                controller.u[i] = usable ? controller.u[i] : model.rest(i);
            }
        }
        System.arraycopy(controller.u, 0, values, at.controlAt, m);
        int notices = (status == Status.INFEASIBLE ? Notice.INFEASIBLE.bit() : 0)
                | (predictor.known && controller.recovering ? Notice.OUTSIDE_SAFE_SET.bit() : 0)
                | (predictor.known && values[at.inDomainAt] == 0 ? Notice.OUTSIDE_DOMAIN.bit() : 0)
                | (measured ? 0 : Notice.INVALID_MEASUREMENT.bit());
        values[at.statusAt] =
                (!settingsValid ? Status.INVALID_PARAMETER : !measured ? Status.INVALID_MEASUREMENT : status).code();
        return notices;
    }

    private void publishDiagnosis(double[] x) {
        values[at.valueAt] = controller.barrierQp.value();
        values[at.inDomainAt] = controller.barrierQp.inDomain() ? 1 : 0;
        controller.barrierQp.margins(x, controller.u, margins);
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
