package org.ghjb.internal.controller.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.ghjb.agent.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {
    private static final double TOLERANCE = -1e-9;
    private static final String LIMITED = ", 'limits': {'u': [-1, 1]}";

    /** A plant with the states p and v, and one constraint. */
    private static Loop second(String dp, String dv, String require, double alpha, String initial, String more) {
        return new Loop("{'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': '" + dp
                + "', 'v': '" + dv + "'}}, 'constraints': {'c': {'require': '" + require + "', 'alpha': " + alpha
                + "}}, 'run': {'initial': {" + initial + "}}" + more + "}");
    }

    private static Loop planar(String require, double alpha, String initial, String more) {
        return new Loop("{'plant': {'states': {'p': {'size': 2}, 'v': {'size': 2}}, 'inputs': {'u': {'size': 2}},"
                + " 'dynamics': {'p': 'v', 'v': 'u'}}, 'constraints': {'c': {'require': '" + require + "', 'alpha': "
                + alpha + "}}, 'run': {'initial': {" + initial + "}}" + more + "}");
    }

    private static void assertKept(Loop loop) {
        assertThat(loop.leastMargin).isGreaterThanOrEqualTo(TOLERANCE);
        assertThat(loop.statuses).contains(Status.CONSTRAINED).allMatch(Status::isSafe);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 10, 50, 1e6})
    void constraintsHoldBetweenSamplesAtAnyGain(double alpha) {
        assertKept(second("v", "3 * sin(p) + u", "v >= -1", alpha, "'p': 9", "").run(12));
        assertKept(second("v", "2 * sin(p) + u", "p >= 1", alpha, "'p': 6", "").run(12));
        assertKept(second("v", "u", "v + 0.5 * sin(3 * p) >= -1", alpha, "'p': 9", "")
                .run(12));
        assertKept(planar("norm(p - [2, 0.1]) >= 1", alpha, "'p': [6, 0]", "").run(12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 5, 100})
    void aThirdOrderBarrierHolds(double alpha) {
        Loop loop = new Loop("{'plant': {'states': {'p': {}, 'v': {}, 'a': {}}, 'inputs': {'u': {}}, 'dynamics':"
                + " {'p': 'v', 'v': 'a', 'a': 'u'}}, 'constraints': {'c': {'require': 'p >= 1', 'alpha': " + alpha
                + "}}, 'run': {'initial': {'p': 5}}}");
        assertKept(loop.run(25));
        assertThat(loop.state("p")).isCloseTo(1, within(1e-3));
    }

    @Test
    void aStartOutsideIsReportedAndComesBackInFiniteTime() {
        for (Loop loop : new Loop[] {
            second("v", "u", "v >= -1", 1, "'p': 50, 'v': -1.5", LIMITED),
            second("v", "u", "p >= 1", 1, "'p': 0.5", LIMITED)
        }) {
            assertThat(loop.run(8).statuses).contains(Status.RECOVERING);
            loop.leastMargin = 1;
            loop.statuses.clear();
            assertKept(loop.run(10));
        }
    }

    @Test
    void aStartOutsideAnInnerSetIsReported() {
        Loop loop = second("v", "u", "p >= 1", 1, "'p': 2, 'v': -1.1", "").run(0.1);
        assertThat(loop.margin).isPositive();
        assertThat(loop.statuses).containsExactly(Status.RECOVERING);
        assertThat(loop.run(10).output("status")).isEqualTo(Status.CONSTRAINED.code());
    }

    @Test
    void rowsThatCannotHoldKeepTheLimitsAndSaySo() {
        Loop loop = second("v", "u", "p >= 1", 5, "'p': 2, 'v': -4", LIMITED).run(0.5);
        assertThat(loop.statuses).containsExactly(Status.INFEASIBLE);
        assertThat(loop.output("u")).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e-14", "1e-9", "1e-5", "-1e-5"})
    void anAlmostZeroCoefficientDoesNotSetTheDegree(String coefficient) {
        Loop loop = second("v + " + coefficient + " * u", "u", "p >= 1", 0.5, "'p': 5", LIMITED);
        assertKept(loop.run(60));
    }

    @Test
    void aCoefficientMayVanishAtSomeStates() {
        assertKept(second("v", "u", "v^2 <= 1", 10, "'p': 10", "").run(15));
        Loop passing =
                second("v", "u", "p^2 + v^2 <= 4", 1, "'p': 0.5, 'v': 1.9", "").run(15);
        assertThat(passing.leastMargin).isGreaterThanOrEqualTo(TOLERANCE);
        assertThat(passing.largestInput).isLessThan(100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", LIMITED})
    void aStartWhereTheRowHasNoDirectionStillLeaves(String limits) {
        Loop loop = second("v", "u", "p^2 >= 1", 1, "'p': 0", limits).run(15);
        assertThat(loop.margin).isGreaterThanOrEqualTo(TOLERANCE);
        assertThat(loop.largestInput).isLessThan(1000);
    }

    @Test
    void aNormAtZeroIsHarmless() {
        assertKept(planar("norm(v) <= 1", 10, "'p': [6, 3]", "").run(20));
        assertKept(planar("norm(p) <= 2", 1, "'v': [1.9, 0]", ", 'cost': {'Q': 0.01}")
                .run(20));
        assertKept(planar("norm(v) + 0.1 * p[1] <= 1", 5, "'p': [6, 3]", "").run(20));
        assertKept(second("v", "u", "abs(v) <= 1", 50, "'p': 10", "").run(15));
    }

    @Test
    void aConstraintThatTheInputNeverReachesIsRefused() {
        assertThatThrownBy(() -> second("-p", "u", "p <= 1", 1, "", "")).hasMessageContaining("never reaches");
    }

    @Test
    void aConstraintThatIsDefinedOnlyFarOutIsReached() {
        assertKept(second("v", "u", "sqrt(p - 500) >= 1", 1, "'p': 510", "").run(10));
    }

    @Test
    void aConstraintOnTheInputHoldsThroughEachHold() {
        assertKept(second("v", "u", "u * v <= 0.5", 1, "'p': 10", LIMITED).run(20));
    }

    @Test
    void aStatedDisturbanceCoversAWrongModel() {
        Map<String, Double> wrong = Map.of("mass", 1.25);
        String problem = "{'plant': 'hovercraft', 'limits': {'u': [-1, 1]}, 'run': {'initial': {'p': 10}},"
                + " 'constraints': {'c': {'require': 'v >= -0.95', 'alpha': 10}, 'wall': {'require': 'p >= 1'}}";
        assertThat(new Loop(problem + "}").set(wrong).run(30).leastMargin).isLessThan(-1e-3);
        assertKept(new Loop(problem + ", 'disturbance': {'v': 0.2}}").set(wrong).run(30));
    }

    @Test
    void theBackupKeepsWhatTheLimitsDenyTheQp() {
        String backup = ", 'controller': {'backup': {'policy': {'u': '-5 * v'}, 'horizon': 6}}";
        assertThat(second("v", "u", "p >= 1", 10, "'p': 12", LIMITED).run(15).leastMargin)
                .isLessThan(-0.1);
        Loop loop = second("v", "u", "p >= 1", 10, "'p': 12", LIMITED + backup).run(15);
        assertKept(loop);
        assertThat(loop.state("p")).isCloseTo(1, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", 'lookahead': {'horizon': 3}"})
    void theBackupDoesNotStallAtTheBoundary(String lookahead) {
        String more =
                LIMITED + ", 'controller': {'backup': {'policy': {'u': '-5 * v'}, 'horizon': 5}" + lookahead + "}";
        Loop loop = planar("norm(p - [3, 0.05]) >= 1", 10, "'p': [10, 0]", more).run(30);
        assertKept(loop);
        assertThat(loop.state("p[1]")).isCloseTo(0, within(1e-2));
    }

    @Test
    void anErrorExpressionMovesTheGoal() {
        Loop loop = second(
                "v", "u", "abs(v) <= 1", 10, "", ", 'parameters': {'goal': 4}, 'cost': {'error': {'p': 'p - goal'}}");
        assertThat(loop.run(15).state("p")).isCloseTo(4, within(1e-3));
        assertThat(loop.set(Map.of("goal", -2.0)).run(17).state("p")).isCloseTo(-2, within(1e-3));
        assertKept(loop);
    }
}
