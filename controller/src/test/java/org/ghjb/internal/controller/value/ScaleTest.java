package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.ghjb.internal.controller.value.Regulators.at;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value function does not depend on the units of the states, the inputs, the cost or time. */
class ScaleTest {
    private final Random random = new Random(1);

    @TempDir
    Path cache;

    /** Half of the factors are at an end of the range. */
    private double factor() {
        return Math.pow(10, Math.max(-9, Math.min(9, random.nextDouble(-18, 18))));
    }

    private SimpleMatrix factors(int size) {
        return SimpleMatrix.diag(random.doubles(size).map(ignored -> factor()).toArray());
    }

    private static SimpleMatrix inverse(SimpleMatrix diagonal) {
        return diagonal.diag().elementPower(-1).diag();
    }

    /** Solves in random units, and converts P back. */
    private SimpleMatrix solveRescaled(SimpleMatrix a, SimpleMatrix b, SimpleMatrix q, SimpleMatrix r) {
        SimpleMatrix x = factors(a.getNumRows());
        SimpleMatrix u = factors(r.getNumRows());
        double time = factor();
        double cost = factor();
        SimpleMatrix p = Riccati.solve(
                inverse(x).mult(a).mult(x).scale(time),
                inverse(x).mult(b).mult(u).scale(time),
                x.mult(q).mult(x).scale(time * cost),
                u.mult(r).mult(u).scale(time * cost));
        return inverse(x).mult(p).mult(inverse(x)).divide(cost);
    }

    /** The plants are dense, or chains of integrators, or have stable states that nothing moves or nothing sees. */
    @Test
    void riccatisSolutionIsTheSame() {
        for (int trial = 0; trial < 300; trial++) {
            int n = 3 + trial % 7;
            int m = 1 + trial % 2;
            SimpleMatrix a = SimpleMatrix.random_DDRM(n, n, -1, 1, random);
            SimpleMatrix b = SimpleMatrix.random_DDRM(n, m, -1, 1, random);
            SimpleMatrix q = SimpleMatrix.identity(n);
            SimpleMatrix r = SimpleMatrix.identity(m).plus(0.5);
            if (trial % 3 == 1) {
                a.zero();
                a.insertIntoThis(0, 1, SimpleMatrix.identity(n - 1));
                b.insertIntoThis(0, 0, new SimpleMatrix(n - 1, m));
                q.insertIntoThis(1, 1, new SimpleMatrix(n - 1, n - 1));
            } else if (trial % 3 == 2) {
                a.setRow(0, new SimpleMatrix(1, n));
                b.setRow(0, new SimpleMatrix(1, m));
                a.setColumn(1, new SimpleMatrix(n, 1));
                q.set(1, 1, 0);
                a.set(0, 0, -1);
                a.set(1, 1, -2);
            }
            SimpleMatrix p = Riccati.solve(a, b, q, r);
            assertThat(solveRescaled(a, b, q, r).minus(p).normF())
                    .as("trial %d", trial)
                    .isLessThan(1e-8 * p.normF());
        }
    }

    @Test
    void soAreItsRefusals() {
        SimpleMatrix one = SimpleMatrix.identity(1);
        SimpleMatrix cart = new SimpleMatrix(new double[][] {{0, 1, 0}, {0, -1, 1}, {0, 0, -2}});
        SimpleMatrix twins = SimpleMatrix.diag(1, 1, -1);
        for (int trial = 0; trial < 100; trial++) {
            assertThatThrownBy(() -> solveRescaled(
                            cart, new SimpleMatrix(new double[] {0, 0, 1}), SimpleMatrix.diag(0, 1, 1), one))
                    .hasMessageContaining("not detectable");
            assertThatThrownBy(() -> solveRescaled(
                            twins, new SimpleMatrix(new double[] {1, 2, 1}), SimpleMatrix.identity(3), one))
                    .hasMessageContaining("not stabilizable");
            assertThatThrownBy(() -> solveRescaled(
                            twins.minus(SimpleMatrix.identity(3)),
                            new SimpleMatrix(new double[] {1, 2, 1}),
                            SimpleMatrix.identity(3),
                            one))
                    .hasMessageContaining("not stabilizable");
        }
    }

    /** The file's p, v, u, time and cost are these multiples of those in which the plant is stated. */
    private record Units(double p, double v, double u, double time, double cost) {
        Problem problem(String rate, String settings) {
            String parameters = String.format(
                    Locale.ROOT, "'parameters': {'a': %s, 'b': %s, 'c': %s, 'T': %s, 'W': %s}", p, v, u, time, cost);
            return Regulators.problem("'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, " + parameters
                    + ", 'define': {'P': 'p / a', 'V': 'v / b', 'U': 'u / c'},"
                    + " 'dynamics': {'p': 'a * V / T', 'v': 'b * (" + rate + ") / T'}},"
                    + " 'cost': {'Q': ['W / T / a^2', 'W / T / b^2'], 'R': 'W / T / c^2'},"
                    + " 'value': {'domain': {'p': '1.5 * a', 'v': '2 * b'}, " + settings + "},"
                    + " 'run': {'initial': {'p': 'a'}, 'step': " + 0.02 * time + ", 'stop': " + time + "}");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            sin(P) + U     | 'method': 'riccati'
            sin(P) + U     | 'method': 'galerkin', 'degrees': [2, 4]
            -P^3 / 4 + U   | 'method': 'galerkin', 'initialPolicy': {'u': '-c * (P + 2 * V)'}
            -P^3 / 4 + U   | 'method': 'sos'
            P + P^3 + U    | 'method': 'galerkin', 'degrees': [2, 4]
            """)
    void soIsEveryMethodsValue(String rate, String settings) {
        Synthesis plain = synthesize(new Units(1, 1, 1, 1, 1).problem(rate, settings), cache);
        for (int trial = 0; trial < 3; trial++) {
            Units units = new Units(factor(), factor(), factor(), factor(), factor());
            Synthesis rescaled = synthesize(units.problem(rate, settings), cache);
            assertThat(at(rescaled, units.p, -0.7 * units.v) / units.cost)
                    .as("%s", units)
                    .isCloseTo(at(plain, 1, -0.7), withinPercentage(1e-3));
            assertThat(rescaled.trial()).isEqualTo(plain.trial());
            assertThat(rescaled.warnings()).hasSameSizeAs(plain.warnings());
        }
    }
}
