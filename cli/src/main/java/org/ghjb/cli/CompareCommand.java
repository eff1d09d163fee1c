package org.ghjb.cli;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.compare.CompareReport;
import org.ghjb.internal.cosim.compare.Comparer;
import org.ghjb.internal.cosim.compare.Comparison;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Setup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code ghjb compare}. */
@Command(
        name = "compare",
        description =
                "Compares the controller with the open-loop optimum, MPC, constrained LQR and two CLF-CBF-QPs, and"
                        + " splits its optimality gap by source. The exit code is that of ghjb's own run.",
        footer = {
            "  ghjb compare cosim-config/spacecraft-pointing.json",
            "  ghjb compare cosim-config/hovercraft.json --set speed.alpha=1"
        })
final class CompareCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Mixin
    private OutputOption output;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        PrintWriter err = command.commandLine().getErr();
        Setup setup = problem.load();
        try (Comparer comparer = new Comparer(setup);
                OutputFolder folder = output.open(problem.file(), "-compare")) {
            Optional<Synthesis> synthesis = problem.synthesizeIfNeeded(setup);
            Comparison comparison =
                    comparer.compare(synthesis.map(Synthesis::value), next -> err.println("running " + next));
            CompareReport report = new CompareReport(comparison);
            folder.write("compare.json", comparison.json());
            folder.write("report.html", report.html());
            ResultLines listing = new ResultLines().commit(folder);
            out.println(report.text());
            out.println();
            listing.print(out);
            Summary own = comparison.own();
            own.failure().ifPresent(why -> err.println("error: " + why));
            return ExitCode.of(own.failure().isPresent(), own.safe());
        }
    }
}
