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
    /** Two directions are on one line if their cosine is this near to ±1. */
    private static final double PARALLEL = 1e-9;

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
        if (rows.isEmpty()) {
            return List.of();
        }
        // A row that keeps to one line and turns round must vanish on the way. One that rotates need not.
        SimpleMatrix seen = rows.get(0);
        boolean vanishes = rows.stream().noneMatch(row -> leaves(row, seen))
                && rows.stream().anyMatch(row -> row.dot(seen) < 0);
        return vanishes
                ? others.stream().filter(state -> isMovedOtherwise(state, seen)).toList()
                : List.of();
    }

    private boolean isMovedOtherwise(Expr state, SimpleMatrix seen) {
        return IntStream.range(0, ORDERS)
                .mapToObj(order -> directions(probes.coefficients(degrees.derivative(state, order))))
                .flatMap(List::stream)
                .anyMatch(row -> leaves(row, seen));
    }

    private static boolean leaves(SimpleMatrix direction, SimpleMatrix line) {
        return Math.abs(direction.dot(line)) < 1 - PARALLEL;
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
