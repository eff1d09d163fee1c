package org.ghjb.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.campaign.Campaign;
import org.ghjb.internal.cosim.campaign.CampaignSection;
import org.ghjb.internal.cosim.campaign.CampaignSummary;
import org.ghjb.internal.cosim.campaign.Cases;
import org.ghjb.internal.cosim.campaign.Shard;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.ScratchFolder;

/**
 * The speed and memory of a campaign of drawn spacecraft slews, 300 steps each, on all cores and on one. The
 * time includes drawing the cases and writing campaign.csv. An argument changes the smaller campaign's 10,000 runs.
 */
public final class CampaignBenchmark {
    private CampaignBenchmark() {}

    public static void main(String[] args) throws IOException {
        int runs = args.length > 0 ? Integer.parseInt(args[0]) : 10_000;
        String text = Files.readString(Path.of("cosim-config", "spacecraft-slews.json"));
        ProblemFile file = ProblemFile.parse(text.replace("\"stop\": 60", "\"stop\": 30"), "slews");
        Setup setup = new Setup(file, List.of(), Optional.empty());
        Blueprint controller = setup.controller(
                Optional.of(Synthesis.of(setup.problem(), "slews").value()));
        int cores = Runtime.getRuntime().availableProcessors();
        double smaller = measure(setup, controller, runs, cores);
        double larger = measure(setup, controller, 10 * runs, cores);
        measure(setup, controller, runs, 1);
        System.out.printf(Locale.ROOT, "ten times the runs take %.2f times the live heap%n", larger / smaller);
    }

    /** Prints the speed, and returns the most live heap in bytes, as sampled halfway and at the last run. */
    private static double measure(Setup setup, Blueprint controller, int runs, int cores) throws IOException {
        OperatingSystemMXBean system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        long[] live = {0};
        long start = System.nanoTime();
        long startCpu = system.getProcessCpuTime();
        try (ScratchFolder scratch = ScratchFolder.create();
                OutputFolder folder = new OutputFolder(scratch.path())) {
            Cases cases = CampaignSection.read(setup, Optional.empty(), Optional.of(runs), Optional.empty());
            CampaignSummary summary = new Campaign(setup, controller, Coupling.JACOBI, cases, Shard.WHOLE, folder)
                    .run(cores, run -> "", done -> {
                        if (done == runs / 2 || done == runs) {
                            live[0] = Math.max(live[0], liveHeap());
                        }
                    });
            double perCore = runs / ((System.nanoTime() - start) / 1e9) / cores;
            System.out.printf(
                    Locale.ROOT,
                    "%,d runs of %d steps, %d unsafe: %.0f runs a second on each of %d cores,"
                            + " %.0f per second of processor time, %.1f MB of live heap%n",
                    summary.runs(),
                    setup.experiment(0).steps(),
                    summary.unsafeRuns(),
                    perCore,
                    cores,
                    runs / ((system.getProcessCpuTime() - startCpu) / 1e9),
                    live[0] / 1e6);
        }
        return live[0];
    }

    /** What a full collection leaves, without what the workers allocate right after it. */
    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }
}
