package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Makes a plant into a block. Its ports are, in order: inputs, states, initial states, parameters. */
public final class PlantBlueprint {
    private PlantBlueprint() {}

    public static List<Port> ports(Plant plant, List<Double> initial) {
        PortList ports = new PortList();
        ports.add("", plant.inputs(), Role.INPUT, i -> 0);
        ports.add("", plant.states(), Role.OUTPUT, initial::get);
        ports.add(PortNames.initial(""), plant.states(), Role.FIXED_PARAMETER, initial::get);
        ports.add(plant.parameters());
        return ports.toList();
    }

    /** The block that starts at {@code initial} and takes {@link RungeKutta#SUBSTEPS} steps per {@code step}. */
    public static Blueprint of(Plant plant, List<Double> initial, double step, double stop) {
        List<Expr> x = plant.x();
        int inputs = plant.u().size();
        List<Expr> parameters = List.copyOf(Parameter.values(plant.parameters()).keySet());
        List<Expr> longest = List.of(Expr.constant(step / RungeKutta.SUBSTEPS));
        RungeKuttaStep method = new RungeKuttaStep(plant);
        List<Routine> routines = new ArrayList<>(method.routines());
        routines.add(new Routine("longest_step", "The longest integration step.", List.of(), List.of(), longest));
        Map<String, Integer> sizes = Map.of(
                "N_STATES",
                x.size(),
                "N_INPUTS",
                inputs,
                "N_PARAMETERS",
                parameters.size(),
                "IS_STAGED",
                method.isStaged() ? 1 : 0);
        return new Blueprint(
                "plant",
                plant.name(),
                plant.description(),
                step,
                stop,
                ports(plant, initial),
                new Program(parameters, routines),
                new TreeMap<>(sizes),
                Map.of(),
                plant.equations(),
                (list, kernels) -> new PlantBlock(list, kernels, x.size(), inputs));
    }
}
