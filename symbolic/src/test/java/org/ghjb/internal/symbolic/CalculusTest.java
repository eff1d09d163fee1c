package org.ghjb.internal.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CalculusTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr Y = Expr.variable("y");

    private static double at(Expr e, double x, double y) {
        return Graph.evaluate(List.of(e), Map.of(X, x, Y, y))[0];
    }

    @Test
    void bothModesAgreeWithCentralDifferences() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            Expr f = Expr.sum(RandomExpressions.of(random, List.of(X, Y), 12));
            double x = random.nextDouble();
            double y = -random.nextDouble();
            double expected = (at(f, x + 1e-6, y) - at(f, x - 1e-6, y)) / 2e-6;
            assertThat(at(Calculus.derivative(f, X), x, y)).isCloseTo(expected, within(1e-6));
            assertThat(at(Calculus.gradient(f, List.of(Y, X)).get(1), x, y)).isCloseTo(expected, within(1e-6));
        }
    }

    @Test
    void aNormHasSlopeZeroAtZero() {
        Expr drag = X.times(X.pow(2).plus(Y.pow(2)).apply(Op.SQRT));
        assertThat(at(Calculus.derivative(drag, X), 0, 0)).isZero();
        assertThat(at(Calculus.gradient(drag, List.of(X)).get(0), 0, 0)).isZero();
        assertThat(at(Calculus.derivative(drag, X), 3, 4)).isCloseTo(6.8, within(1e-12));
    }

    @Test
    void theHessianIsRight() {
        Matrix hessian = Calculus.hessian(X.pow(3).times(Y.pow(2)), List.of(X, Y));
        assertThat(Graph.evaluate(hessian.entries(), Map.of(X, 2.0, Y, 3.0))).containsExactly(108, 72, 72, 16);
    }

    @Test
    void depthCostsNoStack() {
        Expr f = X;
        for (int i = 0; i < 30_000; i++) {
            f = f.plus(Y);
        }
        assertThat(at(Calculus.gradient(f, List.of(Y)).get(0), 0, 0)).isEqualTo(30_000);
        assertThat(f.toString()).endsWith("...");
    }
}
