package org.ghjb.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.check.Doubts;
import org.ghjb.internal.controller.check.Outline;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.ControllerSettings.Lookahead;
import org.ghjb.internal.controller.problem.Problem;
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
        description = "Prints what it understood of a problem, with each barrier condition, and what it doubts. It"
                + " writes nothing, and runs only what it takes to choose a look-ahead.",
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
        List<String> doubts = new ArrayList<>(setup.warnings());
        Problem chosen = withChoice(setup, doubts);
        List<Barrier> barriers = Barriers.of(chosen);
        doubts.addAll(Doubts.of(setup.problem(), barriers));
        PrintWriter writer = command.commandLine().getOut();
        Outline.of(chosen, barriers).forEach(writer::println);
        problem.choice().ifPresent(choice -> writer.printf("%nLook-ahead%n  chosen: %s%n", choice.describe()));
        setup.swap().ifPresent(swap -> swap.outline().forEach(writer::println));
        writer.println();
        writer.println(doubts.isEmpty() ? "No doubts." : "Doubts");
        doubts.forEach(doubt -> writer.println("  - " + doubt));
        return ExitCode.DONE;
    }

    /** The problem with the gains that its look-ahead leaves open. A synthesis that fails is a doubt here, not an error. */
    private Problem withChoice(Setup setup, List<String> doubts) {
        Problem given = setup.problem();
        if (given.controller().lookahead().filter(Lookahead::automatic).isPresent()) {
            try {
                problem.synthesizeIfNeeded(setup);
            } catch (GhjbException e) {
                doubts.add("the look-ahead cannot be chosen: " + e.getMessage());
            }
        }
        return problem.choice()
                .map(choice -> given.with(choice.parameters(given)))
                .orElse(given);
    }
}
