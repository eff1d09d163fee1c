package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Listing.Cell;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/** What depends on what, in one part of a listing. */
final class Dataflow {
    private final Listing listing;
    private final List<Expr> operations = new ArrayList<>();
    private final Map<Expr, Integer> positions = new HashMap<>();
    private final List<Expr> results = new ArrayList<>();

    /** By position: the operations that must come first. */
    private final List<BitSet> needs = new ArrayList<>();

    Dataflow(Listing listing, List<Statement> part) {
        this.listing = listing;
        for (Statement statement : part) {
            if (statement.target() == null) {
                add(statement.node());
            } else {
                results.add(statement.node());
            }
        }
    }

    static List<Expr> operands(Expr e) {
        return e.right() == null ? List.of(e.left()) : List.of(e.left(), e.right());
    }

    /** Operands come before their users. */
    List<Expr> operations() {
        return operations;
    }

    /** The place among the operations, or -1 for a node that is given. */
    int position(Expr e) {
        return positions.getOrDefault(e, -1);
    }

    boolean isComputed(Expr e) {
        return positions.containsKey(e);
    }

    /** Whether it is a literal, or depends on the parameters alone. */
    boolean isFixed(Expr e) {
        if (isComputed(e)) {
            return false;
        }
        Cell source = listing.sources().get(e);
        return e.isConstant()
                || (source.array() == 'c' && source.index() < listing.spare().index());
    }

    boolean areFixed(List<Expr> nodes) {
        return nodes.stream().allMatch(this::isFixed);
    }

    /** The nodes that are stored. */
    List<Expr> results() {
        return results;
    }

    /** How many other operations this one takes. */
    int work(Expr operation) {
        return needs.get(position(operation)).cardinality();
    }

    /** Whether the nodes are distinct, and none is needed for another. */
    boolean areIndependent(List<Expr> nodes) {
        int[] at = nodes.stream().mapToInt(this::position).toArray();
        for (int i = 1; i < at.length; i++) {
            for (int j = 0; j < i; j++) {
                int first = Math.min(at[i], at[j]);
                if (nodes.get(i) == nodes.get(j)
                        || (first >= 0 && needs.get(Math.max(at[i], at[j])).get(first))) {
                    return false;
                }
            }
        }
        return true;
    }

    private void add(Expr e) {
        BitSet earlier = new BitSet();
        for (Expr operand : operands(e)) {
            if (isComputed(operand)) {
                earlier.or(needs.get(position(operand)));
                earlier.set(position(operand));
            }
        }
        positions.put(e, operations.size());
        operations.add(e);
        needs.add(earlier);
    }
}
