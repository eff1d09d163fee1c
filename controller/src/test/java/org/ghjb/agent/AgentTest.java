package org.ghjb.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.ghjb.BadInputException;
import org.junit.jupiter.api.Test;

class AgentTest {
    private static final Agent HOVERCRAFT = Agent.load(Path.of("../cosim-config/hovercraft.json"));

    private final Agent agent = HOVERCRAFT.copy();
    private final double[] u = new double[1];

    @Test
    void isTheOptimalPolicyWhereNothingIsActive() {
        assertThat(agent.states()).containsExactly("p", "v");
        assertThat(agent.inputs()).containsExactly("u");
        assertThat(agent.step(new double[] {0.2, 0.1}, u)).isEqualTo(Status.OK);
        assertThat(u[0]).isCloseTo(-0.2 - Math.sqrt(3) * 0.1, within(1e-6));
        assertThat(agent.get("value")).isCloseTo(Math.sqrt(3) * 0.05 + 0.04, within(1e-6));
        assertThat(agent.get("margin.speed")).isEqualTo(0.9);
    }

    @Test
    void takesNewParametersAndKeepsThemThroughCopyAndReset() {
        agent.set("vMax", 0.5);
        agent.set("speed.alpha", 2);
        agent.reset();
        assertThat(agent.copy().step(new double[] {10, -0.4}, u)).isEqualTo(Status.CONSTRAINED);
        assertThat(u[0]).isCloseTo(-0.2, within(1e-9));
        assertThat(HOVERCRAFT.get("vMax")).isEqualTo(1);
    }

    @Test
    void refusesBadParametersAndStaysAsItWas() {
        assertThatThrownBy(() -> agent.set("vmax", 1)).hasMessageContaining("vMax");
        assertThatThrownBy(() -> agent.set("vMax", 1, 2)).hasMessageContaining("got 2 values, expected 1");
        assertThatThrownBy(() -> agent.set("uMax", -1)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> agent.set("mass", 0)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> agent.step(new double[3], u)).hasMessageContaining("got 3 elements, expected 2");
        assertThat(agent.step(new double[] {10, 0}, u)).isEqualTo(Status.CONSTRAINED);
        assertThat(u[0]).isEqualTo(-1);
    }

    @Test
    void theInputIsFiniteAndWithinLimitsForAnyState() {
        double[] awkward = {0, 1, -1e-300, 1e154, -1e300, Double.MAX_VALUE, Double.NaN, Double.NEGATIVE_INFINITY};
        Random random = new Random(6);
        for (int trial = 0; trial < 500; trial++) {
            double[] x = {awkward[random.nextInt(awkward.length)], awkward[random.nextInt(awkward.length)]};
            Status status = agent.step(x, u);
            assertThat(u[0]).isBetween(-1.0, 1.0);
            if (status.isSafe()) {
                assertThat(x[0]).isFinite();
                assertThat(x[1] + 0.1 * u[0]).isBetween(-1.0, 1.0);
            }
        }
    }

    @Test
    void aFilterChangesTheNominalInputAsLittleAsItCan() {
        Agent filter = Agent.parse("""
                {"plant": "hovercraft", "controller": {"filter": true},
                 "constraints": {"speed": {"require": "v <= 1", "alpha": 2}}}""");
        assertThat(filter.filter(new double[] {0, 0.5}, new double[] {0.7}, u)).isEqualTo(Status.OK);
        assertThat(u[0]).isCloseTo(0.7, within(1e-15));
        assertThat(filter.filter(new double[] {0, 0.5}, new double[] {3}, u)).isEqualTo(Status.CONSTRAINED);
        assertThat(u[0]).isCloseTo(1, within(1e-9));
        assertThat(filter.filter(new double[] {0, 0.5}, new double[] {Double.NaN}, u))
                .isEqualTo(Status.INVALID_MEASUREMENT);
        assertThatThrownBy(() -> filter.step(new double[2], u)).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aLoweredPeriodGivesANewInputAtEachStep() {
        Agent agent = Agent.parse("{\"plant\": \"hovercraft\"}");
        double[] u = new double[1];
        agent.step(new double[] {1, 0}, u);
        agent.set("samplePeriod", 0.01);
        for (int p = 2; p < 15; p++) {
            agent.step(new double[] {p, 0}, u);
            assertThat(u[0]).isCloseTo(-p, within(1e-9));
        }
        assertThat(agent.get("time")).isCloseTo(0.23, within(1e-12));
    }

    @Test
    void theTimeCanBeSet() {
        Agent agent = Agent.parse(
                "{\"plant\": \"hovercraft\", \"operatingPoint\": {\"state\": {\"p\": \"sin(time)\", \"v\": \"cos(time)\"}}}");
        double[] u = new double[1];
        agent.set("time", 1000);
        for (double t = 1000; t < 1001; t += 0.1) {
            agent.step(new double[] {Math.sin(t), Math.cos(t)}, u);
            assertThat(u[0]).isCloseTo(-Math.sin(t), within(1e-9));
        }
    }
}
