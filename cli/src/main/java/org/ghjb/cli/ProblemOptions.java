package org.ghjb.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.check.Doubts;
import org.ghjb.internal.controller.choice.Choice;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.CacheEntry;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The problem file and the option {@code --set}, which every command on a problem takes. */
final class ProblemOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Parameters(index = "0", paramLabel = "FILE", description = "The problem file.")
    private Path file;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Sets an FMU parameter, or a whole vector, in each unit that has it. plant:NAME or"
                    + " controller:NAME addresses one. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    private final List<String> warned = new ArrayList<>();

    private Optional<Choice> choice = Optional.empty();

    Path file() {
        return file;
    }

    List<String> assignments() {
        return assignments;
    }

    /** Reads the file, applies the assignments and prints the warnings and the doubts of {@code check}. */
    Setup load() {
        return load(Optional.empty());
    }

    /** Likewise, with another plant swapped in. */
    Setup load(Optional<Path> otherPlant) {
        Setup setup = new Setup(ProblemFile.read(file), assignments, otherPlant);
        warn(setup.warnings());
        warn(Doubts.of(setup.problem(), Barriers.of(setup.problem())));
        return setup;
    }

    /** Gets the value function, with progress and warnings. */
    Synthesis synthesize(Setup setup) {
        Synthesis synthesis = Synthesis.of(setup.problem(), file.toString(), CacheEntry.userFolder(), err()::println);
        warn(synthesis.warnings());
        return synthesis;
    }

    /** Likewise, unless the controller is a filter, which has none. It also settles what a look-ahead leaves open. */
    Optional<Synthesis> synthesizeIfNeeded(Setup setup) {
        Problem problem = setup.problem();
        if (problem.controller().filter().isPresent()) {
            return Optional.empty();
        }
        Synthesis synthesis = synthesize(setup);
        choice = problem.controller()
                .lookahead()
                .map(lookahead -> ControllerBlueprint.choose(problem, synthesis.value(), err()::println));
        return Optional.of(synthesis);
    }

    /** The look-ahead's grid and gains, after {@link #synthesizeIfNeeded}. */
    Optional<Choice> choice() {
        return choice;
    }

    void warn(List<String> warnings) {
        warnings.forEach(warning -> err().println("warning: " + warning));
        warned.addAll(warnings);
    }

    /** Every warning so far, for a summary. */
    List<String> warned() {
        return List.copyOf(warned);
    }

    private PrintWriter err() {
        return command.commandLine().getErr();
    }
}
