package org.ghjb.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.campaign.Campaign;
import org.ghjb.internal.cosim.campaign.CampaignSection;
import org.ghjb.internal.cosim.campaign.CampaignSummary;
import org.ghjb.internal.cosim.campaign.Cases;
import org.ghjb.internal.cosim.campaign.Outcome;
import org.ghjb.internal.cosim.campaign.Shard;
import org.ghjb.internal.cosim.output.Csv;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.report.CampaignReport;
import org.ghjb.internal.cosim.report.Figures;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.Numbers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ghjb campaign}. */
@Command(
        name = "campaign",
        description = "Runs the problem for many cases, from a CSV file or drawn as its section campaign says. After an"
                + " interruption, the same command resumes.",
        footer = {
            "  ghjb campaign problem.json --cases cases.csv",
            "  ghjb campaign cosim-config/spacecraft-slews.json --runs 1000 --shard 2/4"
        })
final class CampaignCommand implements Callable<Integer> {
    private static final int MAX_THREADS = 4096;

    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problem;

    @Mixin
    private OutputOption output;

    @Option(names = "--cases", paramLabel = "CASES.csv", description = "One case per row, one parameter per column.")
    private Optional<Path> csv = Optional.empty();

    @Option(names = "--runs", paramLabel = "N", description = "How many cases to draw.")
    private Optional<Integer> runs = Optional.empty();

    @Option(names = "--seed", paramLabel = "N", description = "The seed to draw them from.")
    private Optional<Integer> seed = Optional.empty();

    @Option(names = "--shard", paramLabel = "i/n", description = "Runs every n-th case, starting with case i.")
    private String part = Shard.WHOLE.toString();

    @Option(names = "--threads", paramLabel = "N", description = "Default: one per core. It changes no result.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--in-process", description = "Has no effect: a campaign always steps the Java twins.")
    private boolean inProcess;

    @Mixin
    private MasterOptions master;

    @Override
    public Integer call() {
        Shard shard = Shard.parse(part);
        if (threads < 1 || threads > MAX_THREADS) {
            throw new BadInputException("--threads " + threads + ": expected a number from 1 to " + MAX_THREADS);
        }
        Setup setup = problem.load(master.plant());
        Cases cases = CampaignSection.read(setup, csv, runs, seed);
        String suffix = "-campaign" + (shard.equals(Shard.WHOLE) ? "" : "-" + shard.label());
        try (OutputFolder folder = output.open(problem.file(), suffix)) {
            Optional<Synthesis> synthesis = problem.synthesizeIfNeeded(setup);
            Blueprint controller = setup.controller(synthesis.map(Synthesis::value));
            ResultLines listing = new ResultLines();
            synthesis.ifPresent(listing::add);
            problem.choice().ifPresent(listing::add);
            Campaign campaign = new Campaign(setup, controller, master.coupling(), cases, shard, folder);
            CampaignSummary summary = run(campaign, outcome -> replay(outcome, cases));
            write(setup.problem(), summary, problem.warned(), folder);
            describe(summary, listing);
            listing.commit(folder).print(command.commandLine().getOut());
            campaign.forget();
            return conclude(summary);
        }
    }

    private static void write(Problem problem, CampaignSummary summary, List<String> warnings, OutputFolder folder) {
        folder.write("summary.json", JsonText.of(json -> {
            json.writeStringField("problem", problem.name());
            json.writeStringField("units", "in-process");
            summary.writeFields(json);
            JsonText.texts(json, "warnings", warnings);
        }));
        folder.write("report.html", CampaignReport.html(problem, summary, warnings));
    }

    private int conclude(CampaignSummary summary) {
        summary.worst().stream()
                .flatMap(group -> group.runs().stream())
                .filter(Outcome::failed)
                .findFirst()
                .ifPresent(run -> err().println("error: case " + run.number() + ": " + run.failure()));
        return ExitCode.of(summary.failedRuns() > 0, summary.unsafeRuns() == 0);
    }

    private CampaignSummary run(Campaign campaign, Function<Outcome, String> replay) {
        try (Progress progress = new Progress(err(), "runs", campaign.size())) {
            boolean[] begun = {false};
            return campaign.run(threads, replay, done -> {
                if (!begun[0] && done > 0) {
                    err().println("resuming after " + done + " of " + campaign.size() + " runs");
                }
                begun[0] = true;
                progress.show(done);
            });
        }
    }

    private static void describe(CampaignSummary summary, ResultLines listing) {
        listing.add(
                        "runs",
                        summary.runs() + (summary.shard().equals(Shard.WHOLE) ? "" : " in shard " + summary.shard()))
                .add(
                        "unsafe",
                        summary.unsafeRuns()
                                + (summary.failedRuns() > 0 ? ", of which " + summary.failedRuns() + " failed" : ""));
        if (summary.inconclusiveRuns() > 0) {
            listing.add("inconclusive", summary.inconclusiveRuns() + ", with no violation seen; a replay says why");
        }
        listing.add(
                        "unsettled",
                        (summary.runs() > summary.failedRuns() && Double.isNaN(summary.meanCost())
                                        ? "unknown"
                                        : summary.unsettledRuns())
                                + (summary.stalledRuns() > 0
                                        ? ", of which " + summary.stalledRuns() + " stalled at a constraint"
                                        : ""))
                .add("with infeasible steps", summary.infeasibleRuns());
        if (summary.runs() > summary.failedRuns()) {
            listing.add("mean cost", Figures.cost(summary.meanCost()));
            summary.margins()
                    .keySet()
                    .forEach(name -> listing.add(
                            "least margin " + name,
                            Double.isNaN(summary.minMargin(name))
                                    ? "undefined"
                                    : Numbers.show(summary.minMargin(name), 4)));
        }
        summary.worst().stream()
                .flatMap(group -> group.runs().stream())
                .filter(run -> summary.unsafeRuns() > 0 ? !run.safe() : !run.conclusive())
                .findFirst()
                .ifPresent(run -> listing.add("replay case " + run.number(), summary.replay(run)));
    }

    private String replay(Outcome run, Cases cases) {
        List<String> words =
                new ArrayList<>(List.of("ghjb", "run", problem.file().toString(), "--in-process"));
        words.addAll(master.arguments());
        problem.assignments().forEach(assignment -> words.addAll(List.of("--set", assignment)));
        // A name with a prefix wins in a case, and a later one on the command line.
        for (boolean prefixed : List.of(false, true)) {
            for (int i = 0; i < run.values().length; i++) {
                String name = cases.names().get(i);
                if (name.contains(":") == prefixed) {
                    words.addAll(List.of("--tune", name + "=" + Csv.number(run.values()[i])));
                }
            }
        }
        return words.stream().map(CampaignCommand::quoted).collect(Collectors.joining(" "));
    }

    /** The word as this system's shell takes it literally. */
    private static String quoted(String word) {
        if (word.matches("[\\w./:=+-]+")) {
            return word;
        }
        return System.getProperty("os.name").startsWith("Windows")
                ? '"' + word + '"'
                : "'" + word.replace("'", "'\\''") + "'";
    }

    private PrintWriter err() {
        return command.commandLine().getErr();
    }
}
