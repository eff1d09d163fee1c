package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.addMultiple;
import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * One Runge-Kutta step within a stage, with the cubic through its ends, and if asked their <i>sensitivities</i>: their
 * derivatives by the stage's first state and its input, a row for each state. The twin of {@code plan_step.c}.
 */
final class PlanStep {
    final double[] start;
    final double[] end;
    /** The input, which the caller sets. */
    final double[] u;
    /** The sensitivity of {@link #end}. */
    final double[] endSlopes;

    private final PlanTerms terms;
    private final double[] c;
    private final Kernel rates;
    private final Kernel slopes;
    /** What the routines gave at the four points, and the sensitivities of those rates. */
    private final double[][] rate;

    private final double[][] rateSlopes;
    private final double[] startSlopes;
    private final double[] point;
    private final double[] pointSlopes;
    private boolean sensitive;
    private double length;

    PlanStep(PlanTerms terms, Kernels kernels, double[] c) {
        this.terms = terms;
        this.c = c;
        rates = kernels.get("plan_rates");
        slopes = kernels.get("plan_slopes");
        int size = terms.steered * terms.planColumns;
        start = new double[terms.planStates];
        end = new double[terms.planStates];
        u = new double[terms.inputs];
        endSlopes = new double[size];
        rate = new double[4][terms.entriesAt + terms.entries];
        rateSlopes = new double[4][size];
        startSlopes = new double[size];
        point = new double[terms.planStates];
        pointSlopes = new double[size];
    }

    /** Begins a stage at {@link #end}. With sensitivities, it returns the rate of the fastest mode there. */
    double begin(boolean withSensitivities) {
        sensitive = withSensitivities;
        (sensitive ? slopes : rates).apply(end, u, c, rate[0]);
        if (sensitive) {
            Arrays.fill(endSlopes, 0);
            for (int i = 0; i < terms.steered; i++) {
                endSlopes[i * terms.planColumns + i] = 1;
            }
        }
        return rate[0][terms.quicknessAt];
    }

    /** Steps on from {@link #end}. */
    void take(double h, boolean isFirst) {
        length = h;
        copy(end, start);
        Kernel kernel = sensitive ? slopes : rates;
        if (!isFirst) {
            kernel.apply(start, u, c, rate[0]);
        }
        for (int k = 1; k < 4; k++) {
            double time = k < 3 ? 0.5 * h : h;
            for (int i = 0; i < terms.planStates; i++) {
                point[i] = start[i] + time * rate[k - 1][i];
            }
            kernel.apply(point, u, c, rate[k]);
        }
        combine(start, rate, end);
        if (sensitive) {
            copy(endSlopes, startSlopes);
            differentiate(0, isFirst ? null : startSlopes);
            for (int k = 1; k < 4; k++) {
                double time = k < 3 ? 0.5 * h : h;
                double[] before = rateSlopes[k - 1];
                for (int i = 0; i < pointSlopes.length; i++) {
                    pointSlopes[i] = startSlopes[i] + time * before[i];
                }
                differentiate(k, pointSlopes);
            }
            combine(startSlopes, rateSlopes, endSlopes);
        }
    }

    /** How far the last step may be off, as a share of the states' sizes: its gap from a method of third order. */
    double error() {
        rates.apply(end, u, c, point);
        double largest = 0;
        for (int i = 0; i < terms.steered; i++) {
            largest = Math.max(largest, Math.abs(point[i] - rate[3][i]) / terms.planSize[i]);
        }
        return largest * length / 6;
    }

    /** Writes the state at this share of the step, and after it the state's derivative by that share. */
    void interpolate(double share, double[] x) {
        double rest = 1 - share;
        double blend = share * share * (3 - 2 * share);
        for (int i = 0; i < terms.planStates; i++) {
            double change = end[i] - start[i];
            double first = length * rate[0][i];
            double last = length * rate[3][i];
            x[i] = start[i] + blend * change + share * rest * (rest * first - share * last);
            x[terms.planStates + i] =
                    6 * share * rest * change + rest * (1 - 3 * share) * first + share * (3 * share - 2) * last;
        }
    }

    /** Turns a slope by the state at this share of the step and the input into one by the stage's state and input. */
    void carryBack(double share, double[] slope, double[] carried, int at) {
        int width = terms.planColumns;
        double rest = 1 - share;
        double blend = share * share * (3 - 2 * share);
        double first = length * share * rest * rest;
        double last = length * share * share * rest;
        for (int j = 0; j < width; j++) {
            carried[at + j] = j < terms.steered ? 0 : slope[j];
        }
        for (int i = 0; i < terms.steered; i++) {
            for (int j = 0; slope[i] != 0 && j < width; j++) {
                int e = i * width + j;
                carried[at + j] += slope[i]
                        * ((1 - blend) * startSlopes[e]
                                + blend * endSlopes[e]
                                + first * rateSlopes[0][e]
                                - last * rateSlopes[3][e]);
            }
        }
    }

    private void combine(double[] from, double[][] k, double[] to) {
        double sixth = length / 6;
        for (int i = 0; i < to.length; i++) {
            to[i] = from[i] + sixth * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
        }
    }

    /** The chain rule for the rate at one of the four points, whose own sensitivity is given. Null is the identity. */
    private void differentiate(int k, double[] given) {
        int width = terms.planColumns;
        double[] result = rateSlopes[k];
        Arrays.fill(result, 0);
        for (int i = 0; i < terms.steered; i++) {
            int direct = given == null ? terms.firstEntry[i] : terms.firstInputEntry[i];
            for (int e = terms.firstEntry[i]; e < direct; e++) {
                addMultiple(
                        rate[k][terms.entriesAt + e], given, terms.entryColumn[e] * width, result, i * width, width);
            }
            for (int e = direct; e < terms.firstEntry[i + 1]; e++) {
                result[i * width + terms.entryColumn[e]] += rate[k][terms.entriesAt + e];
            }
        }
    }
}
