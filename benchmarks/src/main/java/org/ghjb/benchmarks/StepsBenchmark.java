package org.ghjb.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.ghjb.internal.io.ScratchFolder;

/** What ten times the steps cost {@code ghjb run} on the pointing problem, as a whole process with 64 MB of heap. */
public final class StepsBenchmark {
    private StepsBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        seconds(300, "--in-process"); // builds ghjb and fills the cache
        compare("through the FMUs", 10_000, "--master=jacobi");
        compare("in process", 100_000, "--in-process");
    }

    private static void compare(String title, int steps, String option) throws IOException, InterruptedException {
        double shorter = seconds(steps, option);
        double longer = seconds(10 * steps, option);
        System.out.printf(
                Locale.ROOT,
                "%s: %,d steps take %.1f s, and ten times as many %.1f s, or %.1f times as long%n",
                title,
                steps,
                shorter,
                longer,
                longer / shorter);
    }

    /** The run's 30 s are cut into this many steps, so that the slew takes the same share of them. */
    private static double seconds(int steps, String option) throws IOException, InterruptedException {
        try (ScratchFolder folder = ScratchFolder.create()) {
            String text = Files.readString(Path.of("cosim-config", "spacecraft-pointing.json"))
                    .replace("\"step\": 0.1", "\"step\": " + 30.0 / steps);
            Path file = Files.writeString(folder.path().resolve("pointing.json"), text);
            return Launcher.medianSeconds(1, "-Xmx64m", "run", file, option, "--out", folder.path());
        }
    }
}
