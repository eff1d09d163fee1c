package org.ghjb.cli;

import java.nio.file.Path;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.plants.file.PlantFile;
import picocli.CommandLine.Option;

/** The option {@code --out}. */
final class OutputOption {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the outputs. Default: one in out/, named after the problem file.")
    private Path folder;

    OutputFolder open(Path problemFile) {
        return open(problemFile, "");
    }

    /** With a suffix on the default folder, for a command whose outputs have the same names as a run's. */
    OutputFolder open(Path problemFile, String suffix) {
        return new OutputFolder(folder != null ? folder : Path.of("out", PlantFile.stem(problemFile) + suffix));
    }
}
