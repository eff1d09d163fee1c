package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.dot;
import static org.ghjb.internal.plants.Vectors.isFinite;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;
import org.ghjb.internal.controller.qp.LeastViolation;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * The paper's GHJB-CBF-QP: minimize ∇V·g u + uᵀR u subject to ψᵣ(x, u) ≥ 0 and the limits. The twin of {@code
 * barrier_qp.c}.
 */
final class BarrierQp {
    @Shared("rows aim this far inside B = 0, so that rounding does not cross it")
    private static final double BACK_OFF = 1e-12;

    @Shared("a violation that is too small to be anything but the back-off and rounding")
    private static final double NEGLIGIBLE = 1e-9;

    @Shared("outside by a depth d, a row aims sqrt(RETURN d) inside, so that the state comes back in finite time")
    private static final double RETURN = 1e-2;

    @Shared
    private static final double NUDGE = 1e-7;

    @Shared("a larger input coefficient stands for an infinite slope, such as a root's at zero")
    private static final double STEEPEST = 1e30;

    final ActiveSetQp qp;

    private final double[] objective;

    /** The {@link RowTerms} at the state that was evaluated last. */
    final double[] rows;

    private final RowTerms terms;

    private final TunedModel model;
    private final ControllerLayout layout;
    private final Kernel objectiveKernel;
    private final Kernel rowsKernel;
    private final Kernel marginsKernel;
    private final LeastViolation leastViolation;
    private final double[] nudgedRows;
    private final double[] nudged;

    BarrierQp(TunedModel model) {
        this.model = model;
        layout = model.layout;
        objectiveKernel = model.kernels.get("objective");
        rowsKernel = model.kernels.get("rows");
        marginsKernel = layout.rowTerms.marginsReadInput ? model.kernels.get("margins") : null;
        qp = new ActiveSetQp(layout.inputs, layout.rows);
        leastViolation = new LeastViolation(qp);
        objective = new double[layout.objective.objectiveTerms];
        terms = layout.rowTerms;
        rows = new double[terms.rowTerms];
        nudgedRows = new double[rows.length];
        nudged = new double[layout.states];
    }

    /**
     * Leaves the input in the QP's solution, and says whether it meets every row that was evaluated last.
     *
     * @param depth for each row, how far the state is outside its sets, in units of B
     */
    boolean solve(double[] x, double[] nominal, double[] depth) {
        int m = layout.inputs;
        objectiveKernel.apply(x, nominal, model.c, objective);
        System.arraycopy(objective, layout.objective.objectiveGradientAt, qp.gradient, 0, m);
        if (!isFinite(qp.gradient, 0, m)) {
            for (int i = 0; i < m; i++) {
                qp.gradient[i] = -dot(model.hessian, i * m, model.trim, 0, m);
            }
        }
        System.arraycopy(rows, terms.rowAAt, qp.a, 0, qp.a.length);
        for (int r = 0; r < layout.rows; r++) {
            if (model.enabled[r] && isDefined(rows, r)) {
                double inside = layout.rowDegree[r] == 0 ? 0 : model.backupMargin;
                inside += depth[r] > 0 ? Math.sqrt(RETURN * depth[r]) : BACK_OFF;
                qp.b[r] = rows[terms.rowBAt + r] - model.rowGain[r] * inside;
            } else {
                // An undefined row is left to the guard, which needs no derivative of the last level.
                Arrays.fill(qp.a, r * m, (r + 1) * m, 0);
                qp.b[r] = 0;
            }
        }
        return qp.solve(layout.rows) == Outcome.SOLVED || leastViolation.solve(layout.rows) <= NEGLIGIBLE;
    }

    /** V at the state of the last solve. */
    double value() {
        return objective[layout.objective.objectiveValueAt];
    }

    /** Writes each constraint's least margin at that state, x, under the input u. */
    void margins(double[] x, double[] u, double[] margins) {
        if (layout.rowTerms.marginsReadInput) {
            marginsKernel.apply(x, u, model.c, margins);
        } else {
            System.arraycopy(rows, terms.rowMarginsAt, margins, 0, margins.length);
        }
    }

    /** Whether that state is in V's domain. */
    boolean inDomain() {
        return objective[layout.objective.objectiveOutsideAt] == 0;
    }

    /** A row that is undefined at x, or violated with no direction to go in, is taken from a state next to it. */
    void evaluateRows(double[] x) {
        int m = layout.inputs;
        rowsKernel.apply(x, null, model.c, rows);
        boolean evaluated = false;
        for (int r = 0; r < layout.rows; r++) {
            if (!model.enabled[r]
                    || (isDefined(rows, r) && (rows[terms.rowBAt + r] >= 0 || rows[terms.rowSquareAt + r] > 0))) {
                continue;
            }
            if (!evaluated) {
                for (int i = 0; i < nudged.length; i++) {
                    nudged[i] = x[i] + NUDGE * (1 + Math.abs(x[i])) / (1 + i);
                }
                rowsKernel.apply(nudged, null, model.c, nudgedRows);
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
