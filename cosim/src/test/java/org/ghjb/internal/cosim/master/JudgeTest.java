package org.ghjb.internal.cosim.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.reflect.Proxy;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.report.Verdict;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Verdicts on paths that are known in closed form. */
class JudgeTest {
    /** Under u = 2, p = t² and v = 2t. */
    private static final String RISING = "'plant': 'hovercraft', 'run': {'step': 0.5, 'stop': 2},";

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            abs(p - 2.07) >= 1e-5;                               -1e-5
            (p - 2.07)^2 >= 1e-10;                               -1e-10
            p <= 2.07 or p >= 2.0701;                            -5e-5
            exp(-((p - 2.07) / 1e-4)^2) + 0.1 * p <= 0.707;     -0.5
            v <= interp(p, [2.07, 2.0701, 2.0702], [9, 1, 9]);   -1.8776
            v <= if(1.234 < time and time < 1.2341, 1, 9);       -1.4682
            abs(wrap(100 * p)) >= 1e-4 or p < 1;                 -1e-4
            sin(2000 * pi * time) + 1e-5 * p <= 0.9;             -0.1
            sqrt(abs(p - 2.07) - 1e-5) >= -1;                    NaN
            """)
    void findsAViolationThatNoPointSees(String requirement, double least) {
        Summary summary = run(RISING + constraint(requirement), t -> 2);
        assertThat(summary.safe()).isFalse();
        if (Double.isNaN(least)) {
            assertThat(summary.constraints().get(0).minMargin()).isNaN();
        } else {
            assertThat(summary.constraints().get(0).minMargin()).isCloseTo(least, withinPercentage(0.5));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            # Along the boundary throughout.
            v^2 <= 4 * p;                                        0
            p >= time^2;                                         0
            # A limit that jumps up to the state, and one that falls as the input ends.
            v >= if(time >= 1.25, 2.5, -1);                      0
            u <= if(time < 2, 2, 0);                             0
            # A near miss.
            norm([p - 2.07, 1e-3]) >= 9e-4;                      1e-4
            """)
    void passesWhatOnlyComesClose(String requirement, double least) {
        Summary summary = run(RISING + constraint(requirement), t -> t < 2 ? 2 : 0);
        assertThat(summary.safe()).isTrue();
        assertThat(summary.caveat()).isEmpty();
        assertThat(summary.constraints().get(0).minMargin()).isCloseTo(least, within(1e-12 + 0.05 * least));
    }

    @Test
    void findsAResonanceThatIsAtRestAtEveryTenthOfTheStep() {
        Summary summary = run("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': '(200 * pi)^2 * (u - p)'}},
                'run': {'stop': 0.2},""" + constraint("p <= 1.5"), t -> 1);
        assertThat(summary.constraints().get(0).minMargin()).isCloseTo(-0.5, withinPercentage(0.1));
        double w = 200 * Math.PI;
        assertThat(summary.cost()).isCloseTo(0.2 * (1.5 + w * w / 2 + 1), withinPercentage(1e-4));
    }

    @Test
    void aScheduledObstacleIsFollowedBetweenThePoints() {
        String moving =
                "'plant': 'hovercraft', 'parameters': {'at': 0}, 'run': {'stop': 1, 'schedule': {'at': '100 * time - 51.23'}},";
        assertThat(run(moving + constraint("abs(p - at) >= 0.01"), t -> 0).safe())
                .isFalse();
    }

    @Test
    void theVerdictIsTheSameInAnyUnits() {
        Random random = new Random(5);
        for (int trial = 0; trial < 12; trial++) {
            double length = Math.pow(10, random.nextDouble(-9, 9));
            double time = Math.pow(10, random.nextDouble(-9, 9));
            double weight = Math.pow(10, random.nextDouble(-9, 9));
            // It turns round at p = length, between two points.
            double excess = trial % 2 == 0 ? 1e-7 : 1e-12;
            String problem = "'plant': 'hovercraft', 'run': {'initial': {'v': %s}, 'step': %s, 'stop': %s},"
                    .formatted(2 * length / time, 0.37 * time, 1.85 * time);
            Summary summary = run(
                    problem + constraint("%s * p <= %s".formatted(weight, weight * length * (1 - excess))),
                    t -> -2 * length / time / time);
            assertThat(summary.safe()).as("trial %d", trial).isEqualTo(trial % 2 == 1);
            assertThat(summary.caveat()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"1e6, 2, p <= 1e6 + 0.9999", "-999999, 2000, p <= 0.9999"})
    void anOffsetOrAFarStartHidesNothing(double start, double speed, String requirement) {
        String problem = "'plant': 'hovercraft', 'run': {'initial': {'p': %s, 'v': %s}, 'step': %s, 'stop': %s},"
                .formatted(start, speed, speed / 20, speed);
        assertThat(run(problem + constraint(requirement), t -> -2).safe()).isFalse();
    }

    @Test
    void aSmallComparisonIsNotJudgedByALargeOne() {
        Summary summary = run(RISING + constraint("[1e9 * v, 1e-9 * p] <= [4e9 - 1e-3, 3e-9]"), t -> 2);
        assertThat(summary.safe()).isFalse();
        assertThat(summary.constraints().get(0).minMargin()).isCloseTo(-1e-9, withinPercentage(1e-6));
    }

    @Test
    void aPlantThatShowsOnlyPointsIsNeverCalledSafeOutright() {
        Summary clear = runUnwatched(RISING + constraint("p <= 5"));
        assertThat(clear.safe()).isTrue();
        assertThat(clear.caveat()).get().asString().startsWith("the plant shows only 10 points");
        assertThat(Verdict.of(clear).headline()).contains("inconclusive");

        assertThat(runUnwatched(RISING + constraint("abs(p - 2.07) >= 1e-4")).safe())
                .isFalse();

        // The chords of the parabola cross the boundary that the path runs along.
        Summary close = runUnwatched(RISING + constraint("4 * p <= v^2"));
        assertThat(close.safe()).isTrue();
        assertThat(close.caveat()).get().asString().endsWith("c comes too close to tell, first at t = 0 s");
    }

    @Test
    void aSwappedPlantFileIsJudgedThroughItsMapping() {
        String swap = RISING + """
                'swap': {'plant': {'states': {'a': {}, 'w': {}}, 'inputs': {'u': {}}, 'dynamics': {'a': 'w', 'w': 'u'}},
                         'states': {'p': 'wrap(a)', 'v': 'sin(90 * w)'}},""";
        Summary jumped = run(swap + constraint("abs(p) >= 1 or time < 1.5"), t -> 2);
        assertThat(jumped.safe()).isTrue();
        assertThat(jumped.caveat()).isEmpty();
        assertThat(run(swap + constraint("v <= 0.9999999"), t -> 2).safe()).isFalse();
    }

    @Test
    void saysSoWhenItCannotTell() {
        Summary summary = run(RISING + constraint("sin(1e9 * time)^2 + cos(1e9 * time)^2 + v >= 0.5"), t -> 0);
        assertThat(summary.safe()).isTrue();
        assertThat(summary.caveat()).contains("c comes too close to tell, first at t = 0 s");
    }

    @Test
    void checksMovingLimitsAndRateLimitsInAnyUnits() {
        String limited = RISING + "'limits': {'u': [-1e-9, '1e-9 * (3 - time)']}, 'rateLimits': {'u': [-1e-9, 2e-9]}";
        assertThat(run(limited, t -> 1e-9).warnings()).isEmpty();
        assertThat(run(limited, t -> t < 0.5 ? 1e-9 : 2e-9).warnings())
                .containsExactly("An input is outside its limits, first at t = 1.5 s.");
        assertThat(run(limited, t -> t < 1 ? 1e-9 : 0).warnings())
                .containsExactly("An input changes faster than its rate limits allow, first at t = 1 s.");
        assertThat(run(limited, t -> -1e-9).warnings())
                .singleElement()
                .asString()
                .endsWith("first at t = 0 s.");
    }

    @Test
    void aRunThatRestsAtAConstraintHasStalledAndOneThatMovesAlongItHasNot() {
        String far = "'plant': 'hovercraft', 'run': {'initial': {'p': 1000}},";
        Summary blocked = Problems.run(Problems.setup(far + constraint("p >= 990")));
        assertThat(blocked.stall()).contains(new Summary.Stall("c", "p = 990, v = 0"));
        assertThat(blocked.warnings())
                .anyMatch(warning -> warning.startsWith("The run ends stalled at the constraint c"));
        assertThat(Problems.run(Problems.setup(far + constraint("v >= -0.1"))).stall())
                .isEmpty();
    }

    @Test
    void aPlantThatCannotBeIntegratedFailsTheRun() {
        Summary summary = run("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': '1e12 * (u - v)'}}""", t -> 1);
        assertThat(summary.failure()).get().asString().contains("t = 0 s", "could not be integrated");
    }

    private static String constraint(String requirement) {
        return "'constraints': {'c': {'require': '" + requirement + "'}}";
    }

    private static Summary run(String members, DoubleUnaryOperator input) {
        return Problems.run(Problems.setup(members), new OpenLoop(input), Coupling.JACOBI);
    }

    /** With a plant that is no more than a block, as someone's FMU is. */
    private static Summary runUnwatched(String members) {
        Setup setup = Problems.setup(members);
        Block plant = setup.plant().instantiate(setup.plant().program().interpret());
        Block opaque = (Block) Proxy.newProxyInstance(
                Block.class.getClassLoader(),
                new Class<?>[] {Block.class},
                (self, method, arguments) -> method.invoke(plant, arguments));
        return new Master(setup.experiment(1), opaque, new OpenLoop(t -> 2), Coupling.JACOBI).run(Settings.NONE);
    }
}
