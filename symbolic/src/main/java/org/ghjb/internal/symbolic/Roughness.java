package org.ghjb.internal.symbolic;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Says whether three points of a path resolve some functions. Their values cannot tell: a thin wall or a short pulse
 * leaves no trace beside it. The operands of their nonlinear operations can, since those cross a kink or vary widely.
 */
public final class Roughness {
    /** The most that an angle may vary, in radians; a tangent's varies less as it nears a pole. */
    private static final double TURN = 0.5;

    /** The most that another operand may vary, as a share of its value. */
    private static final double SHARE = 0.75;

    /** An operand, and the variation that it is allowed. */
    private record Watch(Expr operand, Expr allowed) {}

    private final List<Expr> variables;
    private final List<Expr> switches;
    /** The functions at whose zeros there is a switch. */
    private final List<Expr> zeros;

    private final List<Watch> watches;

    public Roughness(List<Expr> functions, List<Expr> variables) {
        this.variables = variables;
        List<Expr> operations = Graph.operationsOn(functions, variables);
        Set<Expr> varying = new HashSet<>(operations);
        varying.addAll(variables);
        List<Op.Switch> all = Graph.switches(functions).stream()
                .filter(one -> Graph.dependsOn(one.function(), variables))
                .toList();
        switches = all.stream().map(Op.Switch::piece).distinct().toList();
        zeros = all.stream()
                .filter(one -> !one.counted())
                .map(Op.Switch::function)
                .distinct()
                .toList();
        Set<Watch> found = new LinkedHashSet<>();
        for (Expr e : operations) {
            switch (e.op()) {
                case SIN, COS, WRAP -> found.add(new Watch(e.left(), Expr.constant(TURN)));
                case TAN ->
                    found.add(new Watch(e.left(), size(e.left().apply(Op.COS)).times(TURN)));
                case DIVIDE -> found.add(relative(e.right()));
                case SQRT, LOG -> found.add(relative(e.left()));
                case POW -> {
                    found.add(relative(e.left()));
                    if (varying.contains(e.right())) {
                        found.add(unitless(e.right().times(size(e.left()).apply(Op.LOG))));
                    }
                }
                case ATAN2 -> {
                    Expr allowed = size(e.left()).plus(size(e.right())).times(SHARE);
                    e.operands().forEach(operand -> found.add(new Watch(operand, allowed)));
                }
                default -> {
                    if (e.op().isFunction() && e.op().switches(e).isEmpty()) {
                        found.add(unitless(e.left()));
                    }
                }
            }
        }
        watches = found.stream()
                .filter(watch -> varying.contains(watch.operand()) || Graph.dependsOn(watch.operand(), variables))
                .toList();
    }

    private static Watch relative(Expr operand) {
        return new Watch(operand, size(operand).times(SHARE));
    }

    /** An exponent, or the operand of any other smooth function, has no unit, so 1 is a scale for it. */
    private static Watch unitless(Expr operand) {
        return new Watch(operand, size(operand).plus(Expr.ONE).times(SHARE));
    }

    /** 0 if the variables' values at the start, in the middle and at the end resolve the functions, and else 1 or NaN. */
    public Expr along(List<Expr> start, List<Expr> middle, List<Expr> end) {
        return Expr.sum(excesses(start, middle, end).stream()
                        .map(e -> e.plus(size(e)))
                        .toList())
                .apply(Op.SIGN);
    }

    /** The same in parts, each positive for what is not resolved. One that is undefined then hides no other. */
    public List<Expr> excesses(List<Expr> start, List<Expr> middle, List<Expr> end) {
        List<Expr> excesses = new ArrayList<>();
        List<Expr> operands = watches.stream().map(Watch::operand).toList();
        List<Expr> allowed =
                at(middle).apply(watches.stream().map(Watch::allowed).toList());
        List<Expr> a = at(start).apply(operands);
        List<Expr> b = at(middle).apply(operands);
        List<Expr> c = at(end).apply(operands);
        for (int i = 0; i < operands.size(); i++) {
            excesses.add(size(a.get(i).minus(b.get(i)))
                    .plus(size(c.get(i).minus(b.get(i))))
                    .minus(allowed.get(i)));
        }
        a = at(start).apply(switches);
        b = at(middle).apply(switches);
        c = at(end).apply(switches);
        for (int i = 0; i < switches.size(); i++) {
            excesses.addAll(crossings(a.get(i), b.get(i)));
            excesses.addAll(crossings(b.get(i), c.get(i)));
            excesses.addAll(crossings(a.get(i), c.get(i)));
        }
        a = at(start).apply(zeros);
        b = at(middle).apply(zeros);
        c = at(end).apply(zeros);
        for (int i = 0; i < zeros.size(); i++) {
            excesses.add(graze(a.get(i), b.get(i), c.get(i)));
        }
        return excesses;
    }

    /** Positive if the parabola through three values turns between them, and twice its bulge there could reach zero. */
    private static Expr graze(Expr a, Expr b, Expr c) {
        Expr bend = size(a.minus(b).plus(c.minus(b)));
        Expr nearest = Expr.of(Op.MIN, size(b), Expr.of(Op.MIN, size(a), size(c)));
        return Expr.of(
                Op.MIN,
                bend.minus(size(c.minus(a)).times(0.5)),
                bend.times(0.25).minus(nearest));
    }

    /** One of these is positive if a whole number lies between two pieces: they are far apart, or one is odd and one even. */
    private static List<Expr> crossings(Expr a, Expr b) {
        return List.of(
                size(a.minus(b)).minus(Expr.constant(0.99)),
                parity(a).times(parity(b)).negate());
    }

    private static Expr parity(Expr piece) {
        return piece.times(Math.PI).apply(Op.WRAP);
    }

    private UnaryOperator<List<Expr>> at(List<Expr> point) {
        return expressions -> Graph.substitute(expressions, Graph.pairs(variables, point));
    }

    private static Expr size(Expr e) {
        return e.apply(Op.ABS);
    }
}
