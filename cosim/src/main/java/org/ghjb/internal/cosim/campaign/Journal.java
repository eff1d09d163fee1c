package org.ghjb.internal.cosim.campaign;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Predicate;
import org.ghjb.GhjbException;
import org.slf4j.LoggerFactory;

/**
 * The rows of an unfinished campaign.csv. Each row is handed to the system as it is made, so it outlives the process
 * however that ends. A row that was cut short is dropped on the next start.
 */
final class Journal implements AutoCloseable {
    private final FileChannel channel;

    Journal(Path file) throws IOException {
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        if (!lock(file)) {
            channel.close();
            throw new GhjbException(file + ": another process is running this campaign into the same folder");
        }
    }

    /** Offers each earlier row, in order, until one is not taken, and forgets that one and the rest. */
    void resume(String header, Predicate<String> take) throws IOException {
        BufferedReader reader =
                new BufferedReader(new InputStreamReader(Channels.newInputStream(channel), StandardCharsets.UTF_8));
        long size = channel.size();
        long kept = 0;
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            long end = kept + line.getBytes(StandardCharsets.UTF_8).length + 1;
            if (end > size || !(kept == 0 ? header.equals(line + "\n") : take.test(line))) {
                break;
            }
            kept = end;
        }
        channel.truncate(kept).position(kept);
        if (kept == 0) {
            append(header);
        }
    }

    void append(String row) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(row.getBytes(StandardCharsets.UTF_8));
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    void copyTo(Path target) throws IOException {
        Files.copy(Channels.newInputStream(channel.position(0)), target);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private boolean lock(Path file) {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            // Some clusters' file systems have no locks.
            LoggerFactory.getLogger(Journal.class).debug("{} cannot be locked", file, e);
            return true;
        }
    }
}
