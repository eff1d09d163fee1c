package org.ghjb.internal.controller.value;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** A value function tried at seeded points of a box, on the plant's own expressions. */
final class Samples {
    static final int COUNT = 6000;

    private static final double ROUNDING = 1e-9;

    private final Regulator regulator;
    private final Box box;
    private final Polynomial value;
    private final List<double[]> points;

    /** The regulator and the value are in the box's units. */
    Samples(Regulator regulator, Box box, Polynomial value) {
        this.regulator = regulator;
        this.box = box;
        this.value = value;
        points = box.samples(COUNT).stream()
                .filter(point -> Arrays.stream(point).anyMatch(x -> x != 0))
                .toList();
    }

    static String describe(List<Expr> states, double[] point) {
        StringJoiner text = new StringJoiner(", ", "the deviation ", "");
        for (int i = 0; i < point.length; i++) {
            text.add(states.get(i) + " = " + Numbers.show(point[i], 3));
        }
        return text.toString();
    }

    /** Where V is clearly negative, in words. */
    Optional<String> negativePlace() {
        double[] values = of(value.toExpr(regulator.x()));
        int worst = 0;
        for (int k = 0; k < values.length; k++) {
            worst = values[k] < values[worst] ? k : worst;
        }
        return values[worst] < -ROUNDING * value.norm()
                ? Optional.of("at " + describe(regulator.x(), box.unscale(points.get(worst))))
                : negativeNearOrigin(regulator, value);
    }

    static Optional<String> negativeNearOrigin(Regulator regulator, Polynomial value) {
        return regulator.hasMinimumAtOrigin(value.toExpr(regulator.x()))
                ? Optional.empty()
                : Optional.of("next to the operating point");
    }

    double leastValue() {
        return Arrays.stream(of(value.toExpr(regulator.x()))).min().orElseThrow();
    }

    /** The least of −∇V · (f + g u) − q − uᵀRu under V's own policy u, relative to the mean running cost. */
    double leastHjbMargin() {
        return Arrays.stream(hjbMargins()).min().orElseThrow();
    }

    /** The largest magnitude of the same. */
    double largestHjbResidual() {
        return Arrays.stream(hjbMargins()).map(Math::abs).max().orElseThrow();
    }

    private double[] hjbMargins() {
        List<Expr> policy = regulator.improvedPolicy(value);
        Expr cost = regulator.runningCost(policy);
        Expr rate = Calculus.along(List.of(value.toExpr(regulator.x())), regulator.x(), regulator.closedLoop(policy))
                .get(0);
        double meanCost = Arrays.stream(of(cost)).average().orElseThrow();
        return of(rate.plus(cost).times(-1 / meanCost));
    }

    private double[] of(Expr function) {
        return Arrays.stream(regulator.evaluate(List.of(function), points))
                .mapToDouble(row -> row[0])
                .toArray();
    }
}
