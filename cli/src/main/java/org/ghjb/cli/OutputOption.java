package org.ghjb.cli;

import java.nio.file.Path;
import org.ghjb.cosim.output.OutputFolder;
import picocli.CommandLine.Option;

/** The option {@code --out}. */
final class OutputOption {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for the outputs. Default: out/NAME, for the problem file NAME.json.")
    private Path folder;

    /** The folder for the outputs of a command on this problem file. */
    Path path(Path problemFile) {
        return folder != null
                ? folder
                : Path.of("out", problemFile.getFileName().toString().replaceFirst("(?<=[^.])\\.[^.]*$", ""));
    }

    boolean isGiven() {
        return folder != null;
    }

    OutputFolder open(Path problemFile) {
        return new OutputFolder(path(problemFile));
    }
}
