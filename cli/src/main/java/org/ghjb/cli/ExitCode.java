package org.ghjb.cli;

/** What the process's exit code says. */
final class ExitCode {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    /** It ran to the end, but a constraint was violated. */
    static final int VIOLATED = 3;

    private ExitCode() {}

    static int of(boolean failed, boolean safe) {
        return failed ? FAILED : safe ? DONE : VIOLATED;
    }
}
