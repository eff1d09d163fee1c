package org.ghjb.internal.cosim.setup;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.LoadedFmu;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.export.Exporter;

/**
 * Exports a problem's FMUs and puts them, or their Java twins, under a master. The controller takes longest to compile,
 * so it has a thread to itself while all else is made ready.
 */
public final class Run {
    private static final String PLANT = "plant.fmu";
    private static final String SWAP = "swap.fmu";
    private static final String CONTROLLER = "controller.fmu";

    private final Setup setup;
    private final Settings tuning;
    private final Exporter exporter;
    private final boolean inProcess;
    private final OutputFolder folder;
    private final Optional<FmuArchive> foreign;

    /**
     * A run that is in process if that is asked for, or if the exporter makes no binaries.
     *
     * @param tuning settings that are given to the units once they are made
     */
    public Run(Setup setup, Settings tuning, Exporter exporter, boolean inProcess, OutputFolder folder) {
        this.setup = setup;
        this.tuning = tuning;
        this.exporter = exporter;
        this.inProcess = inProcess || exporter.platforms().isEmpty();
        this.folder = folder;
        foreign = setup.swap().flatMap(Swap::archive);
        foreign.ifPresent(archive -> {
            archive.requireRunnable();
            folder.spare(archive.file());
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
        CompletableFuture<byte[]> controllerFmu = CompletableFuture.supplyAsync(
                () -> exporter.fmu(controller), task -> new Thread(task, CONTROLLER).start());
        Optional<Blueprint> swapped = setup.swap().flatMap(Swap::blueprint);
        folder.write(PLANT, exporter.fmu(setup.plant()));
        swapped.ifPresent(blueprint -> folder.write(SWAP, exporter.fmu(blueprint)));
        Experiment experiment = setup.experiment(1, tuning);
        try (Plants plants = setup.plants(experiment)) {
            Block plant = inProcess || foreign.isPresent()
                    ? plants.create()
                    : plants.load(FmuArchive.read(folder.stage(swapped.isPresent() ? SWAP : PLANT)));
            if (inProcess) {
                Summary summary = job.apply(new Master(experiment, plant, controller.instantiate(), coupling));
                folder.write(CONTROLLER, controllerFmu.join());
                return summary;
            }
            folder.write(CONTROLLER, controllerFmu.join());
            try (LoadedFmu fmu = new LoadedFmu(FmuArchive.read(folder.stage(CONTROLLER)))) {
                return job.apply(new Master(experiment, plant, fmu.instantiate(), coupling));
            }
        }
    }
}
