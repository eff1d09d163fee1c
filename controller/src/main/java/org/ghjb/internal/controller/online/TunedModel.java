package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.isFinite;

import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/** The problem at its present settings, which the parts of one controller share. The twin of {@code tuned_model.c}. */
final class TunedModel {
    final ControllerLayout layout;
    final Kernels kernels;
    final double[] c;
    final RungeKutta integrator;
    final TrialStep trial;
    final FineSteps fine;
    /** Null unless something is estimated. */
    final Caution caution;
    /** The {@link SettingTerms} of the coming hold. The next fields are parts of them. */
    final double[] terms;

    final double[] lower;
    final double[] upper;
    final double[] trim;
    final double[] hessian;
    final double[] levelUnit;
    final double[] rowUnit;
    final double[] rowMargin;
    final boolean[] enabled;
    double backupHorizon;
    double wayOnTime;
    double samplePeriod;
    boolean delayed;
    /** Whether an input lacks a limit. */
    boolean unlimited;
    /** The time for which the next input will be held. */
    double hold;
    /** The time from a measurement to the start of the hold that is computed from it. */
    double lead;

    private final SettingTerms at;
    private final Kernel settingsKernel;
    private final double[] accepted;
    private final double[] effective;
    /** The coming hold, and the input before it. */
    private final double[] when;

    private final double[] before;
    private final double[] whenAhead;
    private final double[] tried;
    private final ActiveSetQp definiteness;
    /** The estimated parameters, which take the places of their settings while {@link #estimating}. */
    private final double[] estimates;

    private boolean estimating;

    TunedModel(ControllerLayout layout, Kernels kernels) {
        this.layout = layout;
        this.kernels = kernels;
        int m = layout.inputs;
        at = layout.settingTerms;
        accepted = new double[layout.ports.settings];
        effective = new double[layout.ports.settings];
        c = kernels.workspace(effective);
        integrator = new RungeKutta(kernels, c, layout.states, layout.stepInputs);
        trial = new TrialStep(layout, kernels, c);
        fine = new FineSteps(layout, kernels, c);
        caution = layout.isEstimated ? new Caution(layout, kernels, c) : null;
        estimates = new double[layout.isEstimated ? layout.estimatorTerms.unknowns - layout.plantStates : 0];
        settingsKernel = kernels.get("settings");
        terms = new double[at.settingTerms];
        tried = new double[at.settingTerms];
        lower = new double[m];
        upper = new double[m];
        trim = new double[m];
        hessian = new double[m * m];
        levelUnit = new double[layout.levels];
        rowUnit = new double[layout.rows];
        rowMargin = new double[layout.rows];
        enabled = new boolean[layout.rows];
        when = new double[at.holdArguments];
        whenAhead = new double[at.holdArguments];
        before = new double[m];
        definiteness = new ActiveSetQp(m, 0);
    }

    /** Takes in the settings among the ports' values if they are valid, and else keeps the last valid ones. */
    boolean accept(double[] values) {
        int from = layout.ports.settingsAt;
        int period = setting(layout.ports.samplePeriodAt);
        int delay = setting(layout.ports.delayAt);
        System.arraycopy(values, from, effective, 0, effective.length);
        boolean valid = isFinite(effective, 0, effective.length) && (effective[delay] == 0 || effective[delay] == 1);
        for (int i = setting(layout.ports.alphaAt); i <= period; i++) {
            valid &= effective[i] > 0;
        }
        valid = valid && derive(effective[period], effective[period] * effective[delay]);
        if (valid) {
            System.arraycopy(values, from, accepted, 0, accepted.length);
        } else {
            copy(accepted, effective);
            derive(accepted[period], accepted[period] * accepted[delay]);
        }
        samplePeriod = accepted[period];
        delayed = accepted[delay] != 0;
        return valid;
    }

    void setTiming(double newHold, double newLead) {
        if (newHold != hold || (layout.isDisturbed && newLead != lead)) {
            copy(accepted, effective);
            derive(newHold, newLead);
        }
    }

    /** Goes back to the settings' values of the estimated parameters. */
    void dropEstimates() {
        estimating = false;
        copy(accepted, effective);
        derive(hold, lead);
    }

    /** Takes in the estimated parameters of a model state, and says whether they are sound. If not, the last ones stay. */
    boolean follow(double[] state) {
        if (estimates.length == 0) {
            return true;
        }
        estimating = true;
        System.arraycopy(state, layout.movingStatesAt, estimates, 0, estimates.length);
        if (derive(hold, lead)) {
            return true;
        }
        System.arraycopy(terms, at.movingAt, estimates, 0, estimates.length);
        derive(hold, lead);
        return false;
    }

    /** Widens the rows' margins for the errors of the estimate, which has this covariance at the start of the hold. */
    void keepBack(double[] covariance, Situation now) {
        caution.assess(covariance, now);
        for (int row = 0; row < layout.rows; row++) {
            rowMargin[row] = terms[at.rowMarginAt + row] + caution.allowance(row) / rowUnit[row];
        }
    }

    /** Takes in the terms of a hold that starts so long after the last input, if they are sound, and says whether they are. */
    boolean moveTo(double time, double since, double[] last) {
        when[at.holdStartAt] = time;
        when[at.sinceSampleAt] = since;
        copy(last, before);
        return renew();
    }

    /** The terms of a later hold, which starts at this state and follows this input. They last until the next call. */
    double[] termsAhead(double[] state, double[] last) {
        if (!at.settingsMove) {
            return terms;
        }
        whenAhead[at.holdStartAt] = layout.usesTime ? state[layout.timeAt] : 0;
        whenAhead[at.sinceSampleAt] = hold;
        settingsKernel.apply(whenAhead, last, c, tried);
        return tried;
    }

    /** Replaces u by the input that follows it at this state: the wanted one, moved into that hold's limits. */
    void limit(double[] state, double[] wanted, double[] u) {
        double[] ahead = termsAhead(state, u);
        for (int i = 0; i < layout.inputs; i++) {
            u[i] = clamp(wanted[i], ahead[at.lowerAt + i], ahead[at.upperAt + i]);
        }
    }

    /** Fills in a model state's entries after the plant's own. */
    void complete(double[] state, double time) {
        if (layout.usesTime) {
            state[layout.timeAt] = time;
        }
        System.arraycopy(terms, at.movingAt, state, layout.movingStatesAt, layout.states - layout.movingStatesAt);
    }

    /** Gives a QP over the inputs the limits and the weight 2 R. */
    void setUp(ActiveSetQp qp) {
        copy(lower, qp.lower);
        copy(upper, qp.upper);
        copy(hessian, qp.hessian);
        qp.factor();
    }

    /** A typical size of an input near this value, for steps and tolerances. */
    double inputScale(int input, double near) {
        double range = upper[input] - lower[input];
        double size = layout.inputSize[input];
        return range > 0 ? Math.min(range, 100 * (size + Math.abs(near))) / 2 : size;
    }

    /** The trim input, moved into the limits. */
    double rest(int input) {
        return clamp(trim[input], lower[input], upper[input]);
    }

    /** Computes all that follows from the effective settings, and says whether it is sound. */
    private boolean derive(double newHold, double newLead) {
        hold = newHold;
        lead = newLead;
        effective[setting(layout.ports.samplePeriodAt)] = hold;
        effective[setting(layout.ports.delayAt)] = lead;
        for (int row = 0; row < layout.rows; row++) {
            enabled[row] = effective[setting(layout.ports.enabledAt) + layout.rowConstraint[row]] != 0;
        }
        for (int i = 0; estimating && i < estimates.length; i++) {
            effective[layout.estimatorTerms.estimatedSetting[i]] = estimates[i];
        }
        kernels.prepare(effective, c);
        return isFinite(c, 0, layout.prepared) && renew();
    }

    private boolean renew() {
        int m = layout.inputs;
        settingsKernel.apply(when, before, c, tried);
        boolean sound = isFinite(tried, at.trimAt, m) && isFinite(tried, at.goalAt, at.hessianAt - at.goalAt);
        for (int i = 0; i < m; i++) {
            sound &= tried[at.lowerAt + i] <= tried[at.upperAt + i];
        }
        System.arraycopy(tried, at.hessianAt, definiteness.hessian, 0, m * m);
        if (!sound || !definiteness.factor()) {
            return false;
        }
        copy(tried, terms);
        take(at.lowerAt, lower);
        take(at.upperAt, upper);
        take(at.trimAt, trim);
        take(at.hessianAt, hessian);
        take(at.levelUnitAt, levelUnit);
        take(at.rowUnitAt, rowUnit);
        take(at.rowMarginAt, rowMargin);
        backupHorizon = terms[at.backupHorizonAt];
        wayOnTime = terms[at.wayOnTimeAt];
        unlimited = false;
        for (int i = 0; i < m; i++) {
            unlimited |= upper[i] - lower[i] == Double.POSITIVE_INFINITY;
        }
        return true;
    }

    /** The position of a port among the settings. */
    private int setting(int port) {
        return port - layout.ports.settingsAt;
    }

    private void take(int from, double[] target) {
        System.arraycopy(terms, from, target, 0, target.length);
    }
}
