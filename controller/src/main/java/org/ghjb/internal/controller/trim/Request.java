package org.ghjb.internal.controller.trim;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;

/**
 * What an operating point is solved from.
 *
 * @param place where a fault is reported that is no single statement's
 * @param parameters the value of each parameter element
 * @param estimated the parameter elements that the point follows even if it needs no solving at their present values
 * @param resting the states that must be at rest, or follow their motion
 * @param bounds the limits and constraints that what is left out must keep
 * @param initial the first value of each state
 * @param times the times at which a motion is checked, evenly spaced from 0
 */
public record Request(
        Json place,
        Plant plant,
        Map<Expr, Double> parameters,
        Set<Expr> estimated,
        List<Expr> resting,
        List<Statement> statements,
        List<Bound> bounds,
        Map<Expr, Double> initial,
        double[] times) {

    /**
     * That a scalar has a value at the point.
     *
     * @param subject a state, an input, or a definition's formula
     * @param value of parameters and time; for an input also of states
     */
    public record Statement(Json place, String name, Expr subject, Expr value) {}

    /** @param name the key of the file that the margin comes from */
    public record Bound(String name, Expr margin) {}

    Request with(List<Statement> others) {
        return new Request(place, plant, parameters, estimated, resting, others, bounds, initial, times);
    }
}
