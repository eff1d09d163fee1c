package org.ghjb.cli;

import java.util.concurrent.Callable;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Setup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code ghjb synthesize}. */
@Command(
        name = "synthesize",
        description = "Computes the value function, or takes it from the cache, and writes value.json.",
        footer = "  ghjb synthesize cosim-config/spacecraft-wheels.json")
final class SynthesizeCommand implements Callable<Integer> {
    static final String VALUE_FILE = "value.json";

    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Mixin
    private OutputOption output;

    @Override
    public Integer call() {
        Setup setup = problem.load();
        try (OutputFolder folder = output.open(problem.file())) {
            Synthesis synthesis = problem.synthesize(setup);
            folder.write(VALUE_FILE, synthesis.json());
            new ResultLines()
                    .add(synthesis)
                    .commit(folder)
                    .print(command.commandLine().getOut());
        }
        return ExitCode.DONE;
    }
}
