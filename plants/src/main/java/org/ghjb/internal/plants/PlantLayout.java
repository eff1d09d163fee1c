package org.ghjb.internal.plants;

import java.util.List;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.block.Shared;

/** A plant block's variables, and where each kind of them starts. */
final class PlantLayout {
    @Shared("the FMU's inputs, which are the first ports")
    final int inputPorts;

    @Shared
    final int stateAt;

    @Shared
    final int initialAt;

    @Shared
    final int parameterAt;

    @Shared
    final int states;

    @Shared
    final int inputs;

    @Shared
    final int parameters;

    @Shared
    final boolean isStaged;

    final List<Port> ports;

    PlantLayout(Plant plant, List<Double> initial, boolean staged) {
        PortList list = new PortList();
        list.add("", plant.inputs(), Role.INPUT, i -> 0);
        inputPorts = list.size();
        stateAt = list.add("", plant.states(), Role.OUTPUT, initial::get);
        initialAt = list.add(PortNames.initial(""), plant.states(), Role.FIXED_PARAMETER, initial::get);
        parameterAt = list.add(plant.parameters());
        parameters = list.size() - parameterAt;
        states = plant.x().size();
        inputs = plant.u().size();
        isStaged = staged;
        ports = list.toList();
    }
}
