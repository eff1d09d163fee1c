package org.ghjb.internal.controller.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    private static Problem problem(String rate, String require, String rest) {
        String text = """
                {'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'parameters': {'a': 0},
                           'dynamics': {'p': 'v', 'v': '%s'}},
                 'constraints': {'c': {'require': %s}}, %s}""".formatted(rate, require, rest == null ? "" : rest);
        return ProblemFile.parse(text.replace('\'', '"'), "f").problem();
    }

    private static List<String> doubts(Problem problem) {
        return Doubts.of(problem, Barriers.of(problem));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            u           | 'p <= 1'                   | 'run': {'initial': {'p': 3}}          | the start is unsafe: its margin is -2
            u           | 'p <= a + 4'               | 'run': {'initial': {'p': 3}, 'schedule': {'a': -2}} | its margin is -1
            u           | 'p <= 1'                   | 'run': {'initial': {'v': 3}}          | it needs c.alpha[1] above 3
            u           | 'p <= 1'                   | 'run': {'initial': {'v': 1}}, 'limits': {'u': [-0.1, 1]} | no input within the limits
            u           | 'p <= 1'                   | 'operatingPoint': {'state': {'p': 3}} | the goal is outside the safe set: its margin is -2
            u           | 'p <= 1'                   | 'cost': {'error': {'p': 'p - 5'}}     | the goal is outside the safe set: its margin is -4
            u           | 'v <= 1', 'alpha': 50      |                                       | lowers it to 10
            u           | 'v <= 1', 'enabled': false |                                       | off for the whole run
            u           | 'v <= 1 + a'               | 'run': {'schedule': {'a': 'time'}}    | bound its rate
            u - 2       | 'v <= 1'                   | 'operatingPoint': {'input': {'u': 2}}, 'limits': {'u': [-1, 1]} | takes u = 2
            u           | 'v <= 9'                   | 'operatingPoint': {'state': {'p': '2 * sin(time)'}}, 'limits': {'u': [-1, 1]} | takes u = -1.12928 at time 0.6
            u - p       | 'v <= 1'                   | 'operatingPoint': {'state': {'p': 'a'}} | no longer at rest when a is tuned
            u           | 'v <= 1'                   | 'cost': {'R': 1e-3}                   | the optimal feedback is unstable
            u - 4e5 * v | 'v <= 1'                   |                                       | take at most 0.05 s
            u           | 'sqrt(v) + v <= 1'         |                                       | not defined at the start
            u           | 'v <= 1', 'alpha': 1e-3    | 'run': {'initial': {'p': -9}}         | alpha 0.001 is so low that the plant hardly moves
            u           | 'p <= 1', 'alpha': 0.01    | 'controller': {'filter': {'nominal': {'u': 1}}} | it may use 3.7 % of its margin
            u           | 'v <= 1'                   | 'disturbance': {'p': 1}               | disturbance.p: this bound on its rate has no effect
            u           | 'v <= 1'                   | 'disturbance': {'a': 1}               | disturbance.a: this bound on its rate has no effect
            u           | 'v <= 1'                   | 'limits': {'u': [-1, 1]}, 'rateLimits': {'u': [-30, 30]} | rateLimits.u: it has no effect
            1e4 * (u - v) | 'v <= 1'                 | 'controller': {'filter': {'nominal': {'u': 0.5}}} | the plant settles early in each hold
            u           | 'v <= 1', 'alpha': 1e-3    | 'controller': {'filter': true}, 'limits': {'u': [-1, 1]} | hardly moves
            u * p       | 'v <= 1'                   |                                       | synthesis will fail
            """)
    void findsTheOneDoubt(String rate, String require, String rest, String doubt) {
        assertThat(doubts(problem(rate, require, rest)))
                .singleElement()
                .asString()
                .contains(doubt);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            u * p | 'v <= 1'                | 'controller': {'lookahead': {'horizon': 2}}
            u + a | 'p <= 1'                | 'disturbance': {'a': 1, 'v': 1e-3}
            u     | 'p <= 1e9', 'alpha': 1e-4 | 'run': {'initial': {'p': -9}}
            u     | 'v <= 1'                | 'run': {'initial': {'p': -9}, 'stop': 0.2}, 'limits': {'u': [-1, 1]}
            u     | 'p <= 0.1 + 0.2 - 0.3'  | 'run': {'initial': {'p': -1}}
            u     | 'p <= if(time < 5, -1, 1)' | 'run': {'initial': {'p': -2}}
            """)
    void findsNone(String rate, String require, String rest) {
        assertThat(doubts(problem(rate, require, rest))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1, 1e9})
    void theUnitsChangeNoDoubt(double k) {
        String wall = "'p <= " + k + "'";
        assertThat(doubts(problem("u", wall, "'run': {'initial': {'p': " + 1.001 * k + "}}")))
                .singleElement()
                .asString()
                .contains("the start is unsafe");
        assertThat(doubts(problem("u", wall, "'run': {'initial': {'v': " + 1.001 * k + "}}")))
                .singleElement()
                .asString()
                .contains("it needs c.alpha[1] above 1.001");
        assertThat(doubts(problem("u", wall, "'cost': {'error': {'p': 'p - " + 1.001 * k + "'}}")))
                .singleElement()
                .asString()
                .contains("the goal is outside");
        assertThat(doubts(problem("u", wall, "'run': {'initial': {'v': " + 0.999 * k + "}}")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"-5 * v, 10, false", "-5 * v, 2, true", "-0.1 * v, 10, true", "0, 10, true"})
    void aBackupMustComeToRest(String policy, double horizon, boolean isDoubted) {
        List<String> doubts = doubts(problem("u", "'p <= 50', 'alpha': 5", """
                'limits': {'u': [-1, 1]},
                'controller': {'filter': {'nominal': {'u': 1}}, 'backup': {'policy': {'u': '%s'}, 'horizon': %s}}""".formatted(policy, horizon)));
        assertThat(doubts).hasSize(isDoubted ? 1 : 0).allMatch(doubt -> doubt.contains("does not come to rest"));
    }

    @Test
    void aQuadrotorsFloorIsKeptByTiltWhichItsRowDoesNotSee() {
        String text = """
                {'plant': {'states': {'x': {}, 'z': {}, 'tilt': {}, 'vx': {}, 'vz': {}, 'w': {}}, 'inputs': {'f': {'size': 2}},
                   'dynamics': {'x': 'vx', 'z': 'vz', 'tilt': 'w', 'vx': '-sin(tilt) * sum(f)',
                     'vz': 'cos(tilt) * sum(f) - 10', 'w': '25 * (f[1] - f[2])'}},
                 'operatingPoint': {'input': {'f': 5}}, 'limits': {'f': [0, 10]}, 'run': {'step': 0.01}, %s
                 'constraints': {'floor': {'require': 'z >= -1'}, 'lean': {'require': 'abs(tilt) <= 2'}}}""".replace('\'', '"');
        assertThat(doubts(ProblemFile.parse(text.formatted(""), "f").problem()))
                .singleElement()
                .asString()
                .contains("constraints.floor", "of higher order", "does not steer tilt");
        assertThat(doubts(ProblemFile.parse(text.formatted("\"controller\": {\"lookahead\": true},"), "f")
                        .problem()))
                .isEmpty();
    }

    /** Those under values/ have no constraints, which is a doubt. */
    static Stream<Path> examples() throws IOException {
        return Files.walk(Path.of("../cosim-config"))
                .filter(file -> file.getFileName().toString().matches("[\\w-]+\\.json"))
                .filter(file -> !file.getParent().endsWith("values"));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void theExamplesRaiseNone(Path example) {
        ProblemFile file = ProblemFile.read(example);
        assertThat(file.warnings()).isEmpty();
        assertThat(doubts(file.problem())).isEmpty();
    }

    @Test
    void theOutlineMultipliesTheConditionOut() {
        Problem problem = problem("u", "'p <= 1', 'alpha': [2, 3]", "'run': {'initial': {'p': -4}}");
        assertThat(Outline.of(problem, Barriers.of(problem)))
                .containsSubsequence(
                        "  p    starts at -4",
                        "Constraint c: p <= 1",
                        "  B = 1 - p",
                        "    relative degree 2, B = 5 at the start",
                        "    condition: B'' + 5 B' + 6 B >= 0",
                        "    at the start that asks: u <= 30");
    }

    @Test
    void theOutlineShowsWhatWasSolvedFor() {
        Problem problem = problem(
                "sinh(u) - p - a",
                "'v <= 9'",
                "'operatingPoint': {'state': {'p': 'cos(time) + 1'}}, 'rateLimits': {'u': [-2, 3]}");
        assertThat(String.join("\n", Outline.of(problem, Barriers.of(problem))))
                .contains("v    0 at the start, as -sin(time)", "u    0.88137359 at the start, following a, time")
                .contains("changing by -2 to 3 per second", "(u - u*)^2");
    }
}
