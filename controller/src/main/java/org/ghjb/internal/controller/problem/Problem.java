package org.ghjb.internal.controller.problem;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * A control problem that is known to be sound. Expressions are over the plant's scalar states and inputs and the
 * parameters' elements; lists go by scalar state or input.
 *
 * @param plant the plant, with the problem's overrides of its parameters applied
 * @param parameters every parameter, the plant's first
 * @param lower the lower input limits, of parameters; an infinite constant where there is none
 * @param upper the upper input limits, likewise
 * @param disturbance for a state's symbol, a bound on the error of its derivative; for a parameter's, on its rate of
 *     change; each an expression of states and parameters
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
        List<Constraint> constraints,
        Map<Expr, Expr> disturbance,
        ControllerSettings controller,
        RunSettings run) {

    /** The symbol for the simulation's time, in schedules and nominal inputs. */
    public static final Expr TIME = Expr.variable("time");

    public Problem {
        parameters = List.copyOf(parameters);
        lower = List.copyOf(lower);
        upper = List.copyOf(upper);
        constraints = List.copyOf(constraints);
        disturbance = Collections.unmodifiableMap(new LinkedHashMap<>(disturbance));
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

    /** The integrand of the cost, of states, inputs and parameters: q(e) + (u - u*)ᵀ R (u - u*). */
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
                constraints.stream().map(c -> c.with(changes)).toList(),
                disturbance,
                controller,
                run.with(plant.x(), changes));
    }
}
