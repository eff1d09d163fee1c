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
    /** The loop as either of its blocks sees it. */
    static Wiring of(Blueprint blueprint) {
        boolean plant = isPlant(blueprint);
        return new Wiring(
                wired(blueprint, plant ? Role.OUTPUT : Role.INPUT), wired(blueprint, plant ? Role.INPUT : Role.OUTPUT));
    }

    static boolean isPlant(Blueprint blueprint) {
        return blueprint.kind().equals("plant");
    }

    /** The block's inputs that the loop leaves for the user to feed. */
    static List<Port> openInputs(Blueprint blueprint) {
        return Stream.concat(with(blueprint, Role.INPUT), with(blueprint, Role.PARAMETER_INPUT))
                .filter(port -> !blueprint.wired().contains(port.name()))
                .toList();
    }

    private static List<Port> wired(Blueprint blueprint, Role role) {
        return with(blueprint, role)
                .filter(port -> blueprint.wired().contains(port.name()))
                .toList();
    }

    private static Stream<Port> with(Blueprint blueprint, Role role) {
        return blueprint.ports().stream().filter(port -> port.role() == role);
    }
}
