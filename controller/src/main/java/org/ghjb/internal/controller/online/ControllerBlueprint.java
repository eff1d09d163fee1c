package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PortList;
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
        ControllerLayout layout = new ControllerLayout(problem, barriers, routines, program.preparedSize());
        return new Blueprint(
                "controller",
                problem.name(),
                problem.description(),
                problem.run().step(),
                problem.run().stop(),
                ports(problem),
                program,
                layout.sizes(),
                layout.tables(),
                equations(problem, used, barriers),
                (ports, kernels) -> new ControllerBlock(layout, ports, kernels));
    }

    /** The controller's ports, in the order that {@link ControllerBlock} and its twin rely on. */
    public static List<Port> ports(Problem problem) {
        Plant plant = problem.plant();
        PortList ports = new PortList();
        ports.add("", plant.states(), Role.INPUT, problem.run().initial()::get);
        if (problem.controller().filter().isPresent()) {
            ports.add("nominal.", plant.inputs(), Role.INPUT, i -> 0);
        }
        ports.add("", plant.inputs(), Role.OUTPUT, i -> 0);
        ports.add(output("status", Type.STATUS, "How the controller came by its input"));
        ports.add(output("value", Type.REAL, "The value function at the state that the input is for"));
        ports.add(output("predictionError", Type.REAL, "The largest gap between a measured state and its prediction"));
        ports.add(output("inDomain", Type.BOOLEAN, "Whether the state is in the value function's domain"));
        for (Constraint c : problem.constraints()) {
            ports.add(output("margin." + c.name(), Type.REAL, "The least margin in " + c.require()));
        }
        for (Constraint c : problem.constraints()) {
            ports.add(output("active." + c.name(), Type.BOOLEAN, "Whether " + c.name() + " shapes the input"));
        }
        ports.add(problem.parameters());
        for (Constraint c : problem.constraints()) {
            ports.add(setting(c.enabledName(), Type.BOOLEAN, c.enabled() ? 1 : 0, "", "Enforce " + c.require()));
        }
        for (Constraint c : problem.constraints()) {
            for (int k = 0; k < c.alpha().size(); k++) {
                ports.add(setting(c.alphaName(k), Type.REAL, c.alpha().get(k), "1/s", "Gain of a barrier level"));
            }
        }
        ports.add(setting("samplePeriod", Type.REAL, problem.run().step(), "s", "Time between new inputs"));
        String delay = "1 if the master steps its units in parallel, 0 if in sequence";
        ports.add(setting("delay", Type.INTEGER, 1, "", delay));
        return ports.toList();
    }

    private static Port output(String name, Type type, String description) {
        return new Port(name, Role.OUTPUT, type, 0, "", description);
    }

    private static Port setting(String name, Type type, double start, String unit, String description) {
        return new Port(name, Role.PARAMETER, type, start, unit, description);
    }

    private static List<String> equations(Problem problem, Optional<ValueFunction> value, List<Barrier> barriers) {
        List<String> lines = new ArrayList<>(problem.plant().equations());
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
