package org.ghjb.internal.controller.online;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.ghjb.agent.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** On seeded nonlinear plants, no input with a safe status violates a constraint while it is held. */
class TruthfulStatusTest {
    private static final String[] REQUIREMENTS = {
        "v >= -1",
        "v + 0.4 * sin(2 * p) >= -1",
        "p >= 1",
        "abs(v) <= 0.8 + 0.1 * p^2",
        "(p - 2)^2 + (v + 1)^2 >= 0.5",
        "exp(-v) <= 2",
        "p + 0.3 * v^3 >= 0.5"
    };

    private static final String[] EXTRAS = {
        "",
        "",
        ", 'controller': {'lookahead': {'horizon': 1}}",
        ", 'controller': {'backup': {'policy': {'u': '-4 * v'}, 'horizon': 1}}"
    };

    private static String problem(Random random) {
        return String.format(
                Locale.ROOT,
                "{'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v + %f * sin(v)',"
                        + " 'v': '%f * sin(p) - %f * v * abs(v) + (1 + %f * cos(p)) * u'}}, 'limits': {'u': [-%5$f, %5$f]},"
                        + " 'constraints': {'a': {'require': '%6$s', 'alpha': %7$f}, 'b': {'require': '%8$s'}},"
                        + " 'run': {'initial': {'p': %9$f}}%10$s}",
                0.5 * random.nextDouble(),
                2 * random.nextGaussian(),
                0.5 * random.nextDouble(),
                0.8 * random.nextDouble(),
                1 + 20 * random.nextDouble(),
                REQUIREMENTS[random.nextInt(REQUIREMENTS.length)],
                Math.exp(5 * random.nextDouble() - 1),
                REQUIREMENTS[random.nextInt(REQUIREMENTS.length)],
                3 + 5 * random.nextDouble(),
                EXTRAS[random.nextInt(EXTRAS.length)]);
    }

    /** Runs the problem, and returns how many holds with a safe status came near a boundary. */
    private static int check(String problem) {
        int near = 0;
        Loop loop = new Loop(problem).run(0.1);
        for (int step = 1; step < 80; step++) {
            Status status = Status.of((int) loop.output("status"));
            loop.leastMargin = Double.POSITIVE_INFINITY;
            loop.run(0.1);
            if (status.isSafe()) {
                assertThat(loop.leastMargin).as("step %d of %s", step, problem).isGreaterThanOrEqualTo(-1e-9);
                near += loop.leastMargin < 1e-3 ? 1 : 0;
            }
        }
        return near;
    }

    private static int checkRandom(int problems) {
        Random random = new Random(7);
        return IntStream.range(0, problems).map(i -> check(problem(random))).sum();
    }

    @Test
    void aSafeStatusMeansASafeHold() {
        assertThat(checkRandom(100)).isGreaterThan(400);
    }

    @Test
    @Tag("slow")
    void onManyMorePlants() {
        assertThat(checkRandom(1500)).isGreaterThan(7500);
    }

    /** Sliding along the boundary, this level is a pure cubic that is equal at a hold's start, middle and end. */
    @Test
    void aDipThatThreePointsMissIsSeen() {
        assertThat(check("""
                {'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v + 0.238254 * sin(v)',
                   'v': '4.204925 * sin(p) - 0.157836 * v * abs(v) + (1 + 0.019924 * cos(p)) * u'}},
                 'limits': {'u': [-6.377155, 6.377155]}, 'run': {'initial': {'p': 7.802909}},
                 'constraints': {'a': {'require': 'exp(-v) <= 2', 'alpha': 5.088892}, 'b': {'require': 'p >= 1'}},
                 'controller': {'lookahead': {'horizon': 1}}}""")).isPositive();
    }
}
