package org.ghjb.internal.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.junit.jupiter.api.Test;

class InterpolationTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr Y = Expr.variable("y");
    private static final Expr LINE = Interpolation.of(X, numbers(0, 1, 3, 4), numbers(2, 4, 0, 1));
    private static final Expr GRID =
            Interpolation.of(X, Y, numbers(0, 2), numbers(0, 1, 2), numbers(0, 1, 5, 10, 21, 15));

    private static List<Expr> numbers(double... values) {
        return Arrays.stream(values).mapToObj(Expr::constant).toList();
    }

    private static double at(Expr e, double x, double y) {
        return Graph.evaluate(List.of(e), Map.of(X, x, Y, y))[0];
    }

    private static double[] along(Expr e, double... xs) {
        return Arrays.stream(xs).map(x -> at(e, x, 0)).toArray();
    }

    @Test
    void itIsLinearBetweenItsPointsAndLevelPastThem() {
        assertThat(along(LINE, -1, 0, 0.5, 1, 2.5, 4, 1e300)).containsExactly(2, 2, 3, 4, 1, 1, 1);
        assertThat(along(Calculus.derivative(LINE, X), -1, 0, 1, 2, 4, 5)).containsExactly(0, 2, -2, -2, 1, 0);
        assertThat(at(LINE, Double.NaN, 0)).isNaN();
    }

    @Test
    void aGridIsBilinear() {
        assertThat(at(GRID, 1, 0.5)).isEqualTo(8);
        assertThat(at(GRID, 9, 1.5)).isEqualTo(18);
        assertThat(Graph.evaluate(Calculus.hessian(GRID, List.of(X, Y)).entries(), Map.of(X, 1.0, Y, 0.5)))
                .containsExactly(0, 5, 5, 0);
    }

    @Test
    void pointsThatStopIncreasingLeaveNoValue() {
        Expr tuned = Interpolation.of(X, List.of(Expr.ZERO, Y, Expr.constant(2)), numbers(0, 1, 0));
        assertThat(at(tuned, 0.5, 1)).isEqualTo(0.5);
        assertThat(at(tuned, 0.5, 2)).isNaN();
    }

    @Test
    void aSwitchCountsAnotherPieceAtEachPoint() {
        for (double point : new double[] {0, 1, 3, 4}) {
            assertThat(Graph.switches(List.of(LINE)))
                    .filteredOn(s ->
                            Math.floor(at(s.piece(), point - 1e-9, 0)) != Math.floor(at(s.piece(), point + 1e-9, 0)))
                    .singleElement()
                    .matches(s -> !s.jumps());
        }
    }

    @Test
    void aLongTableCostsOneOperationWhetherOrNotItIsTunable() {
        int n = 10_000;
        List<Expr> points = numbers(IntStream.range(0, n).asDoubleStream().toArray());
        List<Expr> tunable =
                IntStream.range(0, n).mapToObj(i -> Expr.variable("p" + i)).toList();
        double[] squares =
                IntStream.range(0, n).mapToDouble(i -> (double) i * i).toArray();
        List<Expr> both = List.of(Interpolation.of(X, points, numbers(squares)), Interpolation.of(X, points, tunable));
        assertThat(Regrouping.cost(both, List.of(X))).isEqualTo(2);
        Program program = new Program(tunable, List.of(new Routine("f", "", List.of(X), List.of(), both)));
        for (Kernels kernels : List.of(program.interpret(), program.compile())) {
            double[] y = new double[2];
            kernels.get("f").apply(new double[] {9000.5}, null, kernels.workspace(squares), y);
            assertThat(y).containsExactly(new double[] {81_009_000.5, 81_009_000.5}, within(1e-6));
        }
    }
}
