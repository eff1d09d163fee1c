package org.ghjb.internal.controller.value;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.io.AtomicFile;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The cache's entry for one problem: a value.json under a comment with its checksum, named by a hash of what determines
 * it. Entries appear whole or not at all, and racing processes write the same content, so it needs no lock.
 */
final class ValueCache {
    private static final Logger LOG = LoggerFactory.getLogger(ValueCache.class);

    /** Raise this with any change to what synthesis gives for the same problem. */
    private static final int REVISION = 2;

    private final String key;
    private final Path file;

    ValueCache(Path folder, Regulator regulator, ValueSettings settings) {
        key = key(regulator, settings);
        file = folder.resolve("value-" + key + ".json");
    }

    /** GHJB_CACHE, or else a folder in the place that the system has for caches. */
    static Path folder(Map<String, String> environment, String system, Path home) {
        String chosen = environment.getOrDefault("GHJB_CACHE", "");
        if (!chosen.isEmpty()) {
            return Path.of(chosen);
        }
        String caches = environment.getOrDefault(system.startsWith("Windows") ? "LOCALAPPDATA" : "XDG_CACHE_HOME", "");
        Path fallback = home.resolve(system.startsWith("Mac") ? "Library/Caches" : ".cache");
        return (caches.isEmpty() ? fallback : Path.of(caches)).resolve("ghjb");
    }

    private static String key(Regulator regulator, ValueSettings settings) {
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
        Map<Expr, Integer> numbers = new HashMap<>();
        for (Expr e : Graph.order(roots)) {
            text.append('\n').append(e.op()).append(' ').append(Double.doubleToLongBits(e.value()));
            text.append(' ').append(numbers.get(e.left())).append(' ').append(numbers.get(e.right()));
            text.append(' ').append(e.name());
            numbers.put(e, numbers.size());
        }
        roots.forEach(root -> text.append('\n').append(numbers.get(root)));
        return hash(text.toString());
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest, 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }

    private String header(String json) {
        return "// checksum " + hash(key + json) + "\n";
    }

    /** The stored text, unless it is absent or damaged. */
    Optional<String> read() {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
            String json = text.substring(text.indexOf('\n') + 1);
            if (text.equals(header(json) + json)) {
                return Optional.of(json);
            }
            LOG.warn("the cache entry {} is damaged, so it is made again", file);
        } catch (IOException e) {
            LOG.warn("the cache entry {} cannot be read ({}), so it is made again", file, Failures.reason(e));
        }
        return Optional.empty();
    }

    void write(String json) {
        AtomicFile.write(file, header(json) + json);
    }
}
