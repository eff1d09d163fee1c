package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.dot;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * An extended Kalman filter. The {@link Predictor} carries its mean, and it carries the covariance, by the exponential
 * of the slopes at the middle of each step. Readings are taken one at a time, all linearized about the prediction, so it
 * is overconfident where the model bends within a few deviations. The twin of {@code estimator.c}.
 */
final class Estimator {
    @Shared("a step is halved until its length times the fastest rate is below this")
    private static final double SHORT = 0.1;

    @Shared("enough for the steepest slope that a double holds, which a root has next to zero")
    private static final int MOST_HALVINGS = 1000;

    @Shared("the error of the mean's integration, as a share of each state's change")
    private static final double STEP_ERROR = 1e-4;

    @Shared("and of its size")
    private static final double ROUNDING = 1e-12;

    @Shared("for the linearization's sake, a reading's variance is at least this share of its prediction's")
    private static final double LEAST_NOISE = 1e-6;

    @Shared("no variance grows past this many times that of a first reopening, and of the state's size")
    private static final double WIDEST = 1e12;

    final Covariance covariance;
    /** By reading. */
    final Agreement[] agreements;
    /** The largest gap between a reading of the last step and its prediction. */
    double error;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final EstimatorTerms at;
    private final Kernel priorKernel;
    private final Kernel transitionKernel;
    private final Kernel observeKernel;
    /** What the drift adds over a step that is halved. */
    private final Covariance drift;

    private final double[] prior;
    private final double[] transition;
    private final double[] observation;
    private final double[] earlier;
    private final double[] middle;
    private final double[] inputAndLength;
    private final Arrival[] arrivals;
    private final double[] gain;
    private final double[] correction;

    Estimator(TunedModel model) {
        this.model = model;
        layout = model.layout;
        at = layout.estimatorTerms;
        priorKernel = model.kernels.get("prior");
        transitionKernel = model.kernels.get("transition");
        observeKernel = model.kernels.get("observe");
        covariance = new Covariance(at.unknowns, layout.plantStates);
        drift = new Covariance(at.unknowns, layout.plantStates);
        agreements = new Agreement[at.readings];
        Arrays.setAll(agreements, r -> new Agreement(layout.isDisturbed));
        prior = new double[at.priorTerms];
        transition = new double[at.transitionTerms];
        observation = new double[at.observationTerms];
        earlier = new double[at.unknowns * at.unknowns];
        middle = new double[layout.states];
        inputAndLength = new double[layout.inputs + 1];
        arrivals = new Arrival[at.readings];
        Arrays.setAll(arrivals, r -> new Arrival());
        gain = new double[at.unknowns];
        correction = new double[at.unknowns];
    }

    /** Starts afresh, about this state. */
    void start(double[] state) {
        priorKernel.apply(state, null, model.c, prior);
        covariance.clear();
        covariance.add(prior, at.priorAt, 1);
        for (int r = 0; r < at.readings; r++) {
            agreements[r].clear();
            arrivals[r].clear();
        }
    }

    boolean isContradicted() {
        boolean contradicted = false;
        for (Agreement agreement : agreements) {
            contradicted |= agreement.isContradicted();
        }
        return contradicted;
    }

    /** Carries the covariance through a step that took the mean from one state to another. */
    void carry(double[] from, double[] to, double[] u, double size) {
        for (int i = 0; i < layout.states; i++) {
            middle[i] = 0.5 * (from[i] + to[i]);
        }
        System.arraycopy(u, 0, inputAndLength, 0, layout.inputs);
        linearize(size);
        if (transition[at.stiffnessAt] <= SHORT) {
            carryOnce(covariance);
        } else {
            carryByDoubling(size);
        }
        for (int i = 0; i < at.unknowns; i++) {
            double typical = i < layout.plantStates ? layout.stateSize[i] : 0;
            double slip = i < layout.plantStates ? STEP_ERROR * Math.abs(to[i] - from[i]) + ROUNDING * typical : 0;
            gain[i] = slip * slip;
            double widest = WIDEST * (prior[at.reopeningAt + i] + typical * typical);
            if (covariance.variance(i) > widest) {
                covariance.scale(i, Math.sqrt(widest / covariance.variance(i)));
            }
        }
        covariance.add(gain, 0, 1);
        for (int i = 0; i < at.unknowns; i++) {
            if (!Double.isFinite(covariance.variance(i))) { // it has overflowed, so nothing is known
                covariance.clear();
                covariance.add(prior, at.reopeningAt, WIDEST);
                return;
            }
        }
    }

    /** Moves the state by the readings that are due, and returns the notices that they call for. */
    int correct(double[] state, double[] measurements, double time) {
        observeKernel.apply(state, measurements, model.c, observation);
        error = 0;
        Arrays.fill(correction, 0);
        int notices = 0;
        for (int r = 0; r < at.readings; r++) {
            notices |= isDue(r, measurements[at.readingPlace[r]], time) ? take(r) : 0;
        }
        for (int i = 0; i < at.unknowns; i++) {
            state[at.unknownPlace[i]] += correction[i];
        }
        return notices;
    }

    /** Takes the states that are finite among these as exact. */
    void pin(double[] states) {
        for (int i = 0; i < layout.plantStates; i++) {
            if (Double.isFinite(states[i])) {
                covariance.scale(i, 0);
            }
        }
    }

    /** Where a slope is undefined, as a root's is at zero, the transition has the identity's entry. */
    private void linearize(double length) {
        inputAndLength[layout.inputs] = length;
        transitionKernel.apply(middle, inputAndLength, model.c, transition);
        for (int i = 0; i < transition.length; i++) {
            if (!Double.isFinite(transition[i])) {
                transition[i] = i < at.halfDriftAt && (i - at.transitionAt) % (at.unknowns + 1) == 0 ? 1 : 0;
            }
        }
    }

    /** The drift enters by the trapezoid rule. */
    private void carryOnce(Covariance errors) {
        errors.add(transition, at.halfDriftAt, 1);
        errors.carry(transition, at.transitionAt);
        errors.add(transition, at.halfDriftAt, 1);
    }

    /** Scaling and squaring, whose work grows only with the logarithm of the stiffness. */
    private void carryByDoubling(double size) {
        int halvings = 0;
        double share = 1;
        for (; halvings < MOST_HALVINGS && transition[at.stiffnessAt] * share > SHORT; halvings++) {
            share *= 0.5;
        }
        linearize(size * share);
        drift.clear();
        carryOnce(drift);
        for (int k = 0; k < halvings; k++) {
            System.arraycopy(drift.p, 0, earlier, 0, earlier.length);
            carryAndAdd(drift, earlier);
            square();
        }
        carryAndAdd(covariance, drift.p);
    }

    private void carryAndAdd(Covariance errors, double[] more) {
        errors.carry(transition, at.transitionAt);
        for (int i = 0; i < more.length; i++) {
            errors.p[i] += more[i];
        }
    }

    private void square() {
        int n = at.unknowns;
        System.arraycopy(transition, at.transitionAt, earlier, 0, layout.plantStates * n);
        for (int i = 0; i < layout.plantStates; i++) {
            int row = at.transitionAt + i * n;
            Arrays.fill(transition, row, row + layout.plantStates, 0);
            for (int k = 0; k < layout.plantStates; k++) {
                double weight = earlier[i * n + k];
                for (int j = 0; weight != 0 && j < n; j++) {
                    transition[row + j] += weight * earlier[k * n + j];
                }
            }
        }
    }

    /** Whether there is a new reading, and a prediction with slopes to hold it against. */
    private boolean isDue(int r, double reading, double time) {
        boolean due = layout.hasSensors
                ? arrivals[r].isNew(reading, time, at.readingPeriod[r], model.samplePeriod)
                : Double.isFinite(reading);
        return due
                && Double.isFinite(observation[at.noiseAt + r])
                && isFinite(observation, at.slopesAt + r * at.unknowns, at.unknowns)
                && (Double.isInfinite(reading) || !Double.isNaN(observation[at.innovationAt + r]));
    }

    private int take(int r) {
        double gap = observation[at.innovationAt + r];
        error = Math.abs(gap) > error && Double.isFinite(gap) ? Math.abs(gap) : error;
        double innovation = gap - dot(observation, at.slopesAt + r * at.unknowns, correction, 0, at.unknowns);
        double deviations = weigh(r, innovation);
        boolean alarm = agreements[r].take(deviations);
        boolean fits = Math.abs(deviations) <= Agreement.GATE;
        if (fits) {
            update(deviations);
        } else if (!layout.hasSensors && deviations * deviations < WIDEST * WIDEST) {
            followJump(r, innovation, Math.abs(deviations));
        }
        if (alarm && layout.hasSensors) {
            covariance.add(prior, at.reopeningAt, agreements[r].reopening);
        }
        return (alarm ? Notice.CONTRADICTED.bit() : 0) | (fits || !layout.hasSensors ? 0 : Notice.OUTLIER.bit());
    }

    /** Returns an innovation in its own deviations, and leaves in {@link #gain} what one of those does to each unknown. */
    private double weigh(int r, double innovation) {
        int slopes = at.slopesAt + r * at.unknowns;
        double rounding = covariance.times(observation, slopes, gain, 0);
        double predicted = dot(observation, slopes, gain, 0, at.unknowns);
        double variance = predicted + rounding + Math.max(observation[at.noiseAt + r], LEAST_NOISE * predicted);
        double share = variance > 0 ? 1 / Math.sqrt(variance) : 0;
        for (int i = 0; i < at.unknowns; i++) {
            gain[i] *= share;
        }
        return variance > 0 || innovation == 0 ? innovation * share : Double.POSITIVE_INFINITY;
    }

    private void update(double deviations) {
        for (int i = 0; i < at.unknowns; i++) {
            correction[i] += gain[i] * deviations;
        }
        covariance.remove(gain);
    }

    /**
     * An exact state is no outlier, so a surprise means that a parameter has jumped. The errors are scaled up to explain
     * it, a parameter's no further than its deviation at the start, and the parameters may jump as far again.
     */
    private void followJump(int r, double innovation, double surprise) {
        for (int i = 0; i < at.unknowns; i++) {
            double most = Math.sqrt(prior[at.reopeningAt + i] / covariance.variance(i));
            covariance.scale(i, i < layout.plantStates || !(most < surprise) ? surprise : most);
        }
        double deviations = weigh(r, innovation);
        update(deviations);
        for (int i = 0; i < at.unknowns; i++) {
            gain[i] *= gain[i] * deviations * deviations;
        }
        covariance.add(gain, 0, 1);
    }
}
