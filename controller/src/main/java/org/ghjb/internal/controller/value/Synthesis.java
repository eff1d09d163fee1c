package org.ghjb.internal.controller.value;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.controller.sdp.SdpSolver;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.parse.Nearest;
import org.ghjb.internal.symbolic.polynomial.Polynomial;
import org.slf4j.LoggerFactory;

/**
 * A problem's value function, from the cache where possible.
 *
 * @param json the text of value.json
 * @param cached whether it came from the cache
 * @param description how it was made, such as {@code sos, 7 iterations, integral 549.2676, certificate passed}
 * @param trial how it did in closed loop
 * @param warnings what the user should be told
 */
public record Synthesis(
        ValueFunction value, String json, boolean cached, String description, String trial, List<String> warnings) {
    private static final String NOT_CACHED = "the value function is not cached: ";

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
        Regulator regulator = Regulator.of(problem);
        List<String> warnings = new ArrayList<>();
        Json json;
        boolean cached = false;
        String description;
        if (problem.value().method() == Method.FILE) {
            Path path = problem.value().path().orElseThrow();
            json = Json.read(path);
            check(json, regulator, warnings);
            description = "file " + path;
        } else {
            requireFaithful(problem, source);
            ValueCache cache = ValueCache.ofValue(cacheFolder, regulator, problem);
            Optional<String> stored = cache.read();
            cached = stored.isPresent();
            // Reading back what was just written makes a first run and a cached one agree to the bit.
            json = Json.parse(
                    stored.orElseGet(() -> store(cache, compute(problem, source, progress), warnings)), "value.json");
            description = Provenance.describe(json);
            warnings.addAll(Provenance.warnings(json));
        }
        ValueFunction value = ValueFile.read(json, regulator.x()).function(regulator.x());
        Rehearsal.Stage stage = Rehearsal.Stage.of(problem);
        ValueCache cache = ValueCache.ofRehearsal(cacheFolder, regulator, value, stage);
        Json rehearsal = Json.parse(
                cache.read().orElseGet(() -> store(cache, Rehearsal.of(regulator, value, stage), warnings)), "trial");
        rehearsal.get("warnings").elements().forEach(warning -> warnings.add(warning.text()));
        return new Synthesis(
                value,
                ValueFile.withTrial(json, rehearsal.get("trial")),
                cached,
                description,
                rehearsal.get("summary").text(),
                List.copyOf(warnings));
    }

    private static void requireFaithful(Problem problem, String source) {
        Optional<String> simplification = Regulator.simplification(problem);
        if (problem.value().method() != Method.RICCATI && simplification.isPresent()) {
            throw new BadInputException(source + ": value.method: " + simplification.get()
                    + ", which \"galerkin\" and \"sos\" cannot take. Use \"riccati\", with controller.lookahead if the"
                    + " linearization is too rough");
        }
    }

    private static String store(ValueCache cache, String text, List<String> warnings) {
        try {
            cache.write(text);
        } catch (GhjbException e) {
            if (warnings.stream().noneMatch(warning -> warning.startsWith(NOT_CACHED))) {
                warnings.add(NOT_CACHED + e.getMessage() + ". Set GHJB_CACHE to another folder");
            }
        }
        return text;
    }

    private static String compute(Problem problem, String source, Consumer<String> progress) {
        try {
            return new Synthesizer(SdpSolver::solve, progress).run(problem);
        } catch (BadInputException e) {
            throw new BadInputException(source + ": value: " + e.getMessage(), e);
        } catch (Unsound e) {
            throw new GhjbException(source + ": value: " + e.getMessage() + ". " + Provenance.ADVICE, e);
        }
    }

    /** Checks a user's own file. */
    private static void check(Json json, Regulator regulator, List<String> warnings) {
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
        json.members().values().stream()
                .filter(member -> !ValueFile.KEYS.contains(member.key()))
                .map(member -> member.where() + ": this key is not used" + Nearest.hint(member.key(), ValueFile.KEYS))
                .forEach(warnings::add);
    }
}
