package org.ghjb.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.symbolic.parse.Nearest;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options {@code --master} and {@code --plant}. */
final class MasterOptions {
    @Option(
            names = "--master",
            paramLabel = "jacobi|gauss-seidel",
            description = "Steps the units in parallel (the default), or in sequence with delay = 0.")
    private Coupling coupling = Coupling.JACOBI;

    @Option(
            names = "--plant",
            paramLabel = "X.fmu",
            description =
                    "Swaps in this plant: an FMI 2.0 or 3.0 co-simulation FMU, or a plant file. The problem file's"
                            + " section swap maps the names that differ.")
    private Path plant;

    static Coupling parse(String name) {
        List<String> names =
                Stream.of(Coupling.values()).map(Coupling::toString).toList();
        if (!names.contains(name)) {
            throw new TypeConversionException("there is no master \"" + name + "\"" + Nearest.hint(name, names));
        }
        return Coupling.values()[names.indexOf(name)];
    }

    Coupling coupling() {
        return coupling;
    }

    Optional<Path> plant() {
        return Optional.ofNullable(plant);
    }

    /** The arguments that give these options. */
    List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        if (coupling != Coupling.JACOBI) {
            arguments.addAll(List.of("--master", coupling.toString()));
        }
        plant().ifPresent(path -> arguments.addAll(List.of("--plant", path.toString())));
        return arguments;
    }
}
