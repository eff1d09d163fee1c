package org.ghjb.internal.cosim.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.io.AtomicFile;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.ScratchFolder;

/**
 * The outputs of one command, written whole or not at all. Files are made in a hidden folder beside their final place
 * and renamed together by {@link #commit}. A failure or Ctrl-C before then leaves the earlier outputs as they were.
 */
public final class OutputFolder implements AutoCloseable {
    private static final String PREFIX = ".ghjb-";

    private final Path target;
    private final List<Path> spared = new ArrayList<>();
    /** Made when it is first needed, so that a process that is killed before then leaves none. */
    private ScratchFolder staging;

    /** Creates the folder if it is missing, and so finds out before the work whether it can be written. */
    public OutputFolder(Path target) {
        this.target = target;
        try {
            if (!Files.isDirectory(target)) {
                Files.createDirectories(target);
            }
            ScratchFolder.in(target, PREFIX).close();
        } catch (IOException e) {
            throw new BadInputException(target + ": cannot be the output folder: " + Failures.reason(e), e);
        }
    }

    /** Where the outputs end up. */
    public Path path() {
        return target;
    }

    /** Where to write the output with this name. */
    public Path stage(String name) {
        return staging().path().resolve(name);
    }

    public void write(String name, String text) {
        write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    public void write(String name, byte[] bytes) {
        try {
            Files.write(stage(name), bytes);
        } catch (IOException e) {
            throw AtomicFile.failure(target.resolve(name), e);
        }
    }

    /** Spares a file that the command reads, should an output have its name and place. */
    public void spare(Path input) {
        spared.add(input);
    }

    /** Moves every staged file to its place, and returns their names. */
    public List<String> commit() {
        synchronized (staging()) {
            try (Stream<Path> files = Files.list(staging.path())) {
                List<String> names = new ArrayList<>();
                for (Path file : files.sorted().toList()) {
                    String name = file.getFileName().toString();
                    if (Files.isDirectory(target.resolve(name))) {
                        throw new IOException(name + " is a folder");
                    }
                    if (!isSpared(target.resolve(name))) {
                        names.add(name);
                    }
                }
                for (String name : names) {
                    Files.move(stage(name), target.resolve(name), StandardCopyOption.ATOMIC_MOVE);
                }
                return names;
            } catch (IOException e) {
                throw AtomicFile.failure(target, e);
            }
        }
    }

    /** Discards what was not committed. */
    @Override
    public void close() {
        if (staging != null) {
            staging.close();
        }
    }

    private ScratchFolder staging() {
        try {
            if (staging == null) {
                staging = ScratchFolder.in(target, PREFIX);
            }
            return staging;
        } catch (IOException e) {
            throw AtomicFile.failure(target, e);
        }
    }

    private boolean isSpared(Path output) throws IOException {
        for (Path input : spared) {
            if (Files.exists(output) && Files.isSameFile(input, output)) {
                return true;
            }
        }
        return false;
    }
}
