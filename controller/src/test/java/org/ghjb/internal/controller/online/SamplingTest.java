package org.ghjb.internal.controller.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.controller.online.Loop.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingTest {
    private static Loop hovercraft(Order order) {
        Loop loop = new Loop("""
                {'plant': 'hovercraft', 'parameters': {'vMax': 0.95, 'uMax': 1}, 'limits': {'u': ['-uMax', 'uMax']},
                 'constraints': {'speed': {'require': '-vMax <= v <= vMax', 'alpha': 50}},
                 'run': {'initial': {'p': 10}}}""");
        return order == Order.PARALLEL ? loop : loop.inSequence(order);
    }

    @ParameterizedTest
    @EnumSource(Order.class)
    void everyOrderAndEveryDivisorOfThePeriodGiveOneTrajectory(Order order) {
        double expected = hovercraft(Order.PARALLEL).run(12).state("p");
        for (double[] sizes : new double[][] {{0.1}, {0.02}, {0.05, 0.025, 0.025, 0.1}}) {
            Loop loop = hovercraft(order).run(12, sizes);
            assertThat(loop.state("p")).isCloseTo(expected, within(1e-9));
            assertThat(loop.leastMargin).isBetween(0.0, 1e-9);
            assertThat(loop.notices).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.07, 0.15, 0.2, 0.5})
    void anotherStepIsReportedAndStaysSafe(double size) {
        for (Order order : Order.values()) {
            Loop loop = hovercraft(order).run(25, size);
            assertThat(loop.notices).containsExactly(size > 0.1 ? Notice.LONG_STEP : Notice.UNEVEN_STEP);
            assertThat(loop.leastMargin).isBetween(0.0, 1e-3);
            assertThat(loop.state("p")).isCloseTo(0, within(1e-3));
        }
    }

    @ParameterizedTest
    @EnumSource(Order.class)
    void randomStepsStaySafe(Order order) {
        double[] sizes = new Random(5).doubles(500, 0.005, 0.1).toArray();
        assertThat(hovercraft(order).run(15, sizes).leastMargin).isNotNegative();
    }

    @ParameterizedTest
    @EnumSource(Order.class)
    void aLoweredPeriodTakesEffectAtOnce(Order order) {
        Loop loop = hovercraft(order).run(2).set(Map.of("samplePeriod", 0.02)).run(0.04, 0.02);
        loop.set(Map.of("vMax", 0.5)).run(0.02, 0.02);
        assertThat(loop.output("u")).isCloseTo(1, within(1e-6));
        assertThat(Status.of((int) loop.output("status")).isSafe()).isFalse();
        assertThat(loop.notices).doesNotContain(Notice.UNEVEN_STEP, Notice.LONG_STEP);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClockWithFewDigitsDrawsNoWarning(boolean epoch) {
        double[] sizes = IntStream.range(0, 600)
                .mapToDouble(k -> epoch
                        ? (1.7e9 + 0.05 * (k + 1)) - (1.7e9 + 0.05 * k)
                        : (double) (float) (0.05 * (k + 1)) - (float) (0.05 * k))
                .toArray();
        Loop loop = hovercraft(Order.PARALLEL);
        loop.startTime = epoch ? 1.7e9 : 0;
        assertThat(loop.run(29, sizes).notices).isEmpty();
        assertThat(loop.leastMargin).isBetween(-1e-9, 1e-5);
    }

    @Test
    void aDelayThatDoesNotFitTheMasterIsNamed() {
        assertThat(hovercraft(Order.PARALLEL).set(Map.of("delay", 0.0)).run(5).notices)
                .contains(Notice.USE_DELAY_1);
        for (Order order : new Order[] {Order.CONTROLLER_FIRST, Order.PLANT_FIRST}) {
            assertThat(hovercraft(order).set(Map.of("delay", 1.0)).run(5).notices)
                    .contains(Notice.USE_DELAY_0);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.7, 0.85, 0.92, 1.1, 1.2})
    void noMassPassesForAnotherDelay(double mass) {
        assertThat(hovercraft(Order.PARALLEL).set(Map.of("mass", mass)).run(30).notices)
                .doesNotContain(Notice.USE_DELAY_0);
    }

    @Test
    void aWrongModelIsNotMistakenForAWrongDelay() {
        Loop loop = hovercraft(Order.PARALLEL).set(Map.of("mass", 1.3)).run(0.5);
        assertThat(loop.output("predictionError")).isCloseTo(0.1 - 0.1 / 1.3, within(1e-9));
        assertThat(loop.run(20).notices).doesNotContain(Notice.USE_DELAY_0);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    void theModelStandsInForALostMeasurement(double fault) {
        Loop loop = hovercraft(Order.PARALLEL).run(0.5);
        loop.sensorFault = fault;
        loop.run(3);
        assertThat(loop.output("status")).isEqualTo(Status.INVALID_MEASUREMENT.code());
        loop.sensorFault = 0;
        loop.run(20);
        assertThat(loop.output("status")).isEqualTo(Status.OK.code());
        assertThat(loop.leastMargin).isNotNegative();
        assertThat(loop.largestInput).isEqualTo(1);
    }

    @Test
    void withNoMeasurementYetTheInputRests() {
        Loop loop = hovercraft(Order.PARALLEL);
        loop.sensorFault = Double.NaN;
        assertThat(loop.run(1).largestInput).isZero();
        assertThat(loop.statuses).containsExactly(Status.INVALID_MEASUREMENT);
    }

    @Test
    void invalidParametersLeaveTheLastValidOnesInForce() {
        Loop loop = hovercraft(Order.PARALLEL).run(0.3);
        assertThat(loop.set(Map.of("uMax", -1.0)).run(3).leastMargin).isNotNegative();
        assertThat(loop.notices).containsExactly(Notice.INVALID_PARAMETER);
        assertThat(loop.output("status")).isEqualTo(Status.INVALID_PARAMETER.code());
        assertThat(loop.set(Map.of("uMax", 1.0)).run(0.1).output("status")).isEqualTo(Status.CONSTRAINED.code());
    }

    @Test
    void limitsAndSwitchesChangeWhileRunning() {
        Loop loop = hovercraft(Order.PARALLEL).run(2);
        assertThat(loop.output("active.speed")).isEqualTo(1);
        assertThat(loop.set(Map.of("vMax", 0.5)).run(2).state("v")).isCloseTo(-0.5, within(1e-9));
        assertThat(loop.set(Map.of("speed.enabled", 0.0)).run(1).state("v")).isLessThan(-1);
        assertThat(loop.output("margin.speed")).isLessThan(-0.5);
    }
}
