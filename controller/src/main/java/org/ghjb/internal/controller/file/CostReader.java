package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.Cost;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.parse.Shapes;

/** Reads the {@code cost} section. */
final class CostReader {
    private static final double ROUNDING = 1e-12;
    private static final double EXTREME = 1e100;
    private static final int SAMPLES = 32;

    private final FormulaContext model;

    CostReader(FormulaContext model) {
        this.model = model;
    }

    /** @param angles the states whose deviation is the shorter way round */
    Cost read(Json section, List<Expr> states, OperatingPoint point, Set<Expr> angles) {
        Map<Expr, Expr> goal = Graph.pairs(model.plant().x(), point.state());
        Map<Expr, Expr> given = model.states().read(section.get("error"), model.fitting(Uses.STATES_AND_TIME));
        requireAmong(section.get("error"), given, states);
        List<Expr> error = states.stream()
                .map(state -> {
                    Expr deviation = state.minus(goal.get(state));
                    return given.getOrDefault(state, angles.contains(state) ? deviation.apply(Op.WRAP) : deviation);
                })
                .toList();
        if (section.get("Q").exists() && section.get("q").exists()) {
            throw section.get("q").error("give Q or q, not both");
        }
        Expr q = section.get("q").exists()
                ? stateCost(section.get("q"), states)
                : weight(section.get("Q"), model.states(), states, false).quadraticForm(states);
        Matrix r = weight(section.get("R"), model.inputs(), model.plant().u(), true);
        return new Cost(states, error, q, r, section.get("rule").choice(Cost.Rule.EXACT));
    }

    /** Refuses what a section gives for a state that the cost leaves out. */
    static void requireAmong(Json section, Map<Expr, ?> given, List<Expr> states) {
        for (Expr state : given.keySet()) {
            if (!states.contains(state)) {
                throw section.error(state + " is not among cost.states");
            }
        }
    }

    /** The states to regulate, which the operating point needs before the rest can be read. */
    List<Expr> states(Json section) {
        Json list = section.allowKeys("states", "error", "Q", "q", "R", "rule").get("states");
        if (!list.exists()) {
            return model.plant().x();
        }
        List<Expr> states = new ArrayList<>();
        for (Json name : list.elements()) {
            for (Expr state : model.states().symbols(name.text(), name).entries()) {
                if (states.contains(state)) {
                    throw name.error(state + " is listed twice");
                }
                states.add(state);
            }
        }
        if (states.isEmpty()) {
            throw list.error("the cost needs at least one state");
        }
        return states;
    }

    private Expr stateCost(Json node, List<Expr> states) {
        List<Expr> q = Formulas.fit(node, model.formula(node, Uses.STATES_AND_TIME), 1, 1);
        Map<Expr, Double> point = model.at(0);
        states.forEach(state -> point.put(state, 0.0));
        Formulas.only(node, q, point.keySet(), "cost.states, parameters and time");
        double atGoal = Graph.evaluate(q, point)[0];
        if (!(Math.abs(atGoal) <= ROUNDING)) {
            throw node.error("must be 0 at the goal, but it is " + Numbers.show(atGoal)
                    + "; in q a state's name stands for its deviation from the operating point");
        }
        Random random = new Random(1);
        for (int s = 0; s < SAMPLES; s++) {
            states.forEach(state -> point.put(state, 0.01 * random.nextGaussian()));
            double near = Graph.evaluate(q, point)[0];
            // In small units the first point is far from the goal, so the cost must not be positive much closer either.
            states.forEach(state -> point.put(state, ROUNDING * point.get(state)));
            if (near < -ROUNDING && Graph.evaluate(q, point)[0] <= 0) {
                throw node.error("a cost cannot be negative, and this one is, close to the goal");
            }
        }
        return q.get(0);
    }

    /** A weight on the symbols, given as a number, a diagonal, a matrix, or a diagonal by name. */
    private Matrix weight(Json node, Targets targets, List<Expr> symbols, boolean definite) {
        int n = symbols.size();
        Matrix weight;
        if (node.isObject() || !node.exists()) {
            Map<Expr, Expr> given = targets.read(node, model.spreading(Uses.TIME));
            requireAmong(node, given, symbols);
            weight = Matrix.diagonal(FormulaContext.inOrder(symbols, given, Expr.ONE));
        } else {
            weight = model.formula(node, Uses.TIME);
            if (weight.isScalar()) {
                weight = Matrix.diagonal(Collections.nCopies(n, weight.get(0, 0)));
            } else if (weight.rows() == n && weight.columns() == 1) {
                weight = Matrix.diagonal(weight.entries());
            } else if (weight.rows() != n || weight.columns() != n) {
                String others = n == 1 ? "" : ", " + Shapes.describe(n, 1) + " or " + Shapes.describe(n, n);
                throw node.error("expected a number" + others + ", got " + Shapes.describe(weight));
            }
        }
        for (FormulaContext.Sample sample : model.overTheRun(weight.entries())) {
            check(node, DMatrixRMaj.wrap(n, n, sample.values()), definite, sample.when());
        }
        // Only the symmetric part counts in the cost, and tuning one entry of a parameter must not break the symmetry.
        return weight.zip(weight.transpose(), (a, b) -> a == b ? a : a.plus(b).times(0.5));
    }

    private static void check(Json node, DMatrixRMaj weight, boolean definite, String when) {
        int n = weight.numRows;
        // Scaled to a unit diagonal, so that the verdict does not depend on the variables' units.
        double[] scale = new double[n];
        for (int i = 0; i < n; i++) {
            double size = Math.abs(weight.get(i, i));
            if (size > EXTREME || size > 0 && size < 1 / EXTREME) {
                throw node.error("a weight of " + Numbers.show(size) + " is too extreme to compute with");
            }
            scale[i] = weight.get(i, i) > 0 ? Math.sqrt(weight.get(i, i)) : ROUNDING;
        }
        CommonOps_DDRM.divideRows(scale, weight);
        CommonOps_DDRM.divideCols(weight, scale);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                if (Math.abs(weight.get(i, j) - weight.get(j, i)) > 1e-9) {
                    throw node.error("must be symmetric, but its entries [" + (j + 1) + "," + (i + 1) + "] and ["
                            + (i + 1) + "," + (j + 1) + "] differ");
                }
            }
            weight.add(i, i, definite ? -ROUNDING : 1e-9);
        }
        if (!MatrixFeatures_DDRM.isPositiveDefinite(weight)) {
            throw node.error(
                    definite
                            ? "must be positive definite" + when
                                    + ": every input, and every mix of inputs, has to cost something"
                            : "must be positive semidefinite" + when
                                    + ": no state, and no mix of states, may have a negative cost");
        }
    }
}
