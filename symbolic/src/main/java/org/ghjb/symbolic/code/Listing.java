package org.ghjb.symbolic.code;

import java.util.List;
import java.util.Map;
import org.ghjb.symbolic.Expr;

/**
 * A routine laid out as straight-line code.
 *
 * @param sources where the nodes that it does not compute are found
 * @param parts its statements, in pieces small enough for a JIT compiler
 */
record Listing(String name, String comment, Map<Expr, Cell> sources, List<List<Statement>> parts) {
    /** An element of one of a kernel's arrays: {@code x}, {@code u}, {@code c} or {@code y}. */
    record Cell(char array, int index) {
        @Override
        public String toString() {
            return array + "[" + index + "]";
        }
    }

    /** Computes a node into a local variable if the target is null, and else stores the node's value there. */
    record Statement(Expr node, Cell target) {}
}
