package org.ghjb.internal.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded expression graphs with much sharing, whose values stay moderate and inside every function's domain. */
public final class RandomExpressions {
    private static final List<Op> OPS =
            Arrays.stream(Op.values()).filter(op -> op.arity() > 0).toList();

    private RandomExpressions() {}

    public static List<Expr> of(Random random, List<Expr> variables, int size) {
        List<Expr> pool = new ArrayList<>(variables);
        pool.add(Expr.constant(random.nextDouble()));
        for (int i = 0; i < size; i++) {
            Op op = OPS.get(random.nextInt(OPS.size()));
            Expr a = pool.get(random.nextInt(pool.size())).apply(Op.SIN).times(0.9);
            Expr b = pool.get(random.nextInt(pool.size())).apply(Op.COS).plus(Expr.constant(1.3));
            pool.add(
                    switch (op) {
                        case SQRT, LOG -> b.apply(op);
                        case POW -> b.pow(a);
                        default -> Expr.of(op, a, op.arity() == 2 ? b : null);
                    });
        }
        return pool.subList(pool.size() - size, pool.size());
    }
}
