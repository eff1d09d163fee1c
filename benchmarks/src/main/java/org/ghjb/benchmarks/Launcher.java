package org.ghjb.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Stream;

/** Times {@code ./ghjb} as a whole process. */
final class Launcher {
    private Launcher() {}

    /** The median wall-clock time of a command, which must succeed, in seconds. */
    static double medianSeconds(int repeats, String javaOptions, Object... arguments)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of("./ghjb"), Stream.of(arguments))
                        .map(Object::toString)
                        .toList())
                .redirectErrorStream(true);
        builder.environment().put("JAVA_OPTS", javaOptions);
        double[] seconds = new double[repeats];
        for (int i = 0; i < repeats; i++) {
            long start = System.nanoTime();
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IllegalStateException(builder.command() + " failed:\n" + output);
            }
            seconds[i] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds);
        return seconds[repeats / 2];
    }
}
