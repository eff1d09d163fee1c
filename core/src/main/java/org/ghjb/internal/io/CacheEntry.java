package org.ghjb.internal.io;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file of the cache: its content under a line with a checksum, named by a hash of what determines it. Entries appear
 * whole or not at all, and racing processes write the same content, so the cache needs no lock.
 */
public final class CacheEntry {
    private static final Logger LOG = LoggerFactory.getLogger(CacheEntry.class);

    private final String key;
    private final Path file;

    /**
     * The entry for a recipe, whether it exists or not.
     *
     * @param name the file's name, with {@code %s} for the hash
     * @param recipe all that determines the content
     */
    public CacheEntry(Path folder, String name, String recipe) {
        key = hash(recipe, new byte[0]);
        file = folder.resolve(name.replace("%s", key));
    }

    /** GHJB_CACHE, or else a folder in the place that the system has for caches. */
    public static Path userFolder() {
        return folder(System.getenv(), System.getProperty("os.name"), Path.of(System.getProperty("user.home")));
    }

    static Path folder(Map<String, String> environment, String system, Path home) {
        String chosen = environment.getOrDefault("GHJB_CACHE", "");
        if (!chosen.isEmpty()) {
            return Path.of(chosen);
        }
        String caches = environment.getOrDefault(system.startsWith("Windows") ? "LOCALAPPDATA" : "XDG_CACHE_HOME", "");
        Path fallback = home.resolve(system.startsWith("Mac") ? "Library/Caches" : ".cache");
        return (caches.isEmpty() ? fallback : Path.of(caches)).resolve("ghjb");
    }

    /** The content, unless it is absent or damaged. */
    public Optional<byte[]> read() {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            byte[] stored = Files.readAllBytes(file);
            int start = Math.min(stored.length, header(new byte[0]).length);
            byte[] content = Arrays.copyOfRange(stored, start, stored.length);
            if (Arrays.equals(Arrays.copyOf(stored, start), header(content))) {
                return Optional.of(content);
            }
            LOG.warn("the cache entry {} is damaged, so it is made again", file);
        } catch (IOException e) {
            LOG.warn("the cache entry {} cannot be read ({}), so it is made again", file, Failures.reason(e));
        }
        return Optional.empty();
    }

    public void write(byte[] content) {
        AtomicFile.write(file, out -> {
            out.write(header(content));
            out.write(content);
        });
    }

    /** Removes all but the newest of the entries whose names start so. Another process may be doing the same. */
    public static void keepNewest(Path folder, String start, int count) {
        File[] files = folder.toFile().listFiles((parent, name) -> name.startsWith(start));
        Stream.ofNullable(files)
                .flatMap(Arrays::stream)
                .map(file -> Map.entry(file, file.lastModified()))
                .sorted(Map.Entry.<File, Long>comparingByValue().reversed())
                .skip(count)
                .forEach(old -> old.getKey().delete());
    }

    private byte[] header(byte[] content) {
        return ("// checksum " + hash(key, content) + "\n").getBytes(StandardCharsets.UTF_8);
    }

    private static String hash(String text, byte[] more) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(text.getBytes(StandardCharsets.UTF_8));
            return HexFormat.of().formatHex(digest.digest(more), 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }
}
