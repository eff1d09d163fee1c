package org.ghjb.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.export.Exporter;

/** Replays a run through an exported controller's binary, and times set, step and get as a C host sees them. */
record FmuReplay(Path folder, String command) {
    /** In nanoseconds. */
    record StepTime(double mean, double slowest) {}

    /** Builds the FMU and its host in an empty folder. */
    static FmuReplay of(RecordedRun run, Path folder) throws IOException, InterruptedException {
        return of(
                Files.write(folder.resolve("controller.fmu"), Exporter.forHost().fmu(run.controller())),
                run.problem(),
                run.states());
    }

    /** Likewise for an FMU that is there already, in its folder. */
    static FmuReplay of(Path fmu, Problem problem, List<double[]> recorded) throws IOException, InterruptedException {
        Path folder = fmu.getParent();
        try (InputStream source = FmuReplay.class.getResourceAsStream("replay.c")) {
            Files.copy(source, folder.resolve("replay.c"));
            execute(folder, "cc -std=c99 -O2 -Wall -Wextra -pedantic -Werror replay.c -ldl -o replay");
            try (ZipFile zip = new ZipFile(fmu.toFile())) {
                ZipEntry binary = zip.stream()
                        .filter(entry -> entry.getName().startsWith("binaries/")
                                && !entry.getName().endsWith(".dll")
                                && !entry.isDirectory())
                        .findFirst()
                        .orElseThrow();
                Files.copy(zip.getInputStream(binary), folder.resolve("library"));
            }
            int n = recorded.get(0).length;
            ByteBuffer states = ByteBuffer.allocate(8 * n * recorded.size()).order(ByteOrder.nativeOrder());
            recorded.forEach(state -> states.position(
                    states.position() + 8 * states.asDoubleBuffer().put(state).position()));
            Files.write(folder.resolve("states"), states.array());
            String command =
                    "./replay ./library '" + FmuArchive.read(fmu).description().guid() + "' " + n + " "
                            + problem.plant().u().size() + " "
                            + recorded.size() + " " + problem.run().step();
            return new FmuReplay(folder, command);
        }
    }

    /** Replays for about this long. */
    StepTime time(double seconds) throws IOException, InterruptedException {
        String[] times =
                execute(folder, command + " " + seconds + " < states").trim().split(" ");
        return new StepTime(Double.parseDouble(times[0]), Double.parseDouble(times[1]));
    }

    private static String execute(Path folder, String command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("sh", "-c", command)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("failed: " + command);
        }
        return output;
    }
}
