package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Shared;

/**
 * Turns measurements into the model's state, and carries that from one of the master's steps to the next. The
 * prediction bridges the delay, stands in for a measurement that is not finite, and shows whether {@code delay} fits
 * the master. Where something is estimated, it is the {@link Estimator}'s mean. The twin of {@code predictor.c}.
 */
final class Predictor {
    @Shared("an error below this share of the states' sizes is not worth explaining")
    private static final double NOTICEABLE = 1e-6;

    @Shared("the other delay explains an error if it leaves less than this share of it")
    private static final double EXPLAINED = 0.1;

    @Shared("how many errors in a row it must explain")
    private static final int VOTES = 3;

    @Shared("and one more for each that it made worse before, up to this many")
    private static final int MOST_AGAINST = 10;

    /** The model's state at the measurement, mended where that was not finite. */
    final double[] state;
    /** The state at the end of the step. */
    final double[] predicted;
    /** The largest gap between the measurement and its prediction. */
    double error;
    /** The error that the prediction's integration left, as {@link FineSteps#slop} has it. */
    double slop;
    /** Whether {@link #state} is complete. */
    boolean known;

    /** Null unless something is estimated. */
    final Estimator estimator;
    /** With sensors: where the estimate starts. */
    final double[] initial;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final double[] alternative;
    /** The input, followed by pushes of zero. */
    private final double[] input;
    /** The input that the plant gets in this step if {@code delay} is set wrongly. */
    private final double[] otherInput;

    /** The readings that the estimate started from. */
    private final double[] first;
    /** Whether {@link #predicted}, and the covariance, have been carried on from the last measurement. */
    private boolean carried;

    private double lastSize;
    private int votes;

    Predictor(TunedModel model) {
        this.model = model;
        layout = model.layout;
        estimator = layout.isEstimated ? new Estimator(model) : null;
        initial = new double[layout.plantStates];
        first = new double[layout.ports.measurements];
        state = new double[layout.states];
        predicted = new double[layout.states];
        alternative = new double[layout.states];
        input = new double[layout.stepInputs];
        otherInput = new double[layout.inputs];
    }

    void forget() {
        known = false;
        votes = 0;
    }

    /** Takes in the measurements of this time, and returns the notices that they call for. */
    int measure(double[] measurements, double time) {
        if (layout.hasSensors) {
            return estimate(measurements, time);
        }
        int n = layout.plantStates;
        int notices = 0;
        boolean noticeable = false;
        error = 0;
        for (int i = 0; known && i < n; i++) {
            double gap = Math.abs(measurements[i] - predicted[i]);
            error = gap > error && gap < Double.POSITIVE_INFINITY ? gap : error;
            noticeable |= gap > NOTICEABLE * layout.stateSize[i];
        }
        if (noticeable && votes < VOTES) {
            propagate(alternative, otherInput, lastSize, false);
            double left = distance(measurements, alternative);
            double gap = distance(measurements, predicted);
            // A wrong model can pass for the other delay while the input decays at one rate, but not at other times.
            votes = left < EXPLAINED * gap
                    ? votes + 1
                    : Math.max(Math.min(votes, 0) - (left > gap ? 1 : 0), -MOST_AGAINST);
            if (votes == VOTES) {
                notices |= (model.delayed ? Notice.USE_DELAY_0 : Notice.USE_DELAY_1).bit();
            }
        }
        if (layout.isEstimated) {
            notices |= estimate(measurements, time);
            estimator.pin(measurements);
            copy(state, predicted);
        }
        System.arraycopy(measurements, 0, state, 0, n);
        model.complete(state, time);
        if (isFinite(state, 0, n)) {
            known = true;
            return notices;
        }
        for (int i = 0; i < n; i++) {
            state[i] = Double.isFinite(state[i]) ? state[i] : predicted[i];
        }
        return notices | Notice.INVALID_MEASUREMENT.bit();
    }

    /** Corrects the prediction, or the start, by the measurements, and has the model follow the estimated parameters. */
    private int estimate(double[] measurements, double time) {
        if (!known) {
            model.dropEstimates();
            System.arraycopy(layout.hasSensors ? initial : measurements, 0, state, 0, layout.plantStates);
            copy(measurements, first);
        } else if (carried) {
            copy(predicted, state);
        }
        carried = false;
        model.complete(state, time);
        if (!known) {
            estimator.start(state);
        }
        known |= layout.hasSensors;
        int notices = known ? estimator.correct(state, measurements, time) : 0;
        error = layout.hasSensors ? estimator.error : error;
        boolean sound = model.follow(state);
        model.complete(state, time);
        return notices | (sound ? 0 : Notice.INVALID_PARAMETER.bit());
    }

    /** Predicts the end of a step under this input, in fine steps if asked or if one will not do. */
    void predict(double[] u, double size, boolean finely) {
        lastSize = size;
        slop = propagate(predicted, u, size, finely);
        if (!isFinite(predicted, 0, predicted.length)) {
            copy(state, predicted);
            slop = Double.NaN;
        }
        if (layout.isEstimated && known && !carried) {
            estimator.carry(state, predicted, u, size);
            carried = true;
        }
    }

    /** Whether the measurement has moved from the last state towards where this input takes it. Noisy readings show
     * that by being new. */
    boolean hasAdvanced(double[] measurements, double[] u, double size) {
        setOtherInput(u);
        predict(u, size, false);
        if (layout.hasSensors) {
            return !Arrays.equals(measurements, first);
        }
        return known && distance(measurements, predicted) < 0.9 * distance(state, predicted);
    }

    void setOtherInput(double[] u) {
        copy(u, otherInput);
    }

    /** Leaves in x where this input takes the state, and returns the slop. */
    private double propagate(double[] x, double[] u, double size, boolean finely) {
        System.arraycopy(u, 0, input, 0, layout.inputs);
        if (!finely && model.trial.take(state, input, size)) {
            copy(model.trial.result, x);
            return 0;
        }
        copy(state, x);
        model.fine.advance(x, input, size);
        return model.fine.slop();
    }

    /** The largest difference as a share of the state's size, leaving out what is not finite. */
    private double distance(double[] a, double[] b) {
        double largest = 0;
        for (int i = 0; i < layout.plantStates; i++) {
            double gap = Math.abs(a[i] - b[i]) / layout.stateSize[i];
            largest = gap > largest && gap < Double.POSITIVE_INFINITY ? gap : largest;
        }
        return largest;
    }
}
