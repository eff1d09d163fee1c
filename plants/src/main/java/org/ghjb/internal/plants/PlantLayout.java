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

    @Shared("the intended communication step")
    final double hold;

    @Shared("the longest integration step")
    final double longestStep;

    @Shared("what the routines read beside the state: the inputs first")
    final int arguments;

    @Shared("the time, among the arguments")
    final int timeAt;

    @Shared("how far ahead a jump is looked for")
    final int leadAt;

    @Shared("each jump's blend of its two sides")
    final int blendAt;

    @Shared("the size of each state's own terms")
    final int termAt;

    @Shared("the jumps along which the state can slide")
    final int jumps;

    @Shared("the numbers that tell where the dynamics have kinks and jumps")
    final int seams;

    @Shared("the sensors' outputs")
    final int readingAt;

    @Shared
    final int readings;

    @Shared("0 for every step")
    final double[] readingPeriod;

    @Shared
    final int seedAt;

    final List<Port> ports;

    PlantLayout(Plant plant, List<Sensor> sensors, List<Double> initial, double step, FlowRoutines flow) {
        PortList list = new PortList();
        list.add("", plant.inputs(), Role.INPUT, i -> 0);
        inputPorts = list.size();
        stateAt = list.add("", plant.states(), Role.OUTPUT, initial::get);
        readingAt = list.add("", Sensor.variables(sensors), Role.OUTPUT, i -> 0);
        readingPeriod = Sensor.periods(sensors);
        readings = readingPeriod.length;
        seedAt = readings > 0 ? list.add(Readout.SEED) : 0;
        initialAt = list.add(PortNames.initial(""), plant.states(), Role.FIXED_PARAMETER, initial::get);
        parameterAt = list.add(plant.parameters());
        parameters = list.size() - parameterAt;
        states = plant.x().size();
        inputs = plant.u().size();
        hold = step;
        longestStep = step / flow.fewestSteps();
        arguments = flow.arguments.size();
        timeAt = inputs;
        leadAt = flow.arguments.indexOf(FlowRoutines.LEAD);
        jumps = flow.blends.size();
        blendAt = leadAt + 1;
        termAt = blendAt + jumps;
        seams = flow.seams.size();
        ports = list.toList();
    }
}
