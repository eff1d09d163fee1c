package org.ghjb.internal.controller.value;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.controller.sdp.SdpSolver;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.parse.Nearest;
import org.ghjb.internal.symbolic.polynomial.Polynomial;
import org.slf4j.LoggerFactory;

/**
 * A problem's value function, from the cache where possible.
 *
 * @param json the text of value.json
 * @param cached whether it came from the cache
 * @param description how it was made, such as {@code sos, 7 iterations, integral 549.2676, certificate passed}
 * @param warnings what the user should be told
 */
public record Synthesis(ValueFunction value, String json, boolean cached, String description, List<String> warnings) {
    /** As {@link #of(Problem, String, Path, Consumer)}, with the user's cache and progress in the log. */
    public static Synthesis of(Problem problem, String source) {
        return of(problem, source, CacheEntry.userFolder(), LoggerFactory.getLogger(Synthesis.class)::info);
    }

    /**
     * Reads or computes the value function.
     *
     * @param source what errors call the problem, usually its file's path
     * @param progress takes one line for each iteration
     * @throws BadInputException if the problem is a safety filter, or its settings cannot work
     * @throws GhjbException if the method fails
     */
    public static Synthesis of(Problem problem, String source, Path cacheFolder, Consumer<String> progress) {
        if (problem.controller().filter().isPresent()) {
            throw new BadInputException(source + ": controller.filter: a safety filter has no value function");
        }
        if (problem.value().method() == Method.FILE) {
            return fromFile(problem);
        }
        Optional<String> simplification = Regulator.simplification(problem);
        if (problem.value().method() != Method.RICCATI && simplification.isPresent()) {
            throw new BadInputException(source + ": value.method: " + simplification.get()
                    + ", which \"galerkin\" and \"sos\" cannot take. Use \"riccati\", with controller.lookahead if the"
                    + " linearization is too rough");
        }
        ValueCache cache = new ValueCache(cacheFolder, Regulator.of(problem), problem.value());
        Optional<String> stored = cache.read();
        String text = stored.orElseGet(() -> compute(problem, source, progress));
        List<String> warnings = new ArrayList<>();
        if (stored.isEmpty()) {
            try {
                cache.write(text);
            } catch (GhjbException e) {
                warnings.add(
                        "the value function is not cached: " + e.getMessage() + ". Set GHJB_CACHE to another folder");
            }
        }
        // Reading back what was just written makes a first run and a cached one agree to the bit.
        Json json = Json.parse(text, "value.json");
        List<Expr> states = problem.cost().states();
        return assemble(ValueFile.read(json, states), states, text, stored.isPresent(), json, warnings);
    }

    private static String compute(Problem problem, String source, Consumer<String> progress) {
        try {
            return new Synthesizer(SdpSolver::solve, progress).run(problem);
        } catch (BadInputException e) {
            throw new BadInputException(source + ": value: " + e.getMessage(), e);
        } catch (GhjbException e) {
            throw new GhjbException(source + ": value: " + e.getMessage(), e);
        }
    }

    private static Synthesis assemble(
            ValueFile file, List<Expr> states, String text, boolean cached, Json json, List<String> warnings) {
        String description = json.get("method").text();
        if (json.get("iterations").exists()) {
            description += String.format(
                    Locale.ROOT,
                    ", %.0f iterations, integral %.7g",
                    json.get("iterations").number(),
                    json.get("integral").number());
        }
        if (json.get("certificate").exists()) {
            boolean passed = json.get("certificate").get("passed").bool();
            description += passed ? ", certificate passed" : ", certificate failed";
            if (!passed) {
                warnings.add("the value function's certificate failed its check (see value.json), so V may not bound"
                        + " the cost. The constraints do not depend on it. " + PolicyIteration.ADVICE);
            }
        }
        return new Synthesis(file.function(states), text, cached, description, List.copyOf(warnings));
    }

    private static Synthesis fromFile(Problem problem) {
        Path path = problem.value().path().orElseThrow();
        Json json = Json.read(path);
        Regulator regulator = Regulator.of(problem);
        ValueFile file = ValueFile.read(json, regulator.x());
        // A constant term moves no gradient.
        Polynomial value = file.value().fromDegree(1);
        if (value.terms().isEmpty()) {
            throw json.get("terms").error("V is constant, so it would never ask for an input");
        }
        Optional<String> negative = file.domain()
                .map(Box::new)
                .map(box -> new Samples(regulator.scaledTo(box), box, value.stretched(box.scale)).negativePlace())
                .orElseGet(() -> Samples.negativeNearOrigin(regulator, value));
        if (negative.isPresent()) {
            throw json.get("terms")
                    .error("V is indefinite: it is negative " + negative.get() + ". Check the signs and the order of"
                            + " \"variables\", which stand for deviations from the operating point");
        }
        List<String> warnings = json.members().values().stream()
                .filter(member -> !ValueFile.KEYS.contains(member.key()))
                .map(member -> member.where() + ": this key is not used" + Nearest.hint(member.key(), ValueFile.KEYS))
                .toList();
        return new Synthesis(file.function(regulator.x()), ValueFile.copy(json), false, "file " + path, warnings);
    }
}
