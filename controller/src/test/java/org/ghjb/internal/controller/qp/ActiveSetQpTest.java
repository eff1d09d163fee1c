package org.ghjb.internal.controller.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.plants.Vectors.dot;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.qp.ActiveSetQp.Outcome;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

class ActiveSetQpTest {
    /** A full Hessian, and rows among which are duplicate, parallel, opposite and zero ones. The offsets are unset. */
    private static ActiveSetQp random(Random random, int n, int rows) {
        ActiveSetQp qp = new ActiveSetQp(n, rows);
        double[] root = random.doubles(n * n, -1, 1).toArray();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                qp.hessian[i * n + j] = dot(root, i * n, root, j * n, n) + (i == j ? 0.1 : 0);
            }
            qp.gradient[i] = 3 * random.nextGaussian();
            qp.lower[i] = random.nextInt(4) == 0 ? Double.NEGATIVE_INFINITY : -1 - random.nextDouble();
            qp.upper[i] = random.nextInt(4) == 0 ? Double.POSITIVE_INFINITY : 1 + random.nextDouble();
        }
        double[] factors = {1, 3, -1, 0};
        for (int r = 0; r < rows; r++) {
            int kind = r == 0 ? factors.length : random.nextInt(10);
            for (int i = 0; i < n; i++) {
                qp.a[r * n + i] = kind < factors.length ? factors[kind] * qp.a[(r - 1) * n + i] : random.nextGaussian();
            }
        }
        assertThat(qp.factor()).isTrue();
        return qp;
    }

    private static double slack(ActiveSetQp qp, double[] b, double[] u, int row) {
        return dot(qp.a, row * qp.n, u, 0, qp.n) + b[row];
    }

    private static Optimisation.Result ojAlgo(ActiveSetQp qp) {
        int n = qp.n;
        ConvexSolver.Builder builder = ConvexSolver.newBuilder(n);
        for (int i = 0; i < n; i++) {
            builder.objective(i, -qp.gradient[i]);
            for (int j = 0; j < n; j++) {
                builder.objective(i, j, qp.hessian[i * n + j]);
            }
            for (int sign : new int[] {-1, 1}) {
                double[] unit = new double[n];
                unit[i] = sign;
                builder.inequality(Math.min(1e3, sign * (sign < 0 ? qp.lower[i] : qp.upper[i])), unit);
            }
        }
        for (int r = 0; r < qp.b.length; r++) {
            builder.inequality(
                    qp.b[r],
                    Arrays.stream(qp.a, r * n, (r + 1) * n).map(v -> -v).toArray());
        }
        return builder.solve();
    }

    /** On a few problems ojAlgo stops short of the optimum. There ours must be feasible and cost less. */
    @Test
    void agreesWithOjAlgo() {
        int same = 0;
        Random random = new Random(1);
        for (int trial = 0; trial < 3000; trial++) {
            int n = 1 + random.nextInt(6);
            int rows = random.nextInt(12);
            ActiveSetQp qp = random(random, n, rows);
            double[] inside = random.doubles(n, -1, 1).toArray();
            for (int r = 0; r < rows; r++) {
                qp.b[r] = 0.25 * (1 + random.nextInt(3)) - dot(qp.a, r * n, inside, 0, n);
            }
            assertThat(qp.solve(rows)).isEqualTo(Outcome.SOLVED);
            for (int r = 0; r < rows; r++) {
                assertThat(slack(qp, qp.b, qp.u, r)).isGreaterThan(-1e-11);
            }
            double[] reference = ojAlgo(qp).toRawCopy1D();
            if (IntStream.range(0, n).allMatch(i -> Math.abs(qp.u[i] - reference[i]) < 1e-6)) {
                same++;
            } else {
                assertThat(objective(qp, qp.u)).as("trial %d", trial).isLessThan(objective(qp, reference));
            }
        }
        assertThat(same).isGreaterThan(2970);
    }

    private static double objective(ActiveSetQp qp, double[] u) {
        return IntStream.range(0, qp.n)
                .mapToDouble(i -> u[i] * (qp.gradient[i] + 0.5 * dot(qp.hessian, i * qp.n, u, 0, qp.n)))
                .sum();
    }

    /** An entry off the diagonal that is too small to matter keeps the solver off its shortcut. */
    @Test
    void aDiagonalHessianGivesWhatTheIterationDoes() {
        Random random = new Random(4);
        int clamped = 0;
        int oneRow = 0;
        for (int trial = 0; trial < 3000; trial++) {
            int n = 2 + random.nextInt(4);
            int rows = random.nextInt(5);
            ActiveSetQp qp = random(random, n, rows);
            Arrays.setAll(qp.hessian, i -> i % (n + 1) == 0 ? qp.hessian[i] : 0);
            Arrays.setAll(qp.b, r -> 0.1 + 3 * random.nextDouble());
            qp.factor();
            assertThat(qp.solve(rows)).isEqualTo(Outcome.SOLVED);
            double[] found = qp.u.clone();
            clamped += IntStream.range(0, rows).noneMatch(qp::isRowActive) ? 1 : 0;
            oneRow += IntStream.range(0, rows).filter(qp::isRowActive).count() == 1 ? 1 : 0;
            double multiplier = largestRowMultiplier(qp);
            qp.hessian[n] = 1e-30;
            qp.factor();
            assertThat(qp.solve(rows)).isEqualTo(Outcome.SOLVED);
            assertThat(found).as("trial %d", trial).containsExactly(qp.u, within(1e-9));
            assertThat(multiplier).as("trial %d", trial).isCloseTo(largestRowMultiplier(qp), within(1e-7));
        }
        assertThat(clamped).isBetween(1000, 2500);
        assertThat(oneRow).isGreaterThan(500);
    }

    /** Here a step of the shortcut's search can overshoot by many orders of magnitude. */
    @Test
    void aDiagonalProblemMeetsItsRowWhenTheCoefficientsDifferWidely() {
        Random random = new Random(5);
        for (int trial = 0; trial < 20_000; trial++) {
            ActiveSetQp qp = new ActiveSetQp(3, 1);
            Arrays.setAll(qp.hessian, i -> i % 4 == 0 ? 1 : 0);
            Arrays.setAll(qp.gradient, i -> 3 * random.nextGaussian());
            Arrays.setAll(qp.a, i -> random.nextGaussian() * Math.pow(10, -random.nextInt(8)));
            Arrays.setAll(qp.lower, i -> random.nextBoolean() ? -1 : Double.NEGATIVE_INFINITY);
            Arrays.setAll(qp.upper, i -> random.nextBoolean() ? 1 : Double.POSITIVE_INFINITY);
            qp.b[0] = -dot(qp.a, 0, random.doubles(3, -1, 1).toArray(), 0, 3);
            qp.factor();
            assertThat(qp.solve(1)).isEqualTo(Outcome.SOLVED);
            assertThat(slack(qp, qp.b, qp.u, 0) / Math.sqrt(dot(qp.a, 0, qp.a, 0, 3)))
                    .as("trial %d", trial)
                    .isGreaterThan(-1e-10);
        }
    }

    /** More rows pass through the solution than there are variables, and some have no multiplier. */
    @Test
    void findsAKnownSolutionAtADegenerateVertex() {
        Random random = new Random(2);
        for (int trial = 0; trial < 3000; trial++) {
            int n = 1 + random.nextInt(trial % 10 == 0 ? 25 : 5);
            int rows = random.nextInt(4 * n);
            ActiveSetQp qp = random(random, n, rows);
            double[] solution = random.doubles(n, -1, 1).toArray();
            for (int i = 0; i < n; i++) {
                qp.gradient[i] = -dot(qp.hessian, i * n, solution, 0, n);
            }
            for (int r = 0; r < rows; r++) {
                int kind = random.nextInt(3);
                qp.b[r] = (kind == 0 ? random.nextDouble() : 0) - dot(qp.a, r * n, solution, 0, n);
                double multiplier = kind == 1 ? random.nextDouble() : 0;
                for (int i = 0; i < n; i++) {
                    qp.gradient[i] += multiplier * qp.a[r * n + i];
                }
            }
            assertThat(qp.solve(rows)).as("trial %d", trial).isEqualTo(Outcome.SOLVED);
            assertThat(qp.u).as("trial %d", trial).containsExactly(solution, within(1e-8));
        }
    }

    /** The sum of squared violations is convex and smooth, so its projected gradient vanishes exactly at its minima. */
    @Test
    void theLeastViolationMeetsItsOptimalityCondition() {
        Random random = new Random(3);
        int infeasible = 0;
        for (int trial = 0; trial < 3000; trial++) {
            int n = 1 + random.nextInt(5);
            int rows = 1 + random.nextInt(12);
            ActiveSetQp qp = random(random, n, rows);
            Arrays.setAll(qp.b, r -> random.nextGaussian() - 0.5);
            double[] b = qp.b.clone();
            if (qp.solve(rows) == Outcome.SOLVED) {
                continue;
            }
            infeasible++;
            assertThat(new LeastViolation(qp)
                            .solve(
                                    rows,
                                    DoubleStream.generate(() -> 1).limit(rows).toArray()))
                    .isPositive();
            for (int i = 0; i < n; i++) {
                double slope = 0;
                for (int r = 0; r < rows; r++) {
                    slope += Math.min(0, slack(qp, b, qp.u, r)) * qp.a[r * n + i];
                }
                assertThat(qp.u[i]).isBetween(qp.lower[i], qp.upper[i]);
                double moved = Math.max(qp.lower[i], Math.min(qp.upper[i], qp.u[i] - slope));
                assertThat(moved).as("trial %d", trial).isCloseTo(qp.u[i], within(1e-6));
            }
        }
        assertThat(infeasible).isGreaterThan(1000);
    }

    @Test
    void anInputThatTheViolatedRowsIgnoreStaysOptimal() {
        ActiveSetQp qp = new ActiveSetQp(2, 1);
        System.arraycopy(new double[] {1, 0, 0, 1}, 0, qp.hessian, 0, 4);
        Arrays.fill(qp.lower, -1);
        Arrays.fill(qp.upper, 1);
        qp.gradient[1] = -0.5;
        qp.a[0] = 1;
        qp.b[0] = -3;
        qp.factor();
        assertThat(qp.solve(1)).isEqualTo(Outcome.INFEASIBLE);
        assertThat(new LeastViolation(qp).solve(1, new double[] {1})).isEqualTo(2);
        assertThat(qp.u).containsExactly(new double[] {1, 0.5}, within(1e-9));
    }

    @Test
    void anIndefiniteHessianIsRefused() {
        ActiveSetQp qp = new ActiveSetQp(2, 0);
        System.arraycopy(new double[] {1, 2, 2, 1}, 0, qp.hessian, 0, 4);
        assertThat(qp.factor()).isFalse();
    }

    private static double largestRowMultiplier(ActiveSetQp qp) {
        return IntStream.range(0, qp.b.length).mapToDouble(qp::rowMultiplier).reduce(0, Math::max);
    }
}
