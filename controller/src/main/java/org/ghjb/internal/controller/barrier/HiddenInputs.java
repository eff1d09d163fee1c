package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.barrier.Probes.Region;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Finds inputs that a barrier's row never sees, although they decide what the other inputs can do for it. A quadrotor's
 * row for the floor sees the thrust, but not the torque, which tilts the thrust until it is of no use.
 */
public final class HiddenInputs {
    /** A direction is unseen if the rows have less than this share of their length along it. */
    private static final double UNSEEN = 1e-8;

    /** A torque reaches a tilt in two derivatives, and in three behind a motor's lag. */
    private static final int ORDERS = 3;

    private final Probes probes;
    private final RelativeDegree degrees;

    public HiddenInputs(Problem problem) {
        probes = new Probes(problem);
        degrees = new RelativeDegree(probes);
    }

    /** The states through which such inputs act on the row; none if there are no such inputs. */
    public List<Expr> through(Barrier barrier) {
        Set<Expr> own = Graph.variables(List.of(barrier.function()));
        List<Expr> others = Graph.variables(barrier.a()).stream()
                .filter(state -> probes.x.contains(state) && !own.contains(state))
                .toList();
        List<SimpleMatrix> rows = others.isEmpty() ? List.of() : directions(barrier.a());
        if (rows.size() <= probes.u.size() || !turnsRound(rows)) {
            return List.of();
        }
        SimpleMatrix stacked = rows.stream().reduce(SimpleMatrix::concatRows).orElseThrow();
        var decomposition = stacked.svd();
        List<SimpleMatrix> unseen = IntStream.range(0, probes.u.size())
                .filter(j -> decomposition.getSingleValue(j) < UNSEEN)
                .mapToObj(j -> decomposition.getV().getColumn(j))
                .toList();
        return unseen.isEmpty()
                ? List.of()
                : others.stream().filter(state -> moves(unseen, state)).toList();
    }

    /** Whether what the row sees is a help at one point and a harm at another, and so useless in between. */
    private static boolean turnsRound(List<SimpleMatrix> rows) {
        return rows.stream().anyMatch(row -> row.dot(rows.get(0)) < 0);
    }

    private boolean moves(List<SimpleMatrix> unseen, Expr state) {
        for (int order = 0; order < ORDERS; order++) {
            for (SimpleMatrix row : directions(probes.coefficients(degrees.derivative(state, order)))) {
                if (unseen.stream().anyMatch(direction -> Math.abs(row.dot(direction)) > Math.sqrt(UNSEEN))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A row of coefficients at each point where it has a direction, for inputs in units of their reach. */
    private List<SimpleMatrix> directions(List<Expr> coefficients) {
        List<SimpleMatrix> rows = new ArrayList<>();
        for (double[] values : probes.at(Region.WIDE, coefficients)) {
            Arrays.setAll(values, j -> values[j] * probes.reach[j]);
            SimpleMatrix row = new SimpleMatrix(1, values.length, true, values);
            if (!row.hasUncountable() && row.normF() > 0) {
                rows.add(row.divide(row.normF()));
            }
        }
        return rows;
    }
}
