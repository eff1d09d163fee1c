package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.ghjb.BadInputException;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * Policy iteration: find the cost V of the current policy, take the policy that is best against V, and repeat. It needs
 * a stabilizing first policy, and an inexact evaluation can make it diverge.
 *
 * @param integrals ∫V over the domain, by iteration
 */
record PolicyIteration(Polynomial value, List<Double> integrals) {
    /** The change at which V has converged, relative to its norm. It stops the paper's problems where its 0.001 does. */
    private static final double TOLERANCE = 1e-4;

    private static final int MAX_ITERATIONS = 60;
    private static final int MAX_SETBACKS = 6;

    static PolicyIteration run(
            Regulator regulator, Box box, PolicyEvaluation evaluation, List<Expr> first, Consumer<String> progress) {
        List<Expr> policy = first;
        List<Double> integrals = new ArrayList<>();
        Polynomial value = Polynomial.ZERO;
        double leastChange = Double.POSITIVE_INFINITY;
        for (int iteration = 1, setbacks = 0; ; iteration++) {
            Polynomial next;
            try {
                next = evaluation.valueOf(policy);
            } catch (Unsound e) {
                if (iteration > 1 && evaluation.provesEachValue()) {
                    return new PolicyIteration(value, integrals);
                }
                throw e;
            }
            double change = next.minus(value).norm();
            value = next;
            integrals.add(box.integral(value));
            progress.accept(String.format(
                    Locale.ROOT,
                    "iteration %d: integral of V %.7g, change %.2g",
                    iteration,
                    integrals.get(iteration - 1),
                    change));
            if (change < TOLERANCE * value.norm()) {
                return new PolicyIteration(value, integrals);
            }
            setbacks = change < leastChange ? 0 : setbacks + 1;
            leastChange = Math.min(leastChange, change);
            if (!Double.isFinite(change) || setbacks == MAX_SETBACKS || iteration == MAX_ITERATIONS) {
                if (evaluation.provesEachValue()) {
                    return new PolicyIteration(value, integrals);
                }
                throw new Unsound(String.format(
                        Locale.ROOT,
                        "policy iteration diverges: in iteration %d the coefficients of V still change by %.2g",
                        iteration,
                        change));
            }
            policy = regulator.improvedPolicy(value);
        }
    }

    /** The file's, or else the LQR. */
    static List<Expr> firstPolicy(Regulator regulator, Box box) {
        if (regulator.initialPolicy().isEmpty()) {
            return regulator.linearized(regulator.improvedPolicy(regulator.riccatiValue()));
        }
        List<Expr> policy = regulator.initialPolicy().get();
        if (!regulator.isStabilizedBy(policy, box)) {
            throw new BadInputException("value.initialPolicy does not stabilize the plant at the operating point."
                    + " Check its signs and that it gives the trim input there, or leave it out to start from the LQR");
        }
        return policy;
    }
}
