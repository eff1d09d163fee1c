package org.ghjb.internal.controller.problem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * A control problem that is known to be sound. Expressions are over the plant's scalar states and inputs, the
 * parameters' elements and {@link Plant#TIME}; lists go by scalar state or input.
 *
 * @param plant the plant, with the problem's overrides of its parameters applied
 * @param parameters every parameter, the plant's first
 * @param lower the lower input limits, of parameters and time; an infinite constant where there is none
 * @param upper the upper input limits, likewise
 * @param rateLower the least change of each input per second, of parameters: at most 0, and an infinite constant where there is none
 * @param rateUpper the most, likewise
 * @param disturbance for a state's symbol, a bound on the error of its derivative; for a parameter's, on its rate of
 *     change; each an expression of states, parameters and time
 */
public record Problem(
        String name,
        String description,
        Plant plant,
        List<Parameter> parameters,
        OperatingPoint operatingPoint,
        Cost cost,
        ValueSettings value,
        List<Expr> lower,
        List<Expr> upper,
        List<Expr> rateLower,
        List<Expr> rateUpper,
        List<Constraint> constraints,
        Map<Expr, Expr> disturbance,
        ControllerSettings controller,
        RunSettings run,
        Sensing sensing) {

    public static final Expr TIME = Plant.TIME;

    public Problem {
        parameters = List.copyOf(parameters);
        lower = List.copyOf(lower);
        upper = List.copyOf(upper);
        rateLower = List.copyOf(rateLower);
        rateUpper = List.copyOf(rateUpper);
        constraints = List.copyOf(constraints);
        disturbance = Collections.unmodifiableMap(new LinkedHashMap<>(disturbance));
    }

    /** Whether time occurs in anything that the controller computes. The schedule and a filter's nominal input are the run's. */
    public boolean usesTime() {
        List<Expr> all = new ArrayList<>(List.of(cost.q()));
        List.of(
                        plant.dynamics(),
                        operatingPoint.state(),
                        operatingPoint.input(),
                        cost.error(),
                        cost.r().entries(),
                        lower,
                        upper)
                .forEach(all::addAll);
        all.addAll(disturbance.values());
        all.addAll(sensing.formulas());
        constraints.forEach(constraint -> all.addAll(constraint.margins()));
        controller.backup().ifPresent(backup -> all.addAll(backup.policy()));
        return Graph.variables(all).contains(TIME);
    }

    public boolean hasRateLimits() {
        return Stream.concat(rateLower.stream(), rateUpper.stream())
                .anyMatch(limit -> !Double.isInfinite(limit.value()));
    }

    /** The value of each parameter element, by symbol and in order. */
    public Map<Expr, Double> parameterValues() {
        return Parameter.values(parameters);
    }

    /** The values of expressions of parameters. */
    public double[] evaluate(List<Expr> expressions) {
        return Graph.evaluate(expressions, parameterValues());
    }

    /** The expressions with each parameter replaced by its value. */
    public List<Expr> bind(List<Expr> expressions) {
        Map<Expr, Expr> constants = new LinkedHashMap<>();
        parameterValues().forEach((symbol, number) -> constants.put(symbol, Expr.constant(number)));
        return Graph.substitute(expressions, constants);
    }

    /** The expressions with each parameter replaced by its value, at time 0. */
    public List<Expr> atStart(List<Expr> expressions) {
        return Graph.substitute(bind(expressions), Map.of(TIME, Expr.ZERO));
    }

    /** The integrand of the cost, of states, inputs, parameters and time: q(e) + (u - u*)ᵀ R (u - u*). */
    public Expr runningCost() {
        return cost.ofState(cost.q()).plus(cost.r().quadraticForm(operatingPoint.inputDeviation(plant.u())));
    }

    /**
     * This problem with FMU parameters changed, by scalar name: the parameters' elements, {@code initial.<state>},
     * {@code <constraint>.enabled} and {@code <constraint>.alpha[k]}. Other names are passed over. The new values are
     * not checked.
     */
    public Problem with(Map<String, Double> changes) {
        return new Problem(
                name,
                description,
                plant.with(changes),
                parameters.stream().map(p -> p.with(changes)).toList(),
                operatingPoint,
                cost,
                value,
                lower,
                upper,
                rateLower,
                rateUpper,
                constraints.stream().map(c -> c.with(changes)).toList(),
                disturbance,
                controller,
                run.with(plant.x(), changes),
                sensing);
    }

    /** This problem with other constraints and another run. */
    public Problem with(List<Constraint> others, RunSettings experiment) {
        return with(others, experiment, sensing);
    }

    /** This problem for a controller that is told the true states and parameters. */
    public Problem withoutSensing() {
        return with(constraints, run, Sensing.NONE);
    }

    private Problem with(List<Constraint> others, RunSettings experiment, Sensing sensed) {
        return new Problem(
                name,
                description,
                plant,
                parameters,
                operatingPoint,
                cost,
                value,
                lower,
                upper,
                rateLower,
                rateUpper,
                others,
                disturbance,
                controller,
                experiment,
                sensed);
    }
}
