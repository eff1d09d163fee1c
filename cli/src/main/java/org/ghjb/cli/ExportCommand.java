package org.ghjb.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.export.EmbeddedController;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.export.FmiVersion;
import org.ghjb.internal.export.Platform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ghjb export}. */
@Command(
        name = "export",
        description = "Writes controller.fmu and plant.fmu, and system.ssp with the two wired together; or the"
                + " controller as plain C.",
        footer = {
            "  ghjb export cosim-config/hovercraft.json --platforms linux64 --set vMax=2",
            "  ghjb export cosim-config/hovercraft.json --fmi 3",
            "  ghjb export cosim-config/hovercraft.json --c"
        })
final class ExportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Mixin
    private OutputOption output;

    @Option(names = "--fmi", paramLabel = "VERSION", description = "2, the default, or 3.")
    private Optional<String> fmi = Optional.empty();

    @Option(
            names = "--platforms",
            split = ",",
            paramLabel = "PLATFORM",
            description =
                    "Any of linux64, win64 and darwin64, and with --fmi 3 also x86_64-linux, aarch64-linux,"
                            + " x86_64-windows, x86_64-darwin and aarch64-darwin. Default: each that a C compiler is found for.")
    private List<String> platforms;

    @Option(names = "--c", description = "Writes the controller as one C header and one source file, and no FMU.")
    private boolean plainC;

    @Option(
            names = "--prefix",
            paramLabel = "NAME",
            description = "Starts the names of --c. Default: the problem's name.")
    private Optional<String> prefix = Optional.empty();

    @Override
    public Integer call() {
        if (plainC && (fmi.isPresent() || platforms != null)) {
            throw new BadInputException("--c writes no FMU, so it takes neither --fmi nor --platforms");
        }
        if (!plainC && prefix.isPresent()) {
            throw new BadInputException("--prefix is for --c. An FMU's prefix follows the problem's name.");
        }
        FmiVersion version = fmi.map(FmiVersion::parse).orElse(FmiVersion.V2);
        Setup setup = problem.load();
        Exporter exporter =
                platforms == null ? Exporter.forEveryPlatform(version) : Exporter.forPlatforms(version, platforms);
        try (OutputFolder folder = output.open(problem.file())) {
            setup.swap().flatMap(Swap::archive).ifPresent(archive -> folder.spare(archive.file()));
            Optional<Synthesis> synthesis = problem.synthesizeIfNeeded(setup);
            Blueprint controller = setup.controller(synthesis.map(Synthesis::value));
            ResultLines listing = new ResultLines();
            synthesis.ifPresent(listing::add);
            problem.choice().ifPresent(listing::add);
            if (plainC) {
                writeC(setup, controller, folder, listing);
            } else {
                exporter.system(setup.plant(), controller).forEach(folder::write);
                describe(exporter, version, listing);
            }
            listing.commit(folder).print(command.commandLine().getOut());
        }
        return ExitCode.DONE;
    }

    /** A program applies a step's result at once, so the delay is 0 unless the user sets it. */
    private void writeC(Setup setup, Blueprint controller, OutputFolder folder, ResultLines listing) {
        double delay =
                setup.names().parse("--set", problem.assignments()).controller().getOrDefault(PortNames.DELAY, 0.0);
        EmbeddedController embedded =
                EmbeddedController.of(controller.withStarts(Map.of(PortNames.DELAY, delay)), prefix);
        embedded.files().forEach(folder::write);
        listing.add("prefix", embedded.prefix())
                .add("state", embedded.footprint().stateBytes() + " bytes");
        embedded.footprint().stackBytes().ifPresent(bytes -> listing.add("stack", "reserve " + bytes + " bytes"));
    }

    private void describe(Exporter exporter, FmiVersion version, ResultLines listing) {
        List<String> built =
                exporter.platforms().stream().map(Platform::toString).toList();
        listing.add("binaries", built.isEmpty() ? "none: the FMUs are source-only" : String.join(", ", built));
        Platform.of(version).stream()
                .filter(platform -> platforms == null && !exporter.platforms().contains(platform))
                .forEach(platform -> listing.add("no " + platform, exporter.advice(platform)));
    }
}
