package org.ghjb.internal.controller.problem;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;

/**
 * A named requirement.
 *
 * @param require the requirement as the user wrote it
 * @param margins for each scalar comparison in it, the larger side minus the smaller; for those that {@code or} joins, the largest of
 *     these. They are of states, inputs, parameters and time
 * @param alpha one gain per order, as many as the highest relative degree among the margins and at least one
 * @param alphaOmitted whether the file leaves the gains out, so that they may be chosen
 */
public record Constraint(
        String name,
        String description,
        String require,
        List<Expr> margins,
        List<Double> alpha,
        boolean alphaOmitted,
        boolean enabled) {
    public Constraint {
        margins = List.copyOf(margins);
        alpha = List.copyOf(alpha);
    }

    /** The least of the margins. It is NaN if any is. */
    public Expr leastMargin() {
        return margins.stream().reduce((a, b) -> Expr.of(Op.MIN, a, b)).orElseThrow();
    }

    /** The FMU name of the switch. */
    public String enabledName() {
        return name + ".enabled";
    }

    /** The FMU name of the gain at this position, counted from zero. */
    public String alphaName(int index) {
        return name + ".alpha[" + (index + 1) + "]";
    }

    /** The symbol of the gain of a level. If changed parameters raise the degree, the last gain serves again. */
    public Expr gain(int level) {
        return Expr.variable(alphaName(Math.min(level, alpha.size() - 1)));
    }

    /**
     * The highest gain that is used for an input held this long; a higher one is lowered to it. Above it a first-order
     * barrier overshoots within one hold, and higher orders, whose gains add up, make the sampled loop ring.
     */
    public Expr highestGain(Expr hold) {
        return Expr.ONE.divide(hold.times(alpha.size()));
    }

    Constraint with(Map<String, Double> changes) {
        List<Double> gains = IntStream.range(0, alpha.size())
                .mapToObj(k -> changes.getOrDefault(alphaName(k), alpha.get(k)))
                .toList();
        boolean on = changes.getOrDefault(enabledName(), enabled ? 1.0 : 0.0) != 0;
        boolean tuned = IntStream.range(0, alpha.size()).anyMatch(k -> changes.containsKey(alphaName(k)));
        return new Constraint(name, description, require, margins, gains, alphaOmitted && !tuned, on);
    }
}
