package org.ghjb.internal.symbolic.code;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Expr;

/**
 * Nodes that share a vector register. Either one instruction computes them all, or they are read from memory.
 *
 * @param number which tells it from all others, and is higher for a later one
 * @param lanes two or more distinct nodes
 * @param operands for each operand of the instruction, the node in each lane; none if the lanes are read from memory
 */
record Pack(int number, List<Expr> lanes, List<List<Expr>> operands) {
    /** The doubles in a register. */
    static final int WIDTH = 4;

    /** Fills a register with copies of the last node. So a spare lane computes nothing that the program does not. */
    static List<Expr> padded(List<Expr> lanes) {
        return Stream.concat(lanes.stream(), Stream.generate(() -> lanes.get(lanes.size() - 1)))
                .limit(WIDTH)
                .toList();
    }

    static boolean isUniform(List<Expr> nodes) {
        return Collections.frequency(nodes, nodes.get(0)) == nodes.size();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Pack pack && number == pack.number;
    }

    @Override
    public int hashCode() {
        return number;
    }

    boolean isRead() {
        return operands.isEmpty();
    }
}
