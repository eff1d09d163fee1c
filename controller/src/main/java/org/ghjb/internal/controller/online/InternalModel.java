package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;

/**
 * The plant as the controller simulates it. Its states are the plant's, then the time if a formula reads it, and then
 * the parameters that are estimated or may move. Its inputs are the plant's, and then one <i>push</i> in [-1, 1] for each disturbance.
 */
final class InternalModel {
    /** The clock runs this much fast, so that rounding cannot hide a jump that is due at the very end of a hold. */
    private static final double CLOCK_RATE = 1 + 1e-10;

    final Plant plant;
    /** The plant's states and the time: all that is not known from the settings. */
    final List<Expr> clocked;

    final List<Expr> moving;
    final int pushes;
    final Sizes sizes;

    InternalModel(Problem problem) {
        Plant own = problem.plant();
        sizes = Sizes.of(problem);
        List<Expr> time = problem.usesTime() ? List.of(Plant.TIME) : List.of();
        List<Expr> disturbed = problem.disturbance().keySet().stream()
                .filter(symbol -> !problem.disturbance().get(symbol).isZero())
                .toList();
        moving = Stream.concat(problem.sensing().symbols().stream(), disturbed.stream())
                .filter(symbol -> !own.x().contains(symbol))
                .distinct()
                .toList();
        clocked = Stream.concat(own.x().stream(), time.stream()).toList();
        pushes = disturbed.size();

        List<Variable> states = new ArrayList<>(own.states());
        Stream.concat(time.stream(), moving.stream()).forEach(symbol -> states.add(scalar(symbol.name())));
        List<Expr> dynamics = new ArrayList<>(own.dynamics());
        dynamics.addAll(Collections.nCopies(time.size(), Expr.constant(CLOCK_RATE)));
        dynamics.addAll(Collections.nCopies(moving.size(), Expr.ZERO));
        List<Variable> inputs = new ArrayList<>(own.inputs());
        List<Expr> x = Variable.scalars(states);
        for (Expr symbol : disturbed) {
            inputs.add(scalar("push." + symbol.name()));
            Expr bound = problem.disturbance().get(symbol).apply(Op.ABS);
            int i = x.indexOf(symbol);
            dynamics.set(i, dynamics.get(i).plus(bound.times(Expr.variable("push." + symbol.name()))));
        }
        plant = new Plant(own.name(), own.description(), states, inputs, own.parameters(), dynamics, own.equations());
    }

    /** The typical sizes of the states that have one, which are the first. */
    double[] stateSizes() {
        return sizes.of(clocked);
    }

    private static Variable scalar(String name) {
        return new Variable(name, List.of(), "", "");
    }
}
