package org.ghjb.internal.symbolic.polynomial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.junit.jupiter.api.Test;

class PolynomialTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr Y = Expr.variable("y");
    private static final List<Expr> VARIABLES = List.of(X, Y);

    private final Random random = new Random(1);

    private Expr randomExpression(int depth) {
        if (depth == 0) {
            return random.nextInt(3) == 0 ? Expr.constant(random.nextGaussian()) : VARIABLES.get(random.nextInt(2));
        }
        Expr left = randomExpression(depth - 1);
        return switch (random.nextInt(5)) {
            case 0 -> left.plus(randomExpression(depth - 1));
            case 1 -> left.minus(randomExpression(depth - 1));
            case 2 -> left.negate().divide(Expr.constant(3));
            default -> left.times(randomExpression(depth - 1));
        };
    }

    private static double at(Expr e, double x, double y) {
        return Graph.evaluate(List.of(e), Map.of(X, x, Y, y))[0];
    }

    @Test
    void arithmeticAgreesWithTheExpressionGraph() {
        for (int trial = 0; trial < 200; trial++) {
            Expr e = randomExpression(4);
            List<Expr> field = List.of(randomExpression(2), randomExpression(2));
            Polynomial p = Expansion.expand(e, VARIABLES);
            assertThat(p.degree()).isLessThanOrEqualTo(Expansion.degreeBound(List.of(e)));
            assertThat(at(p.stretched(new double[] {2, -1}).toExpr(VARIABLES), 0.3, 0.7))
                    .isCloseTo(at(e, 0.6, -0.7), within(1e-11));
            assertThat(at(p.along(Expansion.expand(field, VARIABLES)).toExpr(VARIABLES), 0.3, 0.7))
                    .isCloseTo(at(Calculus.along(List.of(e), VARIABLES, field).get(0), 0.3, 0.7), within(1e-11));
        }
    }

    @Test
    void listsAndCountsMonomials() {
        assertThat(Monomial.all(2, List.of(2, 1)))
                .containsExactly(
                        Monomial.of(1, 0), Monomial.of(0, 1), Monomial.of(2, 0), Monomial.of(1, 1), Monomial.of(0, 2));
        assertThat(Monomial.all(6, List.of(2, 4))).hasSize(147).isSorted().doesNotHaveDuplicates();
        assertThat(Monomial.count(6, List.of(2, 4))).isEqualTo(147);
    }

    @Test
    void namesWhatIsNotPolynomial() {
        assertThat(Expansion.obstacle(List.of(X.pow(3), X.times(Y.apply(Op.SIN)))))
                .contains(Y.apply(Op.SIN));
        assertThat(Expansion.obstacle(List.of(X.divide(Y).plus(X)))).contains(X.divide(Y));
        assertThat(Expansion.obstacle(List.of(randomExpression(4)))).isEmpty();
    }
}
