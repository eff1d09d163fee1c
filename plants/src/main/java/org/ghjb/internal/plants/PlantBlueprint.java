package org.ghjb.internal.plants;

import java.util.List;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Layout;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Program;

/** Makes a plant into a block. */
public final class PlantBlueprint {
    private PlantBlueprint() {}

    public static List<Port> ports(Plant plant, List<Double> initial) {
        return new PlantLayout(plant, initial, 1, new FlowRoutines(plant)).ports;
    }

    /** The block that starts at {@code initial} and is meant for holds of {@code step}. */
    public static Blueprint of(Plant plant, List<Double> initial, double step, double stop) {
        List<Expr> parameters = List.copyOf(Parameter.values(plant.parameters()).keySet());
        FlowRoutines flow = new FlowRoutines(plant);
        PlantLayout layout = new PlantLayout(plant, initial, step, flow);
        return new Blueprint(
                "plant",
                plant.name(),
                plant.description(),
                step,
                stop,
                layout.ports,
                new Program(parameters, flow.routines()),
                plant.statesAndInputs().stream().map(Expr::name).toList(),
                Layout.of(layout, Flow.class, DormandPrince.class),
                plant.equations(),
                (list, kernels) -> new PlantBlock(list, kernels, layout));
    }
}
