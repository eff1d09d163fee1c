package org.ghjb.internal.plants;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Regrouping;

/**
 * The model ẋ = F(x, u, time), which is f + g u if it {@link #isAffine}.
 *
 * @param dynamics ẋ, one expression of states, inputs, parameters and {@link #TIME} per scalar state
 * @param equations the dynamics and definitions as their author wrote them
 */
public record Plant(
        String name,
        String description,
        List<Variable> states,
        List<Variable> inputs,
        List<Parameter> parameters,
        List<Expr> dynamics,
        List<String> equations) {
    /** The FMU's time. */
    public static final Expr TIME = Expr.variable("time");

    public Plant {
        states = List.copyOf(states);
        inputs = List.copyOf(inputs);
        parameters = List.copyOf(parameters);
        dynamics = List.copyOf(dynamics);
        equations = List.copyOf(equations);
    }

    public List<Expr> x() {
        return Variable.scalars(states);
    }

    public List<Expr> u() {
        return Variable.scalars(inputs);
    }

    public List<Expr> statesAndInputs() {
        return Stream.concat(x().stream(), u().stream()).toList();
    }

    public boolean isAffine() {
        return Calculus.isAffine(dynamics, u());
    }

    public boolean usesTime() {
        return Graph.variables(dynamics).contains(TIME);
    }

    /** This plant with {@link #TIME} as a last state of slope 1, so that what is derived along it sees time pass. */
    public Plant withClock() {
        if (x().contains(TIME)) {
            return this;
        }
        Variable clock = new Variable(TIME.name(), List.of(), "s", "");
        return new Plant(
                name,
                description,
                Stream.concat(states.stream(), Stream.of(clock)).toList(),
                inputs,
                parameters,
                Stream.concat(dynamics.stream(), Stream.of(Expr.ONE)).toList(),
                equations);
    }

    /** The drift f: the dynamics at u = 0. */
    public List<Expr> drift() {
        return withoutInput(dynamics);
    }

    /** The input matrix g, one row per state: the slope of the dynamics at u = 0. */
    public Matrix inputMatrix() {
        Matrix g = Calculus.jacobian(dynamics, u());
        return new Matrix(g.rows(), g.columns(), withoutInput(g.entries()));
    }

    /** The expressions at u = 0. */
    public List<Expr> withoutInput(List<Expr> expressions) {
        List<Expr> u = u();
        return Graph.substitute(expressions, Graph.pairs(u, Collections.nCopies(u.size(), Expr.ZERO)));
    }

    /** Expressions of states, inputs and parameters, in a form that takes fewer operations if there is one. */
    public List<Expr> regrouped(List<Expr> expressions) {
        return Regrouping.of(expressions, statesAndInputs());
    }

    /** This plant with the parameter elements that the map names changed. */
    public Plant with(Map<String, Double> changes) {
        List<Parameter> changed = parameters.stream().map(p -> p.with(changes)).toList();
        return new Plant(name, description, states, inputs, changed, dynamics, equations);
    }
}
