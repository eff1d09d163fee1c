package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.value.Trajectory.Knot;
import org.ghjb.internal.controller.value.Trajectory.Outcome;

/**
 * Follows one start of a closed loop until it settles or fails, by the adaptive method of Bogacki and Shampine. The
 * method is explicit, so a very stiff loop runs out of steps. The states must be in units of like size.
 */
final class Simulation {
    /** The error of a step, relative to the state's norm and to the whole cost. */
    private static final double TOLERANCE = 1e-4;

    /** A start has settled when its squared distance from rest is down to this share of the first. */
    private static final double SETTLED = 1e-4;

    /** It has run away when that distance is up by this factor. */
    private static final double ESCAPED = 1e4;

    /** Up to this factor, the distance may rise in the first moments of a sound loop. */
    private static final double NEAR = 10;

    /** The time that a start has, in its longest time constants. Settling takes a linear loop five. */
    private static final double PATIENCE = 40;

    /** After so many samples the feedback is taken to be continuous: they are then short beside what still moves. */
    private static final int MOST_HOLDS = 2000;

    private static final int MOST_STEPS = 10_000;

    /** A step that is this share of the longest so far is one towards a pole, or over the edge of a formula's domain. */
    private static final double VANISHING_STEP = 1e-7;

    /**
     * What all starts share.
     *
     * @param period the seconds for which an input is held; zero for continuous feedback
     * @param lower where each input is clipped, as a deviation
     */
    record Rules(Optional<LinearRegulator> linear, double period, List<Double> lower, List<Double> upper, int steps) {
        /** Continuous feedback with no limits. */
        static Rules ideal(Optional<LinearRegulator> linear) {
            return new Rules(linear, 0, List.of(), List.of(), MOST_STEPS);
        }

        double discount() {
            return linear.map(LinearRegulator::discount).orElse(0.0);
        }

        Rules sampled(double seconds) {
            return new Rules(linear, seconds, lower, upper, steps);
        }

        Rules limited(List<Double> low, List<Double> high) {
            return new Rules(linear, period, low, high, steps);
        }

        /** A start that needs more steps than this has failed. */
        Rules within(int fewer) {
            return new Rules(linear, period, lower, upper, Math.min(steps, fewer));
        }
    }

    private final Feedback.Law law;
    private final Rules rules;
    private final int n;
    private final double discount;
    private final double[] input;
    private final List<Knot> knots = new ArrayList<>();

    /** The samples taken so far. */
    private int holds;

    private Simulation(Feedback feedback, double[] coefficients, Rules rules) {
        this.rules = rules;
        law = feedback.law(coefficients);
        n = feedback.states;
        discount = rules.discount();
        input = new double[feedback.inputs];
    }

    static Trajectory of(Feedback feedback, double[] coefficients, Rules rules, double[] start) {
        return new Simulation(feedback, coefficients, rules).from(start);
    }

    /** One for each start, on all cores. */
    static List<Trajectory> of(Feedback feedback, double[] coefficients, Rules rules, List<double[]> starts) {
        Trajectory[] all = new Trajectory[starts.size()];
        DenseLoops.inParallel(all.length, k -> all[k] = of(feedback, coefficients, rules, starts.get(k)));
        return List.of(all);
    }

    private Trajectory from(double[] start) {
        Knot now = sample(0, Arrays.copyOf(start, n + 1));
        knots.add(now);
        double first = distance(now);
        double farthest = first;
        double linearTime = 1 / rules.linear.map(LinearRegulator::slowestRate).orElse(0.0);
        // A plant with friction is far slower away from rest than its linearization says.
        double ownTime = norm(now.state()) / norm(now.rate());
        double horizon = PATIENCE * Math.max(linearTime, ownTime);
        double step = Math.cbrt(TOLERANCE) * Math.min(linearTime, ownTime);
        double longest = 0;
        for (int steps = 0; steps < rules.steps; steps++) {
            double distance = distance(now);
            farthest = Math.max(farthest, distance);
            // A speed may be small at the start of a long way.
            double reference = discount > 0 ? farthest : first;
            if (distance <= SETTLED * reference) {
                return end(Outcome.SETTLED);
            }
            if (!(distance < ESCAPED * reference && now.time() < horizon && step > VANISHING_STEP * longest)) {
                return end(Outcome.FAILED);
            }
            double untilSample = isHolding() ? holds * rules.period - now.time() : Double.POSITIVE_INFINITY;
            double taken = Math.min(step, untilSample);
            Step next = step(now, taken);
            double allowed = taken * Math.max(0.2, Math.min(4, 0.9 / Math.cbrt(next.error)));
            boolean sampling = next.error <= 1 && taken == untilSample;
            step = sampling ? Math.max(step, allowed) : allowed;
            if (next.error <= 1) {
                now = sampling ? sample(next.knot.time(), next.knot.state()) : next.knot;
                knots.add(now);
                longest = Math.max(longest, taken);
            }
        }
        return end(isUndecided(now, discount > 0 ? farthest : first, horizon) ? Outcome.UNFINISHED : Outcome.FAILED);
    }

    /** Whether a start whose steps have run out is on its way in, or has had less than one time constant and kept near. */
    private boolean isUndecided(Knot now, double reference, double horizon) {
        double earlier = Math.min(reference, distance(knots.get(knots.size() / 2)));
        boolean early = Double.isFinite(horizon) && now.time() < horizon / PATIENCE;
        return rules.steps == MOST_STEPS && distance(now) < (early ? NEAR * reference : (1 - TOLERANCE) * earlier);
    }

    private Trajectory end(Outcome outcome) {
        Knot last = knots.get(knots.size() - 1);
        return new Trajectory(outcome, outcome == Outcome.FAILED ? Double.POSITIVE_INFINITY : wholeCost(last), knots);
    }

    private double wholeCost(Knot knot) {
        return knot.costSoFar()
                + (rules.linear.isPresent()
                        ? fading(knot.time()) * rules.linear.get().valueAt(knot.state())
                        : 0);
    }

    private double fading(double time) {
        return discount > 0 ? Math.exp(-discount * time) : 1;
    }

    /** The squared distance from rest: Riccati's V, or the speed where a conserved quantity sets the place of rest. */
    private double distance(Knot knot) {
        if (discount > 0) {
            return DenseLoops.dot(knot.rate(), knot.rate(), 0, n);
        }
        return rules.linear.isPresent()
                ? rules.linear.get().valueAt(knot.state())
                : DenseLoops.dot(knot.state(), knot.state(), 0, n);
    }

    private double norm(double[] vector) {
        return Math.sqrt(DenseLoops.dot(vector, vector, 0, n));
    }

    private boolean isHolding() {
        return rules.period > 0 && holds <= MOST_HOLDS;
    }

    private Knot sample(double time, double[] state) {
        holds++;
        decide(state);
        return new Knot(time, state, rate(time, state));
    }

    private void decide(double[] state) {
        law.decide(state, input);
        for (int j = 0; j < rules.lower.size(); j++) {
            input[j] = Math.max(rules.lower.get(j), Math.min(rules.upper.get(j), input[j]));
        }
    }

    private double[] rate(double time, double[] state) {
        if (!isHolding()) {
            decide(state);
        }
        double[] rate = law.rate(state, input);
        rate[n] *= fading(time);
        return rate;
    }

    /** The error is relative to the tolerance. */
    private record Step(Knot knot, double error) {}

    private Step step(Knot from, double h) {
        double[] k1 = from.rate();
        double[] k2 = rate(from.time() + h / 2, DenseLoops.combine(1, from.state(), h / 2, k1));
        double[] k3 = rate(from.time() + 0.75 * h, DenseLoops.combine(1, from.state(), 0.75 * h, k2));
        double[] state = new double[n + 1];
        for (int i = 0; i <= n; i++) {
            state[i] = from.state()[i] + h * (2 * k1[i] + 3 * k2[i] + 4 * k3[i]) / 9;
        }
        Knot to = new Knot(from.time() + h, state, rate(from.time() + h, state));
        double[] error = new double[n + 1];
        for (int i = 0; i <= n; i++) {
            error[i] = h * (-5 * k1[i] + 6 * k2[i] + 8 * k3[i] - 9 * to.rate()[i]) / 72;
        }
        double ofCost = error[n] == 0 ? 0 : Math.abs(error[n]) / wholeCost(to);
        double relative = Math.max(norm(error) / norm(from.state()), ofCost) / TOLERANCE;
        return new Step(to, Double.isNaN(relative) ? Double.POSITIVE_INFINITY : relative);
    }
}
