package org.ghjb.internal.symbolic.parse;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;

/** Reads {@code c * v / abs(v)} as {@code c * sign(v)}, so that its jump is known, and a body can rest on it. */
final class Quotients {
    /** A product is not taken apart further than this, since a high power has very many. */
    private static final int MOST_FACTORS = 16;

    private Quotients() {}

    /** The expression, with a sign in place of a factor and its magnitude on the two sides of a division. */
    static Expr withSign(Expr quotient) {
        if (quotient.op() != Op.DIVIDE) {
            return quotient;
        }
        List<Expr> above = factors(quotient.left());
        List<Expr> below = factors(quotient.right());
        for (Expr a : above) {
            for (Expr b : below) {
                if (isMagnitude(a, b) || isMagnitude(b, a)) {
                    above.set(above.indexOf(a), (isMagnitude(a, b) ? b : a).apply(Op.SIGN));
                    below.remove(b);
                    return product(above).divide(product(below));
                }
            }
        }
        return quotient;
    }

    private static boolean isMagnitude(Expr size, Expr value) {
        return size.op() == Op.ABS ? size.left() == value : size.op() == Op.SQRT && size.left() == value.pow(2);
    }

    private static List<Expr> factors(Expr e) {
        List<Expr> factors = new ArrayList<>();
        List<Expr> open = new ArrayList<>(List.of(e));
        while (!open.isEmpty()) {
            Expr next = open.remove(open.size() - 1);
            boolean hasRoom = factors.size() + open.size() < MOST_FACTORS;
            if (next.op() == Op.NEGATE) {
                factors.add(Expr.ONE.negate());
                open.add(next.left());
            } else if (next.op() == Op.MULTIPLY && hasRoom) {
                open.addAll(next.operands());
            } else {
                factors.add(next);
            }
        }
        return factors;
    }

    private static Expr product(List<Expr> factors) {
        return factors.stream().reduce(Expr.ONE, Expr::times);
    }
}
