package org.ghjb.internal.cosim.campaign;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.output.Csv;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.io.AtomicFile;
import org.ghjb.internal.io.ScratchFolder;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * Runs many cases of one problem, on several threads. Each thread has a master and units of its own, and
 * the results are taken in the order of the cases, so the number of threads changes no output.
 */
public final class Campaign {
    public static final String FILE = "campaign.csv";

    /** How many runs each thread may be ahead of the oldest unfinished one. */
    private static final int LEAD = 64;

    private final Setup setup;
    private final Blueprint controller;
    private final Coupling coupling;
    private final Cases cases;
    private final Shard shard;
    private final OutputFolder folder;
    private final Path journal;
    private final List<String> constraints;

    public Campaign(
            Setup setup, Blueprint controller, Coupling coupling, Cases cases, Shard shard, OutputFolder folder) {
        this.setup = setup;
        this.controller = controller;
        this.coupling = coupling;
        this.cases = cases;
        this.shard = shard;
        this.folder = folder;
        setup.swap().flatMap(Swap::archive).ifPresent(FmuArchive::requireRunnable);
        journal = folder.path().resolve(JournalName.of(setup, controller, coupling, cases, shard));
        constraints =
                setup.problem().constraints().stream().map(Constraint::name).toList();
    }

    /** The number of runs in the shard. */
    public int size() {
        return shard.size(cases.count());
    }

    /**
     * Runs the cases that the folder's journal does not have yet, and stages campaign.csv.
     *
     * @param replay gives the command for a run
     * @param progress is told how many runs are done: at first those that were resumed, then after each
     */
    public CampaignSummary run(int threads, Function<Outcome, String> replay, IntConsumer progress) {
        CampaignSummary summary = new CampaignSummary(constraints, shard, replay);
        try (Journal rows = new Journal(journal)) {
            JournalName.requireOwnFolder(journal, shard);
            rows.resume(Outcome.header(cases.names(), constraints, cases.remarkNames()), row -> resume(row, summary));
            progress.accept(summary.runs());
            boolean alone = setup.swap()
                    .flatMap(Swap::archive)
                    .filter(FmuArchive::runsAlone)
                    .isPresent();
            runRest(alone ? 1 : threads, summary, rows, progress);
            rows.copyTo(folder.stage(FILE));
        } catch (IOException e) {
            throw AtomicFile.failure(journal, e);
        }
        return summary;
    }

    /** Removes the journal. Call it once the folder is committed. */
    public void forget() {
        try {
            Files.deleteIfExists(journal);
        } catch (IOException e) {
            throw AtomicFile.failure(journal, e);
        }
    }

    private boolean resume(String row, CampaignSummary summary) {
        if (summary.runs() == size()) {
            return false;
        }
        int number = shard.caseNumber(summary.runs());
        String remarks = remarks(number);
        if (!row.endsWith(remarks)) {
            return false;
        }
        String results = row.substring(0, row.length() - remarks.length());
        Outcome outcome =
                Outcome.parse(results, cases.names().size(), constraints.size()).orElse(null);
        double[] values =
                Arrays.stream(cases.values(number)).map(value -> value + 0.0).toArray(); // -0 is written 0
        if (outcome == null || outcome.number() != number || !Arrays.equals(outcome.values(), values)) {
            return false;
        }
        summary.add(outcome);
        return true;
    }

    /** The end of a case's row. */
    private String remarks(int number) {
        return cases.remarks(number).stream().map(text -> "," + Csv.text(text)).collect(Collectors.joining());
    }

    private void runRest(int threads, CampaignSummary summary, Journal rows, IntConsumer progress) throws IOException {
        Experiment experiment = setup.experiment(size() - summary.runs());
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        Kernels kernels = controller.program().compile();
        try (Plants plants = setup.plants(experiment)) {
            ThreadLocal<Master> master = ThreadLocal.withInitial(
                    () -> new Master(experiment, plants.create(), controller.instantiate(kernels), coupling).untimed());
            Deque<CompletableFuture<Outcome>> pending = new ArrayDeque<>();
            try {
                while (summary.runs() < size()) {
                    while (pending.size() < LEAD * threads && summary.runs() + pending.size() < size()) {
                        int number = shard.caseNumber(summary.runs() + pending.size());
                        pending.add(CompletableFuture.supplyAsync(() -> run(master.get(), number), pool));
                    }
                    Outcome outcome = pending.remove().join();
                    // Once Ctrl-C has removed an FMU's files, a run may fail for that reason alone.
                    if (ScratchFolder.isStopping()) {
                        throw new GhjbException("The campaign was interrupted.");
                    }
                    rows.append(outcome.toRow() + remarks(outcome.number()) + "\n");
                    summary.add(outcome);
                    progress.accept(summary.runs());
                }
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            } finally {
                stop(pool);
            }
        }
    }

    private Outcome run(Master master, int number) {
        double[] values = cases.values(number);
        try {
            return Outcome.of(number, values, master.run(setup.names().settings(cases.names(), values)));
        } catch (GhjbException e) {
            return Outcome.failed(number, values, constraints.size(), e.getMessage());
        }
    }

    /** Waits for the runs under way, whose FMUs must not be freed beneath them. */
    private static void stop(ExecutorService pool) {
        pool.shutdownNow();
        try {
            pool.awaitTermination(1, TimeUnit.DAYS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
