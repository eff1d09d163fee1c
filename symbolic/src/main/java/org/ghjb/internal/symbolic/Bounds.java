package org.ghjb.internal.symbolic;

import static org.ghjb.internal.symbolic.Expr.ONE;
import static org.ghjb.internal.symbolic.Expr.ZERO;
import static org.ghjb.internal.symbolic.Interval.around;
import static org.ghjb.internal.symbolic.Interval.between;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules of {@link Interval} arithmetic that an {@link Op} picks from. Each takes a node and its operands' bounds. */
final class Bounds {
    private static final Expr PI = Expr.constant(Math.PI);

    private Bounds() {}

    /** For a function that falls with none of its operands. */
    static Interval rising(Expr node, List<Interval> of) {
        return between(at(node, of, Interval::low), at(node, of, Interval::high));
    }

    static Interval falling(Expr node, List<Interval> of) {
        return between(at(node, of, Interval::high), at(node, of, Interval::low));
    }

    /** For a function that is even, and rises with the distance from zero. */
    static Interval even(Expr node, List<Interval> of) {
        return rising(node, List.of(size(of.get(0))));
    }

    /** For sums, differences and negation. */
    static Interval linear(Expr node, List<Interval> of) {
        return around(
                at(node, of, Interval::middle),
                Expr.sum(of.stream().map(Interval::radius).toList()));
    }

    static Interval product(Expr node, List<Interval> of) {
        if (node.left() == node.right()) {
            Interval size = size(of.get(0));
            return between(size.low().pow(2), size.high().pow(2));
        }
        return times(of.get(0), of.get(1));
    }

    static Interval quotient(Expr node, List<Interval> of) {
        Interval divisor = of.get(1);
        Expr pole = divisor.pole();
        return times(
                of.get(0),
                between(
                        ONE.divide(divisor.high()).plus(pole),
                        ONE.divide(divisor.low()).plus(pole)));
    }

    /** A whole exponent may be a parameter, so the base may pass through zero. */
    static Interval power(Expr node, List<Interval> of) {
        Interval base = of.get(0);
        Expr nearest = Expr.of(Op.MIN, Expr.of(Op.MAX, base.low(), ZERO), base.high());
        return corners(node, List.of(base.low(), nearest, base.high()), of.get(1));
    }

    /** For the sine and the cosine: Taylor's formula, with a second derivative of at most 1. */
    static Interval wave(Expr node, List<Interval> of) {
        Expr value = at(node, of, Interval::middle);
        Expr slope =
                of.get(0).middle().apply(node.op() == Op.SIN ? Op.COS : Op.SIN).apply(Op.ABS);
        Expr radius = of.get(0).radius();
        Interval free = around(value, radius.times(slope.plus(radius.times(0.5))));
        return between(Expr.of(Op.MAX, free.low(), ONE.negate()), Expr.of(Op.MIN, free.high(), ONE));
    }

    static Interval tangent(Expr node, List<Interval> of) {
        Expr pole = wave(node.left().apply(Op.COS), of).pole();
        Interval ends = rising(node, of);
        return between(ends.low().plus(pole), ends.high().plus(pole));
    }

    /** For atan2, which jumps across the negative x axis. */
    static Interval bearing(Expr node, List<Interval> of) {
        Interval y = of.get(0);
        Expr onTheCut = Expr.of(
                Op.IF,
                y.low(),
                ONE.negate(),
                Expr.of(Op.MIN, y.high(), of.get(1).low().negate()));
        return anyAngleIf(onTheCut, corners(node, List.of(y.low(), y.high()), of.get(1)));
    }

    static Interval wrapped(Expr node, List<Interval> of) {
        Interval ends = rising(node, of);
        return anyAngleIf(of.get(0).radius().minus(ends.radius()).minus(PI.times(0.5)), ends);
    }

    static Interval choice(Expr node, List<Interval> of) {
        return between(chosen(of, Op.MIN, Interval::low), chosen(of, Op.MAX, Interval::high));
    }

    /** A table's radius is one number: the largest of its entries'. */
    static Interval table(Expr node, List<Interval> of) {
        return new Interval(
                at(node, of, Interval::low),
                at(node, of, Interval::high),
                at(node, of, Interval::middle),
                Interval.spanning(of.stream().map(Interval::radius).toList()).high());
    }

    /** For a check, which has no bounds but its value. */
    static Interval check(Expr node, List<Interval> of) {
        return around(at(node, of, Interval::middle), ZERO);
    }

    private static Expr chosen(List<Interval> of, Op extreme, Function<Interval, Expr> end) {
        Expr first = end.apply(of.get(1));
        Expr second = end.apply(of.get(2));
        Expr unsure = Expr.of(Op.IF, of.get(0).high(), Expr.of(extreme, first, second), second);
        return Expr.of(Op.IF, of.get(0).low(), first, unsure);
    }

    private static Interval anyAngleIf(Expr condition, Interval otherwise) {
        return between(
                Expr.of(Op.IF, condition, PI.negate(), otherwise.low()),
                Expr.of(Op.IF, condition, PI, otherwise.high()));
    }

    private static Interval corners(Expr node, List<Expr> firsts, Interval second) {
        return Interval.spanning(firsts.stream()
                .flatMap(a -> Stream.of(second.low(), second.high()).map(b -> node.with(List.of(a, b))))
                .toList());
    }

    private static Interval size(Interval a) {
        Interval free = around(a.middle().apply(Op.ABS), a.radius());
        return between(Expr.of(Op.MAX, free.low(), ZERO), free.high());
    }

    private static Interval times(Interval a, Interval b) {
        Expr most = b.middle().apply(Op.ABS).plus(b.radius());
        return around(
                a.middle().times(b.middle()),
                a.middle().apply(Op.ABS).times(b.radius()).plus(a.radius().times(most)));
    }

    private static Expr at(Expr node, List<Interval> of, Function<Interval, Expr> end) {
        return node.with(of.stream().map(end).toList());
    }
}
