package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.plants.RungeKuttaStep;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** The controller's mathematics, as the routines that the step logic calls. */
final class Routines {
    /** The time since the state was measured, over which disturbances have acted unseen. It follows the inputs. */
    private static final Expr AGE = Expr.variable("step.age");

    /** These two take the places of the sample period and the delay among the program's parameters. */
    private static final Expr HOLD = Expr.variable("step.hold");

    private static final Expr LEAD = Expr.variable("step.lead");

    private final Problem problem;
    private final Optional<ValueFunction> value;
    private final List<Barrier> barriers;
    private final List<Expr> x;
    private final List<Expr> u;
    private final RungeKuttaStep step;

    /** The levels that are checked within a hold, and the states that they read. */
    private final List<Expr> between;

    private final List<Expr> interpolated;

    /** Each constraint's least margin. */
    private final List<Expr> margins;

    Routines(Problem problem, Optional<ValueFunction> value, List<Barrier> barriers) {
        this.problem = problem;
        this.value = value;
        this.barriers = barriers;
        x = problem.plant().x();
        u = problem.plant().u();
        step = new RungeKuttaStep(problem.plant());
        // Without disturbance the inner levels matter at the samples only, since B itself is checked between them.
        between = levels(problem.disturbance().isEmpty() ? barriers.size() : Integer.MAX_VALUE);
        interpolated = x.stream().filter(Graph.variables(between)::contains).toList();
        margins = problem.plant()
                .regrouped(problem.constraints().stream()
                        .map(Constraint::leastMargin)
                        .toList());
    }

    boolean isStaged() {
        return step.isStaged();
    }

    /** Whether a margin depends on the input, so that the rows cannot give it. */
    boolean marginsReadInput() {
        return u.stream().anyMatch(Graph.variables(margins)::contains);
    }

    /** Whether the barriers get routines without the inner levels, for the many holds of a backup. */
    boolean hasOuterLevels() {
        return problem.controller().backup().isPresent()
                && ControllerLayout.levelOrder(barriers).size() > barriers.size();
    }

    /** How many states a step interpolates. */
    int interpolated() {
        return interpolated.size();
    }

    Program program() {
        List<Routine> routines = new ArrayList<>(step.routines());
        routines.addAll(List.of(
                step.trial(interpolated),
                settings(),
                objective(),
                rows(),
                levels("levels", "Each barrier B, then the inner levels psi_1, psi_2, ...", Integer.MAX_VALUE),
                levelsAlong("levels_along", Integer.MAX_VALUE)));
        if (hasOuterLevels()) {
            routines.add(levels("outer_levels", "Each barrier B.", barriers.size()));
            routines.add(levelsAlong("outer_levels_along", barriers.size()));
        }
        if (marginsReadInput()) {
            routines.add(new Routine("margins", "Each constraint's least margin.", x, u, margins));
        }
        problem.controller()
                .backup()
                .ifPresent(b -> routines.add(new Routine("backup", "The backup policy.", x, List.of(), b.policy())));
        if (problem.controller().lookahead().isPresent()) {
            List<Expr> node = new ArrayList<>(problem.cost().error());
            barriers.forEach(barrier -> node.add(barrier.levels().get(0)));
            routines.add(new Routine("node", "The cost's errors e, then each barrier B.", x, u, node));
            routines.add(expansion("state_cost", "q", problem.cost().q()));
            routines.add(expansion("terminal_cost", "V", value.orElseThrow().expression()));
        }
        List<Expr> parameters = new ArrayList<>(problem.parameterValues().keySet());
        problem.constraints().forEach(c -> parameters.add(Expr.variable(c.enabledName())));
        Map<Expr, Expr> capped = new HashMap<>();
        for (Constraint c : problem.constraints()) {
            for (int k = 0; k < c.alpha().size(); k++) {
                parameters.add(c.gain(k));
                capped.put(c.gain(k), Expr.of(Op.MIN, c.gain(k), c.highestGain(HOLD)));
            }
        }
        parameters.addAll(List.of(HOLD, LEAD));
        routines.replaceAll(r -> new Routine(r.name(), r.comment(), r.x(), r.u(), Graph.substitute(r.y(), capped)));
        return new Program(parameters, routines);
    }

    private Routine settings() {
        List<Expr> y = new ArrayList<>(problem.lower());
        y.addAll(problem.upper());
        y.addAll(problem.operatingPoint().input());
        y.addAll(Objective.hessian(problem).entries());
        ControllerLayout.levelOrder(barriers)
                .forEach(level -> y.add(gainProduct(barriers.get(level.row()), level.k())));
        barriers.forEach(barrier -> y.add(gainProduct(barrier, barrier.degree())));
        ControllerSettings controller = problem.controller();
        y.add(Expr.constant(controller.backup().map(b -> b.horizon()).orElse(0.0)));
        y.add(Expr.constant(controller.backup().map(b -> b.margin()).orElse(0.0)));
        y.add(Expr.constant(controller.lookahead().map(l -> l.horizon()).orElse(0.0)));
        String comment = "The lower and upper limits, the trim input, 2 R, the product of the gains in each level and"
                + "\n * each row, the backup's horizon and margin, and the look-ahead's horizon.";
        return new Routine("settings", comment, List.of(), List.of(), y);
    }

    private Expr gain(Barrier barrier, int k) {
        return problem.constraints().get(barrier.constraint()).gain(k);
    }

    private Expr gainProduct(Barrier barrier, int count) {
        return IntStream.range(0, count).mapToObj(k -> gain(barrier, k)).reduce(Expr.ONE, Expr::times);
    }

    private Routine objective() {
        String comment =
                "The QP's linear term, V, and how far the state is outside V's domain; u is the nominal input.";
        return new Routine("objective", comment, x, u, Objective.terms(problem, value));
    }

    /** The state is a prediction, off by up to the lead time's worth of disturbance; the row allows for that. */
    private Routine rows() {
        List<Expr> y = new ArrayList<>();
        barriers.forEach(barrier -> y.addAll(barrier.a()));
        for (Barrier barrier : barriers) {
            int top = barrier.levels().size() - 1;
            Expr unseen = barrier.degree() == 0 ? LEAD.plus(HOLD) : LEAD.times(gain(barrier, top));
            y.add(barrier.b().minus(unseen.times(barrier.spreads().get(top))));
        }
        barriers.forEach(barrier -> y.add(Matrix.dot(barrier.a(), barrier.a())));
        y.addAll(marginsReadInput() ? Collections.nCopies(margins.size(), Expr.ZERO) : margins);
        y.addAll(Graph.substitute(levels(Integer.MAX_VALUE), Map.of(AGE, Expr.ZERO)));
        // The spread of a constraint on the input depends on the input. The guard sees that; the row takes u = 0.
        String comment = "The barrier conditions A u + b >= 0: A by rows, then b, each row's squared length,"
                + "\n * each constraint's least margin unless model_margins gives it, and the levels.";
        return new Routine("rows", comment, x, List.of(), problem.plant().withoutInput(y));
    }

    /** The first levels. Only a row's innermost is tightened by the age: while it holds, the ones outside it do. */
    private List<Expr> levels(int count) {
        List<Expr> y = new ArrayList<>();
        for (ControllerLayout.Level level :
                ControllerLayout.levelOrder(barriers).stream().limit(count).toList()) {
            Barrier barrier = barriers.get(level.row());
            boolean innermost = level.k() == barrier.levels().size() - 1;
            Expr unseen = innermost ? AGE.times(barrier.spreads().get(level.k())) : Expr.ZERO;
            y.add(barrier.levels().get(level.k()).minus(unseen));
        }
        return y;
    }

    private Routine levels(String name, String comment, int count) {
        List<Expr> inputsAndAge = new ArrayList<>(u);
        inputsAndAge.add(AGE);
        return new Routine(name, comment, x, inputsAndAge, levels(count));
    }

    /** It reads the results of a {@link TrialStep}. */
    private Routine levelsAlong(String name, int count) {
        List<Expr> results = new ArrayList<>(x);
        results.add(Expr.variable("step.inaccuracy"));
        List<Expr> inputsAndAges = new ArrayList<>(u);
        List<Expr> y = new ArrayList<>();
        for (String third : List.of("step.early.", "step.late.")) {
            List<Expr> states = interpolated.stream()
                    .map(state -> Expr.variable(third + state.name()))
                    .toList();
            Map<Expr, Expr> there = Graph.pairs(interpolated, states);
            there.put(AGE, Expr.variable(third + AGE.name()));
            results.addAll(states);
            inputsAndAges.add(there.get(AGE));
            y.addAll(Graph.substitute(between, there));
        }
        inputsAndAges.add(AGE);
        y.addAll(levels(count));
        String comment = "The levels at a third, at two thirds and at the end of the step whose results are x."
                + "\n * Their ages follow the inputs.";
        return new Routine(name, comment, results, inputsAndAges, y);
    }

    private Routine expansion(String name, String symbol, Expr function) {
        List<Expr> errors = problem.cost().states();
        List<Expr> y = new ArrayList<>(List.of(function));
        y.addAll(Calculus.gradient(function, errors));
        y.addAll(Calculus.hessian(function, errors).entries());
        return new Routine(name, symbol + ", its gradient and its Hessian, at the errors x.", errors, List.of(), y);
    }
}
