package org.ghjb.internal.export;

import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;

/**
 * The signals of the loop. Each has the same name on the plant and on the controller.
 *
 * @param states from the plant to the controller
 * @param inputs from the controller to the plant
 */
record Wiring(List<Port> states, List<Port> inputs) {
    /** The loop as either of its blocks sees it. Both list its signals before their other inputs and outputs. */
    static Wiring of(Blueprint blueprint) {
        boolean plant = isPlant(blueprint);
        return new Wiring(
                first(blueprint, plant ? Role.OUTPUT : Role.INPUT, "N_STATES"),
                first(blueprint, plant ? Role.INPUT : Role.OUTPUT, "N_INPUTS"));
    }

    static boolean isPlant(Blueprint blueprint) {
        return blueprint.kind().equals("plant");
    }

    /** The block's inputs that the loop leaves for the user to feed. */
    static List<Port> openInputs(Blueprint blueprint) {
        Wiring loop = of(blueprint);
        int wired = (isPlant(blueprint) ? loop.inputs : loop.states).size();
        return Stream.concat(with(blueprint, Role.INPUT).skip(wired), with(blueprint, Role.PARAMETER_INPUT))
                .toList();
    }

    private static List<Port> first(Blueprint blueprint, Role role, String size) {
        return with(blueprint, role).limit(blueprint.sizes().get(size)).toList();
    }

    private static Stream<Port> with(Blueprint blueprint, Role role) {
        return blueprint.ports().stream().filter(port -> port.role() == role);
    }
}
