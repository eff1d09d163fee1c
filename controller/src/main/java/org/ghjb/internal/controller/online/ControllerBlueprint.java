package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.choice.Choice;
import org.ghjb.internal.controller.plan.PlanGrid;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Program;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the GHJB-CBF-QP controller of a problem into a block. */
public final class ControllerBlueprint {
    private static final Logger LOG = LoggerFactory.getLogger(ControllerBlueprint.class);

    private final Problem problem;
    private final Optional<ValueFunction> value;
    private final List<Barrier> barriers;
    private final Routines routines;
    private final Program program;

    private ControllerBlueprint(Problem problem, Optional<ValueFunction> value) {
        this.problem = problem;
        this.value = problem.controller().filter().isPresent() ? Optional.empty() : Optional.of(value.orElseThrow());
        barriers = Barriers.of(problem);
        routines = new Routines(problem, this.value, barriers);
        program = routines.program();
    }

    /** The controller on this value function, which a filter does without. What a look-ahead leaves open is chosen. */
    public static Blueprint of(Problem problem, Optional<ValueFunction> value) {
        if (problem.controller().lookahead().isEmpty()) {
            return new ControllerBlueprint(problem, value).on(PlanGrid.NONE);
        }
        Choice choice = choose(problem, value.orElseThrow(), LOG::info);
        return new ControllerBlueprint(problem, value).on(choice.grid()).withStarts(choice.parameters(problem));
    }

    /** The grid and the gains of a problem with a look-ahead. The first call may take seconds, and shows its progress. */
    public static Choice choose(Problem problem, ValueFunction value, Consumer<String> progress) {
        Problem measured = problem.withoutSensing();
        return Choice.of(
                measured,
                value.expression(),
                () -> new ControllerBlueprint(measured, Optional.of(value))::on,
                CacheEntry.userFolder(),
                progress);
    }

    private Blueprint on(PlanGrid grid) {
        ControllerLayout layout = new ControllerLayout(problem, routines, program.preparedSize(), grid);
        return new Blueprint(
                "controller",
                problem.name(),
                problem.description(),
                problem.run().step(),
                problem.run().stop(),
                layout.ports.list(),
                program,
                layout.ports.wired(),
                layout.shared(),
                equations(grid),
                (ports, kernels) -> new ControllerBlock(layout, ports, kernels));
    }

    /** The controller's ports. */
    public static List<Port> ports(Problem problem) {
        return new ControllerPorts(problem).list();
    }

    private List<String> equations(PlanGrid grid) {
        List<String> lines = new ArrayList<>(problem.plant().equations());
        problem.sensing().sensors().forEach(s -> lines.add(s.variable().name() + " reads " + s.reads()));
        if (problem.sensing().isEstimated()) {
            lines.add("An extended Kalman filter estimates " + problem.sensing().symbols() + ".");
        }
        if (value.isPresent()) {
            lines.add("running cost = " + problem.runningCost());
            lines.add("V = " + problem.cost().ofState(value.get().expression()));
            lines.add("The input minimizes der(V) + running cost, subject to:");
        } else {
            lines.add("The input minimizes its distance from the nominal input, weighted by R, subject to:");
        }
        List<Expr> u = problem.plant().u();
        for (int i = 0; i < u.size(); i++) {
            lines.add(problem.lower().get(i) + " <= " + u.get(i) + " <= "
                    + problem.upper().get(i));
        }
        for (Barrier barrier : barriers) {
            Constraint c = problem.constraints().get(barrier.constraint());
            lines.add(c.name() + " (" + c.require() + "): a barrier of relative degree " + barrier.degree()
                    + " with B = " + barrier.function());
        }
        if (grid.stages() > 0) {
            lines.add("A plan over " + grid.horizon() + " s, in " + grid.stages()
                    + " stages, takes over where a safe way on is known.");
        }
        problem.controller()
                .backup()
                .ifPresent(b -> lines.add("The backup policy " + b.policy() + " must then keep the constraints for "
                        + b.horizon() + " s."));
        return lines;
    }
}
