package org.ghjb.internal.cosim.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.LoadedFmu;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.plants.Witnessed;
import org.ghjb.internal.symbolic.code.Kernels;

/** Makes plants under the problem's names, for any number of threads. Closing it frees those that are FMUs. */
public final class Plants implements AutoCloseable {
    private final Experiment experiment;
    private final Optional<Swap> swap;
    private final Optional<Kernels> mapping;
    private final Optional<Blueprint> blueprint;
    private final List<LoadedFmu> loaded = new ArrayList<>();
    private Kernels dynamics;

    Plants(Setup setup, Experiment experiment) {
        this.experiment = experiment;
        swap = setup.swap();
        mapping = swap.map(swapped -> experiment.kernels(swapped.program()));
        blueprint = setup.steppedPlant();
    }

    /** A new plant, in process unless it was swapped in as an FMU. */
    public synchronized Block create() {
        Optional<FmuArchive> archive = swap.flatMap(Swap::archive);
        if (archive.isPresent()) {
            return load(archive.get());
        }
        return adapted(twin());
    }

    /** A new plant from an FMU of it. */
    public synchronized Block load(FmuArchive archive) {
        LoadedFmu fmu = new LoadedFmu(archive);
        loaded.add(fmu);
        return blueprint.isPresent()
                ? adapted(new Witnessed(fmu.instantiate(), twin()))
                : swap.orElseThrow().adapt(fmu, mapping.orElseThrow(), experiment.steps());
    }

    private Block twin() {
        if (dynamics == null) {
            dynamics = experiment.kernels(blueprint.orElseThrow().program());
        }
        return blueprint.orElseThrow().instantiate(dynamics);
    }

    private Block adapted(Block block) {
        return swap.map(swapped -> swapped.adapt(block, mapping.orElseThrow())).orElse(block);
    }

    @Override
    public synchronized void close() {
        loaded.forEach(LoadedFmu::close);
    }
}
