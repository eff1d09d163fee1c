package org.ghjb.internal.plants;

import static org.ghjb.internal.symbolic.Expr.ONE;
import static org.ghjb.internal.symbolic.Expr.ZERO;

import java.util.ArrayList;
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
 * The routines that a {@link Flow} runs. A <i>seam</i> is a kink or a jump of the dynamics. Each jump that the state
 * decides has a <i>blend</i>: from 0 for its lower side to 1 for its upper one, or negative to leave the choice to the state.
 */
final class FlowRoutines {
    static final Expr LEAD = Expr.variable("step.lead");

    /** What the routines read beside the state: inputs, time, lead, blends, and the states' own terms. */
    final List<Expr> arguments;

    final List<Expr> blends = new ArrayList<>();
    final List<Expr> seams;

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
        seams = Graph.switches(dynamics).stream()
                .map(Op.Switch::piece)
                .distinct()
                .filter(piece -> Graph.dependsOn(piece, withTime(x, Plant.TIME)))
                .toList();
    }

    List<Routine> routines() {
        Map<Expr, Expr> sizes = new HashMap<>(Map.of(Plant.TIME, Plant.TIME.apply(Op.ABS)));
        for (int i = 0; i < x.size(); i++) {
            sizes.put(x.get(i), x.get(i).apply(Op.ABS).plus(ownTerms.get(i)));
        }
        return List.of(
                routine("dynamics", "The state's derivative.", blended),
                routine("ahead", "Each jump's function a lead later, and whether it changes sides by then.", ahead()),
                routine("seams", "Numbers whose whole parts change at the kinks and jumps.", seams),
                routine("terms", "The size of the terms of each derivative.", Rounding.carried(dynamics, sizes)));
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
        List<Expr> rates = Calculus.along(jumps, withTime(x, Plant.TIME), withTime(blended, ONE));
        List<Expr> later = new ArrayList<>();
        List<Expr> changes = new ArrayList<>();
        for (int j = 0; j < jumps.size(); j++) {
            later.add(jumps.get(j).plus(LEAD.times(rates.get(j))));
            Expr change = later.get(j).apply(Op.SIGN).minus(jumps.get(j).apply(Op.SIGN));
            changes.add(rates.get(j).isZero() ? ZERO : change);
        }
        later.addAll(changes);
        return later;
    }

    private static List<Expr> withTime(List<Expr> states, Expr time) {
        return Stream.concat(states.stream(), Stream.of(time)).toList();
    }
}
