package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;

/**
 * All that a baseline must know at a sample: the plant's states, then time if the problem has it, then the last value of
 * each input whose rate is limited.
 */
final class GridState {
    /** The problem's plant, with its clock if the problem has time in it. */
    final Plant plant;

    final List<Expr> symbols;

    /** The positions of the inputs whose rates are limited. */
    final int[] limited;

    private final Problem problem;
    private final int measured;
    private final int lastAt;

    GridState(Problem problem) {
        this.problem = problem;
        plant = problem.usesTime() ? problem.plant().withClock() : problem.plant();
        measured = problem.plant().x().size();
        lastAt = plant.x().size();
        limited = IntStream.range(0, plant.u().size())
                .filter(j -> Inequality.exists(problem.rateLower().get(j))
                        || Inequality.exists(problem.rateUpper().get(j)))
                .toArray();
        List<Expr> all = new ArrayList<>(plant.x());
        IntStream.of(limited).mapToObj(this::last).forEach(all::add);
        symbols = List.copyOf(all);
    }

    /** The symbol of an input's last value. No name from a problem file holds a space. */
    Expr last(int input) {
        return Expr.variable("last " + plant.u().get(input).name());
    }

    /** All of it one step later, given that of the {@link #plant}. */
    List<Expr> next(List<Expr> ofPlant) {
        List<Expr> next = new ArrayList<>(ofPlant.subList(0, measured));
        if (lastAt > measured) {
            next.add(Plant.TIME.plus(Expr.constant(problem.run().step())));
        }
        IntStream.of(limited).mapToObj(plant.u()::get).forEach(next::add);
        return next;
    }

    /** At the start of the run, where the first input counts from the trim. */
    double[] first() {
        double[] first = new double[symbols.size()];
        Arrays.setAll(first, i -> i < measured ? problem.run().initial().get(i) : 0);
        double[] trim =
                problem.evaluate(problem.atStart(problem.operatingPoint().input()));
        for (int k = 0; k < limited.length; k++) {
            first[lastAt + k] = trim[limited[k]];
        }
        return first;
    }

    /** Writes what is not measured, one step after this state and the input at an offset in its array. */
    void follow(double[] before, double[] u, int from, double[] after) {
        if (lastAt > measured) {
            after[measured] = before[measured] + problem.run().step();
        }
        for (int k = 0; k < limited.length; k++) {
            after[lastAt + k] = u[from + limited[k]];
        }
    }
}
