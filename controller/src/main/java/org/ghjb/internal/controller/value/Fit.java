package org.ghjb.internal.controller.value;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * A V that is positive on a box and stabilizes the origin, in the box's units.
 *
 * @param evidence how it was found and checked, as members of value.json
 */
record Fit(Box box, PolicyIteration result, Map<String, Object> evidence) {
    /** Runs policy iteration on a regulator in the box's units. */
    static Fit iterate(
            Regulator regulator, Box box, PolicyEvaluation evaluation, List<Expr> first, Consumer<String> progress) {
        PolicyIteration result = PolicyIteration.run(regulator, box, evaluation, first, progress);
        Polynomial value = result.value();
        new Samples(regulator, box, value).negativePlace().ifPresent(place -> {
            throw new Unsound("policy iteration converged to an indefinite V, which is negative " + place);
        });
        if (!regulator.isStabilizedBy(regulator.improvedPolicy(value), box)) {
            throw new Unsound("policy iteration converged to a V whose policy does not stabilize the plant");
        }
        return new Fit(box, result, evaluation.evidence(value));
    }

    Fit with(String key, Object member) {
        Map<String, Object> more = new LinkedHashMap<>(evidence);
        more.put(key, member);
        return new Fit(box, result, more);
    }
}
