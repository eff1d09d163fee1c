package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.barrier.Probes.Region;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/**
 * Finds how often a function must be differentiated along the plant before the input appears. A coefficient does not
 * count if it is rounding noise at all the {@link Probes} of a region. If no order has one, the next region is tried.
 */
public final class RelativeDegree {
    /** The highest relative degree that is looked for. */
    public static final int HIGHEST = 12;

    /** A sum is noise below this share of its terms. */
    private static final double ROUNDING = 1e-11;

    /** An order is outweighed if the next does this many times as much within a hold. */
    private static final double OUTWEIGHS = 100;

    /** Inputs hardly move a function if this share of the run takes it less than this share of its span. */
    private static final double FEEBLE = 0.1;

    private static final int LARGEST_GRAPH = 2_000_000;

    private final Probes probes;
    private final List<Expr> drift;
    private final Matrix absoluteColumns;
    private final Map<Expr, OptionalInt> known = new HashMap<>();

    public RelativeDegree(Problem problem) {
        this(new Probes(problem));
    }

    RelativeDegree(Probes probes) {
        this.probes = probes;
        drift = probes.atMiddle(probes.rates);
        absoluteColumns = probes.inputColumns.map(e -> e.apply(Op.ABS));
    }

    /** The relative degree: 0 if the function itself holds the input, and empty if the input never reaches it. */
    public OptionalInt of(Expr function) {
        if (Graph.dependsOn(function, probes.u)) {
            return OptionalInt.of(0);
        }
        return known.computeIfAbsent(
                function,
                f -> Stream.of(Region.WIDE, Region.FAR, Region.RETUNED)
                        .map(region -> search(f, region))
                        .filter(OptionalInt::isPresent)
                        .findFirst()
                        .orElseGet(() -> ofFlat(f)));
    }

    /** A function that is level at every point, such as a narrow bump, is reached when the first of its states is. */
    private OptionalInt ofFlat(Expr function) {
        List<Expr> slopes = Calculus.gradient(function, probes.x);
        boolean isFlat = probes.at(Region.WIDE, slopes).stream()
                .flatMapToDouble(Arrays::stream)
                .noneMatch(slope -> Math.abs(slope) > 0);
        return IntStream.range(0, isFlat ? slopes.size() : 0)
                .filter(i -> !slopes.get(i).isZero())
                .flatMap(i -> search(probes.x.get(i), Region.WIDE).stream())
                .min();
    }

    /** The function's derivative of this order, with the inputs at their middle. */
    Expr derivative(Expr function, int order) {
        return order == 0 ? function : derivative(Matrix.dot(Calculus.gradient(function, probes.x), drift), order - 1);
    }

    /** At each point, how far the inputs move the function's derivative of this order, which is 1 or more. */
    double[] authority(Expr function, int order, Region region) {
        return effects(function, order, region).stream()
                .mapToDouble(RelativeDegree::sum)
                .toArray();
    }

    /** The same for each input. */
    private List<double[]> effects(Expr function, int order, Region region) {
        List<Expr> gradient = Calculus.gradient(derivative(function, order - 1), probes.x);
        List<Expr> both = new ArrayList<>(probes.inputColumns.times(gradient));
        both.addAll(absoluteColumns.times(
                gradient.stream().map(e -> e.apply(Op.ABS)).toList()));
        int m = probes.u.size();
        return probes.at(region, both).stream()
                .map(values -> IntStream.range(0, m)
                        .mapToDouble(j -> Math.abs(values[j]) > ROUNDING * values[m + j]
                                ? Math.abs(values[j]) * probes.reach[j]
                                : 0)
                        .toArray())
                .toList();
    }

    /** Whether the next order outweighs this one everywhere, so that a barrier on this one could not steer. */
    boolean isOutweighed(Expr function, int order) {
        List<double[]> own = effects(function, order, Region.WIDE);
        List<double[]> next = effects(function, order + 1, Region.WIDE);
        int[] felt =
                IntStream.range(0, own.size()).filter(s -> sum(own.get(s)) > 0).toArray();
        if (felt.length == 0) {
            return false;
        }
        double hold = probes.problem.run().step();
        if (IntStream.of(felt).allMatch(s -> OUTWEIGHS * sum(own.get(s)) <= hold * sum(next.get(s)))) {
            // Behind a fast mode each order outweighs the one before it, and that does not count.
            double[] after = authority(function, order + 2, Region.WIDE);
            return IntStream.of(felt)
                    .allMatch(s -> Math.pow(sum(next.get(s)), 2) > Math.sqrt(OUTWEIGHS) * after[s] * sum(own.get(s)));
        }
        return IntStream.of(felt).allMatch(s -> isFeeble(function, order, own.get(s), next.get(s)));
    }

    /** Whether, whatever the step, these inputs hardly move the function, and others soon do far more one order later. */
    private boolean isFeeble(Expr function, int order, double[] own, double[] next) {
        double others = IntStream.range(0, own.length)
                .filter(j -> own[j] == 0)
                .mapToDouble(j -> next[j])
                .sum();
        double period = FEEBLE * probes.problem.run().stop();
        return OUTWEIGHS * sum(own) <= others * period
                && sum(own) * Math.pow(period, order) <= FEEBLE * probes.sizes.span(function);
    }

    private static double sum(double[] effects) {
        return Arrays.stream(effects).sum();
    }

    private OptionalInt search(Expr function, Region region) {
        Expr derivative = function;
        for (int degree = 1; degree <= Math.min(probes.problem.plant().x().size(), HIGHEST); degree++) {
            for (double authority : authority(derivative, 1, region)) {
                if (authority > 0) {
                    return OptionalInt.of(degree);
                }
            }
            derivative = derivative(derivative, 1);
            if (Graph.order(List.of(derivative)).size() > LARGEST_GRAPH) {
                break;
            }
        }
        return OptionalInt.empty();
    }
}
