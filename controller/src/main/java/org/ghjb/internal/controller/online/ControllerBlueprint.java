package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Program;

/** Makes the GHJB-CBF-QP controller of a problem into a block. */
public final class ControllerBlueprint {
    private ControllerBlueprint() {}

    /** The controller on this value function, which a filter does without. */
    public static Blueprint of(Problem problem, Optional<ValueFunction> value) {
        boolean filter = problem.controller().filter().isPresent();
        Optional<ValueFunction> used = filter ? Optional.empty() : Optional.of(value.orElseThrow());
        List<Barrier> barriers = Barriers.of(problem);
        Routines routines = new Routines(problem, used, barriers);
        Program program = routines.program();
        ControllerLayout layout = new ControllerLayout(problem, routines, program.preparedSize());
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
                equations(problem, used, barriers),
                (ports, kernels) -> new ControllerBlock(layout, ports, kernels));
    }

    /** The controller's ports. */
    public static List<Port> ports(Problem problem) {
        return new ControllerPorts(problem).list();
    }

    private static List<String> equations(Problem problem, Optional<ValueFunction> value, List<Barrier> barriers) {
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
        problem.controller()
                .lookahead()
                .ifPresent(l -> lines.add("A look-ahead of " + l.horizon() + " s takes over where it finds a plan."));
        problem.controller()
                .backup()
                .ifPresent(b -> lines.add("The backup policy " + b.policy() + " must then keep the constraints for "
                        + b.horizon() + " s."));
        return lines;
    }
}
