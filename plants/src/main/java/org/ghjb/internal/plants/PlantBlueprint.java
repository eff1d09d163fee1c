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

    public static List<Port> ports(Plant plant, List<Sensor> sensors, List<Double> initial) {
        return new PlantLayout(plant, sensors, initial, 1, new FlowRoutines(plant)).ports;
    }

    /** The block that starts at {@code initial} and is meant for holds of {@code step}. */
    public static Blueprint of(Plant plant, List<Double> initial, double step, double stop) {
        return of(plant, List.of(), initial, step, stop);
    }

    /** The same with sensors, which the loop then connects in place of the states. */
    public static Blueprint of(Plant plant, List<Sensor> sensors, List<Double> initial, double step, double stop) {
        List<Expr> parameters = List.copyOf(Parameter.values(plant.parameters()).keySet());
        FlowRoutines flow = new FlowRoutines(plant);
        PlantLayout layout = new PlantLayout(plant, sensors, initial, step, flow);
        List<Routine> routines = new ArrayList<>(flow.routines());
        List<Expr> wired = new ArrayList<>(sensors.isEmpty() ? plant.x() : Variable.scalars(Sensor.variables(sensors)));
        wired.addAll(plant.u());
        if (!sensors.isEmpty()) {
            routines.add(Readout.routine(sensors, plant.x()));
        }
        return new Blueprint(
                "plant",
                plant.name(),
                plant.description(),
                step,
                stop,
                layout.ports,
                new Program(parameters, routines),
                wired.stream().map(Expr::name).toList(),
                Layout.of(layout, Flow.class, DormandPrince.class, Readout.class),
                plant.equations(),
                (list, kernels) -> new PlantBlock(list, kernels, layout));
    }
}
