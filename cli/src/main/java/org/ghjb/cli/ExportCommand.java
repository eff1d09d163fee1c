package org.ghjb.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.export.Platform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ghjb export}. */
@Command(
        name = "export",
        description = "Writes controller.fmu and plant.fmu, and system.ssp with the two wired together.",
        footer = "  ghjb export cosim-config/hovercraft.json --platforms linux64 --set vMax=2")
final class ExportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Mixin
    private OutputOption output;

    @Option(
            names = "--platforms",
            split = ",",
            paramLabel = "PLATFORM",
            description = "Any of linux64, win64 and darwin64. Default: each that a C compiler is found for.")
    private List<String> platforms;

    @Override
    public Integer call() {
        Setup setup = problem.load();
        Exporter exporter = platforms == null
                ? Exporter.forEveryPlatform()
                : Exporter.forPlatforms(platforms.stream().map(Platform::parse).collect(Collectors.toSet()));
        try (OutputFolder folder = output.open(problem.file())) {
            setup.swap().flatMap(Swap::archive).ifPresent(archive -> folder.spare(archive.file()));
            Optional<Synthesis> synthesis = problem.synthesizeIfNeeded(setup);
            exporter.system(setup.plant(), setup.controller(synthesis.map(Synthesis::value)))
                    .forEach(folder::write);

            ResultLines listing = new ResultLines();
            synthesis.ifPresent(listing::add);
            List<String> built =
                    exporter.platforms().stream().map(Platform::toString).toList();
            listing.add("binaries", built.isEmpty() ? "none: the FMUs are source-only" : String.join(", ", built));
            Stream.of(Platform.values())
                    .filter(platform ->
                            platforms == null && !exporter.platforms().contains(platform))
                    .forEach(platform -> listing.add("no " + platform, exporter.advice(platform)));
            listing.commit(folder).print(command.commandLine().getOut());
        }
        return ExitCode.DONE;
    }
}
