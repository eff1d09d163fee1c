package org.ghjb.internal.plants;

import static org.ghjb.internal.symbolic.Expr.ONE;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.Rounding;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * The routines that a {@link Flow} runs. A <i>seam</i> is a kink or a jump of the dynamics, or a change of magnitude
 * that may hide a narrow peak. Each jump that the state decides has a <i>blend</i>: from 0 for its lower side to 1 for
 * its upper one, or negative to leave the choice to the state.
 */
final class FlowRoutines {
    static final Expr LEAD = Expr.variable("step.lead");

    /** With these alone, the dynamics have no narrow peak that could hide between the slopes of a step. */
    private static final Set<Op> BROAD = EnumSet.of(Op.NEGATE, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.SIN, Op.COS);

    /** Other dynamics take this many steps in a hold, and so are looked at in each tenth of it. */
    private static final int WARY_STEPS = 5;

    /** A power is high from the sixteenth on. */
    private static final int HIGH_SQUARINGS = 4;

    /** About one, but such that no mark is at a round angle. */
    private static final double MARKS_PER_RADIAN = 0.937;

    /** In radians. It leaves an angle that rests at ±π in peace. */
    private static final Expr NEAREST_TO_A_WRAP = Expr.constant(1e-7);

    /** What the routines read beside the state: inputs, time, lead, blends, and the states' own terms. */
    final List<Expr> arguments;

    final List<Expr> blends = new ArrayList<>();
    final List<Op.Switch> seams;

    private final List<Expr> x;
    private final List<Expr> dynamics;
    private final List<Expr> ownTerms;
    private final List<Expr> jumps = new ArrayList<>();
    private final List<Expr> blended;

    FlowRoutines(Plant plant) {
        x = plant.x();
        dynamics = plant.regrouped(plant.dynamics());
        blended = blendJumps();
        ownTerms = IntStream.range(0, x.size())
                .mapToObj(i -> Expr.variable("step.terms." + i))
                .toList();
        arguments = Stream.of(plant.u(), List.of(Plant.TIME, LEAD), blends, ownTerms)
                .flatMap(List::stream)
                .toList();
        List<Op.Switch> own = Stream.of(
                        Graph.switches(dynamics).stream(),
                        Graph.order(dynamics).stream().flatMap(this::magnitude),
                        highPowers())
                .flatMap(some -> some)
                .toList();
        seams = Stream.concat(
                        own.stream(),
                        Graph.order(own.stream().map(Op.Switch::function).toList()).stream()
                                .flatMap(FlowRoutines::phase))
                .map(seam -> new Op.Switch(seam.function(), seam.counted(), false))
                .distinct()
                .filter(seam -> Graph.dependsOn(seam.function(), withTime(x, Plant.TIME)))
                .toList();
    }

    /** The fewest steps that a hold takes. */
    int fewestSteps() {
        List<Expr> moving = withTime(x, Plant.TIME);
        boolean broad = Graph.operationsOn(dynamics, moving).stream()
                .allMatch(e -> BROAD.contains(e.op()) || e.op() == Op.DIVIDE && !Graph.dependsOn(e.right(), moving));
        return broad ? 1 : WARY_STEPS;
    }

    List<Routine> routines() {
        Map<Expr, Expr> sizes = new HashMap<>(Map.of(Plant.TIME, Plant.TIME.apply(Op.ABS)));
        for (int i = 0; i < x.size(); i++) {
            sizes.put(x.get(i), x.get(i).apply(Op.ABS).plus(ownTerms.get(i)));
        }
        return List.of(
                routine("dynamics", "The state's derivative.", blended),
                routine("ahead", "Each jump's function a lead later, and whether it changes sides by then.", ahead()),
                routine(
                        "seams",
                        "Numbers whose whole parts change at the kinks and jumps: now, and then a lead later.",
                        pieces()),
                routine("terms", "The size of the terms of each derivative.", Rounding.carried(dynamics, sizes)));
    }

    /** An exponent or a divisor varies by orders of magnitude around a peak that is too narrow to show beside it. */
    private Stream<Op.Switch> magnitude(Expr e) {
        Stream<Expr> order =
                switch (e.op()) {
                    case EXP, COSH, TANH -> Stream.of(signedOrder(e.left()));
                    case DIVIDE -> Stream.of(order(e.right()));
                    case POW ->
                        Graph.dependsOn(e.right(), withTime(x, Plant.TIME))
                                ? Stream.of(signedOrder(e.right().times(order(e.left()))))
                                : Stream.of(order(e.left()))
                                        .filter(divisor -> e.right().value() < 0);
                    default -> Stream.empty();
                };
        return order.map(FlowRoutines::counted);
    }

    /**
     * A seam that depends on an angle may come and go within each turn, as in a train of pulses. So no step passes much of
     * a turn, and the steps close in on a wrap or a pole, where a pulse may begin or end.
     */
    private static Stream<Op.Switch> phase(Expr e) {
        Stream<Expr> marks =
                switch (e.op()) {
                    case SIN, COS -> Stream.of(e.left().times(MARKS_PER_RADIAN));
                    case TAN ->
                        Stream.of(
                                e.left().times(MARKS_PER_RADIAN),
                                e.left().apply(Op.COS).apply(Op.SIGN));
                    case WRAP ->
                        Stream.of(
                                e.left().times(MARKS_PER_RADIAN),
                                closingIn(e.left().times(0.5).apply(Op.COS)));
                    case ATAN2 -> Stream.of(closingIn(e.times(0.5).apply(Op.COS)));
                    default -> Stream.empty();
                };
        return marks.map(FlowRoutines::counted);
    }

    private static Expr closingIn(Expr cosine) {
        return order(cosine.apply(Op.ABS).plus(NEAREST_TO_A_WRAP));
    }

    /** A high whole power is a row of squares, and can have as narrow a peak as an exponential. */
    private Stream<Op.Switch> highPowers() {
        Map<Expr, Integer> squarings = new HashMap<>();
        List<Expr> powers = new ArrayList<>();
        for (Expr e : Graph.order(dynamics)) {
            if (e.op() == Op.MULTIPLY) {
                boolean isSquare = e.left() == e.right();
                int below = Math.max(squarings.getOrDefault(e.left(), 0), squarings.getOrDefault(e.right(), 0));
                squarings.put(e, isSquare ? below + 1 : below);
                if (isSquare && below + 1 == HIGH_SQUARINGS) {
                    powers.add(e);
                }
            }
        }
        return powers.stream().map(power -> counted(signedOrder(order(power))));
    }

    /** The half keeps the seams away from the values at which a plant tends to rest. */
    private static Op.Switch counted(Expr function) {
        return new Op.Switch(function.plus(Expr.constant(0.5)), true, false);
    }

    private static Expr order(Expr value) {
        return value.apply(Op.ABS).apply(Op.LOG);
    }

    private static Expr signedOrder(Expr exponent) {
        return exponent.apply(Op.SIGN).times(ONE.plus(exponent.apply(Op.ABS)).apply(Op.LOG));
    }

    private Routine routine(String name, String comment, List<Expr> results) {
        return new Routine(name, comment, x, arguments, results);
    }

    private List<Expr> blendJumps() {
        Set<Expr> ofState = Set.copyOf(Graph.operationsOn(dynamics, x));
        Map<Expr, Expr> image = new HashMap<>();
        for (Expr e : Graph.order(dynamics)) {
            Expr node = e.with(e.operands().stream().map(image::get).toList());
            boolean isJump = node.op() == Op.IF || node.op() == Op.SIGN;
            image.put(e, isJump && (ofState.contains(e.left()) || x.contains(e.left())) ? blend(node) : node);
        }
        return dynamics.stream().map(image::get).toList();
    }

    private Expr blend(Expr node) {
        if (!jumps.contains(node.left())) {
            jumps.add(node.left());
            blends.add(Expr.variable("step.blend." + blends.size()));
        }
        Expr blend = blends.get(jumps.indexOf(node.left()));
        Expr upper = node.op() == Op.IF ? node.operand(1) : ONE;
        Expr lower = node.op() == Op.IF ? node.operand(2) : ONE.negate();
        return Expr.of(Op.IF, blend, lower.plus(blend.times(upper.minus(lower))), node);
    }

    private List<Expr> ahead() {
        List<Expr> results = later(jumps);
        for (int j = 0; j < jumps.size(); j++) {
            results.add(results.get(j).apply(Op.SIGN).minus(jumps.get(j).apply(Op.SIGN)));
        }
        return results;
    }

    private List<Expr> pieces() {
        List<Expr> later = later(seams.stream().map(Op.Switch::function).toList());
        Stream<Op.Switch> moved = IntStream.range(0, seams.size())
                .mapToObj(k -> new Op.Switch(later.get(k), seams.get(k).counted(), false));
        return Stream.concat(seams.stream(), moved).map(Op.Switch::piece).toList();
    }

    /** Each function a lead later, along its tangent. */
    private List<Expr> later(List<Expr> functions) {
        List<Expr> rates = Calculus.along(functions, withTime(x, Plant.TIME), withTime(blended, ONE));
        List<Expr> later = new ArrayList<>();
        for (int k = 0; k < functions.size(); k++) {
            later.add(functions.get(k).plus(LEAD.times(rates.get(k))));
        }
        return later;
    }

    private static List<Expr> withTime(List<Expr> states, Expr time) {
        return Stream.concat(states.stream(), Stream.of(time)).toList();
    }
}
