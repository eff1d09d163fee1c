package org.ghjb.internal.controller.trim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Interpolation;
import org.ghjb.internal.symbolic.Op;

/**
 * The size of all the terms that went into a value, however deep: the scale on which it counts as zero. It is a running
 * error bound, so it needs no typical sizes, which are only known once the operating point is.
 */
final class Magnitudes {
    /** An angle counts for at most this, so that a wild one does not make any sine pass for any other. */
    private static final Expr LARGEST_ANGLE = Expr.constant(10);

    private Magnitudes() {}

    /** @param floors what is added to the magnitude of some of the variables */
    static List<Expr> of(List<Expr> values, Map<Expr, Expr> floors) {
        Map<Expr, Expr> sizes = new HashMap<>();
        for (Expr e : Graph.order(values)) {
            if (e.op() != Op.TABLE) {
                sizes.put(e, of(e, sizes).plus(floors.getOrDefault(e, Expr.ZERO)));
            }
        }
        return values.stream().map(sizes::get).toList();
    }

    private static Expr of(Expr e, Map<Expr, Expr> sizes) {
        Expr own = e.apply(Op.ABS);
        return switch (e.op()) {
            case NEGATE, ABS -> sizes.get(e.left());
            case ADD, SUBTRACT -> sizes.get(e.left()).plus(sizes.get(e.right()));
            case SIN, COS, WRAP -> own.plus(Expr.of(Op.MIN, sizes.get(e.left()), LARGEST_ANGLE));
            case SQRT, POW, TAN, ASIN, ACOS, ATAN2 -> own; // their slopes have no bound
            default -> {
                Expr sum = own;
                int numbers = e.op() == Op.INTERP
                        ? Interpolation.ORDERS
                        : e.operands().size();
                for (int i = 0; i < numbers; i++) {
                    sum = sum.plus(e.op().share(e, i, sizes.getOrDefault(e.operand(i), Expr.ZERO))
                            .apply(Op.ABS));
                }
                yield sum;
            }
        };
    }
}
