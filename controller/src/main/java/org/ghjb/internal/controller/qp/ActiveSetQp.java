package org.ghjb.internal.controller.qp;

import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.dot;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;

/**
 * Minimizes ½ uᵀHu + gᵀu subject to lower ≤ u ≤ upper and A u + b ≥ 0, by the dual active-set method of Goldfarb and
 * Idnani (1983). It starts at the unconstrained minimum and adds violated constraints while keeping the multipliers
 * non-negative. The active normals stay independent, so duplicate and parallel rows are harmless. H must be positive
 * definite, and everything is dense, so it suits tens of variables. The twin of {@code active_set_qp.c}.
 *
 * <p>The caller fills the public arrays; matrices are stored by rows. Nothing is allocated after construction.
 */
public final class ActiveSetQp {
    /** How a solve ended. */
    public enum Outcome {
        SOLVED,
        INFEASIBLE,
        OUT_OF_ITERATIONS
    }

    @Shared
    private static final double FEASIBLE = 1e-12;

    @Shared("the squared sine of the angle below which a normal counts as a combination of the active ones")
    private static final double DEPENDENT = 1e-22;

    @Shared
    private static final int ITERATIONS_PER_CONSTRAINT = 5;

    @Shared
    private static final int NEWTON_ROUNDS = 4;

    public final int n;
    public final double[] hessian;
    public final double[] gradient;
    public final double[] lower;
    public final double[] upper;
    public final double[] a;
    public final double[] b;

    /** The solution. It is within the limits whatever the outcome. */
    public final double[] u;

    /** L⁻¹, where H = L Lᵀ. */
    private final double[] inverseFactor;

    /** The reciprocals of H's diagonal. */
    private final double[] inverseDiagonal;

    /** QᵀL⁻¹, where L⁻¹N = Q R for the active normals N. */
    private final double[] basis;

    /** R, by columns. */
    private final double[] triangle;

    private final double[] projected;
    private final double[] dualStep;
    private final double[] multipliers;
    private final double[] norms;

    /** The active constraints: i for a lower limit, n + i for an upper one, 2n + i for a row. */
    private final int[] active;

    /** For each entry of u: -1 at its lower limit, 1 at its upper, and 0 between. */
    private final int[] side;

    private final boolean[] isActive;
    private boolean diagonal;
    private int activeCount;
    private int iterationsLeft;

    public ActiveSetQp(int variables, int mostRows) {
        n = variables;
        hessian = new double[n * n];
        gradient = new double[n];
        lower = new double[n];
        upper = new double[n];
        a = new double[mostRows * n];
        b = new double[mostRows];
        u = new double[n];
        inverseFactor = new double[n * n];
        inverseDiagonal = new double[n];
        basis = new double[n * n];
        triangle = new double[n * n];
        projected = new double[n];
        dualStep = new double[n];
        multipliers = new double[n];
        norms = new double[mostRows];
        active = new int[n];
        side = new int[n];
        isActive = new boolean[2 * n + mostRows];
    }

    /** Takes in a new Hessian, of which it reads the lower triangle. False if it is not positive definite. */
    public boolean factor() {
        double[] l = triangle;
        diagonal = true;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                diagonal &= i == j || hessian[i * n + j] == 0;
                double rest = hessian[i * n + j] - dot(l, i * n, l, j * n, j);
                if (i == j && !(rest > 1e-15 * hessian[i * n + i])) {
                    return false;
                }
                l[i * n + j] = i == j ? Math.sqrt(rest) : rest / l[j * n + j];
            }
        }
        for (int i = 0; i < n; i++) {
            inverseDiagonal[i] = 1 / hessian[i * n + i];
            for (int j = 0; j < n; j++) {
                double sum = i == j ? 1 : 0;
                for (int k = j; k < i; k++) {
                    sum -= l[i * n + k] * inverseFactor[k * n + j];
                }
                inverseFactor[i * n + j] = sum / l[i * n + i];
            }
        }
        return true;
    }

    /** Solves with the first {@code rows} rows. */
    public Outcome solve(int rows) {
        for (int k = 0; k < activeCount; k++) {
            isActive[active[k]] = false;
        }
        activeCount = 0;
        return diagonal && solveDiagonal(rows) ? Outcome.SOLVED : iterate(rows);
    }

    private Outcome iterate(int rows) {
        iterationsLeft = ITERATIONS_PER_CONSTRAINT * (2 * n + rows);
        Arrays.fill(u, 0);
        for (int k = 0; k < n; k++) {
            move(inverseFactor, k, -dot(inverseFactor, k * n, gradient, 0, n));
        }
        for (int r = 0; r < rows; r++) {
            double square = 0;
            for (int i = 0; i < n; i++) {
                square += a[r * n + i] * inverseDiagonal[i] * a[r * n + i];
            }
            norms[r] = Math.sqrt(square);
        }
        // Rounding in the first, unconstrained point stays in every later one.
        double inherited = 0.01 * largestEntry();
        copy(inverseFactor, basis);
        Outcome outcome = Outcome.SOLVED;
        while (outcome == Outcome.SOLVED) {
            int violated = mostViolated(rows, inherited + largestEntry());
            if (violated < 0) {
                break;
            }
            outcome = enforce(violated);
        }
        for (int i = 0; i < n; i++) {
            u[i] = isActive[i] ? lower[i] : isActive[n + i] ? upper[i] : clamp(u[i], lower[i], upper[i]);
        }
        return outcome;
    }

    public boolean isRowActive(int row) {
        return isActive[2 * n + row];
    }

    /** A row's multiplier in the last solution. */
    public double rowMultiplier(int row) {
        double multiplier = 0;
        for (int k = 0; k < activeCount; k++) {
            multiplier = active[k] == 2 * n + row ? multipliers[k] : multiplier;
        }
        return multiplier;
    }

    /** Lengths are weighted by H's diagonal, so that they do not depend on the variables' units. */
    private double largestEntry() {
        double largest = 0;
        for (int i = 0; i < n; i++) {
            double square = u[i] * hessian[i * n + i] * u[i];
            largest = square > largest ? square : largest;
        }
        return Math.sqrt(largest);
    }

    private void move(double[] directions, int k, double length) {
        for (int i = 0; i < n; i++) {
            u[i] += length * directions[k * n + i];
        }
    }

    private double slack(int constraint) {
        if (constraint < 2 * n) {
            return constraint < n ? u[constraint] - lower[constraint] : upper[constraint - n] - u[constraint - n];
        }
        int row = constraint - 2 * n;
        return dot(a, row * n, u, 0, n) + b[row];
    }

    /** With a diagonal H, clamping minimizes within the limits. Mostly that meets every row, or one row decides. */
    private boolean solveDiagonal(int rows) {
        for (int i = 0; i < n; i++) {
            u[i] = clamp(-gradient[i] * inverseDiagonal[i], lower[i], upper[i]);
        }
        int row = firstUnmet(rows, -1);
        if (row >= 0 && rowDecides(rows, row)) {
            active[activeCount++] = 2 * n + row;
            isActive[2 * n + row] = true;
            return true;
        }
        return row < 0;
    }

    /**
     * Finds the multiplier that puts u on one row, by Newton's method from the point that ignores the limits. u is
     * piecewise linear in the multiplier, so a step that leaves the same entries at the same limits is exact. False if
     * that leaves another row unmet, takes long, or loses digits.
     */
    private boolean rowDecides(int rows, int row) {
        int at = row * n;
        double multiplier = 0;
        double rate = 0;
        for (int i = 0; i < n; i++) {
            u[i] = -gradient[i] * inverseDiagonal[i];
            rate += a[at + i] * inverseDiagonal[i] * a[at + i];
            side[i] = 0;
        }
        for (int round = 0; round < NEWTON_ROUNDS; round++) {
            multiplier -= slack(2 * n + row) / rate;
            rate = 0;
            boolean exact = true;
            for (int i = 0; i < n; i++) {
                double wanted = (multiplier * a[at + i] - gradient[i]) * inverseDiagonal[i];
                int now = wanted < lower[i] ? -1 : wanted > upper[i] ? 1 : 0;
                u[i] = now < 0 ? lower[i] : now > 0 ? upper[i] : wanted;
                rate += now == 0 ? a[at + i] * inverseDiagonal[i] * a[at + i] : 0;
                exact &= now == side[i];
                side[i] = now;
            }
            if (exact) {
                multipliers[0] = multiplier;
                boolean onRow = Math.abs(slack(2 * n + row)) < FEASIBLE * Math.abs(b[row]);
                return onRow && multiplier > 0 && firstUnmet(rows, row) < 0;
            }
        }
        return false;
    }

    /** The first row other than the excepted one that u does not meet, or -1. */
    private int firstUnmet(int rows, int excepted) {
        for (int r = 0; r < rows; r++) {
            if (r != excepted && !(slack(2 * n + r) >= 0)) {
                return r;
            }
        }
        return -1;
    }

    /** Primal feasibility: the constraint that u is farthest outside of, or -1. */
    private int mostViolated(int rows, double size) {
        int worst = -1;
        double farthest = 0;
        for (int c = 0; c < 2 * n + rows; c++) {
            double s = slack(c);
            if (s < 0 && !isActive[c]) {
                double norm = c < 2 * n ? Math.sqrt(inverseDiagonal[c % n]) : norms[c - 2 * n];
                if (-s > FEASIBLE * norm * size && -s > farthest * norm) {
                    farthest = -s / norm;
                    worst = c;
                }
            }
        }
        return worst;
    }

    /** Raises one constraint's multiplier until it holds, keeping stationarity and dual feasibility on the way. */
    private Outcome enforce(int constraint) {
        double multiplier = 0;
        while (iterationsLeft-- > 0) {
            project(constraint);
            int q = activeCount;
            double free = dot(projected, q, projected, q, n - q);
            boolean independent = free > DEPENDENT * dot(projected, 0, projected, 0, q);
            double length = independent ? -slack(constraint) / free : Double.POSITIVE_INFINITY;
            int blocking = -1;
            for (int k = 0; k < q; k++) {
                if (dualStep[k] > 0 && multipliers[k] < length * dualStep[k]) {
                    length = multipliers[k] / dualStep[k];
                    blocking = k;
                }
            }
            if (!(length < Double.POSITIVE_INFINITY)) {
                return Outcome.INFEASIBLE; // the normal is a non-positive combination of the active ones (Farkas)
            }
            for (int k = 0; k < q; k++) {
                multipliers[k] -= length * dualStep[k];
            }
            for (int k = q; independent && k < n; k++) {
                move(basis, k, length * projected[k]);
            }
            multiplier += length;
            if (blocking < 0) {
                add(constraint, multiplier);
                return Outcome.SOLVED;
            }
            drop(blocking); // complementarity: its multiplier reached zero
        }
        return Outcome.OUT_OF_ITERATIONS;
    }

    /** Writes a constraint's normal in the basis, and its part in the active normals' span as their combination. */
    private void project(int constraint) {
        for (int k = 0; k < n; k++) {
            if (constraint < 2 * n) {
                projected[k] = constraint < n ? basis[k * n + constraint] : -basis[k * n + constraint - n];
            } else {
                projected[k] = dot(basis, k * n, a, (constraint - 2 * n) * n, n);
            }
        }
        for (int k = activeCount - 1; k >= 0; k--) {
            double sum = projected[k];
            for (int j = k + 1; j < activeCount; j++) {
                sum -= triangle[j * n + k] * dualStep[j];
            }
            dualStep[k] = sum / triangle[k * n + k];
        }
    }

    private void add(int constraint, double multiplier) {
        int q = activeCount++;
        System.arraycopy(projected, 0, triangle, q * n, n);
        for (int k = n - 2; k >= q; k--) {
            rotate(q, k);
        }
        active[q] = constraint;
        multipliers[q] = multiplier;
        isActive[constraint] = true;
    }

    private void drop(int position) {
        isActive[active[position]] = false;
        activeCount--;
        for (int k = position; k < activeCount; k++) {
            active[k] = active[k + 1];
            multipliers[k] = multipliers[k + 1];
            System.arraycopy(triangle, (k + 1) * n, triangle, k * n, n);
        }
        for (int k = position; k < activeCount; k++) {
            rotate(k, k);
        }
    }

    /** The Givens rotation of rows k and k + 1 that clears entry k + 1 in a column of R. */
    private void rotate(int column, int k) {
        double first = triangle[column * n + k];
        double second = triangle[column * n + k + 1];
        double length = Math.sqrt(first * first + second * second);
        if (second == 0 || length == 0) {
            return;
        }
        double cos = first / length;
        double sin = second / length;
        for (int j = column; j < activeCount; j++) {
            turn(triangle, j * n + k, j * n + k + 1, cos, sin);
        }
        for (int i = 0; i < n; i++) {
            turn(basis, k * n + i, (k + 1) * n + i, cos, sin);
        }
    }

    private static void turn(double[] values, int i, int j, double cos, double sin) {
        double first = values[i];
        values[i] = cos * first + sin * values[j];
        values[j] = cos * values[j] - sin * first;
    }
}
