package org.ghjb.internal.controller.trim;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.trim.Balance.Row;
import org.ghjb.internal.controller.trim.Request.Bound;
import org.ghjb.internal.controller.trim.Request.Statement;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Says why there is no operating point, at the statement that cannot be met: one without which there is a solution. */
final class Blame {
    /** Each suspect costs a search of its own. */
    private static final int MOST_SUSPECTS = 12;

    private Blame() {}

    static BadInputException of(Request request, RestSearch failed) {
        Optional<double[]> outside = failed.anySolution();
        String cause = outside.map(z -> outside(failed, z)).orElseGet(() -> unsolved(failed));
        List<Statement> culprits = new ArrayList<>();
        String instead = "";
        for (Statement suspect : suspects(request, worst(failed))) {
            List<Statement> others = request.statements().stream()
                    .filter(other -> other != suspect)
                    .toList();
            RestSearch without = new Candidates(new Balance(request.with(others)), 0).search();
            if (without.solution().isPresent()) {
                Map<Expr, Double> numbers = without.numbers(without.solution().get());
                double value = Graph.evaluate(List.of(suspect.subject()), numbers)[0];
                instead = culprits.isEmpty()
                        ? " Left out, " + suspect.name() + " would be " + show(value) + "."
                        : instead;
                culprits.add(suspect);
            }
        }
        if (culprits.isEmpty()) {
            return request.place()
                    .error("no operating point was found: " + cause
                            + (request.statements().isEmpty()
                                    ? ""
                                    : " State less of it: what is left out is solved for."));
        }
        String others = culprits.stream().skip(1).map(Blame::describe).collect(Collectors.joining(", "));
        return culprits.get(0)
                .place()
                .error(describe(culprits.get(0)) + " cannot be held"
                        + (others.isEmpty() ? "" : " together with " + others) + ": " + cause + instead);
    }

    /** For a motion that can be started, but not followed. */
    static BadInputException of(Request request, Miss miss) {
        return suspects(request, miss.row()).stream()
                .findFirst()
                .map(statement -> statement.place().error(describe(statement) + " cannot be followed: " + miss))
                .orElseGet(() -> request.place().error("no operating point was found: " + miss));
    }

    /** First those that the equation is about or holds, and those with time in them. */
    private static List<Statement> suspects(Request request, Row row) {
        Set<Expr> used = Graph.variables(row == null ? List.of() : List.of(row.residual()));
        return request.statements().stream()
                .sorted(Comparator.<Statement, Boolean>comparing(s -> !used.contains(s.subject())
                                && (row == null || !s.name().equals(row.name())))
                        .thenComparing(s -> !Graph.dependsOn(s.value(), List.of(Plant.TIME))))
                .limit(MOST_SUSPECTS)
                .toList();
    }

    private static String describe(Statement statement) {
        return statement.name() + " = " + statement.value();
    }

    private static String outside(RestSearch search, double[] z) {
        Bound bound = search.bounds.get(search.equations.broken(z).orElseThrow());
        Map<Expr, Double> numbers = search.numbers(z);
        return search.symbols().stream()
                .filter(Graph.variables(List.of(bound.margin()))::contains)
                .map(symbol -> symbol + " = " + show(numbers.get(symbol)))
                .collect(Collectors.joining(", ", "it takes ", ", which breaks " + bound.name() + "."));
    }

    /** The equation that is furthest from being met, or null if all are. */
    private static Row worst(RestSearch search) {
        if (search.anySolution().isPresent()) {
            return null;
        }
        double[] shares = search.equations.shares(search.closest());
        return IntStream.range(0, search.rows.size())
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(shares[i])))
                .map(search.rows::get)
                .orElseThrow();
    }

    private static String unsolved(RestSearch search) {
        Row row = worst(search);
        double residual = search.equations.values(search.closest())[search.rows.indexOf(row)];
        return (search.unknowns.isEmpty() ? "there " : "at the closest point that was found, ")
                + new Miss(row, residual, "", 0) + "."
                + (!search.symbols().stream().anyMatch(e -> e == row.state())
                        ? ""
                        : " If " + row.state() + " is meant to keep moving, leave it out of cost.states.");
    }
}
