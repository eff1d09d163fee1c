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
    final double[] lower;
    final double[] upper;
    final double[] trim;

    /** 2 R. */
    final double[] hessian;

    /** The product of the gains in each level, and in each row: what one unit of B counts there. */
    final double[] levelGain;

    final double[] rowGain;
    final boolean[] enabled;
    double samplePeriod;
    boolean delayed;

    /** Whether an input lacks a limit. */
    boolean unlimited;

    double backupHorizon;
    double backupMargin;
    double lookaheadHorizon;

    /** The time for which the next input will be held. */
    double hold;

    /** The time from a measurement to the start of the hold that is computed from it. */
    double lead;

    private final Kernel settingsKernel;
    private final double[] accepted;
    private final double[] effective;
    private final double[] derived;
    private final ActiveSetQp definiteness;

    TunedModel(ControllerLayout layout, Kernels kernels) {
        this.layout = layout;
        this.kernels = kernels;
        int m = layout.inputs;
        accepted = new double[layout.ports.settings];
        effective = new double[layout.ports.settings];
        c = kernels.workspace(effective);
        integrator = new RungeKutta(kernels, c, layout.states, m);
        trial = new TrialStep(layout, kernels, c);
        settingsKernel = kernels.get("settings");
        lower = new double[m];
        upper = new double[m];
        trim = new double[m];
        hessian = new double[m * m];
        levelGain = new double[layout.levels];
        rowGain = new double[layout.rows];
        enabled = new boolean[layout.rows];
        derived = new double[layout.settingTerms.settingTerms];
        definiteness = new ActiveSetQp(m, 0);
    }

    /** Takes in the settings among the ports' values if they are valid, and else keeps the last valid ones. */
    boolean accept(double[] values) {
        int from = layout.ports.settingsAt;
        System.arraycopy(values, from, effective, 0, effective.length);
        int period = setting(layout.ports.samplePeriodAt);
        int delay = setting(layout.ports.delayAt);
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
        return range > 0 ? Math.min(range, 100 * (1 + Math.abs(near))) / 2 : 1;
    }

    /** The trim input, moved into the limits. */
    double rest(int input) {
        return clamp(trim[input], lower[input], upper[input]);
    }

    /** Computes all that follows from the effective settings, and says whether it is sound. */
    private boolean derive(double newHold, double newLead) {
        int m = layout.inputs;
        hold = newHold;
        lead = newLead;
        effective[setting(layout.ports.samplePeriodAt)] = hold;
        effective[setting(layout.ports.delayAt)] = lead;
        for (int row = 0; row < layout.rows; row++) {
            enabled[row] = effective[setting(layout.ports.enabledAt) + layout.rowConstraint[row]] != 0;
        }
        kernels.prepare(effective, c);
        settingsKernel.apply(null, null, c, derived);
        SettingTerms terms = layout.settingTerms;
        take(terms.lowerAt, lower);
        take(terms.upperAt, upper);
        take(terms.trimAt, trim);
        take(terms.hessianAt, hessian);
        take(terms.levelGainAt, levelGain);
        take(terms.rowGainAt, rowGain);
        backupHorizon = derived[terms.backupHorizonAt];
        backupMargin = derived[terms.backupMarginAt];
        lookaheadHorizon = derived[terms.lookaheadHorizonAt];
        boolean sound = isFinite(c, 0, layout.prepared);
        unlimited = false;
        for (int i = 0; i < m; i++) {
            sound &= lower[i] <= upper[i];
            unlimited |= upper[i] - lower[i] == Double.POSITIVE_INFINITY;
        }
        copy(hessian, definiteness.hessian);
        return sound && definiteness.factor();
    }

    /** The position of a port among the settings. */
    private int setting(int port) {
        return port - layout.ports.settingsAt;
    }

    private void take(int at, double[] target) {
        System.arraycopy(derived, at, target, 0, target.length);
    }
}
