package org.ghjb.cosim.setup;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ghjb.block.Block;
import org.ghjb.block.Blueprint;
import org.ghjb.cosim.fmi.FmuArchive;
import org.ghjb.cosim.fmi.LoadedFmu;
import org.ghjb.cosim.master.Coupling;
import org.ghjb.cosim.master.Experiment;
import org.ghjb.cosim.master.Master;
import org.ghjb.cosim.master.Settings;
import org.ghjb.cosim.master.Summary;
import org.ghjb.cosim.output.OutputFolder;
import org.ghjb.cosim.swap.Swap;
import org.ghjb.export.Exporter;

/**
 * Exports a problem's FMUs and puts them, or their Java twins, under a master. Whatever needs no value function starts
 * at once, in the background.
 */
public final class Run {
    private static final String PLANT = "plant.fmu";
    private static final String SWAP = "swap.fmu";
    private static final String CONTROLLER = "controller.fmu";

    private final Setup setup;
    private final Exporter exporter;
    private final boolean inProcess;
    private final OutputFolder folder;
    private final Optional<FmuArchive> foreign;
    private final Map<String, CompletableFuture<byte[]>> fmus = new LinkedHashMap<>();
    private final CompletableFuture<Experiment> experiment;

    /**
     * Starts a run that is in process if that is asked for, or if the exporter makes no binaries.
     *
     * @param tuning settings that are given to the units once they are made
     */
    public Run(Setup setup, Settings tuning, Exporter exporter, boolean inProcess, OutputFolder folder) {
        this.setup = setup;
        this.exporter = exporter;
        this.inProcess = inProcess || exporter.platforms().isEmpty();
        this.folder = folder;
        foreign = setup.swap().flatMap(Swap::archive);
        foreign.ifPresent(archive -> {
            archive.requireBinary();
            folder.spare(archive.file());
        });
        export(PLANT, setup.plant());
        setup.swap().flatMap(Swap::blueprint).ifPresent(blueprint -> export(SWAP, blueprint));
        experiment = background(() -> {
            if (!this.inProcess) {
                LoadedFmu.prepare();
            }
            return setup.experiment(1, tuning);
        });
    }

    public boolean isInProcess() {
        return inProcess;
    }

    /** What is stepped, for people. */
    public String describeUnits() {
        String swapped = setup.swap()
                .map(swap -> ", with " + swap.source() + " swapped in")
                .orElse("");
        return (inProcess ? "in process" : "FMUs through JavaFMI") + swapped;
    }

    /** Stages the FMUs in the output folder, and lets the job run the master while its units are alive. */
    public Summary with(Blueprint controller, Coupling coupling, Function<Master, Summary> job) {
        export(CONTROLLER, controller);
        Summary summary;
        try (Plants plants = setup.plants(experiment.join())) {
            Block plant = inProcess || foreign.isPresent()
                    ? plants.create()
                    : plants.load(stage(fmus.containsKey(SWAP) ? SWAP : PLANT));
            if (inProcess) {
                summary = job.apply(new Master(experiment.join(), plant, controller.instantiate(), coupling));
            } else {
                try (LoadedFmu fmu = new LoadedFmu(stage(CONTROLLER))) {
                    summary = job.apply(new Master(experiment.join(), plant, fmu.instantiate(), coupling));
                }
            }
        }
        fmus.forEach((name, bytes) -> folder.write(name, bytes.join()));
        return summary;
    }

    private void export(String name, Blueprint blueprint) {
        fmus.put(name, background(() -> exporter.fmu(blueprint)));
    }

    private FmuArchive stage(String name) {
        folder.write(name, fmus.remove(name).join());
        return FmuArchive.read(folder.stage(name));
    }

    private static <T> CompletableFuture<T> background(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task, "run-setup").start());
    }
}
