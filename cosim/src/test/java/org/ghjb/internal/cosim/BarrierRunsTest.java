package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A filter's nominal input pushes at constraints that a plain chain of derivatives would not keep. */
class BarrierRunsTest {
    private static final String AIRCRAFT = """
            'plant': {'states': {'h': {}, 'th': {}, 'al': {}, 'q': {}}, 'inputs': {'de': {}},
              'dynamics': {'h': '70 * (th - al)', 'th': 'q', 'al': 'q - 1.2 * al - 0.1 * de', 'q': '-4 * al - 1.5 * q - 8 * de'}},
            'limits': {'de': [-0.3, 0.3]}, 'constraints': {'floor': {'require': 'h >= 100', 'alpha': %s}},
            'controller': {'filter': {'nominal': {'de': '%s'}}}, 'run': {'initial': {'h': %s}, 'step': %s, 'stop': 40}""";

    private static final String DESCEND = "th + 0.05 + 0.3 * q";

    /** A mass with the position p, whose input is within ±4. */
    private static Setup mass(String dp, String require, double alpha, String nominal, String run) {
        return Problems.setup("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}, 'w': {}}, 'dynamics': {'p': '%s', 'v': 'u'}},
                'limits': {'u': [-4, 4], 'w': [-4, 4]}, 'constraints': {'c': {'require': '%s', 'alpha': %s}},
                'controller': {'filter': {'nominal': {'u': '%s', 'w': -1}}}, 'run': {%s}""".formatted(dp, require, alpha, nominal, run));
    }

    private static List<Integer> degrees(Setup setup) {
        return Barriers.of(setup.problem()).stream().map(Barrier::degree).toList();
    }

    /** The last row of a run that was safe, always feasible, and came this near to the boundary. */
    private static double[] kept(Setup setup, double nearest) {
        List<double[]> rows = new ArrayList<>();
        Summary summary = Problems.run(setup, row -> rows.add(row.clone()));
        assertThat(summary.safe()).as("%s", summary).isTrue();
        assertThat(summary.infeasibleSteps()).isZero();
        assertThat(summary.constraints().get(0).minMargin()).isLessThan(nearest);
        return rows.get(rows.size() - 1);
    }

    @ParameterizedTest
    @CsvSource({
        "v - 0.001 * u, 0.05",
        "v - 0.001 * u, 0.005",
        "v - 0.001 * u, 0.3",
        "v + 0.001 * u, 0.05",
        "v - 0.05 * u, 0.02",
        "v - 0.5 * u, 0.05",
        "v - 0.01 * (1 + 0.3 * sin(p)) * u, 0.05",
        "v - 0.003 * w, 0.05"
    })
    void aWeakOrReversedFirstEffectDoesNotSteer(String dp, double step) {
        Setup setup = mass(dp, "p <= 1", 1, "1", "'stop': 12, 'step': " + step);
        assertThat(degrees(setup)).endsWith(2);
        kept(setup, 0.02);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p + 0.0025 * u <= 1", "p + 0.025 * u <= 1", "p + 0.001 * (u + u^2) <= 1"})
    void aWeakInputInTheConstraintItselfDoesNotSteer(String require) {
        Setup setup = mass("v", require, 1, "4", "'initial': {'p': -5}, 'stop': 15, 'step': 0.05");
        assertThat(degrees(setup)).endsWith(2);
        kept(setup, 0.02);
    }

    @Test
    void aStrongInputInTheConstraintNeedsNoFurtherBarrier() {
        assertThat(degrees(mass("v", "p + u <= 1", 1, "1", ""))).containsExactly(0);
    }

    @Test
    void norDoesAWeakOneBesideASpringThatItCannotOutdo() {
        assertThat(degrees(Problems.setup("""
                'plant': {'states': {'x': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'v', 'v': 'u - 40 * x'}},
                'limits': {'u': [-1, 1]}, 'constraints': {'c': {'require': '100 * x + u <= 20'}},
                'run': {'initial': {'x': 0.1}, 'step': 0.002}"""))).containsExactly(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "v <= if(p >= 300, sqrt(0.3 * p), 30)",
                "v <= if(p < 300, 30, 3000 / p)",
                "v <= if(p >= 300, 10 + sqrt(p - 300), 30)",
                "v <= if(p >= 300 and p <= 400, 10 + log(p - 299), 30)"
            })
    void aStepIsSeenComingThoughItsFarSideIsUndefinedHere(String require) {
        Setup setup = mass("v", require, 0.2, "28 - v", "'initial': {'v': 25}, 'stop': 40, 'step': 0.2");
        assertThat(kept(setup, 0.5)[1]).isGreaterThan(300);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.25})
    void anAircraftLevelsOffAboveItsFloorAtAnyStep(double step) {
        Setup setup = Problems.setup(AIRCRAFT.formatted(0.5, DESCEND, 200, step));
        assertThat(degrees(setup)).containsExactly(4);
        kept(setup, 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {130, 101})
    void aPullUpFromTheFloorDoesNotSinkThroughIt(double height) {
        String nominal = "if(time < 38, " + DESCEND + ", -0.3)";
        assertThat(kept(Problems.setup(AIRCRAFT.formatted(1, nominal, height, 0.05)), 0.1)[1])
                .isGreaterThan(101);
    }

    @Test
    void anAircraftThatStartsOnItsFloorStaysThere() {
        kept(Problems.setup(AIRCRAFT.formatted(0.5, DESCEND, 100, 0.1)), 0.1);
    }

    @Test
    void aPairOfReversingZerosIsAllowedFor() {
        // The position follows a triple integrator through 1 - 0.3 s + 0.03 s², as through a delay of 0.3 s.
        kept(Problems.setup("""
                'plant': {'states': {'p': {}, 'v': {}, 'a': {}}, 'inputs': {'u': {}},
                  'dynamics': {'p': 'v - 0.3 * a + 0.03 * u', 'v': 'a', 'a': 'u'}},
                'limits': {'u': [-4, 4]}, 'constraints': {'c': {'require': 'p <= 1'}},
                'controller': {'filter': {'nominal': {'u': 1}}}, 'run': {'stop': 15}"""), 0.2);
    }

    @Test
    void gainsListedUpToTheFirstOrderStillLoad() {
        assertThat(Problems.file(AIRCRAFT.formatted("[1, 2]", DESCEND, 200, 0.02))
                        .problem()
                        .constraints()
                        .get(0)
                        .alpha())
                .containsExactly(1.0, 2.0, 2.0, 2.0);
    }

    @ParameterizedTest
    @CsvSource({"1e-9, 1e6, 1", "1e9, 1e-9, 1e-6", "1, 1e9, 1e6"})
    void theOrderDoesNotDependOnTheUnits(double length, double force, double time) {
        Setup setup = Problems.setup("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'parameters': {'L': %s, 'F': %s, 'T': %s},
                  'dynamics': {'p': 'L * (v - 0.001 * u / F) / T', 'v': 'u / F / T'}},
                'limits': {'u': ['-5 * F', '5 * F']}, 'constraints': {'c': {'require': 'p <= L', 'alpha': %s}},
                'controller': {'filter': {'nominal': {'u': 'F'}}}, 'run': {'step': %s, 'stop': %s}""".formatted(length, force, time, 1 / time, 0.05 * time, 10 * time));
        assertThat(degrees(setup)).containsExactly(2);
        assertThat(kept(setup, length)[1] / length).isCloseTo(0.99942, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"1e-9, 1e-6", "1e9, 1e6"})
    void aDeadlineIsMetAlikeInAnyUnits(double length, double time) {
        assertThat(kept(deadline(length, time), Double.POSITIVE_INFINITY)[1] / length)
                .isCloseTo(kept(deadline(1, 1), 1)[1], within(1e-3));
    }

    private static Setup deadline(double length, double time) {
        return Problems.setup("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': 'u'}},
                'parameters': {'U': %s}, 'limits': {'u': ['-8 * U', '8 * U']},
                'constraints': {'c': {'require': 'time <= %s or p >= 0', 'alpha': %s}},
                'controller': {'filter': {'nominal': {'u': '-U'}}}, 'run': {'step': %s, 'stop': %s}""".formatted(length / (time * time), 10 * time, 1 / time, 0.1 * time, 15 * time));
    }

    @Test
    void neitherAFastModeNorABrakingDistanceIsTakenForAReversal() {
        assertThat(degrees(Problems.setup("""
                        'plant': {'states': {'w': {}, 'i': {}}, 'inputs': {'V': {}},
                          'dynamics': {'w': '20 * i - 0.1 * w', 'i': '(V - i - 0.5 * w) / 1e-5'}},
                        'constraints': {'current': {'require': 'i <= 5'}}"""))).containsExactly(1);
        assertThat(degrees(mass("v", "p + v^2 / 4 <= 10", 1, "1", "'initial': {'v': -0.1}")))
                .containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"v <= if(p >= 100, 10, 30)", "p <= 100 or v <= 10", "v <= 20 - 10 * sign(p - 100)"})
    void aCarSlowsDownBeforeASpeedLimitAndDrivesOn(String require) {
        double[] end = kept(mass("v", require, 0.4, "25 - v", "'initial': {'v': 20}, 'stop': 25"), 0.1);
        assertThat(end[1]).isGreaterThan(250);
        assertThat(end[2]).isCloseTo(10, within(0.01));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            p + abs(p - 3) / 2 <= 5                        | 1  | 0.01
            if(p > 3, 2 * p - 3, p) <= 5                   | 1  | 0.01
            wrap(p) <= 1                                   | -1 | 1.01
            u <= 0.2 or v <= 2                             | 1  | 0.01
            """)
    void aKinkOrAWrapIsSeenComing(String require, String nominal, double nearest) {
        kept(mass("v", require, 1, nominal, "'stop': 15"), nearest);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            v + if(time > 5, 0.3, 0)                 | 0.1
            v + if(time > 5 and time < 9, 0.3, -0.1) | 0.1
            v + if(p > 0.8, 0.5, 0)                  | 0.5
            """)
    void aJumpInTheDynamicsAheadOfTheInputIsSeenComing(String dp, double nearest) {
        kept(mass(dp, "p <= 1", 1, "1", "'stop': 15"), nearest);
    }

    @Test
    void aBendInATableIsSeenComing() {
        kept(Problems.setup("""
                'plant': {'states': {'x': {}, 'z': {}, 'w': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': '10', 'z': 'w', 'w': 'u'}},
                'limits': {'u': [-6, 6]},
                'constraints': {'ground': {'require': 'z >= interp(x, [0, 50, 80, 120, 150], [0, 0, 15, 15, 0])'}},
                'controller': {'filter': {'nominal': {'u': '-z - 2 * w'}}}, 'run': {'initial': {'z': 5}, 'stop': 20}"""), 0.2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            p <= 2 + sin(time)                            | 1          | 0.01
            p <= if(time < 10, 5, 1)                      | 1          | 0.1
            p <= 20 or time >= 10                         | 3 - v      | 0.2
            time <= 10 or p >= 2                          | -p - 2 * v | 0.1
            v <= if(wrap(time / 2) > 0, 3, 1)             | 2          | 0.1
            p <= interp(time, [0, 8, 10], [3, 3, 0])      | 1          | 0.1
            """)
    void aLimitThatMovesOrJumpsIsSeenComing(String require, String nominal, double nearest) {
        kept(mass("v", require, 1, nominal, "'stop': 20"), nearest);
    }
}
