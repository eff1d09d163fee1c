package org.ghjb.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.ScratchFolder;

/**
 * Times the synthesis of each problem in cosim-config/values, with its trial, beside the spacecraft's SOS. Each has a
 * fresh JVM, an empty cache and 2 GB of heap. The arguments may name some of the problems.
 */
public final class ValueBenchmark {
    private static final List<String> POLYNOMIAL = List.of("cubic", "duffing", "f8", "van-der-pol");
    private static final List<String> ALL =
            List.of("cubic", "duffing", "f8", "pendulum", "pole", "van-der-pol", "spacecraft", "quadrotor");

    private ValueBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.println("problem      method     seconds  times the SOS  in CPU time  heap (MB)");
        Json reference = measure(Path.of("cosim-config", "spacecraft-wheels.json"), "sos");
        print("the paper's", "sos", reference, reference);
        for (String name : arguments.length == 0 ? ALL : List.of(arguments)) {
            for (String method : POLYNOMIAL.contains(name) ? List.of("galerkin", "sos") : List.of("galerkin")) {
                print(name, method, measure(Path.of("cosim-config", "values", name + ".json"), method), reference);
            }
        }
    }

    private static void print(String name, String method, Json figures, Json reference) {
        System.out.printf(
                Locale.ROOT,
                "%-12s %-9s %8.1f  %13.2f  %11.2f  %9.0f%n",
                name,
                method,
                figures.get("seconds").number(),
                figures.get("seconds").number() / reference.get("seconds").number(),
                figures.get("cpu").number() / reference.get("cpu").number(),
                figures.get("heap").number());
    }

    private static Json measure(Path file, String method) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx2g",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        OneSynthesis.class.getName(),
                        file.toString(),
                        method)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException("the synthesis of " + file + " failed");
        }
        return Json.parse(output, file.toString());
    }

    /** Synthesizes a file's value by a method, and prints what that took. The heap includes garbage. */
    static final class OneSynthesis {
        private OneSynthesis() {}

        public static void main(String[] arguments) throws IOException {
            String text = Files.readString(Path.of(arguments[0])).replace("galerkin", arguments[1]);
            Problem problem = ProblemFile.parse(text, arguments[0]).problem();
            long start = System.nanoTime();
            Duration before = cpuTime();
            try (ScratchFolder cache = ScratchFolder.create()) {
                Synthesis.of(problem, arguments[0], cache.path(), line -> {});
            }
            System.out.printf(
                    Locale.ROOT,
                    "{\"seconds\": %f, \"cpu\": %d, \"heap\": %d}%n",
                    (System.nanoTime() - start) / 1e9,
                    cpuTime().minus(before).toMillis(),
                    SdpBenchmark.peakHeapMegabytes());
        }

        private static Duration cpuTime() {
            return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
        }
    }
}
