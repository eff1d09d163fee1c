package org.ghjb.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ghjb.cli.Main;
import org.ghjb.internal.io.ScratchFolder;

/**
 * How the commands' time grows with the plant, up to 90 states and 100 constraints. Drones with quadratic drag trade
 * places across a circle, and pairs of them must keep apart.
 */
public final class ScaleBenchmark {
    private static final int MOST_CONSTRAINTS = 100;

    private ScaleBenchmark() {}

    public static void main(String[] args) throws IOException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path folder = scratch.path();
            String out = folder.resolve("out").toString();
            System.out.println("states  inputs  constraints  check s  cached run s  ratio to the first");
            seconds("run", write(folder, 2), "--out", out);
            double first = 0;
            for (int drones : new int[] {3, 5, 10, 15}) {
                String file = write(folder, drones);
                double check = seconds("check", file);
                seconds("run", file, "--out", out);
                double run = seconds("run", file, "--out", out);
                first = first == 0 ? run : first;
                System.out.printf(
                        Locale.ROOT,
                        "%6d  %6d  %11d  %7.2f  %12.2f  %18.1f%n",
                        6 * drones,
                        3 * drones,
                        separations(drones).size(),
                        check,
                        run,
                        run / first);
            }
        }
    }

    private static double seconds(String... arguments) {
        StringWriter log = new StringWriter();
        long start = System.nanoTime();
        if (Main.execute(new PrintWriter(log), new PrintWriter(log), arguments) != 0) {
            throw new IllegalStateException("ghjb " + String.join(" ", arguments) + " did not end safely:\n" + log);
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private static String write(Path folder, int drones) throws IOException {
        List<String> states = new ArrayList<>();
        List<String> inputs = new ArrayList<>();
        List<String> dynamics = new ArrayList<>();
        List<String> limits = new ArrayList<>();
        List<String> goals = new ArrayList<>();
        List<String> starts = new ArrayList<>();
        for (int i = 0; i < drones; i++) {
            String number = Integer.toString(i);
            double angle = 2 * Math.PI * i / drones;
            states.add("'p#': {'size': 3}, 'v#': {'size': 3}".replace("#", number));
            inputs.add("'a#': {'size': 3}".replace("#", number));
            dynamics.add("'p#': 'v#', 'v#': 'a# - drag * norm(v#) * v#'".replace("#", number));
            limits.add("'a#': [-10, 10]".replace("#", number));
            starts.add("'p" + i + "': " + List.of(10 * Math.cos(angle), 10 * Math.sin(angle), Math.sin(5.0 * i)));
            goals.add("'p" + i + "': " + List.of(-10 * Math.cos(angle), -10 * Math.sin(angle), 0.0));
        }
        String text = """
                {'plant': {'states': {%s}, 'inputs': {%s}, 'parameters': {'drag': 0.1}, 'dynamics': {%s}},
                 'operatingPoint': {'state': {%s}}, 'cost': {'R': 10}, 'limits': {%s}, 'constraints': {%s},
                 'run': {'initial': {%s}}}""".formatted(
                        List.of(states, inputs, dynamics, goals, limits, separations(drones), starts).stream()
                                .map(items -> String.join(", ", items))
                                .toArray());
        return Files.writeString(folder.resolve(drones + ".json"), text.replace('\'', '"'))
                .toString();
    }

    private static List<String> separations(int drones) {
        List<String> constraints = new ArrayList<>();
        for (int i = 0; i < drones; i++) {
            for (int j = 0; j < i && constraints.size() < MOST_CONSTRAINTS; j++) {
                constraints.add("'apart" + i + "_" + j + "': {'require': 'norm(p" + i + " - p" + j + ") >= 1'}");
            }
        }
        return constraints;
    }
}
