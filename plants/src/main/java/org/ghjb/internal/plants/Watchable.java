package org.ghjb.internal.plants;

import java.util.function.Consumer;

/** A plant's block that may be able to show its whole path, and not only the ends of its steps. */
public interface Watchable {
    /** From now on each step hands over the pieces of its path, in order, before it returns. False if it cannot. */
    boolean watch(Consumer<Piece> watcher);
}
