package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.GhjbException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RiccatiTest {
    private static final SimpleMatrix INTEGRATOR = matrix(2, 0, 1, 0, 0);
    private static final SimpleMatrix FORCE = matrix(2, 0, 1);
    private static final SimpleMatrix ONE = SimpleMatrix.identity(1);

    private static SimpleMatrix matrix(int rows, double... entries) {
        return new SimpleMatrix(rows, entries.length / rows, true, entries);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 45})
    void solvesDoubleIntegrators(int axes) {
        SimpleMatrix each = SimpleMatrix.identity(axes);
        SimpleMatrix p = Riccati.solve(INTEGRATOR.kron(each), FORCE.kron(each), SimpleMatrix.identity(2 * axes), each);
        SimpleMatrix exact = matrix(2, Math.sqrt(3), 1, 1, Math.sqrt(3)).kron(each);
        assertThat(p.minus(exact).elementMaxAbs()).isLessThan(1e-13);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 1e-3, 1e3, 1e8})
    void keepsItsAccuracyUnderBadScaling(double r) {
        SimpleMatrix p = Riccati.solve(INTEGRATOR, FORCE, SimpleMatrix.diag(1, 0), ONE.scale(r));
        double root = Math.pow(r, 0.25);
        SimpleMatrix exact = matrix(2, Math.sqrt(2) * root, root * root, root * root, Math.sqrt(2) * r / root);
        assertThat(p.elementDiv(exact).minus(1).elementMaxAbs()).isLessThan(1e-10);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 12, 90})
    void stabilizesRandomPlants(int n) {
        Random random = new Random(n);
        int m = 1 + n / 3;
        SimpleMatrix a = SimpleMatrix.random_DDRM(n, n, -1, 1, random);
        SimpleMatrix b = SimpleMatrix.random_DDRM(n, m, -1, 1, random);
        SimpleMatrix root = SimpleMatrix.random_DDRM(m, m, -1, 1, random);
        SimpleMatrix r = root.mult(root.transpose()).plus(SimpleMatrix.identity(m));
        SimpleMatrix q = SimpleMatrix.identity(n);
        SimpleMatrix p = Riccati.solve(a, b, q, r);
        SimpleMatrix closed = a.minus(b.mult(r.solve(b.transpose())).mult(p));
        assertThat(a.transpose().mult(p).plus(p.mult(closed)).plus(q).normF()).isLessThan(1e-10 * p.normF());
        assertThat(closed.eig().getEigenvalues()).allMatch(value -> value.real < 0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void tellsUnstabilizableFromUndetectable(double mode) {
        SimpleMatrix a = SimpleMatrix.diag(mode, -1);
        assertThatThrownBy(() -> Riccati.solve(a, FORCE, SimpleMatrix.identity(2), ONE))
                .isInstanceOf(GhjbException.class)
                .hasMessageContaining("not stabilizable");
        assertThatThrownBy(() -> Riccati.solve(a, matrix(2, 1, 1), SimpleMatrix.diag(0, 1), ONE))
                .isInstanceOf(GhjbException.class)
                .hasMessageContaining("not detectable");
    }

    @Test
    void marginalModesAreNotStable() {
        assertThat(Riccati.isStable(INTEGRATOR)).isFalse();
        assertThat(Riccati.isStable(matrix(2, 0, 1, -3, 0))).isFalse();
        assertThat(Riccati.isStable(matrix(2, 0, 1, -3, -1e-6))).isTrue();
    }
}
