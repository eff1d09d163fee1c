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
 * The input-affine model ẋ = f(x) + g(x) u.
 *
 * @param dynamics ẋ, one expression of states, inputs and parameters per scalar state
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

    /** The drift f. */
    public List<Expr> drift() {
        return withoutInput(dynamics);
    }

    /** The input matrix g, one row per state. */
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
