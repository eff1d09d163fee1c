package org.ghjb.internal.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RegroupingTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr Y = Expr.variable("y");
    private static final Expr P = Expr.variable("p");
    private static final Expr Q = Expr.variable("q");
    private static final List<Expr> VARYING = List.of(X, Y);

    /** Mostly arithmetic, with few different leaves, so that there is much to collect. */
    private static Expr tree(Random random, int depth) {
        if (depth == 0 || random.nextInt(8) == 0) {
            return List.of(X, Y, P, Q, Expr.constant(2), Expr.constant(-0.3)).get(random.nextInt(6));
        }
        Expr a = tree(random, depth - 1);
        return switch (random.nextInt(10)) {
            case 0, 1 -> a.plus(tree(random, depth - 1));
            case 2, 3 -> a.minus(tree(random, depth - 1));
            case 4, 5 -> a.times(tree(random, depth - 1));
            case 6 -> a.times(tree(random, 0)).negate();
            case 7 -> a.divide(Expr.ONE.plus(tree(random, 1).pow(2)));
            case 8 -> a.apply(Op.TANH);
            default -> Expr.of(Op.MIN, a, tree(random, depth - 1));
        };
    }

    @Test
    void keepsTheValuesAndNeverCostsMore() {
        Random random = new Random(1);
        int cheaper = 0;
        for (int trial = 0; trial < 3000; trial++) {
            List<Expr> roots = List.of(tree(random, 5), tree(random, 4));
            List<Expr> regrouped = Regrouping.of(roots, VARYING);
            Map<Expr, Double> values = new HashMap<>();
            Stream.of(X, Y, P, Q).forEach(symbol -> values.put(symbol, random.nextDouble(-1.5, 1.5)));
            assertThat(Graph.evaluate(regrouped, values))
                    .as("trial %d", trial)
                    .containsExactly(Graph.evaluate(roots, values), within(1e-12));
            int saved = Regrouping.cost(roots, VARYING) - Regrouping.cost(regrouped, VARYING);
            assertThat(saved).isNotNegative();
            cheaper += saved > 0 ? 1 : 0;
        }
        assertThat(cheaper).isGreaterThan(1000);
    }

    @Test
    void collectsLikeTermsOverACommonDivisor() {
        Expr divisor = Expr.ONE.plus(Y.pow(2));
        Expr sum = P.times(X.times(2).divide(divisor)).minus(Q.times(X.divide(divisor)));
        assertThat(Regrouping.cost(List.of(sum), VARYING)).isEqualTo(8);
        assertThat(Regrouping.cost(Regrouping.of(List.of(sum), VARYING), VARYING))
                .isEqualTo(4);
    }

    @Test
    void keepsTheDigitsOfAPositionFarFromTheOrigin() {
        Expr side = X.minus(P).times(0.3).plus(Y.minus(Q).times(0.7)).times(3).times(1.1);
        List<Expr> regrouped = Regrouping.of(List.of(side), VARYING);
        assertThat(regrouped).doesNotContain(side);
        Map<Expr, Double> far = Map.of(X, 1e12 + 0.5, P, 1e12, Y, 3e12 - 0.25, Q, 3e12);
        assertThat(Graph.evaluate(regrouped, far)[0]).isCloseTo(-0.0825, within(1e-15));
    }

    @Test
    void aDivisionByAParameterDoesNotBecomeACoefficient() {
        Expr step = X.times(2).divide(P).times(3).apply(Op.TANH);
        List<Expr> regrouped = Regrouping.of(List.of(step), VARYING);
        assertThat(regrouped).doesNotContain(step);
        assertThat(Graph.order(regrouped))
                .filteredOn(e -> e.op() == Op.DIVIDE)
                .singleElement()
                .matches(division -> Graph.dependsOn(division, VARYING));
    }

    @Test
    void aVeryLongSumIsRegroupedInPieces() {
        Expr sum = IntStream.rangeClosed(1, 5000)
                .mapToObj(k -> X.times(k).times(Y))
                .reduce(Expr.ZERO, Expr::plus);
        Expr waves = IntStream.rangeClosed(1, 5000)
                .mapToObj(k -> X.times(k).apply(Op.SIN).times(Y))
                .reduce(Expr.ZERO, Expr::plus);
        List<Expr> roots = List.of(sum, waves);
        Map<Expr, Double> values = Map.of(X, 0.25, Y, 0.5);
        assertThat(Graph.evaluate(Regrouping.of(roots, VARYING), values))
                .containsExactly(Graph.evaluate(roots, values), within(1e-9));
    }
}
