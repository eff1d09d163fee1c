package org.ghjb.internal.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A private folder that is removed when it is closed, or when the process is told to stop. */
public final class ScratchFolder implements AutoCloseable {
    private static final int ATTEMPTS = 20;
    private static final Set<ScratchFolder> OPEN = new HashSet<>();
    private static volatile boolean stopping;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(ScratchFolder::closeAll, "scratch-folders"));
    }

    private final Path path;

    private ScratchFolder(Path path) {
        this.path = path;
    }

    /** A new folder among the system's temporary files. */
    public static ScratchFolder create() throws IOException {
        return in(Path.of(System.getProperty("java.io.tmpdir")), "ghjb-");
    }

    /** A new folder in this one, with a name that starts with the prefix. */
    public static ScratchFolder in(Path parent, String prefix) throws IOException {
        synchronized (OPEN) {
            if (stopping) {
                throw new IOException("the process is stopping");
            }
            ScratchFolder folder = new ScratchFolder(Files.createTempDirectory(parent, prefix));
            OPEN.add(folder);
            return folder;
        }
    }

    /** Whether the process is stopping. Work in a scratch folder then fails, and that is no fault to report. */
    public static boolean isStopping() {
        return stopping;
    }

    public Path path() {
        return path;
    }

    /** Waits for a method that holds this object's lock, so such a method is never cut short by Ctrl-C. */
    @Override
    public synchronized void close() {
        // While the process stops, another thread may still be adding files.
        for (int attempt = 1; Files.exists(path); attempt++) {
            try (Stream<Path> files = Files.walk(path)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            } catch (IOException | UncheckedIOException e) {
                if (attempt == ATTEMPTS) {
                    LoggerFactory.getLogger(ScratchFolder.class).warn("Could not remove {}: {}", path, e.toString());
                    break;
                }
            }
        }
        synchronized (OPEN) {
            OPEN.remove(this);
        }
    }

    private static void closeAll() {
        List<ScratchFolder> folders;
        synchronized (OPEN) {
            stopping = true;
            folders = List.copyOf(OPEN);
        }
        folders.forEach(ScratchFolder::close);
    }
}
