package org.ghjb.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.baselines.Baselines;
import org.ghjb.internal.baselines.OpenLoopOptimum;
import org.ghjb.internal.baselines.OpenLoopPlan;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Times the spacecraft's open-loop optimum, and Ipopt on the same transcription from the same guesses. Both solve one
 * guess after another, and ours has no warm-up. The argument is a Python that has CasADi; the default is python3.
 */
public final class OptimumBenchmark {
    private static final int STARTS = 7;

    private OptimumBenchmark() {}

    /** One solver's work: the set-up of its derivatives, and a solve for each guess. */
    private record Timing(double setup, List<Solve> solves) {
        double solving() {
            return solves.stream().mapToDouble(Solve::seconds).sum();
        }

        double best() {
            return solves.stream()
                    .mapToDouble(Solve::cost)
                    .filter(Double::isFinite)
                    .min()
                    .orElseThrow();
        }

        void print(String solver) {
            System.out.printf(
                    Locale.ROOT,
                    "  %-6s set-up %.2f s, first solve %.3f s, %d solves %.2f s, %d iterations, best cost %.6f%n",
                    solver,
                    setup,
                    solves.get(0).seconds,
                    solves.size(),
                    solving(),
                    solves.stream().mapToInt(Solve::iterations).sum(),
                    best());
        }
    }

    private record Solve(double seconds, int iterations, double cost) {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        for (String example : List.of("spacecraft-pointing.json", "spacecraft-wheels.json")) {
            Problem problem = ProblemFile.read(Path.of("cosim-config", example)).problem();
            long started = System.nanoTime();
            OpenLoopOptimum optimum = new Baselines(problem).optimum();
            List<double[][]> guesses = optimum.guesses(STARTS);
            Timing ours = new Timing(
                    (System.nanoTime() - started) / 1e9,
                    guesses.stream().map(guess -> solve(optimum, guess)).toList());
            Timing ipopt = ipopt(arguments.length > 0 ? arguments[0] : "python3", json(problem, guesses));
            System.out.println(example);
            ours.print("ours");
            ipopt.print("Ipopt");
            if (!(Math.abs(ours.best() / ipopt.best() - 1) < 1e-5)) {
                throw new IllegalStateException("the solvers disagree");
            }
            System.out.printf(
                    Locale.ROOT,
                    "  %.1f times as fast in the solves, %.1f times with the set-up%n",
                    ipopt.solving() / ours.solving(),
                    (ipopt.setup + ipopt.solving()) / (ours.setup + ours.solving()));
        }
    }

    private static Solve solve(OpenLoopOptimum optimum, double[][] guess) {
        long started = System.nanoTime();
        OpenLoopPlan plan = optimum.solve(guess);
        return new Solve(
                (System.nanoTime() - started) / 1e9, plan.iterations(), plan.isOptimal() ? plan.cost() : Double.NaN);
    }

    private static Timing ipopt(String python, String problem) throws IOException, InterruptedException {
        String script;
        try (InputStream in = OptimumBenchmark.class.getResourceAsStream("ipopt_optimum.py")) {
            script = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
        Process process = new ProcessBuilder(python, "-c", script)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(problem.getBytes(StandardCharsets.UTF_8));
        }
        List<String> lines = process.inputReader().lines().toList();
        if (process.waitFor() != 0) {
            throw new IllegalStateException(python + " failed. It needs the package casadi");
        }
        List<Solve> solves = lines.stream()
                .skip(1)
                .map(line -> line.split(" "))
                .map(words -> new Solve(
                        Double.parseDouble(words[0]), Integer.parseInt(words[1]), Double.parseDouble(words[2])))
                .toList();
        return new Timing(Double.parseDouble(lines.get(0)), solves);
    }

    /** The model as a list of operations on earlier nodes, of which the first are the states and inputs. */
    private static String json(Problem problem, List<double[][]> guesses) {
        Map<String, List<Expr>> outputs = new LinkedHashMap<>();
        outputs.put("dynamics", problem.plant().dynamics());
        outputs.put(
                "margins",
                problem.constraints().stream()
                        .flatMap(c -> c.margins().stream())
                        .toList());
        outputs.put(
                "costs",
                List.of(
                        problem.runningCost(),
                        problem.cost().ofState(problem.cost().q())));
        outputs.replaceAll((key, expressions) -> problem.bind(expressions));
        List<Expr> known = new ArrayList<>(problem.plant().x());
        known.addAll(problem.plant().u());
        List<String> nodes = new ArrayList<>();
        for (Expr e :
                Graph.order(outputs.values().stream().flatMap(List::stream).toList())) {
            if (!known.contains(e)) {
                known.add(e);
                String operands = e.isConstant()
                        ? ", " + e.value()
                        : Stream.of(e.left(), e.right())
                                .map(operand -> operand == null ? "" : ", " + known.indexOf(operand))
                                .reduce("", String::concat);
                nodes.add("[\"" + e.op().name() + "\"" + operands + "]");
            }
        }
        StringBuilder text = new StringBuilder("{\"nodes\": " + nodes);
        outputs.forEach((key, expressions) -> text.append(
                ", \"" + key + "\": " + expressions.stream().map(known::indexOf).toList()));
        return text + ", \"step\": " + problem.run().step()
                + ", \"lower\": " + Arrays.toString(problem.evaluate(problem.lower()))
                + ", \"upper\": " + Arrays.toString(problem.evaluate(problem.upper()))
                + ", \"guesses\": " + Arrays.deepToString(guesses.toArray()) + "}";
    }
}
