package org.ghjb.internal.controller.online;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A filter is pushed at the wall x1 ≤ 1 of seeded linear plants. For these the worst that a switching disturbance can do
 * is known, ∫ |impulse response|, so each vouched hold is checked against all disturbances, not only the one that acts.
 */
class DisturbanceTest {
    private static final int POINTS = 40;

    /** ẋ = A x + (0, …, 0, u) + d, with |d| ≤ bounds. Its relative degree is the number of its states. */
    private record Linear(double[][] a, double[] bounds, double alpha, double step, String more) {
        static Linear drawn(Random random, String more) {
            int n = 1 + random.nextInt(3);
            double[][] a = new double[n][n];
            for (int i = 0; i < n; i++) {
                for (int j = 0; j <= i; j++) {
                    a[i][j] = random.nextInt(3) * random.nextGaussian();
                }
                if (i + 1 < n) {
                    a[i][i + 1] = 0.5 + 2 * random.nextDouble();
                }
            }
            if (n == 2 && random.nextInt(4) == 0) {
                a[1][0] = -2000 * random.nextDouble(); // a mode that turns within a hold
            }
            double[] bounds = random.doubles(n).map(r -> r < 0.3 ? 0 : 0.5 * r).toArray();
            bounds[random.nextInt(n)] += 0.05;
            return new Linear(a, bounds, Math.exp(3 * random.nextDouble()), random.nextBoolean() ? 0.1 : 0.03, more);
        }

        String json() {
            String dynamics = IntStream.range(0, a.length)
                    .mapToObj(i -> IntStream.range(0, a.length)
                            .mapToObj(j -> "(" + a[i][j] + ") * x[" + (j + 1) + "]")
                            .collect(Collectors.joining(" + ", "'", i == a.length - 1 ? " + u'" : "'")))
                    .collect(Collectors.joining(", "));
            return ("{'plant': {'states': {'x': {'size': " + a.length + "}}, 'inputs': {'u': {}}, 'dynamics': {'x': ["
                            + dynamics
                            + "]}}, 'constraints': {'wall': {'require': 'x[1] <= 1', 'alpha': " + alpha
                            + "}}, 'disturbance': {'x': "
                            + Arrays.toString(bounds) + "}, 'run': {'step': " + step
                            + "}, 'controller': {'filter': true" + more + "}}")
                    .replace('\'', '"');
        }

        /** By its Taylor series, with the forcing held. */
        double[] advance(double[] x, double[] forcing, double h) {
            double[] sum = x.clone();
            double[] term = x;
            for (int k = 1; k < 12; k++) {
                double[] next = new double[x.length];
                for (int i = 0; i < x.length; i++) {
                    for (int j = 0; j < x.length; j++) {
                        next[i] += a[i][j] * term[j];
                    }
                    next[i] = (next[i] + (k == 1 ? forcing[i] : 0)) * h / k;
                    sum[i] += next[i];
                }
                term = next;
            }
            return sum;
        }

        /** What each disturbance, held for one of the points, adds to x1 so many points later. */
        double[][] responses() {
            double[][] responses = new double[2 * POINTS][a.length];
            for (int j = 0; j < a.length; j++) {
                double[] push = new double[a.length];
                push[j] = bounds[j];
                double[] x = advance(new double[a.length], push, step / POINTS);
                for (double[] response : responses) {
                    response[j] = x[0];
                    x = advance(x, new double[a.length], step / POINTS);
                }
            }
            return responses;
        }

        double[] forcing(double u) {
            double[] forcing = new double[a.length];
            forcing[a.length - 1] = u;
            return forcing;
        }
    }

    /** The number of vouched holds that came near the wall, the last margin, and the input's total variation in the second half. */
    private record Result(int near, int doubted, double margin, double variation) {}

    private static Result run(Linear plant, boolean delayed, boolean switching, double nominal, double duration) {
        Problem problem = ProblemFile.parse(plant.json(), "test").problem();
        Blueprint blueprint = ControllerBlueprint.of(problem, Optional.empty());
        Block controller = blueprint.instantiate(blueprint.program().interpret());
        ControllerPorts at = new ControllerPorts(problem);
        double[] values = controller.values();
        values[at.delayAt] = delayed ? 1 : 0;
        values[at.nominalAt] = nominal;
        controller.configure();
        controller.initialize(0);
        double[][] responses = plant.responses();
        double[] x = new double[plant.a.length];
        Random random = new Random(1);
        int near = 0;
        int doubted = 0;
        double variation = 0;
        for (int k = 0; k * plant.step < duration; k++) {
            double held = values[at.controlAt];
            System.arraycopy(x, 0, values, at.measurementsAt, x.length);
            controller.step(k * plant.step, plant.step);
            double u = values[at.controlAt];
            variation += k * plant.step > duration / 2 ? Math.abs(u - held) : 0;
            double worst = worstMargin(plant, responses, x, delayed ? POINTS : 0, held, u);
            if (Status.of((int) values[at.statusAt]).isSafe()) {
                assertThat(worst)
                        .as("step %d, delayed %s, of %s", k, delayed, plant.json())
                        .isGreaterThan(-1e-9);
                near += worst < 0.3 ? 1 : 0;
            } else {
                doubted++;
            }
            // It pushes towards the wall, as seen from the end of the next hold, and at times it draws back first.
            double side = switching && random.nextInt(4) == 0 ? -1 : 1;
            for (int p = 0; p < POINTS; p++) {
                double[] forcing = plant.forcing(delayed ? held : u);
                for (int j = 0; j < x.length; j++) {
                    forcing[j] += side * plant.bounds[j] * Math.signum(responses[2 * POINTS - 1 - p][j]);
                }
                x = plant.advance(x, forcing, plant.step / POINTS);
            }
        }
        return new Result(near, doubted, 1 - x[0], variation);
    }

    private static double worstMargin(
            Linear plant, double[][] responses, double[] start, int lead, double held, double u) {
        double[] x = start;
        double harm = 0;
        double worst = Double.POSITIVE_INFINITY;
        for (int p = 0; p < lead + POINTS; p++) {
            x = plant.advance(x, plant.forcing(p < lead ? held : u), plant.step / POINTS);
            for (double response : responses[p]) {
                harm += Math.abs(response);
            }
            worst = p >= lead - 1 ? Math.min(worst, 1 - x[0] - harm) : worst;
        }
        return worst;
    }

    private static int checkRandom(int plants, long seed) {
        Random random = new Random(seed);
        int near = 0;
        for (int i = 0; i < plants; i++) {
            Linear plant = Linear.drawn(
                    random, i % 5 < 4 ? "" : ", 'backup': {'policy': {'u': '-3 * sum(x)'}, 'horizon': 0.3}");
            near += run(plant, i % 2 == 0, true, 5 + 1.2 * Math.abs(plant.a[plant.a.length - 1][0]), 40 * plant.step)
                    .near;
        }
        return near;
    }

    @Test
    void noDisturbanceBreaksAVouchedHold() {
        assertThat(checkRandom(40, 1)).isGreaterThan(200);
    }

    @Test
    @Tag("slow")
    void onManyMorePlants() {
        assertThat(checkRandom(400, 2)).isGreaterThan(2000);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void theMarginGivenAwayShrinksWithTheStepAndTheInputIsSmooth(int degree) {
        double[][] chain = new double[degree][degree];
        IntStream.range(1, degree).forEach(i -> chain[i - 1][i] = 1);
        double[] bounds = new double[degree];
        bounds[degree - 1] = 1;
        for (boolean delayed : new boolean[] {false, true}) {
            Result coarse = run(new Linear(chain, bounds, 3, 0.1, ""), delayed, false, 1, 12);
            Result fine = run(new Linear(chain, bounds, 3, 0.025, ""), delayed, false, 1, 12);
            assertThat(coarse.margin).isBetween(0.0, 0.1);
            assertThat(fine.margin).isBetween(0.0, 0.4 * coarse.margin);
            assertThat(coarse.doubted + fine.doubted).isZero();
            assertThat(Math.max(coarse.variation, fine.variation)).isLessThan(1e-2);
        }
    }
}
