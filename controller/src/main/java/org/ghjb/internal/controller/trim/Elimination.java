package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.trim.Balance.Row;
import org.ghjb.internal.controller.trim.RestSearch.Unknown;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * Turns a solution in numbers into formulas. As many unknowns as the equations determine follow the parameters, and the others
 * keep their values. The equations are taken in the smallest groups that can be solved one after another (the block
 * triangular form), and most groups are then one affine equation.
 */
final class Elimination {
    private record Group(List<Row> rows, List<Expr> unknowns) {}

    /** The equations that the others leave nothing to do: they hold too, or else there is no solution. */
    final List<Row> surplus;

    private final Request request;
    private final Map<Expr, Double> solution;
    private final Map<Expr, Expr> kept = new HashMap<>();
    private final Map<Row, Double> weights = new HashMap<>();
    private final List<Group> groups = new ArrayList<>();

    Elimination(Request request, RestSearch search, double[] z) {
        this.request = request;
        solution = search.numbers(z);
        Linearization there = search.equations.linearize(z, new BitSet());
        List<Unknown> all = search.unknowns;
        List<Integer> following = there.independentUnknowns(IntStream.range(0, z.length)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(j -> all.get(j).isChosen(z[j]))
                        .thenComparing(Comparator.reverseOrder()))
                .toList());
        List<Row> rows =
                there.independentRows(following).stream().map(search.rows::get).toList();
        List<Expr> unknowns = following.stream()
                .limit(rows.size())
                .map(j -> all.get(j).symbol())
                .toList();
        surplus = search.rows.stream().filter(row -> !rows.contains(row)).toList();
        search.symbols().forEach(symbol -> kept.put(symbol, Expr.constant(solution.get(symbol))));
        unknowns.forEach(kept::remove);
        double[] magnitudes = search.equations.magnitudes(z);
        for (int i = 0; i < search.rows.size(); i++) {
            double scale = there.rowScale[i] + magnitudes[i];
            weights.put(search.rows.get(i), scale > 0 ? Math.scalb(1.0, -Math.getExponent(scale)) : 0);
        }
        group(rows, unknowns);
    }

    private void group(List<Row> rows, List<Expr> unknowns) {
        int n = unknowns.size();
        List<BitSet> uses = new ArrayList<>();
        for (Row row : rows) {
            Set<Expr> variables = Graph.variables(List.of(row.residual()));
            uses.add(IntStream.range(0, n)
                    .filter(j -> variables.contains(unknowns.get(j)))
                    .collect(BitSet::new, BitSet::set, BitSet::or));
        }
        Integer[] rowOf = new Integer[n];
        IntStream.range(0, n).forEach(row -> match(row, uses, rowOf, new BitSet()));
        List<BitSet> needs =
                IntStream.range(0, n).mapToObj(j -> uses.get(rowOf[j])).toList();
        for (int k = 0; k < n; k++) {
            for (BitSet needed : needs) {
                if (needed.get(k)) {
                    needed.or(needs.get(k));
                }
            }
        }
        for (BitSet needed : needs.stream()
                .distinct()
                .sorted(Comparator.comparingInt(BitSet::cardinality))
                .toList()) {
            List<Integer> own = IntStream.range(0, n)
                    .filter(j -> needs.get(j).equals(needed))
                    .boxed()
                    .toList();
            groups.add(new Group(
                    own.stream().map(j -> rows.get(rowOf[j])).toList(),
                    own.stream().map(unknowns::get).toList()));
        }
    }

    /** Finds an unknown for the row, by an augmenting path. */
    private static boolean match(int row, List<BitSet> uses, Integer[] rowOf, BitSet tried) {
        for (int j : uses.get(row).stream().toArray()) {
            if (!tried.get(j)) {
                tried.set(j);
                if (rowOf[j] == null || match(rowOf[j], uses, rowOf, tried)) {
                    rowOf[j] = row;
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * A formula for each unknown.
     *
     * @param given a formula for every other state, input and rate
     * @param motion whether the surplus equations take part, since an equation can lose its hold on an unknown in time
     */
    Map<Expr, Expr> solve(Map<Expr, Expr> given, boolean motion) {
        Set<Expr> open = new HashSet<>();
        groups.forEach(group -> open.addAll(group.unknowns));
        Map<Expr, Expr> solved = new HashMap<>(kept);
        Map<Expr, Expr> known = new HashMap<>(given);
        known.keySet().removeAll(open);
        for (Group group : groups) {
            known.putAll(solved);
            group.unknowns.forEach(open::remove);
            List<Row> rows = new ArrayList<>(group.rows);
            for (Row row : motion ? surplus : List.<Row>of()) {
                Set<Expr> variables = Graph.variables(List.of(row.residual()));
                if (Collections.disjoint(variables, open) && !Collections.disjoint(variables, group.unknowns)) {
                    rows.add(row);
                }
            }
            solved.putAll(solve(rows, group.unknowns, known));
        }
        return solved;
    }

    private Map<Expr, Expr> solve(List<Row> rows, List<Expr> unknowns, Map<Expr, Expr> known) {
        Map<Expr, Expr> zeros = new HashMap<>(known);
        zeros.values().removeIf(formula -> !formula.isZero());
        List<Expr> residuals = live(
                rows.stream()
                        .map(row -> row.residual().times(rows.size() > 1 ? weights.get(row) : 1))
                        .toList(),
                zeros);
        // What is zero whatever the parameters are takes as many equations with it, as a hovering craft's tilt does.
        Map<Expr, Expr> solved = new HashMap<>();
        unknowns.stream().filter(e -> solution.get(e) == 0).forEach(e -> solved.put(e, Expr.ZERO));
        List<Expr> fewer = live(residuals, solved);
        if (fewer.size() == unknowns.size() - solved.size()) {
            residuals = fewer;
        } else {
            solved.clear();
        }
        List<Expr> rest = unknowns.stream().filter(e -> !solved.containsKey(e)).toList();
        // A mass that divides a lone equation would only clutter its solution.
        while (residuals.size() == 1 && residuals.get(0).op() == Op.DIVIDE) {
            residuals = List.of(residuals.get(0).left());
        }
        if (!rest.isEmpty()) {
            solved.putAll(Graph.pairs(rest, new Continuation(residuals, rest).solve(known, solution, request)));
        }
        return solved;
    }

    private static List<Expr> live(List<Expr> residuals, Map<Expr, Expr> zeros) {
        return Graph.substitute(residuals, zeros).stream()
                .filter(e -> !e.isZero())
                .toList();
    }
}
