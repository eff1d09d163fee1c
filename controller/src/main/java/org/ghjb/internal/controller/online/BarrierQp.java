package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;
import static org.ghjb.internal.plants.Vectors.dot;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;
import org.ghjb.internal.controller.qp.LeastViolation;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * The paper's GHJB-CBF-QP: minimize ∇V·g u + uᵀR u subject to ψᵣ(x, u) ≥ 0 and the limits. Where the problem is not
 * affine in the input, it is linearized about its own solution until that settles, by sequential quadratic programming. Distances from a boundary are shares
 * of B's span. The twin of {@code barrier_qp.c}.
 */
final class BarrierQp {
    @Shared("rows aim this far inside B = 0, so that rounding does not cross it")
    private static final double BACK_OFF = 1e-12;

    @Shared("a violation that is too small to be anything but the back-off and rounding")
    private static final double NEGLIGIBLE = 1e-9;

    @Shared("outside by a depth d, a row aims sqrt(RETURN d) inside, so that the state comes back in finite time")
    private static final double RETURN = 1e-2;

    @Shared("a state next to another, as a share of its size")
    private static final double NUDGE = 1e-7;

    @Shared("a larger input coefficient stands for an infinite slope, such as a root's at zero")
    private static final double STEEPEST = 1e30;

    @Shared
    private static final int MOST_LINEARIZATIONS = 30;

    @Shared("a change of the input by this share of its size ends them")
    private static final double SETTLED = 1e-11;

    @Shared("of the share of the allowances that can be had")
    private static final int BISECTIONS = 10;

    final ActiveSetQp qp;
    /** The {@link RowTerms} at the state that was evaluated last. */
    final double[] rows;

    private final RowTerms terms;
    private final TunedModel model;
    private final ControllerLayout layout;
    private final Kernel objectiveKernel;
    private final Kernel rowsKernel;
    private final Kernel marginsKernel;
    private final Kernel curvatureKernel;
    private final LeastViolation leastViolation;
    private final double[] objective;
    private final double[] nudgedRows;
    private final double[] nudged;
    /** The input that the rows are linearized about, followed by the rows' multipliers. */
    private final double[] about;
    /** Its last change, in the inputs' sizes. */
    private final double[] move;

    private final double[] closest;
    private double miss;
    private double leastMiss;

    BarrierQp(TunedModel model) {
        this.model = model;
        layout = model.layout;
        terms = layout.rowTerms;
        objectiveKernel = model.kernels.get("objective");
        rowsKernel = model.kernels.get("rows");
        marginsKernel = terms.marginsReadInput ? model.kernels.get("margins") : null;
        curvatureKernel = layout.isAffine ? null : model.kernels.get("curvature");
        qp = new ActiveSetQp(layout.inputs, layout.rows);
        leastViolation = new LeastViolation(qp);
        objective = new double[layout.objective.objectiveTerms];
        rows = new double[terms.rowTerms];
        nudgedRows = new double[rows.length];
        nudged = new double[layout.states];
        about = new double[layout.inputs + layout.rows];
        move = new double[layout.inputs];
        closest = new double[layout.inputs];
    }

    /** Evaluates the rows at this state, about the last input. */
    void begin(Situation now) {
        linearizeAbout(now.state, now.held);
    }

    /**
     * Leaves the input in the QP's solution, and says whether it meets every row.
     *
     * @param depth for each row, how far the state is outside its sets
     */
    boolean solve(Situation now, double[] depth) {
        if (layout.isAffine) {
            return solveLinearized(now, depth);
        }
        leastMiss = Double.POSITIVE_INFINITY;
        if (settle(now, depth)) {
            return true;
        }
        // Where an input saturates, its linearization shows no way back.
        linearizeAbout(now.state, model.trim);
        if (settle(now, depth)) {
            return true;
        }
        if (leastMiss < Double.POSITIVE_INFINITY) {
            copy(closest, qp.u);
        }
        return leastMiss <= NEGLIGIBLE;
    }

    /** V at the state of the last solve. */
    double value() {
        return objective[layout.objective.objectiveValueAt];
    }

    /** Writes each constraint's least margin at that state, x, under the input u. */
    void margins(double[] x, double[] u, double[] margins) {
        if (terms.marginsReadInput) {
            marginsKernel.apply(x, u, model.c, margins);
        } else {
            System.arraycopy(rows, terms.rowMarginsAt, margins, 0, margins.length);
        }
    }

    /** Whether that state is in V's domain. */
    boolean inDomain() {
        return objective[layout.objective.objectiveOutsideAt] == 0;
    }

    private boolean solveLinearized(Situation now, double[] depth) {
        int m = layout.inputs;
        objectiveKernel.apply(now.state, layout.isFilter ? now.nominal : about, model.c, objective);
        System.arraycopy(objective, layout.objective.objectiveGradientAt, qp.gradient, 0, m);
        if (!isFinite(qp.gradient, 0, m)) {
            for (int i = 0; i < m; i++) {
                qp.gradient[i] = -dot(model.hessian, i * m, model.trim, 0, m);
            }
        }
        if (!layout.isAffine) {
            bend(now.state);
        }
        System.arraycopy(rows, terms.rowAAt, qp.a, 0, qp.a.length);
        for (int r = 0; r < layout.rows; r++) {
            if (model.enabled[r] && isDefined(rows, r)) {
                double inside = model.rowMargin[r] + (depth[r] > 0 ? Math.sqrt(RETURN * depth[r]) : BACK_OFF);
                qp.b[r] = rows[terms.rowBAt + r] - model.rowUnit[r] * inside;
            } else {
                // An undefined row is left to the guard, which needs no derivative of the last level.
                Arrays.fill(qp.a, r * m, (r + 1) * m, 0);
                qp.b[r] = 0;
            }
        }
        if (!layout.isAffine) {
            noteMiss();
        }
        if (qp.solve(layout.rows) != Outcome.SOLVED && !(layout.isEstimated && solveWithLessAllowance())) {
            return leastViolation.solve(layout.rows, model.rowUnit) <= NEGLIGIBLE;
        }
        for (int r = 0; !layout.isAffine && r < layout.rows; r++) {
            about[m + r] = qp.rowMultiplier(r);
        }
        return true;
    }

    /**
     * Solves with as large a share of the allowances for an estimate's errors as the rows leave room for, if they leave any.
     * Those look far ahead, and the guard judges the hold, so they must not cost a condition itself.
     */
    private boolean solveWithLessAllowance() {
        if (!solveAfterGiving(1)) {
            return false;
        }
        double share = 0.5;
        boolean solved = true;
        for (int round = 0; round < BISECTIONS; round++, share /= 2) {
            solved = solveAfterGiving(solved ? -share : share);
        }
        return solved || solveAfterGiving(2 * share);
    }

    private boolean solveAfterGiving(double share) {
        for (int r = 0; r < layout.rows; r++) {
            qp.b[r] += model.enabled[r] && isDefined(rows, r) ? share * model.caution.allowance(r) : 0;
        }
        return qp.solve(layout.rows) == Outcome.SOLVED;
    }

    /** Gives the QP the Lagrangian's curvature where that is convex, and keeps its slope at the input it is taken about. */
    private void bend(double[] x) {
        int m = layout.inputs;
        curvatureKernel.apply(x, about, model.c, qp.hessian);
        if (!isFinite(qp.hessian, 0, m * m) || !qp.factor()) {
            model.setUp(qp);
        }
        for (int i = 0; i < m; i++) {
            qp.gradient[i] += dot(model.hessian, i * m, about, 0, m) - dot(qp.hessian, i * m, about, 0, m);
        }
    }

    private void linearizeAbout(double[] x, double[] u) {
        for (int i = 0; i < layout.inputs; i++) {
            about[i] = clamp(u[i], model.lower[i], model.upper[i]);
        }
        evaluateRows(x);
    }

    /** At a kink the solutions jump from side to side. So each that goes back by over half halves the moves from then on. */
    private boolean settle(Situation now, double[] depth) {
        int m = layout.inputs;
        Arrays.fill(about, m, about.length, 0);
        Arrays.fill(move, 0);
        double reach = Double.POSITIVE_INFINITY;
        for (int round = 1; ; round++) {
            boolean feasible = solveLinearized(now, depth);
            if (!hasMoved()) {
                return feasible;
            }
            if (round == MOST_LINEARIZATIONS) {
                for (int i = 0; miss <= NEGLIGIBLE && i < m; i++) {
                    qp.u[i] = clamp(about[i], model.lower[i], model.upper[i]);
                }
                return feasible || miss <= NEGLIGIBLE;
            }
            double last = dot(move, 0, move, 0, m);
            double onward = 0;
            for (int i = 0; i < m; i++) {
                double next = (qp.u[i] - about[i]) / layout.inputSize[i];
                onward += next * move[i];
                move[i] = next;
            }
            reach = onward < -last / 2 ? Math.sqrt(last) / 2 : reach;
            double length = Math.sqrt(dot(move, 0, move, 0, m));
            double share = length > reach ? reach / length : 1;
            for (int i = 0; i < m; i++) {
                move[i] *= share;
                about[i] = qp.u[i] + (1 - share) * (about[i] - qp.u[i]);
            }
            evaluateRows(now.state);
        }
    }

    /** How far the input that the rows are linearized about misses them, which is exact. The closest so far is kept. */
    private void noteMiss() {
        int m = layout.inputs;
        double squares = 0;
        for (int r = 0; r < layout.rows; r++) {
            double row = (dot(qp.a, r * m, about, 0, m) + qp.b[r]) / model.rowUnit[r];
            squares += row >= 0 ? 0 : row * row;
        }
        miss = Math.sqrt(squares);
        if (miss <= leastMiss + NEGLIGIBLE) {
            leastMiss = miss;
            for (int i = 0; i < m; i++) {
                closest[i] = clamp(about[i], model.lower[i], model.upper[i]);
            }
        }
    }

    private boolean hasMoved() {
        boolean moved = false;
        for (int i = 0; i < layout.inputs; i++) {
            moved |= Math.abs(qp.u[i] - about[i]) > SETTLED * (layout.inputSize[i] + Math.abs(about[i]));
        }
        return moved;
    }

    /** A row that is undefined at x, or violated with no direction to go in, is taken from a point next to it. */
    private void evaluateRows(double[] x) {
        int m = layout.inputs;
        rowsKernel.apply(x, about, model.c, rows);
        boolean evaluated = false;
        for (int r = 0; r < layout.rows; r++) {
            if (!model.enabled[r]
                    || (isDefined(rows, r) && (rows[terms.rowBAt + r] >= 0 || rows[terms.rowSquareAt + r] > 0))) {
                continue;
            }
            if (!evaluated) {
                copy(x, nudged);
                for (int i = 0; i < layout.plantStates; i++) {
                    nudged[i] += NUDGE * (layout.stateSize[i] + Math.abs(x[i])) / (1 + i);
                }
                for (int i = 0; i < m; i++) {
                    about[i] += NUDGE * layout.inputSize[i] / (1 + i);
                }
                rowsKernel.apply(nudged, about, model.c, nudgedRows);
                evaluated = true;
            }
            if (isDefined(nudgedRows, r)) {
                System.arraycopy(nudgedRows, terms.rowAAt + r * m, rows, terms.rowAAt + r * m, m);
                rows[terms.rowBAt + r] = nudgedRows[terms.rowBAt + r];
                rows[terms.rowSquareAt + r] = nudgedRows[terms.rowSquareAt + r];
            }
        }
    }

    private boolean isDefined(double[] values, int row) {
        return values[terms.rowSquareAt + row] < STEEPEST * STEEPEST && Double.isFinite(values[terms.rowBAt + row]);
    }
}
