package org.ghjb.internal.controller.value;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** The cache's entry for one problem's value.json. */
final class ValueCache {
    /** Raise this with any change to what synthesis gives for the same problem. */
    private static final int REVISION = 3;

    private final CacheEntry entry;

    ValueCache(Path folder, Regulator regulator, ValueSettings settings) {
        entry = new CacheEntry(folder, "value-%s.json", recipe(regulator, settings));
    }

    private static String recipe(Regulator regulator, ValueSettings settings) {
        StringBuilder text = new StringBuilder(
                REVISION + " " + settings.method() + " " + regulator.x().size());
        List<Expr> roots = new ArrayList<>(regulator.x());
        roots.addAll(regulator.data());
        roots.addAll(regulator.r().entries());
        if (settings.method() != ValueSettings.Method.RICCATI) {
            text.append(' ')
                    .append(settings.degrees())
                    .append(' ')
                    .append(regulator.r().rows());
            settings.low().forEach(bound -> roots.add(Expr.constant(bound)));
            settings.high().forEach(bound -> roots.add(Expr.constant(bound)));
            regulator.initialPolicy().ifPresent(roots::addAll);
        }
        return text + "\n" + Graph.text(roots);
    }

    /** The stored text, unless it is absent or damaged. */
    Optional<String> read() {
        return entry.read().map(bytes -> new String(bytes, StandardCharsets.UTF_8));
    }

    void write(String json) {
        entry.write(json.getBytes(StandardCharsets.UTF_8));
    }
}
