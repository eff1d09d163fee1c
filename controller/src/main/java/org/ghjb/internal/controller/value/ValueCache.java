package org.ghjb.internal.controller.value;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** An entry of the cache, for a regulator's value.json or for the rehearsal of a value. */
final class ValueCache {
    /** Raise this with any change to what synthesis gives for the same problem. */
    private static final int REVISION = 5;

    private final CacheEntry entry;

    private ValueCache(Path folder, String name, Regulator regulator, String settings, List<Expr> formulas) {
        List<Expr> roots = new ArrayList<>(regulator.x());
        roots.addAll(regulator.data());
        roots.addAll(regulator.r().entries());
        roots.addAll(formulas);
        String sizes =
                REVISION + " " + regulator.x().size() + " " + regulator.r().rows();
        entry = new CacheEntry(folder, name, sizes + " " + settings + "\n" + Graph.text(roots));
    }

    static ValueCache ofValue(Path folder, Regulator regulator, Problem problem) {
        ValueSettings settings = problem.value();
        boolean fitted = settings.method() != ValueSettings.Method.RICCATI;
        return new ValueCache(
                folder,
                "value-%s.json",
                regulator,
                settings.method() + " "
                        + (fitted
                                ? List.of(settings.degrees(), settings.low(), settings.high())
                                : Synthesizer.plannersDiscount(problem)),
                regulator.initialPolicy().filter(any -> fitted).orElse(List.of()));
    }

    static ValueCache ofRehearsal(Path folder, Regulator regulator, ValueFunction value, Rehearsal.Stage stage) {
        return new ValueCache(
                folder, "trial-%s.json", regulator, stage + " " + value.domain(), List.of(value.expression()));
    }

    /** The stored text, unless it is absent or damaged. */
    Optional<String> read() {
        return entry.read().map(bytes -> new String(bytes, StandardCharsets.UTF_8));
    }

    void write(String json) {
        entry.write(json.getBytes(StandardCharsets.UTF_8));
    }
}
