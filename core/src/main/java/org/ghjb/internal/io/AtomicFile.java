package org.ghjb.internal.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.ghjb.GhjbException;
import org.slf4j.LoggerFactory;

/**
 * Writes a file whole or not at all. The content goes to a hidden draft beside the target, which is then renamed. A
 * failure or Ctrl-C removes the draft and leaves the target as it was. Of several processes that write one target, the
 * last wins.
 */
public final class AtomicFile {
    /** Writes a file's content. It may close the stream. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private static final Set<AtomicFile> OPEN = new HashSet<>();
    private static boolean exiting;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(AtomicFile::removeDrafts, "ghjb-drafts"));
    }

    private final Path draft;
    private final OutputStream stream;

    private AtomicFile(Path target) throws IOException {
        Path folder = target.toAbsolutePath().getParent();
        if (Files.isDirectory(target)) {
            throw new IOException("it is a folder");
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        // Files.createTempFile would make the result readable by its owner alone.
        draft = folder.resolve(
                ".ghjb-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
        stream = new BufferedOutputStream(Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW), 1 << 16);
    }

    /** Writes the text as UTF-8, and makes the folder if need be. */
    public static void write(Path target, String text) {
        write(target, text.getBytes(StandardCharsets.UTF_8));
    }

    public static void write(Path target, byte[] bytes) {
        write(target, out -> out.write(bytes));
    }

    public static void write(Path target, Content content) {
        AtomicFile file = open(target);
        try {
            content.writeTo(file.stream);
            file.stream.close();
            Files.move(file.draft, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw failure(target, e);
        } finally {
            file.close();
        }
    }

    private static AtomicFile open(Path target) {
        synchronized (OPEN) {
            try {
                if (exiting) {
                    throw new IOException("interrupted");
                }
                AtomicFile file = new AtomicFile(target);
                OPEN.add(file);
                return file;
            } catch (IOException e) {
                throw failure(target, e);
            }
        }
    }

    /** The error to throw when a write to the target fails. */
    public static GhjbException failure(Path target, IOException e) {
        return new GhjbException(target + ": cannot be written: " + Failures.reason(e), e);
    }

    private void close() {
        try {
            stream.close();
        } catch (IOException e) {
            LoggerFactory.getLogger(AtomicFile.class).debug("closing the abandoned {}", draft, e);
        }
        removeDraft();
    }

    private void removeDraft() {
        synchronized (OPEN) {
            OPEN.remove(this);
            try {
                Files.deleteIfExists(draft);
            } catch (IOException e) {
                LoggerFactory.getLogger(AtomicFile.class).warn("{} cannot be removed: {}", draft, Failures.reason(e));
            }
        }
    }

    private static void removeDrafts() {
        synchronized (OPEN) {
            exiting = true;
            List.copyOf(OPEN).forEach(AtomicFile::removeDraft);
        }
    }
}
