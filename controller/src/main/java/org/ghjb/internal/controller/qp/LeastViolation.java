package org.ghjb.internal.controller.qp;

import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.dot;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;

/**
 * The answer to a QP whose rows cannot all hold. Within the limits it minimizes the sum of the rows' squared
 * violations, by a proximal Newton method, and among those inputs the QP's own objective. The twin of {@code
 * least_violation.c}.
 */
public final class LeastViolation {
    @Shared
    private static final int MOST_ITERATIONS = 40;

    @Shared
    private static final int BISECTIONS = 50;

    @Shared
    private static final double PROXIMAL = 1e-9;

    @Shared
    private static final double CONVERGED = 1e-13;

    @Shared("the relaxed rows get this much more room, relative to their terms, so that rounding cannot close it")
    private static final double ROOM = 1e-11;

    private final ActiveSetQp qp;
    private final ActiveSetQp newton;
    private final double[] point;
    private final double[] slack;
    private final double[] change;
    private final int n;

    public LeastViolation(ActiveSetQp qp) {
        this.qp = qp;
        n = qp.n;
        newton = new ActiveSetQp(n, 0);
        point = new double[n];
        slack = new double[qp.b.length];
        change = new double[qp.b.length];
    }

    /**
     * After a failed solve, puts the least-violating input in the QP's solution and relaxes its rows to match.
     *
     * @param units what each row is divided by, so that their violations can be compared
     * @return the largest violation of a row, in its unit
     */
    public double solve(int rows, double[] units) {
        for (int r = 0; r < rows; r++) {
            for (int i = 0; i < n; i++) {
                qp.a[r * n + i] /= units[r];
            }
            qp.b[r] /= units[r];
        }
        copy(qp.u, point);
        measure(rows);
        for (int iteration = 0; iteration < MOST_ITERATIONS && improve(rows); iteration++) {
            measure(rows);
        }
        measure(rows);
        double largest = 0;
        for (int r = 0; r < rows; r++) {
            double violation = Math.max(0, -slack[r]);
            largest = Math.max(largest, violation);
            qp.b[r] += violation + ROOM * (Math.abs(qp.b[r]) + Math.abs(slack[r]));
        }
        if (qp.solve(rows) != Outcome.SOLVED) {
            copy(point, qp.u);
        }
        return largest;
    }

    private void measure(int rows) {
        for (int r = 0; r < rows; r++) {
            slack[r] = dot(qp.a, r * n, point, 0, n) + qp.b[r];
        }
    }

    /** One Newton step on the rows that are violated now. False once the point no longer moves. */
    private boolean improve(int rows) {
        Arrays.fill(newton.hessian, 0);
        Arrays.fill(newton.gradient, 0);
        double trace = 0;
        for (int r = 0; r < rows; r++) {
            for (int i = 0; slack[r] < 0 && i < n; i++) {
                double entry = qp.a[r * n + i];
                trace += entry * entry / qp.hessian[i * n + i];
                newton.gradient[i] += entry * slack[r];
                for (int j = 0; j <= i; j++) {
                    newton.hessian[i * n + j] += entry * qp.a[r * n + j];
                }
            }
        }
        for (int i = 0; i < n; i++) {
            newton.hessian[i * n + i] += PROXIMAL * trace * qp.hessian[i * n + i];
            newton.lower[i] = qp.lower[i] - point[i];
            newton.upper[i] = qp.upper[i] - point[i];
        }
        if (!newton.factor() || newton.solve(0) != Outcome.SOLVED) {
            return false;
        }
        double length = stepLength(rows);
        double moved = 0;
        double size = 0;
        for (int r = 0; r < rows; r++) {
            if (slack[r] < 0 || slack[r] + length * change[r] < 0) {
                moved += Math.abs(length * change[r]);
                size += Math.abs(slack[r]);
            }
        }
        for (int i = 0; i < n; i++) {
            point[i] = clamp(point[i] + length * newton.u[i], qp.lower[i], qp.upper[i]);
        }
        return moved > CONVERGED * size;
    }

    /** The length in [0, 1] that minimizes the violation along the Newton step, or is just past it. */
    private double stepLength(int rows) {
        for (int r = 0; r < rows; r++) {
            change[r] = dot(qp.a, r * n, newton.u, 0, n);
        }
        double low = 0;
        double high = 1;
        for (int i = 0; i < BISECTIONS && (i > 0 || slope(rows, 1) > 0); i++) {
            double middle = 0.5 * (low + high);
            if (slope(rows, middle) > 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private double slope(int rows, double length) {
        double sum = 0;
        for (int r = 0; r < rows; r++) {
            sum += Math.min(0, slack[r] + length * change[r]) * change[r];
        }
        return sum;
    }
}
