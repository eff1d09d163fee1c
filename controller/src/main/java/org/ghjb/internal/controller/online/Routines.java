package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.plan.PlanTerms;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** The controller's mathematics, as the routines that the step logic calls. */
final class Routines {
    /** These two take the places of the sample period and the delay among the program's parameters. */
    static final Expr HOLD = Expr.variable("step.hold");

    static final Expr LEAD = Expr.variable("step.lead");

    final InternalModel model;
    final Levels levels;
    final SettingTerms settingTerms;
    final RowTerms rowTerms;
    final StepTerms stepTerms;
    final Objective objective;
    /** These two are null unless something is estimated. */
    final EstimatorTerms estimatorTerms;

    final CautionTerms cautionTerms;
    final Optional<PlanTerms> planTerms;

    private final Problem problem;

    Routines(Problem problem, Optional<ValueFunction> value, List<Barrier> barriers) {
        this.problem = problem;
        model = new InternalModel(problem);
        levels = new Levels(
                problem.constraints(),
                barriers,
                barriers.stream()
                        .map(barrier -> model.sizes.span(barrier.function()))
                        .toList());
        settingTerms = new SettingTerms(problem, model, levels);
        rowTerms = new RowTerms(problem, model, levels);
        stepTerms = new StepTerms(problem, model, levels);
        objective = new Objective(problem, model, value);
        boolean estimated = problem.sensing().isEstimated();
        estimatorTerms = estimated ? new EstimatorTerms(problem, model) : null;
        cautionTerms = estimated ? new CautionTerms(problem, model, levels, estimatorTerms.driftRates) : null;
        planTerms = problem.controller().lookahead().map(lookahead -> planTerms(value.orElseThrow()));
    }

    private PlanTerms planTerms(ValueFunction value) {
        List<Barrier> barriers = levels.barriers();
        List<Expr> rows = new ArrayList<>();
        List<Expr> conditions = new ArrayList<>();
        for (int row = 0; row < barriers.size(); row++) {
            rows.add(barriers.get(row).levels().get(0).times(1 / levels.spans().get(row)));
        }
        for (int row = 0; (model.pushes > 0 || problem.sensing().isEstimated()) && row < barriers.size(); row++) {
            conditions.add(barriers.get(row).condition().divide(levels.unit(row)));
        }
        Map<Expr, Expr> calm = new HashMap<>();
        model.plant.u().stream().skip(problem.plant().u().size()).forEach(push -> calm.put(push, Expr.ZERO));
        List<Expr> rates = Graph.substitute(model.plant.dynamics(), calm);
        return new PlanTerms(problem, model.plant.x(), rates, rows, conditions, value.expression());
    }

    /** Whether the rows and the objective are affine in the input. */
    boolean isAffine() {
        return rowTerms.affine && problem.plant().isAffine();
    }

    Program program() {
        List<Routine> routines = new ArrayList<>(List.of(settingTerms.routine, objective.routine));
        routines.addAll(rowTerms.routines);
        if (!isAffine()) {
            routines.add(curvature());
        }
        routines.addAll(stepTerms.routines);
        if (problem.sensing().isEstimated()) {
            routines.addAll(estimatorTerms.routines);
            routines.add(cautionTerms.routine);
        }
        List<Expr> x = model.plant.x();
        problem.controller()
                .backup()
                .ifPresent(b -> routines.add(new Routine("backup", "The backup policy.", x, List.of(), b.policy())));
        planTerms.ifPresent(terms -> routines.addAll(terms.routines));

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

    private Routine curvature() {
        List<Expr> u = problem.plant().u();
        List<Expr> arguments = new ArrayList<>(u);
        List<Expr> y = new ArrayList<>(objective.curvature.entries());
        for (Barrier barrier : levels.barriers()) {
            Expr multiplier = Expr.variable("step.multiplier" + arguments.size());
            arguments.add(multiplier);
            List<Expr> bend = Calculus.jacobian(barrier.a(), u).entries();
            IntStream.range(0, y.size()).forEach(k -> y.set(k, y.get(k).minus(multiplier.times(bend.get(k)))));
        }
        return new Routine(
                "curvature",
                "The Hessian of the QP's Lagrangian. The rows' multipliers follow the input.",
                model.clocked,
                arguments,
                y);
    }
}
