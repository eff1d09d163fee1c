package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.plants.RungeKuttaStep;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** The controller's mathematics, as the routines that the step logic calls. */
final class Routines {
    /** The time since the state was measured, over which disturbances have acted unseen. It follows the inputs. */
    private static final Expr AGE = Expr.variable("step.age");

    /** These two take the places of the sample period and the delay among the program's parameters. */
    static final Expr HOLD = Expr.variable("step.hold");

    static final Expr LEAD = Expr.variable("step.lead");

    private final Problem problem;
    private final Optional<ValueFunction> value;
    private final List<Barrier> barriers;
    private final List<Expr> x;
    private final List<Expr> u;
    private final RungeKuttaStep step;

    /** The levels that are checked within a hold, and the states that they read. */
    private final List<Expr> between;

    private final List<Expr> interpolated;

    final Levels levels;
    final SettingTerms settingTerms;
    final RowTerms rowTerms;
    final Objective objective;

    Routines(Problem problem, Optional<ValueFunction> value, List<Barrier> barriers) {
        this.problem = problem;
        this.value = value;
        this.barriers = barriers;
        levels = new Levels(problem.constraints(), barriers);
        settingTerms = new SettingTerms(problem, levels);
        rowTerms = new RowTerms(problem, levels);
        objective = new Objective(problem, value);
        x = problem.plant().x();
        u = problem.plant().u();
        step = new RungeKuttaStep(problem.plant());
        // Without disturbance the inner levels matter at the samples only, since B itself is checked between them.
        between = levels(problem.disturbance().isEmpty() ? barriers.size() : Integer.MAX_VALUE);
        interpolated = x.stream().filter(Graph.variables(between)::contains).toList();
    }

    boolean isStaged() {
        return step.isStaged();
    }

    /** Whether the barriers get routines without the inner levels, for the many holds of a backup. */
    boolean hasOuterLevels() {
        return problem.controller().backup().isPresent() && levels.all().size() > barriers.size();
    }

    /** How many states a step interpolates. */
    int interpolated() {
        return interpolated.size();
    }

    Program program() {
        List<Routine> routines = new ArrayList<>(step.routines());
        routines.addAll(List.of(
                step.trial(interpolated),
                settingTerms.routine,
                objective.routine,
                levels("levels", "Each barrier B, then the inner levels psi_1, psi_2, ...", Integer.MAX_VALUE),
                levelsAlong("levels_along", Integer.MAX_VALUE)));
        if (hasOuterLevels()) {
            routines.add(levels("outer_levels", "Each barrier B.", barriers.size()));
            routines.add(levelsAlong("outer_levels_along", barriers.size()));
        }
        routines.addAll(rowTerms.routines);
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

    /** The first levels. Only a row's innermost is tightened by the age: while it holds, the ones outside it do. */
    private List<Expr> levels(int count) {
        List<Expr> y = new ArrayList<>();
        for (Levels.Level level : levels.all().stream().limit(count).toList()) {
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
