package org.ghjb.internal.symbolic.code;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Expr;

/**
 * A routine laid out as straight-line code.
 *
 * @param sources where the nodes that it does not compute are found, and where each table of variables starts
 * @param spare a cell that nothing reads
 * @param parts its statements, in pieces small enough for a JIT compiler
 */
record Listing(String name, String comment, Map<Expr, Cell> sources, Cell spare, List<List<Statement>> parts) {
    /** The nodes that it computes into local variables. */
    Stream<Expr> operations() {
        return parts.stream()
                .flatMap(List::stream)
                .filter(s -> s.target() == null)
                .map(Statement::node);
    }

    /** An element of one of a kernel's arrays: {@code x}, {@code u}, {@code c} or {@code y}. */
    record Cell(char array, int index) {
        @Override
        public String toString() {
            return array + "[" + index + "]";
        }
    }

    /** Computes a node into a local variable if the target is null, and else stores the node's value there. */
    record Statement(Expr node, Cell target) {
        /** The nodes that it reads, as often as its source code names them. */
        List<Expr> reads() {
            if (target != null) {
                return List.of(node);
            }
            return node.op().symbol() != null ? node.operands() : SourcePrinter.named(node);
        }

        static Map<Expr, Integer> countReads(List<Statement> statements) {
            Map<Expr, Integer> counts = new HashMap<>();
            statements.forEach(statement -> statement.reads().forEach(e -> counts.merge(e, 1, Integer::sum)));
            return counts;
        }
    }
}
