package org.ghjb.internal.baselines;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** The parameters of every baseline's program: each constraint's switch, in order, then the gains and parameters. */
record Tunables(List<Expr> symbols, double[] defaults) {
    static Tunables of(Problem problem) {
        Map<Expr, Double> all = new LinkedHashMap<>();
        problem.constraints().forEach(c -> all.put(Expr.variable(c.enabledName()), c.enabled() ? 1.0 : 0.0));
        for (Constraint constraint : problem.constraints()) {
            for (int k = 0; k < constraint.alpha().size(); k++) {
                all.put(
                        Expr.variable(constraint.alphaName(k)),
                        constraint.alpha().get(k));
            }
        }
        all.putAll(problem.parameterValues());
        return new Tunables(
                List.copyOf(all.keySet()),
                all.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** The defaults, in a map to change. */
    Map<Expr, Double> bySymbol() {
        Map<Expr, Double> values = new HashMap<>();
        for (int i = 0; i < defaults.length; i++) {
            values.put(symbols.get(i), defaults[i]);
        }
        return values;
    }

    /** The values that the problem's schedule gives at each point of its grid. Equal neighbours are one array. */
    static double[][] scheduled(Problem problem, int steps) {
        Tunables tunables = of(problem);
        Map<Expr, Double> unscheduled = new HashMap<>(problem.parameterValues());
        List<Expr> now = new ArrayList<>();
        Arrays.stream(tunables.defaults).mapToObj(Expr::constant).forEach(now::add);
        Deque<Change> changes = new ArrayDeque<>(problem.run().schedule());
        double[][] byNode = new double[steps + 1][];
        for (int k = 0; k <= steps; k++) {
            while (!changes.isEmpty()
                    && changes.peek().at() <= (k + 1e-7) * problem.run().step()) {
                Change change = changes.pop();
                int position = tunables.symbols.indexOf(Expr.variable(change.parameter()));
                if (position >= 0) {
                    now.set(position, change.value());
                }
            }
            unscheduled.put(Problem.TIME, k * problem.run().step());
            double[] values = Graph.evaluate(now, unscheduled);
            byNode[k] = k > 0 && Arrays.equals(values, byNode[k - 1]) ? byNode[k - 1] : values;
        }
        return byNode;
    }
}
