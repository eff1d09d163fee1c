package org.ghjb.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The filter as a Java program meets it, on a level that is pushed against its limit. */
class AgentWithSensorsTest {
    private static final double NOISE = 0.01;
    private static final double DRIFT = 0.02;
    private static final String LEVEL = """
            {"plant": {"states": {"x": {}}, "inputs": {"u": {}}, "dynamics": {"x": "u"}},
             "sensors": {"gauge": {"reads": "x", "noise": 0.01}}, "estimate": {"x": {"deviation": 0.1, "drift": 0.02}},
             "operatingPoint": {"state": {"x": 2}}, "limits": {"u": [-1, 1]},
             "constraints": {"rim": {"require": "abs(x) <= 1", "alpha": 2}}}""";

    private static final Agent LOADED = Agent.parse(LEVEL);

    private final Agent agent = LOADED.copy();
    private final Random random = new Random(1);
    private final double[] readings = new double[1];
    private final double[] u = new double[1];
    private double x;

    private Status run(int steps, double fault) {
        Status status = null;
        for (int k = 0; k < steps; k++) {
            readings[0] = x + NOISE * random.nextGaussian() + fault;
            status = agent.stepFromReadings(readings, u);
            x += 0.1 * u[0];
        }
        return status;
    }

    @Test
    void settlesAtTheRiccatiEquationsVariance() {
        assertThat(run(200, 0)).isEqualTo(Status.CONSTRAINED);
        double q = DRIFT * DRIFT * 0.1;
        double variance = (Math.sqrt(q * q + 4 * q * NOISE * NOISE) - q) / 2;
        assertThat(agent.get("deviation.x")).isCloseTo(Math.sqrt(variance), withinPercentage(1e-3));
        assertThat(agent.readings()).containsExactly("gauge");
    }

    @Test
    void backsOffInADropoutUntilThereIsNoRoom() {
        run(200, 0);
        double room = 1 - x;
        assertThat(run(100, Double.NaN)).isEqualTo(Status.CONSTRAINED);
        assertThat(agent.get("deviation.x")).isCloseTo(DRIFT * Math.sqrt(10), withinPercentage(1));
        assertThat(1 - x).isGreaterThan(Math.max(3 * room, 4 * agent.get("deviation.x")));
        assertThat(run(2000, Double.NaN).isSafe()).isFalse();
        assertThat(run(50, 0)).isEqualTo(Status.CONSTRAINED);
        assertThat(agent.get("outliers.gauge")).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, -1e300, Double.POSITIVE_INFINITY})
    void leavesOutAnOutlier(double fault) {
        run(200, 0);
        assertThat(run(2, fault)).isEqualTo(Status.CONSTRAINED);
        assertThat(agent.get("outliers.gauge")).isEqualTo(2);
        assertThat(Math.abs(agent.get("estimate.x") - x)).isLessThan(3 * NOISE);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1e300})
    void stopsVouchingWhileASensorContradictsIt(double fault) {
        run(200, 0);
        assertThat(run(5, fault)).isEqualTo(Status.CONTRADICTED);
        assertThat(agent.get("contradicts.gauge")).isOne();
        run(100, fault);
        assertThat(u[0]).isBetween(-1.0, 1.0);
        assertThat(run(100, 0)).isEqualTo(Status.CONSTRAINED);
        assertThat(Math.abs(agent.get("estimate.x") - x)).isLessThan(3 * NOISE);
    }

    /** In 8 s a sensor has eight readings, whatever its phase and whatever it shows in between. */
    @ParameterizedTest
    @ValueSource(strings = {"held", "held, out of phase", "absent", "absent, and always the same", "changing"})
    void takesEachReadingOnce(String between) {
        Agent slow = Agent.parse(LEVEL.replace("0.01}", "0.01, \"period\": 1}")
                .replace("0.1, \"drift\": 0.02", "1")
                .replace("\"x\": 2", "\"x\": 0"));
        for (int k = 0; k < 80; k++) {
            readings[0] = switch (between) {
                case "held" -> 1e-4 * (k / 10);
                case "held, out of phase" -> k < 4 ? Double.NaN : 1e-4 * ((k - 4) / 10);
                case "absent" -> k % 10 == 7 ? 1e-5 * k : Double.NaN;
                case "changing" -> 1e-5 * k;
                default -> k % 10 == 0 ? 0 : Double.NaN;
            };
            slow.stepFromReadings(readings, u);
        }
        assertThat(slow.get("deviation.x")).isCloseTo(NOISE / Math.sqrt(8), withinPercentage(0.01));
    }

    @Test
    void allocatesNothingAndStartsAfreshAfterAReset() {
        run(1, 0);
        double first = agent.get("deviation.x");
        run(2000, 0);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        run(2000, 0);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
        agent.reset();
        x = 0;
        run(1, 0);
        assertThat(agent.get("deviation.x")).isEqualTo(first);
    }

    @Test
    void doesNotTakeAStateForReadings() {
        assertThatThrownBy(() -> agent.step(readings, u)).hasMessageContaining("call stepFromReadings");
    }
}
