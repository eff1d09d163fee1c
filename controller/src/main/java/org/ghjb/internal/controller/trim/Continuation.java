package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Interpolation;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/**
 * The solution of some equations as a formula of all else that is in them. Affine equations are solved outright. For others
 * the formula is a fixed number of Newton steps, while all else moves from its values at a known solution, the anchor, to
 * the present ones. That keeps to the anchor's branch, and gives NaN if it does not arrive.
 */
final class Continuation {
    private static final int STAGES = 16;
    private static final int POLISHING_STEPS = 4;

    /** About this many points of the run serve as anchors outside it. */
    private static final int LANDMARKS = 16;

    /** Each step from a frozen solution doubles the orders of derivative that are exact: these give the first three. */
    private static final int DIFFERENTIABLE_STEPS = 2;

    /** The formula has arrived if each residual is within this share of its magnitude. */
    private static final double ARRIVED = 1e-7;

    private final List<Expr> residuals;
    private final List<Expr> unknowns;

    /** The unknowns after one Newton step from their symbols. */
    private final List<Expr> step;

    /** What moves from the anchor. A table's entries, which may be thousands, have their present values from the start. */
    private final List<Expr> moving;

    /** @param residuals at least as many as the unknowns, and scaled alike */
    Continuation(List<Expr> residuals, List<Expr> unknowns) {
        this.residuals = residuals;
        this.unknowns = unknowns;
        step = Matrix.vector(unknowns)
                .zip(Matrix.vector(Householder.solve(Calculus.jacobian(residuals, unknowns), residuals)), Expr::minus)
                .entries();
        moving = Graph.order(residuals, e -> e.op() == Op.TABLE ? List.of() : e.operands()).stream()
                .filter(e -> e.op() == Op.VARIABLE && !unknowns.contains(e))
                .toList();
    }

    /** 0 where the residuals are zero, and else NaN. */
    static Expr guard(List<Expr> residuals, Map<Expr, Expr> floors) {
        List<Expr> sizes = Magnitudes.of(residuals, floors);
        return IntStream.range(0, residuals.size())
                .mapToObj(
                        i -> sizes.get(i).times(ARRIVED).minus(residuals.get(i).apply(Op.ABS)))
                .reduce((a, b) -> Expr.of(Op.MIN, a, b))
                .map(least -> Expr.of(Op.IF, least, Expr.ZERO, Expr.constant(Double.NaN)))
                .orElse(Expr.ZERO);
    }

    /**
     * The unknowns, of parameters and time.
     *
     * @param known the formulas of the other symbols that are neither
     * @param solution the value of every symbol at a solution, near that of time 0
     */
    List<Expr> solve(Map<Expr, Expr> known, Map<Expr, Double> solution, Request request) {
        if (Calculus.isAffine(residuals, unknowns)) {
            Map<Expr, Expr> origin = new HashMap<>(known);
            unknowns.forEach(unknown -> origin.put(unknown, Expr.ZERO));
            return Graph.substitute(step, origin);
        }
        List<Expr> symbols = Stream.concat(unknowns.stream(), moving.stream()).toList();
        List<Expr> anchors = symbols.stream()
                .map(symbol -> Expr.variable("anchor." + symbol.name()))
                .toList();
        List<Expr> path = path(Graph.pairs(symbols, anchors));
        List<Expr> present = Graph.substitute(moving, known);
        double[] first = symbols.stream().mapToDouble(solution::get).toArray();
        Map<Expr, Expr> values = new HashMap<>(known);
        if (Graph.variables(present).contains(Plant.TIME)) {
            values.putAll(Graph.pairs(
                    anchors, anchorsOverTime(Graph.substitute(path, known), anchors, present, first, request)));
        } else {
            values.putAll(Graph.pairs(anchors, constants(first)));
        }
        List<Expr> z = Graph.substitute(path, values).stream()
                .map(e -> e.apply(Op.FROZEN))
                .toList();
        for (int k = 0; k < DIFFERENTIABLE_STEPS; k++) {
            z = after(z, known);
        }
        return z;
    }

    /** The stages are short at both ends, so that a value may grow or shrink a hundredfold. */
    private List<Expr> path(Map<Expr, Expr> anchor) {
        List<Expr> z = Graph.substitute(unknowns, anchor);
        for (int k = 1; k < STAGES + POLISHING_STEPS; k++) {
            double left = k < STAGES ? (1 + Math.cos(Math.PI * k / STAGES)) / 2 : 0;
            z = after(
                    z,
                    Graph.pairs(
                            moving,
                            moving.stream()
                                    .map(e -> e.plus(anchor.get(e).minus(e).times(left)))
                                    .toList()));
        }
        Map<Expr, Expr> floors = Graph.pairs(
                unknowns,
                unknowns.stream().map(e -> anchor.get(e).apply(Op.ABS)).toList());
        Expr guard = Graph.substitute(guard(residuals, floors), Graph.pairs(unknowns, z));
        return z.stream().map(guard::plus).toList();
    }

    private List<Expr> after(List<Expr> z, Map<Expr, Expr> others) {
        Map<Expr, Expr> values = new HashMap<>(others);
        values.putAll(Graph.pairs(unknowns, z));
        return Graph.substitute(step, values);
    }

    /** Follows the solution through the run, each time from the last, and gives tables of it. A motion can go far from its start. */
    private List<Expr> anchorsOverTime(
            List<Expr> path, List<Expr> anchors, List<Expr> present, double[] first, Request request) {
        TimeSeries next =
                new TimeSeries(Stream.concat(path.stream(), present.stream()).toList(), anchors, request.parameters());
        List<double[]> rows = new ArrayList<>();
        for (double time : request.times()) {
            rows.add(next.at(time, rows.isEmpty() ? first : rows.get(rows.size() - 1)));
        }
        List<Expr> times = constants(request.times());
        Expr when = tracedTime(present, rows, request.times());
        return IntStream.range(0, first.length)
                .mapToObj(
                        j -> constants(rows.stream().mapToDouble(row -> row[j]).toArray()))
                .map(column -> Collections.frequency(column, column.get(0)) == column.size()
                        ? column.get(0)
                        : Interpolation.of(when, times, column))
                .toList();
    }

    /** Time itself within the run. Outside it, the traced time at which all that moves was most as it is now. */
    private Expr tracedTime(List<Expr> present, List<double[]> rows, double[] times) {
        int last = times.length - 1;
        List<DoubleSummaryStatistics> ranges = IntStream.range(unknowns.size(), rows.get(0).length)
                .mapToObj(j -> rows.stream().mapToDouble(row -> row[j]).summaryStatistics())
                .toList();
        Expr nearest = null;
        Expr least = null;
        for (int k = last; k >= 0; k -= Math.max(1, last / LANDMARKS)) {
            Expr distance = Expr.ZERO;
            for (int j = 0; j < present.size(); j++) {
                double range = ranges.get(j).getMax() - ranges.get(j).getMin();
                Expr offset = present.get(j).minus(Expr.constant(rows.get(k)[unknowns.size() + j]));
                distance = range > 0 ? distance.plus(offset.times(1 / range).pow(2)) : distance;
            }
            Expr time = Expr.constant(times[k]);
            nearest = k == last ? time : Expr.of(Op.IF, distance.minus(least), nearest, time);
            least = k == last ? distance : Expr.of(Op.MIN, least, distance);
        }
        Expr inside = Expr.of(Op.MIN, Plant.TIME, Expr.constant(times[last]).minus(Plant.TIME));
        return Expr.of(Op.IF, inside, Plant.TIME, nearest);
    }

    private static List<Expr> constants(double[] values) {
        return Arrays.stream(values).mapToObj(Expr::constant).toList();
    }
}
