package org.ghjb.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.sdp.SdpSolver;
import org.ghjb.internal.controller.value.Synthesizer;

/**
 * Times the spacecraft's whole SOS synthesis in a fresh JVM, and then our solver and CSDP on each of its SDPs, both
 * without a starting guess. It needs {@code csdp} on the PATH.
 */
public final class SdpBenchmark {
    private SdpBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Problem problem =
                ProblemFile.read(Path.of("cosim-config/spacecraft-wheels.json")).problem();
        long start = System.nanoTime();
        // The programs without unknowns are the small proofs of V ≥ 0.
        List<Sdp> programs = programsOf(problem).stream()
                .filter(sdp -> sdp.freeVariables() > 0)
                .toList();
        print("whole synthesis, JIT compilation included: %.1f s", secondsSince(start));

        print("SDP  equations  ours (s)  CSDP (s)  our objective  CSDP's objective");
        double ours = 0;
        double theirs = 0;
        for (int k = 0; k < programs.size(); k++) {
            Sdp sdp = programs.get(k);
            start = System.nanoTime();
            SdpSolution solution = SdpSolver.solve(sdp);
            double seconds = secondsSince(start);
            Csdp csdp = Csdp.solve(sdp);
            print(
                    "%3d  %9d  %8.2f  %8.2f  %13.7f  %16.7f",
                    k + 1, sdp.equations().size(), seconds, csdp.seconds(), solution.objective(), csdp.objective());
            if (solution.outcome() != csdp.outcome()
                    || !(Math.abs(csdp.objective() / solution.objective() - 1) < 1e-5)) {
                throw new IllegalStateException(
                        "the solvers disagree: " + solution.outcome() + " and " + csdp.outcome());
            }
            ours += seconds;
            theirs += csdp.seconds();
        }
        print("ours %.1f s, CSDP %.1f s: %.1f times as fast", ours, theirs, theirs / ours);
        print(
                "heap: at most %d MB used, garbage included, of %d MB",
                peakHeapMegabytes(), Runtime.getRuntime().maxMemory() >> 20);
    }

    static long peakHeapMegabytes() {
        long bytes = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getPeakUsage().getUsed())
                .sum();
        return bytes >> 20;
    }

    /** Runs a synthesis and returns the SDPs that it solved. */
    static List<Sdp> programsOf(Problem problem) {
        List<Sdp> programs = new ArrayList<>();
        new Synthesizer(
                        (sdp, similar) -> {
                            programs.add(sdp);
                            return SdpSolver.solve(sdp, similar);
                        },
                        line -> {})
                .run(problem);
        return programs;
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
