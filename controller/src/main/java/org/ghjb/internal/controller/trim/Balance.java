package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.trim.Request.Statement;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * The equations of an operating point. Each state has a symbol for its rate there, and what is stated keeps its symbol, so
 * that no term is lost to the folding of constants.
 */
final class Balance {
    /**
     * An equation: the residual is to be zero.
     *
     * @param state the state whose equation of motion it is, or null for a stated definition
     */
    record Row(String name, Expr state, Expr residual) {}

    final Request request;

    /** The formula of parameters and time of each state and input that is stated. */
    final Map<Expr, Expr> stated = new LinkedHashMap<>();

    /** The stated definitions, and the equations of the states that must rest. */
    final List<Row> required = new ArrayList<>();

    /** The equations of the other states that act on those. The point only lasts if they rest too, so they do if they can. */
    final List<Row> optional = new ArrayList<>();

    /** The states that are left out and occur in an equation, then the inputs that are left out. */
    final List<Expr> leftOut = new ArrayList<>();

    /** The inputs that are stated as formulas of states. */
    private final Map<Expr, Expr> laws = new HashMap<>();

    private final Plant plant;

    Balance(Request request) {
        this.request = request;
        plant = request.plant();
        List<Expr> x = plant.x();
        Set<Expr> symbols = new HashSet<>(plant.statesAndInputs());
        List<Statement> definitions = new ArrayList<>();
        for (Statement statement : request.statements()) {
            if (!symbols.contains(statement.subject())) {
                definitions.add(statement);
            } else {
                (Graph.dependsOn(statement.value(), x) ? laws : stated).put(statement.subject(), statement.value());
            }
        }
        definitions.forEach(d ->
                required.add(new Row(d.name(), null, closed(d.subject().minus(d.value())))));
        Map<Expr, Expr> dynamics = Graph.pairs(x, Graph.substitute(plant.dynamics(), laws));
        request.resting().forEach(state -> required.add(row(state, dynamics)));
        Set<Expr> reached = new HashSet<>(request.resting());
        for (List<Row> fresh = required; !fresh.isEmpty(); optional.addAll(fresh)) {
            Set<Expr> used = Graph.variables(residuals(fresh));
            fresh = x.stream()
                    .filter(used::contains)
                    .filter(reached::add)
                    .map(state -> row(state, dynamics))
                    .toList();
        }
        Stream.concat(x.stream().filter(reached::contains), plant.u().stream())
                .filter(symbol -> !stated.containsKey(symbol) && !laws.containsKey(symbol))
                .forEach(leftOut::add);
    }

    private static Row row(Expr state, Map<Expr, Expr> dynamics) {
        return new Row(rate(state).name(), state, dynamics.get(state).minus(rate(state)));
    }

    static Expr rate(Expr state) {
        return Expr.variable("der(" + state.name() + ")");
    }

    static List<Expr> residuals(Collection<Row> rows) {
        return rows.stream().map(Row::residual).toList();
    }

    /** The expression with the inputs that follow from states written out. */
    Expr closed(Expr expression) {
        return Graph.substitute(expression, laws);
    }

    /** A formula for each state, input and rate, given some for what is left out. The rest is 0. */
    Map<Expr, Expr> complete(Map<Expr, Expr> solved) {
        Map<Expr, Expr> all = new HashMap<>(stated);
        all.putAll(solved);
        plant.statesAndInputs().forEach(symbol -> all.putIfAbsent(symbol, Expr.ZERO));
        List<Expr> x = plant.x();
        List<Expr> rates = Calculus.along(x.stream().map(all::get).toList(), List.of(Plant.TIME), List.of(Expr.ONE));
        all.putAll(Graph.pairs(x.stream().map(Balance::rate).toList(), rates));
        laws.forEach((input, law) -> all.put(input, Graph.substitute(law, all)));
        return all;
    }

    /** The value of every symbol at a time, with 0 for what is left out. */
    Map<Expr, Double> numbers(double time) {
        Map<Expr, Double> numbers = new HashMap<>(request.parameters());
        numbers.put(Plant.TIME, time);
        Map<Expr, Expr> formulas = complete(Map.of());
        List<Expr> symbols = List.copyOf(formulas.keySet());
        double[] values = Graph.evaluate(symbols.stream().map(formulas::get).toList(), numbers);
        for (int i = 0; i < values.length; i++) {
            numbers.put(symbols.get(i), values[i]);
        }
        return numbers;
    }

    /** Whether any of these parameters, or time, enters the rows while what is left out is not known. */
    boolean feels(List<Row> rows, Collection<Expr> symbols) {
        Map<Expr, Expr> known = complete(Map.of());
        leftOut.forEach(known::remove);
        return !Collections.disjoint(Graph.variables(Graph.substitute(residuals(rows), known)), symbols);
    }

    /** @param guard added to each input: 0, or NaN where the parameters leave no solution */
    OperatingPoint point(Map<Expr, Expr> solved, Expr guard) {
        Map<Expr, Expr> all = complete(solved);
        return new OperatingPoint(
                plant.x().stream().map(all::get).toList(),
                plant.u().stream().map(input -> all.get(input).plus(guard)).toList(),
                leftOut.stream().filter(symbol -> !all.get(symbol).isZero()).toList());
    }
}
