package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/** Cuts statements into parts that the JIT compiles, by a generous estimate of each part's bytecode. */
final class Parts {
    /** The JIT's limit is 8,000 bytes. The rest is for the locals that only keep a line of source short. */
    private static final int MOST_BYTES = 7000;

    private static final int ARITHMETIC = 1;
    private static final int CALL = 3;
    private static final int CHOICE = 20;

    /** To load or store a local, a literal or an element of an array. */
    private static final int ACCESS = 5;

    /** For a value that one part leaves to a later one: a local, and a copy of it in the workspace. */
    private static final int HANDOVER = 3 * ACCESS;

    private Parts() {}

    static List<List<Statement>> of(List<Statement> statements) {
        Map<Expr, Integer> reads = Statement.countReads(statements);
        Map<Expr, Integer> readsLeft = new HashMap<>(reads);
        List<List<Statement>> parts = new ArrayList<>();
        Set<Expr> live = new HashSet<>();
        int bytes = 0;
        for (Statement statement : statements) {
            if (parts.isEmpty() || bytes + HANDOVER * live.size() > MOST_BYTES) {
                parts.add(new ArrayList<>());
                live.clear();
                bytes = 0;
            }
            parts.get(parts.size() - 1).add(statement);
            for (Expr e : statement.reads()) {
                boolean nested = live.contains(e) && reads.get(e) == 1;
                bytes += nested ? 0 : ACCESS;
                if (readsLeft.merge(e, -1, Integer::sum) == 0) {
                    live.remove(e);
                }
            }
            if (statement.target() == null) {
                live.add(statement.node());
                bytes += operation(statement.node()) + (reads.get(statement.node()) > 1 ? ACCESS : 0);
            } else {
                bytes += ACCESS;
            }
        }
        return parts;
    }

    private static int operation(Expr e) {
        if (e.op().symbol() != null) {
            return ARITHMETIC;
        }
        long tables = e.operands().stream()
                .filter(operand -> operand.op() == Op.TABLE)
                .count();
        return SourcePrinter.isCall(e.op()) ? CALL + 2 * ACCESS * (int) tables : CHOICE;
    }
}
