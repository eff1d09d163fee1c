package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.trim.Balance.Row;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * The most that an equation is off at a proposed operating point, over the run.
 *
 * @param when " at time 3", or empty if the equation does not change with time
 * @param share the residual as a share of the equation's terms; infinite if it is not finite
 */
record Miss(Row row, double residual, String when, double share) {
    /** A point is at rest if each residual is within this share of its terms. */
    private static final double AT_REST = 1e-8;

    /** Those of the rows that are not met, given formulas for what is left out. */
    static List<Miss> of(Balance balance, List<Row> rows, Map<Expr, Expr> solved) {
        double[] times = balance.request.times();
        List<Expr> all = new ArrayList<>(Balance.residuals(rows));
        all.addAll(Magnitudes.of(all, Map.of()));
        rows.forEach(row -> all.add(row.state() == null ? Expr.ZERO : row.state()));
        List<Expr> formulas = Graph.substitute(all, balance.complete(solved));
        boolean varies = Graph.variables(formulas).contains(Plant.TIME);
        TimeSeries series = new TimeSeries(formulas, List.of(), balance.request.parameters());
        List<double[]> values = new ArrayList<>();
        for (int k = 0; k < (varies ? times.length : 1); k++) {
            values.add(series.at(times[k]));
        }
        List<Miss> misses = new ArrayList<>();
        int n = rows.size();
        for (int i = 0; i < n; i++) {
            int worst = 0;
            double terms = 0;
            for (int k = 0; k < values.size(); k++) {
                double[] at = values.get(k);
                double so = values.get(worst)[i];
                worst = Double.isFinite(so) && !(Math.abs(at[i]) <= Math.abs(so)) ? k : worst;
                // The rate of a state that was solved for has the rounding of the state itself.
                double size = at[n + i] + (varies ? Math.abs(at[2 * n + i]) / times[times.length - 1] : 0);
                terms = Double.isFinite(size) ? Math.max(terms, size) : terms;
            }
            double residual = values.get(worst)[i];
            if (!(Math.abs(residual) <= AT_REST * terms)) {
                double share = Double.isFinite(residual) ? Math.abs(residual) / terms : Double.POSITIVE_INFINITY;
                misses.add(
                        new Miss(rows.get(i), residual, varies ? " at time " + Numbers.show(times[worst]) : "", share));
            }
        }
        return misses;
    }

    @Override
    public String toString() {
        return row.name()
                + (Double.isFinite(residual) ? " is off by " + Numbers.show(residual) : " has no finite value")
                + when;
    }
}
