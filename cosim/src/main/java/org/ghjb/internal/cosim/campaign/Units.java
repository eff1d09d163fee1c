package org.ghjb.internal.cosim.campaign;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.compiled.BlockLibrary;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.io.ScratchFolder;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * The plants and controllers that a campaign steps: the Java twins, or the FMUs' C code. The two may round a sine or the
 * like differently, so the choice does not depend on the threads, the shard or the runs that are left.
 */
public final class Units implements AutoCloseable {
    /** From this many plain control steps on, the C code makes up for the time that it takes to compile. */
    private static final double LONG_JOB = 2e6;

    /** About how many plain steps one with a backup or a look-ahead is worth. */
    private static final double PLANNING = 20;

    private final Setup setup;
    private final Blueprint controller;

    /** The controller's library, then the plant's unless that is an FMU; or none. */
    private final List<BlockLibrary> libraries;

    private Kernels kernels;

    private Units(Setup setup, Blueprint controller, List<BlockLibrary> libraries) {
        this.setup = setup;
        this.controller = controller;
        this.libraries = libraries;
    }

    public static Units inProcess(Setup setup, Blueprint controller) {
        return new Units(setup, controller, List.of());
    }

    /** Whichever runs this many cases sooner. If compiling fails, that is a warning and the Java twins step in. */
    public static Units fastest(Setup setup, Blueprint controller, int cases, Consumer<String> warning) {
        double steps = cases * controller.stop() / controller.step();
        if (steps * (controller.plansAhead() ? PLANNING : 1) >= LONG_JOB) {
            Exporter exporter = Exporter.forHost();
            try {
                if (exporter.optimizesFully(controller)) {
                    return compiled(setup, controller, exporter);
                }
            } catch (GhjbException e) {
                if (ScratchFolder.isStopping()) {
                    throw e;
                }
                warning.accept("The campaign runs in process, which is slower. " + e.getMessage());
            }
        }
        return inProcess(setup, controller);
    }

    static Units compiled(Setup setup, Blueprint controller, Exporter exporter) {
        List<Blueprint> blueprints = Stream.concat(Stream.of(controller), setup.steppedPlant().stream())
                .toList();
        return new Units(setup, controller, BlockLibrary.of(blueprints, exporter));
    }

    public boolean areCompiled() {
        return !libraries.isEmpty();
    }

    @Override
    public void close() {
        libraries.forEach(BlockLibrary::close);
    }

    Blueprint blueprint() {
        return controller;
    }

    Plants plants(Experiment experiment) {
        Plants plants = setup.plants(experiment);
        return libraries.size() > 1 ? plants.from(libraries.get(1)::instantiate) : plants;
    }

    /** A new controller. */
    synchronized Block controller() {
        if (areCompiled()) {
            return libraries.get(0).instantiate();
        }
        if (kernels == null) {
            kernels = controller.program().compile();
        }
        return controller.instantiate(kernels);
    }
}
