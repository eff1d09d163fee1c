package org.ghjb.internal.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.junit.jupiter.api.Test;

class IntervalTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr Y = Expr.variable("y");
    private static final Expr R = Expr.variable("r");
    private static final Map<Expr, Interval> BOX = Map.of(X, Interval.around(X, R), Y, Interval.around(Y, R));

    @Test
    void everyOperatorAndItsSlopeStayWithinBoundsThatShrinkWithTheBox() {
        Random random = new Random(3);
        int tight = 0;
        int tiny = 0;
        for (int trial = 0; trial < 60; trial++) {
            List<Expr> roots = new ArrayList<>(RandomExpressions.of(random, List.of(X, Y), 8));
            roots.addAll(Calculus.along(roots, List.of(X), List.of(Expr.ONE)));
            roots.addAll(List.of(Expr.of(Op.ATAN2, X, Y), X.apply(Op.TAN), X.divide(Y), X.apply(Op.COSH)));
            List<Expr> ends = Interval.of(roots, BOX).stream()
                    .flatMap(bounds -> Stream.of(bounds.low(), bounds.high()))
                    .toList();
            Kernels kernels =
                    new Program(List.of(), List.of(routine("values", roots), routine("ends", ends))).interpret();
            for (double radius : new double[] {2, 0.3, 0.01, 1e-8}) {
                double[] middle = {2 * random.nextGaussian(), 2 * random.nextGaussian(), radius};
                double[] bounds = apply(kernels, "ends", middle, ends.size());
                for (int k = 0; k < 20; k++) {
                    double[] point = {
                        random.nextDouble(-radius, radius) + middle[0],
                        random.nextDouble(-radius, radius) + middle[1],
                        0
                    };
                    double[] values = apply(kernels, "values", point, roots.size());
                    for (int i = 0; i < values.length; i++) {
                        double slack = 1e-12 * (1 + Math.abs(values[i]));
                        assertThat(values[i] < bounds[2 * i] - slack || values[i] > bounds[2 * i + 1] + slack)
                                .as("root %d of trial %d at radius %s", i, trial, radius)
                                .isFalse();
                    }
                }
                for (int i = 0; radius < 1e-6 && i < 8; i++, tiny++) {
                    tight += bounds[2 * i + 1] - bounds[2 * i] < 1e-5 ? 1 : 0;
                }
            }
        }
        assertThat(tight).isGreaterThan(tiny * 9 / 10);
    }

    @Test
    void tellsAJumpFromAKink() {
        List<Expr> checks = Stream.of(X.apply(Op.ABS), X.apply(Op.SIGN), Y.apply(Op.SIGN), Expr.of(Op.IF, X, X, Y))
                .map(root -> Interval.zeroIfContinuous(root, BOX))
                .toList();
        assertThat(Graph.evaluate(checks, Map.of(X, 0.1, Y, 1.0, R, 0.5)))
                .containsExactly(0, Double.NaN, 0, Double.NaN);
    }

    private static Routine routine(String name, List<Expr> results) {
        return new Routine(name, "", List.of(X, Y, R), List.of(), results);
    }

    private static double[] apply(Kernels kernels, String routine, double[] point, int count) {
        double[] results = new double[count];
        kernels.get(routine).apply(point, null, kernels.workspace(new double[0]), results);
        return results;
    }
}
