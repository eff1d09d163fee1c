package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.isFinite;

import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.plants.RungeKutta;

/**
 * Carries the state from one of the master's steps to the next with the controller's model. The prediction bridges the
 * delay, stands in for a measurement that is not finite, and shows whether {@code delay} fits the master. The twin of
 * {@code predictor.c}.
 */
final class Predictor {
    @Shared("an error below this is not worth explaining")
    private static final double NOTICEABLE = 1e-6;

    @Shared("the other delay explains an error if it leaves less than this share of it")
    private static final double EXPLAINED = 0.1;

    @Shared("how many errors in a row it must explain")
    private static final int VOTES = 3;

    /** The measurement, mended where it was not finite. */
    final double[] state;

    /** The state at the end of the step. */
    final double[] predicted;

    /** The largest gap between the measurement and its prediction. */
    double error;

    /** Whether {@link #state} is complete. */
    boolean known;

    private final TunedModel model;
    private final double[] alternative;

    /** The input that the plant gets in this step if {@code delay} is set wrongly. */
    private final double[] otherInput;

    private double lastSize;
    private int votes;

    Predictor(TunedModel model) {
        this.model = model;
        state = new double[model.layout.states];
        predicted = new double[state.length];
        alternative = new double[state.length];
        otherInput = new double[model.layout.inputs];
    }

    void forget() {
        known = false;
        votes = 0;
    }

    /** Takes in the measurements, and returns the notices that it calls for. */
    int measure(double[] measurements) {
        int notices = 0;
        error = known ? distance(measurements, predicted) : 0;
        if (error > NOTICEABLE && votes < VOTES) {
            propagate(alternative, otherInput, lastSize, false);
            votes = distance(measurements, alternative) < EXPLAINED * error ? votes + 1 : 0;
            if (votes == VOTES) {
                notices |= (model.delayed ? Notice.USE_DELAY_0 : Notice.USE_DELAY_1).bit();
            }
        }
        copy(measurements, state);
        if (isFinite(state, 0, state.length)) {
            known = true;
            return notices;
        }
        for (int i = 0; i < state.length; i++) {
            state[i] = Double.isFinite(state[i]) ? state[i] : predicted[i];
        }
        return Notice.INVALID_MEASUREMENT.bit();
    }

    /** Predicts the end of a step under this input, in the plant's own small steps if asked or if one will not do. */
    void predict(double[] u, double size, boolean finely) {
        lastSize = size;
        propagate(predicted, u, size, finely);
        if (!isFinite(predicted, 0, predicted.length)) {
            copy(state, predicted);
        }
    }

    /** Whether the measurement has moved from the last state towards where this input takes it. */
    boolean hasAdvanced(double[] measurements, double[] u, double size) {
        setOtherInput(u);
        predict(u, size, false);
        return known && distance(measurements, predicted) < 0.9 * distance(state, predicted);
    }

    void setOtherInput(double[] u) {
        copy(u, otherInput);
    }

    /** Leaves in x where this input takes the state. */
    private void propagate(double[] x, double[] u, double size, boolean finely) {
        if (!finely && model.trial.take(state, u, size)) {
            copy(model.trial.result, x);
            return;
        }
        copy(state, x);
        model.integrator.advance(x, u, size, Math.max(size, model.hold) / RungeKutta.SUBSTEPS);
    }

    /** The largest difference, leaving out what is not finite. */
    private double distance(double[] a, double[] b) {
        double largest = 0;
        for (int i = 0; i < state.length; i++) {
            double gap = Math.abs(a[i] - b[i]);
            largest = gap > largest && gap < Double.POSITIVE_INFINITY ? gap : largest;
        }
        return largest;
    }
}
