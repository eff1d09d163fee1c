package org.ghjb.benchmarks;

import java.io.IOException;
import java.util.Locale;
import org.ghjb.internal.io.ScratchFolder;

/** The whole of {@code ghjb run} on the pointing problem, with its value function and its binaries cached. */
public final class CachedRunBenchmark {
    private CachedRunBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        try (ScratchFolder out = ScratchFolder.create()) {
            Object[] run = {"run", "cosim-config/spacecraft-pointing.json", "--out", out.path()};
            Launcher.medianSeconds(2, "", run); // builds ghjb and fills the cache
            double seconds = Launcher.medianSeconds(7, "", run);
            double idle = Launcher.medianSeconds(7, "", "--version");
            System.out.printf(
                    Locale.ROOT, "a cached run takes %.2f s: %.1f times ghjb --version%n", seconds, seconds / idle);
        }
    }
}
