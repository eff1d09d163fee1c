package org.ghjb.internal.controller.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.sdp.Sdp.Entry;
import org.ghjb.internal.controller.sdp.Sdp.Equation;
import org.ghjb.internal.controller.sdp.Sdp.Form;
import org.ghjb.internal.controller.sdp.Sdp.Free;
import org.ghjb.internal.controller.sdp.SdpSolution.Outcome;
import org.junit.jupiter.api.Test;

class SdpSolverTest {
    private record Planted(Sdp sdp, double optimum) {}

    /** Builds a problem round a random X, u, y and Z that satisfy the optimality conditions. */
    private static Planted plant(long seed, int largestBlock) {
        Random random = new Random(seed);
        List<Integer> sizes =
                random.ints(1 + random.nextInt(4), 1, largestBlock + 1).boxed().toList();
        List<DMatrixRMaj> x = new ArrayList<>();
        Form cost = new Form(new ArrayList<>(), new ArrayList<>());
        for (int n : sizes) {
            SimpleMatrix basis =
                    SimpleMatrix.random_DDRM(n, n, -1, 1, random).svd().getU();
            SimpleMatrix range = basis.cols(0, 1 + n / 2);
            SimpleMatrix projection = range.mult(range.transpose());
            for (int i = 0; i < n; i++) {
                for (int j = i; j < n; j++) {
                    cost.entries().add(new Entry(x.size(), i, j, (i == j ? 1 : 0) - projection.get(i, j)));
                }
            }
            x.add(projection.getDDRM());
        }
        int m = 1 + sizes.stream().mapToInt(n -> n * (n + 1) / 4).sum();
        double[] u = random.doubles(random.nextInt(1 + m / 3), -1, 1).toArray();
        List<Equation> equations = new ArrayList<>();
        for (int i = 0; i < m; i++) {
            Form left = randomForm(random, sizes, u.length, seed % 2 == 0);
            double y = random.nextGaussian();
            left.entries().forEach(e -> cost.entries().add(new Entry(e.block(), e.row(), e.column(), y * e.value())));
            left.free().forEach(f -> cost.free().add(new Free(f.index(), y * f.value())));
            equations.add(new Equation(left, value(left, x, u)));
        }
        return new Planted(new Sdp(sizes, u.length, cost, equations), value(cost, x, u));
    }

    private static Form randomForm(Random random, List<Integer> sizes, int free, boolean oneBlock) {
        List<Entry> entries = new ArrayList<>();
        int block = random.nextInt(sizes.size());
        for (int k = 0; k < 12; k++) {
            block = oneBlock ? block : random.nextInt(sizes.size());
            int n = sizes.get(block);
            entries.add(new Entry(block, random.nextInt(n), random.nextInt(n), random.nextGaussian()));
        }
        return new Form(
                entries,
                IntStream.range(0, free)
                        .mapToObj(j -> new Free(j, random.nextGaussian()))
                        .toList());
    }

    private static double value(Form form, List<DMatrixRMaj> x, double[] u) {
        double sum = 0;
        for (Entry e : form.entries()) {
            sum += (e.row() == e.column() ? 1 : 2)
                    * e.value()
                    * x.get(e.block()).get(e.row(), e.column());
        }
        return sum
                + form.free().stream()
                        .mapToDouble(f -> f.value() * u[f.index()])
                        .sum();
    }

    private static Form entry(int row, int column, double value) {
        return new Form(List.of(new Entry(0, row, column, value)), List.of());
    }

    private static SdpSolution solveTwoByTwo(Form cost, Equation... equations) {
        return SdpSolver.solve(new Sdp(List.of(2), 0, cost, List.of(equations)));
    }

    @Test
    void findsPlantedOptima() {
        for (int seed = 0; seed < 200; seed++) {
            Planted planted = plant(seed, 9);
            SdpSolution found = SdpSolver.solve(planted.sdp);
            assertThat(found.outcome()).as("seed %d", seed).isEqualTo(Outcome.OPTIMAL);
            assertThat(found.objective())
                    .as("seed %d", seed)
                    .isCloseTo(planted.optimum, within(1e-5 * (1 + Math.abs(planted.optimum))));
            for (Equation equation : planted.sdp.equations()) {
                assertThat(value(equation.left(), found.blocks(), found.free()))
                        .isCloseTo(equation.right(), within(1e-5));
            }
            for (DMatrixRMaj block : found.blocks()) {
                assertThat(SimpleMatrix.wrap(block).eig().getEigenvalues()).allMatch(value -> value.real > -1e-12);
            }
        }
    }

    @Test
    void givesTheSameBitsOnAnyNumberOfThreads() {
        Sdp sdp = plant(3, 24).sdp;
        List<double[]> duals = new ArrayList<>();
        for (int threads : new int[] {1, 5}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            duals.add(pool.submit(() -> SdpSolver.solve(sdp).dual()).join());
            pool.shutdown();
        }
        assertThat(duals.get(0)).hasSizeGreaterThan(100).containsExactly(duals.get(1));
    }

    @Test
    void aSimilarProblemsOptimumSavesIterationsAndAnotherDoesNoHarm() {
        Sdp sdp = plant(5, 9).sdp;
        List<Equation> moved = sdp.equations().stream()
                .map(e -> new Equation(e.left(), 1.001 * e.right()))
                .toList();
        SdpSolution similar = SdpSolver.solve(new Sdp(sdp.blockSizes(), sdp.freeVariables(), sdp.objective(), moved));
        SdpSolution cold = SdpSolver.solve(sdp);
        SdpSolution warm = SdpSolver.solve(sdp, Optional.of(similar));
        assertThat(warm.objective()).isCloseTo(cold.objective(), within(1e-6));
        assertThat(warm.iterations()).isLessThan(cold.iterations());
        assertThat(SdpSolver.solve(sdp, Optional.of(SdpSolver.solve(plant(6, 9).sdp)))
                        .free())
                .isEqualTo(cold.free());
    }

    @Test
    void provesInfeasibility() {
        SdpSolution found = solveTwoByTwo(
                entry(0, 0, 1),
                new Equation(entry(0, 0, 1), 1),
                new Equation(entry(1, 1, 1), 1),
                new Equation(entry(0, 1, 1), 3));
        assertThat(found.outcome()).isEqualTo(Outcome.INFEASIBLE);
        double[] y = found.dual();
        assertThat(y[0] + y[1] + 3 * y[2]).isCloseTo(1, within(1e-9));
        assertThat(y[0]).isNegative();
        assertThat(y[0] * y[1]).isGreaterThan(y[2] * y[2] - 1e-8);
    }

    @Test
    void provesUnboundedness() {
        SdpSolution found = solveTwoByTwo(entry(1, 1, -2), new Equation(entry(0, 0, 1), 1));
        assertThat(found.outcome()).isEqualTo(Outcome.UNBOUNDED);
        assertThat(found.blocks().get(0).data).containsExactly(new double[] {0, 0, 0, 0.5}, within(1e-6));
    }

    @Test
    void tellsRepeatedEquationsFromContradictoryOnes() {
        Equation first = new Equation(entry(0, 0, 1), 1);
        Form cost = entry(1, 1, 1);
        assertThat(solveTwoByTwo(cost, first, new Equation(entry(0, 0, 2), 2)).outcome())
                .isEqualTo(Outcome.OPTIMAL);
        assertThat(solveTwoByTwo(cost, first, new Equation(entry(0, 0, 2), 3)).outcome())
                .isEqualTo(Outcome.INFEASIBLE);
    }

    @Test
    void takesAnEquationOfFreeVariablesAlone() {
        Equation link = new Equation(new Form(List.of(new Entry(0, 0, 1, 0.5)), List.of(new Free(0, -1))), 0);
        Equation fixed = new Equation(new Form(List.of(), List.of(new Free(0, 1))), 3);
        Form trace = new Form(List.of(new Entry(0, 0, 0, 1), new Entry(0, 1, 1, 1)), List.of());
        SdpSolution found = SdpSolver.solve(new Sdp(List.of(2), 1, trace, List.of(link, fixed)));
        assertThat(found.objective()).isCloseTo(6, within(1e-6));
    }

    @Test
    void overflowIsANumericalFailureAndNoProof() {
        Equation broken = new Equation(entry(0, 0, Double.POSITIVE_INFINITY), 1);
        assertThat(solveTwoByTwo(entry(1, 1, 1), broken).outcome()).isEqualTo(Outcome.NUMERICAL_FAILURE);
    }
}
