package org.ghjb.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.choice.Choice;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Observer;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.master.TrajectoryWriter;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.report.Figures;
import org.ghjb.internal.cosim.report.Recording;
import org.ghjb.internal.cosim.report.ReportSection;
import org.ghjb.internal.cosim.report.RunReport;
import org.ghjb.internal.cosim.setup.Run;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.export.Platform;
import org.ghjb.internal.io.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ghjb run}. */
@Command(
        name = "run",
        description = "Synthesizes the value function, exports both FMUs, steps them together and judges the run.",
        footer = {
            "  ghjb run cosim-config/hovercraft.json",
            "  ghjb run cosim-config/spacecraft-pointing.json --set 'keepOut.alpha=[2,2]'"
        })
final class RunCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Mixin
    private OutputOption output;

    @Mixin
    private MasterOptions master;

    @Option(names = "--in-process", description = "Steps the FMUs' Java twins, which is faster for a long run.")
    private boolean inProcess;

    @Option(
            names = "--tune",
            paramLabel = "NAME=VALUE",
            description = "Like --set, but after synthesis and export, as for a campaign's case. May be repeated.")
    private List<String> tuning = new ArrayList<>();

    @Override
    public Integer call() {
        Setup setup = problem.load(master.plant());
        Settings tuned = setup.names().parse("--tune", tuning);
        ReportSection report = ReportSection.read(setup.file());
        Exporter exporter = Exporter.forHost();
        if (exporter.platforms().isEmpty()) {
            problem.warn(List.of("No C compiler was found, so the FMUs are source-only and the run is in process. "
                    + Platform.host().map(exporter::advice).orElse("")));
        }
        try (OutputFolder folder = output.open(problem.file())) {
            Run run = new Run(setup, tuned, exporter, inProcess, folder);
            Optional<Synthesis> synthesis = problem.synthesizeIfNeeded(setup);
            synthesis.ifPresent(value -> folder.write(SynthesizeCommand.VALUE_FILE, value.json()));
            List<String> earlier = problem.warned();
            Blueprint controller = setup.controller(synthesis.map(Synthesis::value));
            Summary summary =
                    run.with(controller, master.coupling(), stepper -> record(stepper, report, earlier, folder));
            String units = run.isInProcess() ? "in-process" : "fmu";
            folder.write("summary.json", JsonText.of(json -> {
                json.writeStringField("problem", setup.problem().name());
                json.writeStringField("master", master.coupling().toString());
                json.writeStringField("units", units);
                if (problem.choice().isPresent()) {
                    write(problem.choice().get(), json);
                }
                summary.writeFields(json);
            }));

            ResultLines listing = new ResultLines();
            synthesis.ifPresent(listing::add);
            problem.choice().ifPresent(listing::add);
            listing.add(
                    "run",
                    summary.steps() + " steps of "
                            + Numbers.show(setup.problem().run().step()) + " s, " + master.coupling() + " master, "
                            + run.describeUnits());
            describe(summary, listing, synthesis.isPresent());
            listing.commit(folder);
            problem.warn(summary.warnings()
                    .subList(earlier.size(), summary.warnings().size()));
            listing.print(command.commandLine().getOut());
            summary.failure().ifPresent(why -> err().println("error: " + why + " The trajectory so far is kept."));
            return ExitCode.of(summary.failure().isPresent(), summary.safe());
        }
    }

    private static void write(Choice choice, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart("lookahead");
        JsonText.number(json, "horizon", choice.grid().horizon());
        json.writeNumberField("stages", choice.grid().stages());
        json.writeObjectFieldStart("alpha");
        for (Map.Entry<String, Double> gain : choice.gains().entrySet()) {
            JsonText.number(json, gain.getKey(), gain.getValue());
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    private Summary record(Master stepper, ReportSection report, List<String> earlier, OutputFolder folder) {
        try (TrajectoryWriter trajectory = new TrajectoryWriter(folder);
                Progress progress =
                        new Progress(err(), "steps", stepper.experiment().steps())) {
            int[] rows = {0};
            Observer counter = values -> progress.show(rows[0]++);
            Recording recording = new Recording(stepper.experiment(), report);
            Summary summary =
                    stepper.run(Settings.NONE, trajectory, recording, counter).after(earlier);
            folder.write("report.html", RunReport.html(recording, summary));
            return summary;
        }
    }

    /** A filter pursues no goal of its own, so whether it settles is not worth a line. */
    private static void describe(Summary summary, ResultLines listing, boolean hasGoal) {
        if (summary.failure().isEmpty() && !summary.unmeasured()) {
            listing.add("cost", Figures.cost(summary.cost()));
            if (hasGoal) {
                String unsettled = summary.stall().isPresent()
                        ? "no, it stalled at " + summary.stall().get().constraint()
                        : "no";
                listing.add("settled", summary.settled() ? "at " + Summary.seconds(summary.settlingTime()) : unsettled);
            }
        }
        listing.add("infeasible steps", summary.infeasibleSteps());
        for (ConstraintResult constraint : summary.constraints()) {
            if (constraint.hidden()) {
                listing.add("margin " + constraint.name(), "not judged");
                continue;
            }
            listing.add(
                    "margin " + constraint.name(),
                    Numbers.show(constraint.minMargin(), 4) + " at " + Summary.seconds(constraint.time())
                            + (constraint.violated()
                                    ? ", VIOLATED"
                                    : constraint.judged() ? "" : ", off and not judged"));
        }
        List<String> violated = summary.constraints().stream()
                .filter(ConstraintResult::violated)
                .map(ConstraintResult::name)
                .toList();
        String verdict = summary.constraints().isEmpty()
                ? "finished; there are no constraints"
                : summary.caveat()
                        .map(why -> "no violation seen, but inconclusive: " + why)
                        .orElse("safe");
        if (!summary.safe()) {
            verdict = violated.isEmpty() ? "FAILED" : "UNSAFE: it violates " + String.join(", ", violated);
        }
        listing.add("verdict", verdict);
    }

    private PrintWriter err() {
        return command.commandLine().getErr();
    }
}
