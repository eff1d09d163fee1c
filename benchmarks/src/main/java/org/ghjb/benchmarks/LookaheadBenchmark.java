package org.ghjb.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ghjb.benchmarks.FmuReplay.StepTime;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.ScratchFolder;

/**
 * The look-ahead's mean and slowest step in the FMU: for the quadrotor as it is and at several horizons, and for the
 * pointing problem. Given the launcher of another build, it times that build's FMUs too, each on its own run. All take
 * turns, and each figure is the median over the turns.
 */
final class LookaheadBenchmark {
    private static final Path QUADROTOR = Path.of("cosim-config/field/quadrotor.json");
    private static final Path POINTING = Path.of("cosim-config/spacecraft-lookahead.json");
    private static final int[] HORIZONS = {1, 2, 4, 8};
    private static final int TURNS = 5;
    private static final double SECONDS = 0.5;

    private record Entrant(String name, FmuReplay replay, List<StepTime> times) {}

    private final Path scratch;
    private final List<Entrant> entrants = new ArrayList<>();

    private LookaheadBenchmark(Path scratch) {
        this.scratch = scratch;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            LookaheadBenchmark benchmark = new LookaheadBenchmark(scratch.path());
            benchmark.enter("quadrotor, as chosen", QUADROTOR);
            for (int horizon : HORIZONS) {
                benchmark.enter("quadrotor, " + horizon + " s", benchmark.quadrotor(horizon));
            }
            benchmark.enter("pointing, 3 s", POINTING);
            if (arguments.length > 0) {
                benchmark.enterOther(arguments[0], "quadrotor, 1 s, other build", benchmark.quadrotor(1));
                benchmark.enterOther(arguments[0], "pointing, 3 s, other build", POINTING);
            }
            benchmark.race();
        }
    }

    /** With the trim stated, which older builds do not solve for. */
    private Path quadrotor(int horizon) throws IOException {
        String text = Files.readString(QUADROTOR)
                .replace("\"lookahead\": true", "\"lookahead\": {\"horizon\": " + horizon + "}")
                .replace("\"operatingPoint\": {", "\"operatingPoint\": {\"input\": {\"f\": \"m * g / 4\"}, ");
        return Files.writeString(scratch.resolve("quadrotor.json"), text);
    }

    private void enter(String name, Path file) throws IOException, InterruptedException {
        entrants.add(new Entrant(name, FmuReplay.of(RecordedRun.of(file), newFolder()), new ArrayList<>()));
    }

    private void enterOther(String launcher, String name, Path file) throws IOException, InterruptedException {
        Path folder = newFolder();
        Process process = new ProcessBuilder(
                        launcher, "run", file.toAbsolutePath().toString(), "--out", folder.toString())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        if (process.waitFor() != 0) {
            throw new IOException(launcher + " failed on " + file);
        }
        Problem problem = ProblemFile.read(file).problem();
        List<String> rows = Files.readAllLines(folder.resolve("trajectory.csv"));
        List<double[]> states = rows.subList(1, rows.size() - 1).stream()
                .map(row -> Arrays.stream(row.split(","))
                        .skip(1)
                        .limit(problem.plant().x().size())
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        entrants.add(
                new Entrant(name, FmuReplay.of(folder.resolve("controller.fmu"), problem, states), new ArrayList<>()));
    }

    private Path newFolder() throws IOException {
        return Files.createDirectory(scratch.resolve("entrant" + entrants.size()));
    }

    private void race() throws IOException, InterruptedException {
        for (int turn = 0; turn < TURNS; turn++) {
            for (Entrant entrant : entrants) {
                entrant.times.add(entrant.replay.time(SECONDS));
            }
        }
        for (Entrant entrant : entrants) {
            System.out.printf(
                    Locale.ROOT,
                    "%-28s mean %6.1f us, slowest %6.1f us%n",
                    entrant.name,
                    entrant.times.stream().mapToDouble(StepTime::mean).sorted().toArray()[TURNS / 2] / 1e3,
                    entrant.times.stream()
                                    .mapToDouble(StepTime::slowest)
                                    .sorted()
                                    .toArray()[TURNS / 2]
                            / 1e3);
        }
    }
}
