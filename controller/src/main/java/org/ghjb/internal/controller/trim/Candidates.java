package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.ghjb.internal.controller.trim.Balance.Row;
import org.ghjb.internal.controller.trim.Request.Bound;
import org.ghjb.internal.controller.trim.RestSearch.Unknown;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Sets up the searches for a balance at one time: which equations count, what may move, and within which bounds. */
final class Candidates {
    private final Balance balance;
    private final Map<Expr, Double> given;
    private final List<Expr> states;
    private final List<Bound> bounds = new ArrayList<>();
    private final List<Unknown> unknowns = new ArrayList<>();
    private final boolean motion;

    Candidates(Balance balance, double time) {
        this.balance = balance;
        Request request = balance.request;
        given = balance.numbers(time);
        states = request.plant().x();
        motion = balance.feels(balance.required, List.of(Plant.TIME));
        // Nothing is known of where the other states will be, and what moves may only be passing.
        Set<Expr> unsure = new HashSet<>(states);
        unsure.removeAll(balance.leftOut);
        unsure.removeAll(balance.stated.keySet());
        unsure.add(Plant.TIME);
        for (Bound bound : request.bounds()) {
            Expr margin = balance.closed(bound.margin());
            Set<Expr> used = Graph.variables(List.of(margin));
            if (Collections.disjoint(used, unsure) && !Collections.disjoint(used, balance.leftOut)) {
                bounds.add(new Bound(bound.name(), margin));
            }
        }
        // The last inputs stay at zero first, so that the first ones do the work.
        List<Expr> inputs = new ArrayList<>(request.plant().u());
        Collections.reverse(inputs);
        Stream.concat(states.stream(), inputs.stream())
                .filter(balance.leftOut::contains)
                .map(this::leftOut)
                .forEach(unknowns::add);
    }

    private Unknown leftOut(Expr symbol) {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        for (Bound bound : bounds) {
            List<Expr> margin = List.of(bound.margin());
            Set<Expr> used = Graph.variables(margin);
            used.retainAll(balance.leftOut);
            if (used.equals(Set.of(symbol)) && Calculus.isAffine(margin, used)) {
                double[] line =
                        Graph.evaluate(List.of(bound.margin(), Calculus.derivative(bound.margin(), symbol)), given);
                low = line[1] > 0 ? Math.max(low, -line[0] / line[1]) : low;
                high = line[1] < 0 ? Math.min(high, -line[0] / line[1]) : high;
            }
        }
        double near = balance.request.initial().getOrDefault(symbol, 0.0);
        return new Unknown(symbol, states.contains(symbol), 0, Math.min(Math.max(near, low), high), low, high);
    }

    /** From now on, only what is zero in that solution, of another time, tries to stay so. */
    Candidates wishingAs(Map<Expr, Double> other) {
        unknowns.replaceAll(u -> other.get(u.symbol()) == 0
                ? u
                : new Unknown(u.symbol(), u.state(), Double.NaN, u.near(), u.low(), u.high()));
        return this;
    }

    /** From now on, each stated number may move as far as its digits leave open. Formulas, and then states, do so last. */
    Candidates withinDigits() {
        List<Unknown> loose = new ArrayList<>();
        List<Expr> symbols = new ArrayList<>(balance.stated.keySet());
        symbols.sort(Comparator.<Expr, Boolean>comparing(e -> !states.contains(e))
                .thenComparing(e -> balance.stated.get(e).isConstant()));
        for (Expr symbol : symbols) {
            double value = given.get(symbol);
            if (value != 0) {
                double slack = Digits.slack(value);
                loose.add(new Unknown(symbol, states.contains(symbol), value, value, value - slack, value + slack));
                bounds.add(new Bound(symbol.name(), symbol.minus(Expr.constant(value - slack))));
                bounds.add(new Bound(symbol.name(), Expr.constant(value + slack).minus(symbol)));
            }
        }
        unknowns.addAll(0, loose);
        return this;
    }

    /** A search of these equations that has not been run. Those of a motion that hold no unknown are for later. */
    RestSearch of(List<Row> rows) {
        return new RestSearch(
                rows.stream()
                        .filter(row -> !motion || Graph.dependsOn(row.residual(), balance.leftOut))
                        .toList(),
                List.copyOf(unknowns),
                bounds,
                given);
    }

    /** The finished search of the required equations, and of as many optional ones as leave a solution. */
    RestSearch search() {
        List<Row> rows = new ArrayList<>(balance.required);
        RestSearch found = of(Stream.concat(rows.stream(), balance.optional.stream())
                        .toList())
                .run(balance.optional.isEmpty());
        if (found.anySolution().isPresent() || balance.optional.isEmpty()) {
            return found;
        }
        found = of(rows).run(true);
        for (int k = 0;
                k < balance.optional.size()
                        && balance.optional.size() > 1
                        && found.anySolution().isPresent();
                k++) {
            rows.add(balance.optional.get(k));
            RestSearch more = of(rows).run(false);
            if (more.anySolution().isPresent()) {
                found = more;
            } else {
                rows.remove(rows.size() - 1);
            }
        }
        return found;
    }
}
