package org.ghjb.internal.controller.barrier;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Clauses.Branch;
import org.ghjb.internal.controller.barrier.Probes.Region;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * Lets a barrier see a jump coming that the input has no say in. A function that will count later, as after {@code time
 * >= 7}, counts already, but raised by J (s + s²): J is the jump, and s the time until it comes, in units of a notice.
 * The notice suits the gains and the limits.
 */
final class Funnel {
    /** The notice is this many of the barrier's time constants, for each order. */
    private static final double TIME_CONSTANTS = 2;

    /** It is at least the time in which this share of the inputs' reach makes up the jump. */
    private static final double EFFORT = 0.4;

    /** A jump is made up with ease if it is this share of what that effort moves B by within the notice. */
    private static final double GENTLE = 0.125;

    /** The guard and the look-ahead keep to a funnel whose notice is this many times shorter. */
    private static final double STEEPER = 8;

    /** A waiver that does not move counts as this many notices away. */
    private static final double STANDING = 1e3;

    /** Each jump that is bridged doubles a rate's terms. */
    private static final int MOST_NESTED = 5;

    private final Probes probes;
    private final RelativeDegree degrees;
    private final Constraint constraint;
    private final Steering steering;

    /** What is added to B in the barrier's levels, and what is added to it where B itself is checked. */
    record Easing(Expr wide, Expr narrow) {}

    Funnel(Probes probes, RelativeDegree degrees, Constraint constraint, Steering steering) {
        this.probes = probes;
        this.degrees = degrees;
        this.constraint = constraint;
        this.steering = steering;
    }

    /** For a branch that need not hold while a waiver is at least 0. The notice is shortened until the start is inside. */
    Easing of(Branch branch, List<Expr> waivers) {
        Expr function = branch.function();
        double deficit = -probes.atStart(function);
        double known = deficit > branch.jump() ? deficit : branch.jump();
        Expr jump = branch.jump() > 0 ? Expr.constant(known) : Expr.of(Op.MAX, Expr.constant(known), gentleJump());
        Expr notice = notice(known, steering.degree());
        Expr wide = Expr.ZERO;
        Expr narrow = Expr.ZERO;
        for (Expr waiver : waivers) {
            Expr rate = degrees.derivative(waiver, 1);
            double speed = probes.typical(rate);
            Expr left = Expr.of(Op.IF, waiver, Expr.constant(STANDING), Expr.ZERO);
            if (speed > 0) {
                double first = probes.atStart(waiver) / speed;
                left = left(
                        waiver,
                        speed,
                        deficit > 0 && first > 0 ? Expr.of(Op.MIN, notice, Expr.constant(first)) : notice);
            }
            // One that grows steadily has lifted the requirement, and there is nothing to see coming.
            boolean isPast = !Graph.dependsOn(rate, probes.x) && probes.atStart(rate) > 0;
            narrow = narrow.plus(opening(left.times(STEEPER), jump));
            wide = wide.plus(opening(isPast ? left.times(STEEPER) : left, jump));
        }
        return new Easing(wide, narrow);
    }

    /** A lower bound on a level's rate of this order, which is continuous where an {@code if} makes the rate jump. */
    Expr bridged(Expr rate, int order) {
        return bridged(rate, steering.degree() - order, MOST_NESTED);
    }

    private Expr bridged(Expr rate, int ordersLeft, int depth) {
        List<Expr> nodes = Graph.operationsOn(List.of(rate), probes.x);
        for (int i = nodes.size() - 1; i >= 0 && depth > 0; i--) {
            Optional<Jump> found = nodes.get(i).op() == Op.IF ? Jump.at(probes, rate, nodes.get(i)) : Optional.empty();
            double speed = found.map(jump -> probes.typical(degrees.derivative(jump.condition(), 1)))
                    .orElse(0.0);
            if (speed > 0) {
                Jump jump = found.get();
                Expr size = Expr.constant(jump.size());
                Expr notice = notice(jump.size(), ordersLeft);
                Expr then = bridged(jump.then(), ordersLeft, depth - 1);
                Expr otherwise = bridged(jump.otherwise(), ordersLeft, depth - 1);
                return Expr.of(
                        Op.MIN,
                        then.plus(opening(left(jump.opposite(), speed, notice), size)),
                        otherwise.plus(opening(left(jump.condition(), speed, notice), size)));
            }
        }
        return rate;
    }

    /** An {@code or} has no jump of its own, so it gets one that the inputs make up with ease. */
    private Expr gentleJump() {
        int orders = steering.degree();
        double push = push(orders);
        return push > 0
                ? notice(0, orders).pow(orders).times(GENTLE * push)
                : Expr.constant(probes.sizes.span(steering.output()));
    }

    /** How far a share of the inputs moves a level that is this many derivatives away, over a time to that power. */
    private double push(int orders) {
        double authority =
                Probes.median(Arrays.stream(degrees.authority(steering.output(), steering.degree(), Region.NEAR)));
        return EFFORT
                * authority
                / IntStream.rangeClosed(1, orders).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    /** For a jump in a level that is this many derivatives from the input. */
    private Expr notice(double jump, int orders) {
        double push = push(orders);
        double needed = push > 0 ? Math.pow(jump / push, 1.0 / orders) : 0;
        return Expr.of(
                Op.MAX, Expr.constant(TIME_CONSTANTS * orders).divide(constraint.gain(0)), Expr.constant(needed));
    }

    /** How many notices it takes a distance to run out. */
    private static Expr left(Expr distance, double speed, Expr notice) {
        return Expr.of(Op.MAX, distance, Expr.ZERO).divide(notice.times(speed));
    }

    private static Expr opening(Expr s, Expr jump) {
        return s.plus(s.pow(2)).times(jump);
    }
}
