package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.plants.PlantBlueprint;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** A closed loop under any master's order and step sizes, judged 25 times per step: not where the guard looks. */
final class Loop {
    /** Who steps first. */
    enum Order {
        PARALLEL,
        CONTROLLER_FIRST,
        PLANT_FIRST
    }

    final Block plant;
    final Block controller;
    final Set<Status> statuses = EnumSet.noneOf(Status.class);
    final Set<Notice> notices = EnumSet.noneOf(Notice.class);
    double leastMargin = Double.POSITIVE_INFINITY;
    double margin;
    double largestInput;
    Order order = Order.PARALLEL;

    /** Added to each measured state. */
    double sensorFault;

    /** Added to the controller's clock. */
    double startTime;

    private final Problem problem;
    private final Kernels judge;
    private final double[] margins;
    private final double[] x;
    private final double[] u;
    private double time;

    /** Single quotes stand for double ones. */
    Loop(String json) {
        problem = ProblemFile.parse(json.replace('\'', '"'), "test").problem();
        plant = interpreted(PlantBlueprint.of(problem.plant(), problem.run().initial(), 0.1, 1));
        controller = interpreted(ControllerBlueprint.of(
                problem, Optional.of(Synthesis.of(problem, "test").value())));
        List<Expr> all = new ArrayList<>();
        problem.constraints().forEach(c -> all.addAll(c.margins()));
        Routine routine =
                new Routine("margins", "", problem.plant().x(), problem.plant().u(), all);
        judge = new Program(List.copyOf(problem.parameterValues().keySet()), List.of(routine)).interpret();
        margins = new double[all.size()];
        x = new double[problem.plant().x().size()];
        u = new double[problem.plant().u().size()];
    }

    private static Block interpreted(Blueprint blueprint) {
        return blueprint.instantiate(blueprint.program().interpret());
    }

    private static int port(Block block, String name) {
        return block.ports().stream().map(Port::name).toList().indexOf(name);
    }

    Loop set(Map<String, Double> parameters) {
        parameters.forEach((name, value) -> controller.values()[port(controller, name)] = value);
        notices.addAll(Notice.of(controller.configure()));
        return this;
    }

    Loop inSequence(Order sequence) {
        order = sequence;
        return set(Map.of("delay", 0.0));
    }

    double state(String name) {
        return plant.values()[port(plant, name)];
    }

    double output(String name) {
        return controller.values()[port(controller, name)];
    }

    Loop run(double duration) {
        return run(duration, 0.1);
    }

    /** Takes these step sizes in turn. */
    Loop run(double duration, double... sizes) {
        if (time == 0) {
            plant.initialize(0);
            measure();
            note(controller.initialize(startTime));
        }
        double end = time + duration - 1e-9;
        for (int k = 0; time < end; k++) {
            double size = sizes[k % sizes.length];
            if (order == Order.CONTROLLER_FIRST) {
                note(controller.step(startTime + time, size));
            }
            stepPlant(size);
            if (order == Order.PLANT_FIRST) {
                measure();
            }
            if (order != Order.CONTROLLER_FIRST) {
                note(controller.step(startTime + time, size));
            }
            measure();
            time += size;
        }
        return this;
    }

    private void stepPlant(double size) {
        System.arraycopy(controller.values(), x.length, u, 0, u.length);
        System.arraycopy(u, 0, plant.values(), 0, u.length);
        for (double input : u) {
            largestInput = Math.max(largestInput, Math.abs(input));
        }
        double[] c = judge.workspace(problem.parameterValues().keySet().stream()
                .mapToDouble(symbol -> output(symbol.name()))
                .toArray());
        for (int i = 0; i < 25; i++) {
            plant.step(time, size / 25);
            System.arraycopy(plant.values(), u.length, x, 0, x.length);
            judge.get("margins").apply(x, u, c, margins);
            margin = Double.POSITIVE_INFINITY;
            for (double value : margins) {
                margin = Math.min(margin, value);
            }
            leastMargin = Math.min(leastMargin, margin);
        }
    }

    private void measure() {
        for (int i = 0; i < x.length; i++) {
            controller.values()[i] = plant.values()[u.length + i] + sensorFault;
        }
    }

    private void note(int bits) {
        notices.addAll(Notice.of(bits));
        statuses.add(Status.of((int) output("status")));
    }
}
