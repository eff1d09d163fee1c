package org.ghjb.internal.controller.barrier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Demand.Option;
import org.ghjb.internal.controller.barrier.Probes.Region;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * Lets a barrier see a requirement coming that is waived for now, as by {@code time < 7}. While a waiver g is positive, B
 * may be as low as −J (s + s²), where J is the jump and s the time until g runs out, in units of a notice. The notice
 * suits the gains and the limits, and is shortened until the start is inside.
 */
final class Funnel {
    /** The notice is this many of the barrier's time constants, for each order. */
    private static final double TIME_CONSTANTS = 2;

    /** It is at least the time in which this share of the inputs' reach makes up the jump. */
    private static final double EFFORT = 0.5;

    /** The guard and the look-ahead keep to a funnel whose notice is this many times shorter. */
    private static final double STEEPER = 8;

    /** A waiver that does not move counts as this many notices away. */
    private static final double STANDING = 1e3;

    /** What is added to B in the barrier's levels, and what is added to it where B itself is checked. */
    final Expr wide;

    final Expr narrow;

    Funnel(Probes probes, RelativeDegree degrees, Constraint constraint, Option option, List<Expr> waivers) {
        Expr function = option.branch().function();
        int order = option.steering().degree();
        double step = option.branch().jump() > 0 ? option.branch().jump() : probes.sizes.span(function);
        double deficit = -probes.atStart(function);
        double jump = deficit > step ? deficit : step;
        double authority =
                Probes.median(Arrays.stream(degrees.authority(option.steering().output(), order, Region.NEAR)));
        double factorial = IntStream.rangeClosed(1, order).asDoubleStream().reduce(1, (a, b) -> a * b);
        double needed = authority > 0 ? Math.pow(factorial * jump / (EFFORT * authority), 1.0 / order) : 0;
        Expr notice = Expr.of(
                Op.MAX, Expr.constant(TIME_CONSTANTS * order).divide(constraint.gain(0)), Expr.constant(needed));
        Expr slowly = Expr.ZERO;
        Expr quickly = Expr.ZERO;
        for (Expr waiver : waivers) {
            Expr rate = degrees.derivative(waiver, 1);
            double speed = probes.typical(rate);
            Expr left = Expr.of(Op.IF, waiver, Expr.constant(STANDING), Expr.ZERO);
            if (speed > 0) {
                double first = probes.atStart(waiver) / speed;
                Expr own = deficit > 0 && first > 0 ? Expr.of(Op.MIN, notice, Expr.constant(first)) : notice;
                left = Expr.of(Op.MAX, waiver, Expr.ZERO).divide(own.times(speed));
            }
            // One that grows steadily has lifted the requirement, and there is nothing to see coming.
            boolean isPast = !Graph.dependsOn(rate, probes.x) && probes.atStart(rate) > 0;
            quickly = quickly.plus(opening(left.times(STEEPER)));
            slowly = slowly.plus(opening(isPast ? left.times(STEEPER) : left));
        }
        wide = slowly.times(jump);
        narrow = quickly.times(jump);
    }

    private static Expr opening(Expr s) {
        return s.plus(s.pow(2));
    }
}
