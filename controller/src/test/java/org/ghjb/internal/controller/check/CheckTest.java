package org.ghjb.internal.controller.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
            u - p       | 'v <= 1'                   | 'operatingPoint': {'state': {'p': 'a'}} | no longer at rest when a is tuned
            u           | 'v <= 1'                   | 'cost': {'R': 1e-3}                   | the optimal feedback is unstable
            u - 500 * v | 'v <= 1'                   |                                       | take at most 0.05 s
            u           | 'sqrt(v) + v <= 1'         |                                       | not defined at the start
            u * p       | 'v <= 1'                   |                                       | synthesis will fail
            """)
    void findsTheOneDoubt(String rate, String require, String rest, String doubt) {
        assertThat(doubts(problem(rate, require, rest)))
                .singleElement()
                .asString()
                .contains(doubt);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hovercraft", "spacecraft-pointing", "cruise-control", "pendulum", "vehicle", "geofence"})
    void theExamplesRaiseNone(String example) {
        ProblemFile file = ProblemFile.read(Path.of("../cosim-config", example + ".json"));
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
}
