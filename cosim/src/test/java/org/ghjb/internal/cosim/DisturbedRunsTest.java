package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import org.ghjb.internal.cosim.master.Coupling;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Seeded nonlinear plants with a moving obstacle, against a force and a motion that switch between their bounds. */
class DisturbedRunsTest {
    private static final String[] REQUIREMENTS = {
        "p <= 1 + shift",
        "v <= 0.5 + shift * p",
        "(p - 2 - shift)^2 + v^2 >= 0.5",
        "p + 0.2 * v^3 <= 1 + shift",
        "u * v <= 0.6 + shift"
    };

    private static String problem(Random random) {
        String drift = String.format(
                Locale.ROOT,
                "%f * sin(p) - %f * v * abs(v) + (1 + %f * cos(p)) * u",
                random.nextGaussian(),
                0.5 * random.nextDouble(),
                0.6 * random.nextDouble());
        String plant =
                "{'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v%s', 'v': '" + drift + "%s'}}";
        // The bias makes a disturbance sit at one bound for most of the time, which drives the state to the boundary.
        String switching = String.format(
                Locale.ROOT, " * sign(%f + sin(%f * time))", 1.2 * random.nextDouble(), 3 + 30 * random.nextDouble());
        double rate = 3 + 10 * random.nextDouble();
        String backup = random.nextInt(4) == 0 ? ", 'backup': {'policy': {'u': '-4 * v'}, 'horizon': 0.5}" : "";
        return "'plant': " + String.format(plant, "", "") + ", 'swap': {'plant': "
                + String.format(plant, " + 0.05" + switching, " + 0.4" + switching)
                + "}, 'parameters': {'shift': 0}, 'disturbance': {'p': 0.05, 'v': 0.4, 'shift': 0.3}, 'limits': {'u': [-8, 8]},"
                + " 'constraints': {'c': {'require': '" + REQUIREMENTS[random.nextInt(REQUIREMENTS.length)]
                + "', 'alpha': " + Math.exp(3 * random.nextDouble())
                + "}}, 'controller': {'filter': {'nominal': {'u': 3}}" + backup
                + "}, 'run': {'stop': 4, 'schedule': {'shift': '-0.3 * abs(wrap("
                + rate + " * time)) / " + rate + "'}}";
    }

    private static void check(int plants, long seed) {
        Random random = new Random(seed);
        long vouched = 0;
        for (int i = 0; i < plants; i++) {
            vouched += Observed.of(Problems.setup(problem(random)), Coupling.values()[i % 2])
                    .vouched(1e-9);
        }
        assertThat(vouched).isGreaterThan(30L * plants);
    }

    @Test
    void noVouchedHoldBreaksAConstraint() {
        check(6, 1);
    }

    @Test
    @Tag("slow")
    void onManyMorePlants() {
        check(80, 2);
    }
}
