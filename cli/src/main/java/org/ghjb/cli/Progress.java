package org.ghjb.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;

/** Shows how far a long job has come: on a terminal in one line that is rewritten, in a log every ten seconds. */
final class Progress implements AutoCloseable {
    private static final boolean TERMINAL = System.console() != null;
    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 250 : 10_000);
    private static final long QUIET = TimeUnit.SECONDS.toNanos(TERMINAL ? 1 : 3);

    private final PrintWriter err;
    private final String things;
    private final long total;
    private long started;
    private long due;
    private long first = -1;
    private boolean isWarm;
    private int width;

    /** For a job of {@code total} things, such as "steps". A short job shows nothing. */
    Progress(PrintWriter err, String things, long total) {
        this.err = err;
        this.things = things;
        this.total = total;
    }

    void show(long done) {
        long now = System.nanoTime();
        if (first < 0) {
            first = done;
            started = now;
            due = now + QUIET;
        }
        if (now - due < 0 || done == first) {
            return;
        }
        due = now + INTERVAL;
        String line = done + " of " + total + " " + things + " (" + 100 * done / total + " %)";
        if (isWarm) {
            line += ", about " + Math.round((now - started) / 1e9 * (total - done) / (done - first)) + " s left";
        } else {
            // The first stretch is run before the JIT has compiled it, and says little about the rest.
            isWarm = true;
            first = done;
            started = now;
        }
        if (TERMINAL) {
            err.print("\r" + line + " ".repeat(Math.max(0, width - line.length())));
            width = Math.max(width, line.length());
        } else {
            err.println(line);
        }
        err.flush();
    }

    @Override
    public void close() {
        if (width > 0) {
            err.print("\r" + " ".repeat(width) + "\r");
            err.flush();
        }
    }
}
