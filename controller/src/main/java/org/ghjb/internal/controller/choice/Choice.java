package org.ghjb.internal.controller.choice;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.plan.PlanGrid;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * A look-ahead's grid, and the gains that were chosen with it.
 *
 * @param gains by the name of each constraint whose {@code alpha} was left open; one serves all its orders
 */
public record Choice(PlanGrid grid, Map<String, Double> gains) {
    /** Raise this with any change to the planner or the search that could change what is chosen. */
    private static final int REVISION = 3;

    /** The last recipe and its choice, so that a cache that cannot be written does not have a command choose twice. */
    private static final AtomicReference<Map.Entry<String, Choice>> LAST = new AtomicReference<>();

    public Choice {
        gains = Collections.unmodifiableMap(new LinkedHashMap<>(gains));
    }

    /**
     * What the file gives, or else what the cache has or a search finds.
     *
     * @param value the value function, of the deviations
     * @param controllers makes the problem's controller for a grid; all share one program
     * @param progress takes a line for each stage of the search
     */
    public static Choice of(
            Problem problem,
            Expr value,
            Supplier<Function<PlanGrid, Blueprint>> controllers,
            Path cacheFolder,
            Consumer<String> progress) {
        var lookahead = problem.controller().lookahead().orElseThrow();
        if (!lookahead.automatic()) {
            return new Choice(
                    PlanGrid.spanning(lookahead.horizon(), problem.run().step()), Map.of());
        }
        String recipe = recipe(problem, value);
        Map.Entry<String, Choice> last = LAST.get();
        if (last != null && last.getKey().equals(cacheFolder + recipe)) {
            return last.getValue();
        }
        CacheEntry entry = new CacheEntry(cacheFolder, "lookahead-%s.txt", recipe);
        Optional<Choice> stored = entry.read().map(bytes -> parse(new String(bytes, StandardCharsets.UTF_8)));
        Choice choice = stored.orElseGet(() -> new Audition(problem, controllers.get(), progress).choose());
        if (stored.isEmpty()) {
            try {
                entry.write(choice.text().getBytes(StandardCharsets.UTF_8));
            } catch (GhjbException e) {
                progress.accept("the look-ahead's choice is not cached: " + e.getMessage());
            }
        }
        LAST.set(Map.entry(cacheFolder + recipe, choice));
        return choice;
    }

    /** The gains, by the names of the controller's parameters. */
    public Map<String, Double> parameters(Problem problem) {
        Map<String, Double> parameters = new LinkedHashMap<>();
        for (Constraint c : problem.constraints()) {
            for (int k = 0; gains.containsKey(c.name()) && k < c.alpha().size(); k++) {
                parameters.put(c.alphaName(k), gains.get(c.name()));
            }
        }
        return parameters;
    }

    /** For people, such as {@code 3 s in 12 stages; alpha 2.5 for wall}. */
    public String describe() {
        String alphas = gains.entrySet().stream()
                .map(gain -> Numbers.show(gain.getValue(), 4) + " for " + gain.getKey())
                .collect(Collectors.joining(", "));
        return Numbers.show(grid.horizon(), 6) + " s in " + grid.stages() + " stages"
                + (gains.isEmpty() ? "" : "; alpha " + alphas);
    }

    private String text() {
        StringBuilder text = new StringBuilder(grid.horizon() + "\n" + grid.stages() + "\n");
        gains.forEach((name, gain) -> text.append(name + "\n" + gain + "\n"));
        return text.toString();
    }

    private static Choice parse(String text) {
        List<String> lines = text.lines().toList();
        Map<String, Double> gains = new LinkedHashMap<>();
        for (int i = 2; i < lines.size(); i += 2) {
            gains.put(lines.get(i), Double.valueOf(lines.get(i + 1)));
        }
        return new Choice(new PlanGrid(Double.parseDouble(lines.get(0)), Integer.parseInt(lines.get(1))), gains);
    }

    private static String recipe(Problem problem, Expr value) {
        List<Expr> roots = new ArrayList<>(List.of(value, problem.runningCost()));
        List.of(
                        problem.plant().statesAndInputs(),
                        problem.plant().dynamics(),
                        problem.operatingPoint().state(),
                        problem.lower(),
                        problem.upper(),
                        problem.rateLower(),
                        problem.rateUpper(),
                        problem.disturbance().keySet(),
                        problem.disturbance().values())
                .forEach(roots::addAll);
        List<Object> facts = new ArrayList<>(
                List.of(REVISION, problem.parameterValues(), problem.run().initial()));
        facts.addAll(List.of(problem.run().step(), problem.run().stop()));
        for (Constraint c : problem.constraints()) {
            roots.addAll(c.margins());
            facts.addAll(List.of(c.name(), c.margins().size(), c.alpha(), c.alphaOmitted(), c.enabled()));
        }
        problem.controller().backup().ifPresent(backup -> {
            roots.addAll(backup.policy());
            facts.addAll(List.of(backup.horizon(), backup.margin()));
        });
        return facts + "\n" + Graph.text(roots);
    }
}
