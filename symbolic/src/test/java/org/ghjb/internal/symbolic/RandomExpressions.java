package org.ghjb.internal.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Seeded expression graphs with much sharing, whose values stay moderate and inside every function's domain. */
public final class RandomExpressions {
    private static final List<Op> OPS = Arrays.stream(Op.values())
            .filter(op -> op.isPlain() || op == Op.IF || op == Op.INTERP)
            .toList();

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
                        case WRAP -> a.times(9).apply(op);
                        case IF ->
                            Expr.of(op, a, a.plus(Expr.ONE).times(b), a.negate().apply(Op.SQRT));
                        case INTERP -> table(random, a, b, variables);
                        default -> Expr.of(op, a, b);
                    });
        }
        return pool.subList(pool.size() - size, pool.size());
    }

    /** Of one or two dimensions, with points and values that are constant or not. */
    private static Expr table(Random random, Expr a, Expr b, List<Expr> variables) {
        Expr varied =
                variables.get(random.nextInt(variables.size())).apply(Op.SIN).times(random.nextInt(2) * 0.1);
        List<Expr> xs = List.of(Expr.constant(-0.7), varied, Expr.constant(0.6));
        List<Expr> ys = List.of(varied.plus(Expr.ONE), Expr.constant(2.2));
        List<Expr> values = random.doubles(6)
                .mapToObj(value -> varied.times(value).plus(Expr.constant(value)))
                .toList();
        return random.nextBoolean()
                ? Interpolation.of(a, xs, values.subList(0, 3))
                : Interpolation.of(a, b, xs, ys, values);
    }
}
