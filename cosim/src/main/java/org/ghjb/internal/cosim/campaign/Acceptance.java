package org.ghjb.internal.cosim.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.ghjb.internal.symbolic.parse.Scope;

/**
 * The conditions that a drawn case must meet at its start and at its goal. The goal is the state at which the cost's
 * error is zero, found by Newton's method from the operating point. A case whose goal is not found is rejected.
 */
final class Acceptance {
    private static final int NEWTON_STEPS = 50;

    /** The goal is found when a step of Newton's is at most this share of each state's size. */
    private static final double FOUND = 1e-10;

    /** Up to this many, interpreting takes less time than compiling. */
    private static final int FEW_CASES = 1000;

    private final Problem problem;
    private final Json section;
    private final double[] parameterValues;
    private final double[] initial;
    // By parameter and by state: the position of its value in a case, or -1.
    private final int[] parameterAt;
    private final int[] initialAt;
    private final int[] costStates;
    private final double[] sizes;
    /** For each scalar comparison, the condition that it is from. */
    private final List<Json> atStart = new ArrayList<>();

    private final List<Json> atGoal = new ArrayList<>();
    private final Kernels kernels;

    /** For this many cases, whose values stand at the positions that are given as the settings' values. */
    Acceptance(Json section, ProblemFile file, Settings positions, int cases) {
        this.section = section.allowKeys("start", "goal");
        problem = file.problem();
        List<Expr> x = problem.plant().x();
        List<Expr> symbols = List.copyOf(problem.parameterValues().keySet());
        Map<String, Double> at = new HashMap<>(positions.controller());
        at.putAll(positions.plant());
        parameterAt = symbols.stream()
                .mapToInt(symbol -> at.getOrDefault(symbol.name(), -1.0).intValue())
                .toArray();
        initialAt = x.stream()
                .mapToInt(state ->
                        at.getOrDefault(PortNames.initial(state.name()), -1.0).intValue())
                .toArray();
        initial = problem.run().initial().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        parameterValues = problem.evaluate(symbols);
        List<Expr> states = problem.cost().states();
        costStates = states.stream().mapToInt(x::indexOf).toArray();
        sizes = Sizes.of(problem).of(states);
        List<Expr> error = atTimeZero(problem.cost().error());
        List<Expr> none = List.of();
        List<Routine> routines = List.of(
                new Routine("start", "Conditions.", x, none, conditions(section.get("start"), file, atStart)),
                new Routine("goal", "Conditions.", x, none, conditions(section.get("goal"), file, atGoal)),
                new Routine(
                        "operating_point",
                        "The first guess.",
                        none,
                        none,
                        atTimeZero(problem.operatingPoint().state())),
                new Routine("error", "The cost's error.", x, none, error),
                new Routine(
                        "slope",
                        "Its Jacobian.",
                        x,
                        none,
                        Calculus.jacobian(error, states).entries()));
        Program program = new Program(symbols, routines);
        kernels = cases <= FEW_CASES ? program.interpret() : program.compile();
    }

    /** The first condition that a case does not meet. */
    Optional<Json> objection(double[] drawn) {
        double[] c = kernels.workspace(overlay(parameterValues, parameterAt, drawn));
        double[] x = overlay(initial, initialAt, drawn);
        Optional<Json> objection = firstUnmet("start", atStart, x, c);
        if (objection.isPresent() || atGoal.isEmpty()) {
            return objection;
        }
        return findGoal(x, c) ? firstUnmet("goal", atGoal, x, c) : Optional.of(section.get("goal"));
    }

    private static double[] overlay(double[] defaults, int[] positions, double[] drawn) {
        double[] values = new double[defaults.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = positions[i] < 0 ? defaults[i] : drawn[positions[i]];
        }
        return values;
    }

    private Optional<Json> firstUnmet(String routine, List<Json> conditions, double[] x, double[] c) {
        double[] margins = new double[conditions.size()];
        kernels.get(routine).apply(x, null, c, margins);
        for (int i = 0; i < margins.length; i++) {
            if (!(margins[i] >= 0)) {
                return Optional.of(conditions.get(i));
            }
        }
        return Optional.empty();
    }

    private boolean findGoal(double[] x, double[] c) {
        int n = costStates.length;
        DMatrixRMaj error = new DMatrixRMaj(n, 1);
        DMatrixRMaj slope = new DMatrixRMaj(n, n);
        DMatrixRMaj step = new DMatrixRMaj(n, 1);
        kernels.get("operating_point").apply(null, null, c, x);
        for (int k = 0; k < NEWTON_STEPS; k++) {
            kernels.get("error").apply(x, null, c, error.data);
            if (Arrays.stream(error.data).allMatch(e -> e == 0)) {
                return true;
            }
            kernels.get("slope").apply(x, null, c, slope.data);
            if (!CommonOps_DDRM.solve(slope, error, step)) {
                return false;
            }
            boolean found = true;
            for (int i = 0; i < n; i++) {
                x[costStates[i]] -= step.data[i];
                found &= Math.abs(step.data[i]) <= FOUND * (Math.abs(x[costStates[i]]) + sizes[i]);
            }
            if (found) {
                return true;
            }
        }
        return false;
    }

    /** The margins of one condition or a list of them. A constraint's name stands for its margins, inputs for trim. */
    private List<Expr> conditions(Json node, ProblemFile file, List<Json> origins) {
        Scope scope = file.scope();
        for (Constraint constraint : problem.constraints()) {
            if (!scope.has(constraint.name())) {
                scope.put(constraint.name(), Matrix.vector(constraint.margins()));
            }
        }
        Map<Expr, Expr> atRest =
                Graph.pairs(problem.plant().u(), problem.operatingPoint().input());
        List<Expr> margins = new ArrayList<>();
        for (Json condition : node.isText() ? List.of(node) : node.elements()) {
            for (Expr margin : atTimeZero(Graph.substitute(Formulas.margins(condition, scope), atRest))) {
                margins.add(margin);
                origins.add(condition);
            }
        }
        return margins;
    }

    private static List<Expr> atTimeZero(List<Expr> expressions) {
        return Graph.substitute(expressions, Map.of(Problem.TIME, Expr.ZERO));
    }
}
