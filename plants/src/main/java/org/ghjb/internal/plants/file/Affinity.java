package org.ghjb.internal.plants.file;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Tells whether expressions are affine in the input. It goes by their form, so (u + 1)² - u² counts as not affine. */
public final class Affinity {
    private Affinity() {}

    /** Refuses what was read from the node unless it has the form a + b·u, and names the first term that does not. */
    public static void require(Json node, List<Expr> expressions, List<Expr> inputs) {
        Set<Expr> driven = new HashSet<>(inputs);
        for (Expr e : Graph.order(expressions)) {
            boolean left = driven.contains(e.left());
            boolean right = driven.contains(e.right());
            if (Collections.disjoint(driven, e.operands())) {
                continue;
            }
            boolean affine =
                    switch (e.op()) {
                        case ADD, SUBTRACT, NEGATE -> true;
                        case MULTIPLY -> left != right;
                        case DIVIDE -> !right;
                        default -> false;
                    };
            if (!affine) {
                throw node.error("not affine in the input, because of " + e
                        + "; make that input a state and its rate the input, or take the whole term as the input");
            }
            driven.add(e);
        }
    }
}
