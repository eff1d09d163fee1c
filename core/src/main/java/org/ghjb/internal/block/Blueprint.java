package org.ghjb.internal.block;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;

/**
 * All that is needed to make a block, in the JVM or as an FMU.
 *
 * <p>In C, the runtime file {@code <kind>_block.c} includes the rest of its runtime, and expects to be included after:
 *
 * <ul>
 *   <li>{@code <math.h>}, {@code <string.h>} and {@code block.h};
 *   <li>the macros {@code N_PORTS}, {@code N_WORKSPACE} (the program's), {@code NOTICE_<NAME>} (each notice's bit),
 *       {@code STATUS_<NAME>} (each status code) and each entry of the layout, as a macro or a constant array;
 *   <li>{@code static const double PORT_START[N_PORTS]};
 *   <li>the text of {@link Program#toC}.
 * </ul>
 *
 * @param kind {@code plant} or {@code controller}
 * @param name the user's name for the model
 * @param step the intended communication step, in seconds
 * @param stop the intended length of a run, in seconds
 * @param wired the names of the ports that the loop connects to the other block's ports of the same name
 * @param equations what the block computes, for people, one line each
 */
public record Blueprint(
        String kind,
        String name,
        String description,
        double step,
        double stop,
        List<Port> ports,
        Program program,
        List<String> wired,
        Layout layout,
        List<String> equations,
        BiFunction<List<Port>, Kernels, Block> factory) {

    /** A new block, reset and configured, on kernels from this blueprint's program. Many blocks may share them. */
    public Block instantiate(Kernels kernels) {
        Block block = factory.apply(ports, kernels);
        block.reset();
        block.configure();
        return block;
    }

    /** A new block on newly compiled kernels. */
    public Block instantiate() {
        return instantiate(program.compile());
    }

    /** This blueprint with the start values of the ports that the map names changed. */
    public Blueprint withStarts(Map<String, Double> starts) {
        List<Port> changed = ports.stream()
                .map(port -> port.withStart(starts.getOrDefault(port.name(), port.start())))
                .toList();
        return new Blueprint(kind, name, description, step, stop, changed, program, wired, layout, equations, factory);
    }
}
