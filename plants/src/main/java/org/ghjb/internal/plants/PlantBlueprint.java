package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Layout;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Makes a plant into a block. */
public final class PlantBlueprint {
    private PlantBlueprint() {}

    public static List<Port> ports(Plant plant, List<Double> initial) {
        return new PlantLayout(plant, initial, false).ports;
    }

    /** The block that starts at {@code initial} and takes {@link RungeKutta#SUBSTEPS} steps per {@code step}. */
    public static Blueprint of(Plant plant, List<Double> initial, double step, double stop) {
        List<Expr> parameters = List.copyOf(Parameter.values(plant.parameters()).keySet());
        List<Expr> longest = List.of(Expr.constant(step / RungeKutta.SUBSTEPS));
        RungeKuttaStep method = new RungeKuttaStep(plant);
        List<Routine> routines = new ArrayList<>(method.routines());
        routines.add(new Routine("longest_step", "The longest integration step.", List.of(), List.of(), longest));
        PlantLayout layout = new PlantLayout(plant, initial, method.isStaged());
        return new Blueprint(
                "plant",
                plant.name(),
                plant.description(),
                step,
                stop,
                layout.ports,
                new Program(parameters, routines),
                plant.statesAndInputs().stream().map(Expr::name).toList(),
                Layout.of(layout, RungeKutta.class),
                plant.equations(),
                (list, kernels) -> new PlantBlock(list, kernels, layout));
    }
}
