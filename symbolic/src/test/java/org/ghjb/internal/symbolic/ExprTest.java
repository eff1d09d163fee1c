package org.ghjb.internal.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExprTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr Y = Expr.variable("y");

    @Test
    void equalExpressionsAreOneObject() {
        assertThat(X.times(Y).plus(Expr.ONE)).isSameAs(Expr.ONE.plus(Y.times(Expr.variable("x"))));
        assertThat(X.times(Y).minus(Y.times(X))).isSameAs(Expr.ZERO);
        assertThat(Graph.substitute(X.times(Y).plus(X), Map.of(Y, Expr.ZERO))).isSameAs(X);
    }

    @Test
    void textKeepsTheMeaning() {
        assertThat(X.minus(Y.minus(Expr.ONE)).divide(Y.times(3))).hasToString("(x - (y - 1)) / (3 * y)");
        assertThat(X.minus(Y).pow(2).negate()).hasToString("-(x - y)^2");
    }

    @Test
    void theInverseOfASymbolicMatrixIsItsInverse() {
        Random random = new Random(2);
        for (int n = 1; n <= 6; n++) {
            Matrix m = Matrix.of(n, n, (i, j) -> Expr.variable("m" + i + j));
            Map<Expr, Double> values = new HashMap<>();
            m.entries().forEach(e -> values.put(e, random.nextGaussian()));
            if (n > 1) {
                values.put(m.get(0, 0), 0.0); // no pivot is needed
            }
            List<Expr> product = m.inverse().times(m).entries();
            double[] found = Graph.evaluate(product, values);
            for (int i = 0; i < n * n; i++) {
                assertThat(found[i]).isCloseTo(i / n == i % n ? 1 : 0, within(1e-10));
            }
        }
    }
}
