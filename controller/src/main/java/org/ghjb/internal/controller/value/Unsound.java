package org.ghjb.internal.controller.value;

/** One attempt at a value function came to nothing, though the problem is in order and another attempt may succeed. */
final class Unsound extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The reason is a clause with no full stop. */
    Unsound(String reason) {
        super(reason);
    }
}
