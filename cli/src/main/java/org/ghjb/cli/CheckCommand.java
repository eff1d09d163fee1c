package org.ghjb.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.check.Doubts;
import org.ghjb.internal.controller.check.Outline;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.campaign.CampaignSection;
import org.ghjb.internal.cosim.compare.CompareSection;
import org.ghjb.internal.cosim.report.ReportSection;
import org.ghjb.internal.cosim.setup.Setup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ghjb check}. */
@Command(
        name = "check",
        description = "Prints what it understood of a problem, with each barrier condition, and what it doubts. It runs"
                + " nothing and writes nothing.",
        footer = "  ghjb check cosim-config/pendulum.json --set target=1.2")
final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Option(names = "--plant", paramLabel = "X.fmu", description = "Shows how this plant would be swapped in.")
    private Path plant;

    @Option(names = "--out", hidden = true, description = "Taken, as by every command, and not used.")
    private String out;

    @Override
    public Integer call() {
        Setup setup = new Setup(ProblemFile.read(problem.file()), problem.assignments(), Optional.ofNullable(plant));
        CampaignSection.read(setup);
        ReportSection.read(setup.file());
        CompareSection.read(setup.file());
        CompareSection.read(setup.file());
        List<Barrier> barriers = Barriers.of(setup.problem());
        List<String> doubts = new ArrayList<>(setup.warnings());
        doubts.addAll(Doubts.of(setup.problem(), barriers));
        PrintWriter writer = command.commandLine().getOut();
        Outline.of(setup.problem(), barriers).forEach(writer::println);
        setup.swap().ifPresent(swap -> swap.outline().forEach(writer::println));
        writer.println();
        writer.println(doubts.isEmpty() ? "No doubts." : "Doubts");
        doubts.forEach(doubt -> writer.println("  - " + doubt));
        return ExitCode.DONE;
    }
}
