package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * Rewrites B ≥ 0 without the jumps and kinks that a derivative does not see coming: as clauses that must all hold, each
 * of which holds if one of its branches is at least 0. So {@code v <= if(p >= 100, 10, 30)} becomes (p < 100 or v ≤ 10)
 * and (p ≥ 100 or v ≤ 30).
 */
final class Clauses {
    private static final int MOST_BRANCHES = 128;

    /** A condition must be met by this share of its span, so that rounding cannot put the state on the wrong side. */
    private static final double CLEAR = 1e-6;

    private static final Expr PI = Expr.constant(Math.PI);

    /** One way to meet a clause; {@code jump} is the size of the step that brings it into force, or 0. */
    record Branch(Expr function, double jump) {}

    private final Probes probes;
    private final List<Expr> moving;
    private int budget;
    private boolean hasJump;

    Clauses(Probes probes) {
        this.probes = probes;
        moving = Stream.concat(probes.x.stream(), probes.u.stream()).toList();
    }

    /** The clauses of a function. It is left whole if they would be too many. */
    List<List<Branch>> of(Expr function) {
        budget = MOST_BRANCHES;
        hasJump = false;
        List<List<Branch>> clauses = split(function, 0);
        return budget < 0 ? List.of(List.of(new Branch(function, 0))) : clauses;
    }

    /** Whether the last function had a jump. */
    boolean hadJump() {
        return hasJump;
    }

    /** What keeps a margin from jumping below 0 where an angle in it wraps round: the angle stops short, or it may pass. */
    List<List<Branch>> atWraps(Expr margin) {
        List<List<Branch>> clauses = new ArrayList<>();
        for (Expr angle : Graph.operationsOn(List.of(margin), probes.x)) {
            if (angle.op() != Op.WRAP) {
                continue;
            }
            Expr top = Graph.substitute(margin, Map.of(angle, PI));
            Expr bottom = Graph.substitute(margin, Map.of(angle, PI.negate()));
            double jump = Jump.step(probes, top, bottom);
            Expr rate = Calculus.along(List.of(angle), probes.x, probes.rates).get(0);
            double turn = Graph.dependsOn(rate, moving) ? 0 : probes.atStart(rate);
            budget = MOST_BRANCHES;
            if (jump > 0) {
                clauses.addAll(turn > 0 ? List.of() : either(condition(PI.plus(angle)), split(top, jump)));
                clauses.addAll(turn < 0 ? List.of() : either(condition(PI.minus(angle)), split(bottom, jump)));
            }
        }
        return clauses;
    }

    private List<List<Branch>> split(Expr function, double jump) {
        List<Expr> nodes = Graph.operationsOn(List.of(function), moving);
        for (int i = nodes.size() - 1; i >= 0 && budget >= 0; i--) {
            Optional<List<List<Branch>>> clauses =
                    switch (nodes.get(i).op()) {
                        case ABS, MIN, MAX -> atKink(function, nodes.get(i), jump);
                        case IF, SIGN -> atJump(function, nodes.get(i), jump);
                        default -> Optional.empty();
                    };
            if (clauses.isPresent()) {
                return clauses.get();
            }
        }
        budget--;
        if (function.isConstant()) {
            return function.value() >= 0 ? List.of() : List.of(List.of());
        }
        return List.of(List.of(new Branch(function, jump)));
    }

    /** Both sides must hold where the function is the lesser of them, and one where it is the greater. */
    private Optional<List<List<Branch>>> atKink(Expr function, Expr node, double jump) {
        Expr slope = TableSlopes.slopeBy(function, node);
        if (Graph.dependsOn(slope, moving)) {
            return Optional.empty();
        }
        // Asking for both is never too little, so only the other case needs a sign that tuning cannot change.
        boolean isLesser = probes.atStart(slope) > 0 == (node.op() == Op.MIN);
        if (!isLesser && !slope.isConstant()) {
            return Optional.empty();
        }
        Expr other = node.op() == Op.ABS ? node.left().negate() : node.right();
        List<List<Branch>> one = split(Graph.substitute(function, Map.of(node, node.left())), jump);
        List<List<Branch>> two = split(Graph.substitute(function, Map.of(node, other)), jump);
        return Optional.of(isLesser ? join(one, two) : either(one, two));
    }

    /** A jump in a function of the input needs no foresight, since the input can jump with it. */
    private Optional<List<List<Branch>>> atJump(Expr function, Expr node, double earlier) {
        Optional<Jump> found =
                Graph.dependsOn(function, probes.u) ? Optional.empty() : Jump.inMargin(probes, function, node);
        hasJump |= found.isPresent();
        return found.map(jump -> join(
                either(condition(jump.opposite()), split(jump.then(), Math.max(jump.size(), earlier))),
                either(condition(jump.condition()), split(jump.otherwise(), Math.max(jump.size(), earlier)))));
    }

    private List<List<Branch>> condition(Expr function) {
        Expr clearance = Expr.constant(CLEAR * probes.sizes.span(function));
        // It stays a difference of two sides, from which its span is known.
        return split(
                function.op() == Op.SUBTRACT
                        ? function.left().minus(function.right().plus(clearance))
                        : function.minus(clearance),
                0);
    }

    private List<List<Branch>> either(List<List<Branch>> one, List<List<Branch>> other) {
        budget -= one.size() * other.size();
        return one.stream()
                .flatMap(a -> other.stream().map(b -> join(a, b)))
                .limit(MOST_BRANCHES)
                .toList();
    }

    private static <T> List<T> join(List<T> one, List<T> other) {
        return Stream.concat(one.stream(), other.stream()).distinct().toList();
    }
}
