package org.ghjb.internal.controller.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is refused, and what is doubted, in sensors and estimates. */
class SensingCheckTest {
    private static Problem problem(String members) {
        String text = """
                {'plant': {'states': {'p': {'size': 2}, 'v': {'size': 2}}, 'inputs': {'u': {'size': 2}},
                           'parameters': {'mass': 2, 'load': [0, 0], 'bias': 0, 'lead': {'value': 0, 'input': true}},
                           'dynamics': {'p': 'v', 'v': '(u + load) / mass'}},
                 'run': {'initial': {'p': [3e-6, 1e-6]}},""" + members + "}";
        return ProblemFile.parse(text.replace('\'', '"'), "test.json").problem();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            p                 | 'load': {'deviation': 1e-7}, 'mass': {'deviation': 0.1} | []
            v                 | 'load': {'deviation': 1e-7}                             | [p[1], p[2]]
            p[1]              |                                                         | [p[2], v[2]]
            p + [bias, 0]     | 'bias': {'deviation': 1e-7}                             | [p[1], bias]
            p                 | 'bias': {'deviation': 1e-7}                             | [bias]
            [p[1] + p[2], v[2]] |                                                       | [p[1], p[2]]
            norm(p)           |                                                         | []
            """)
    void namesWhatTheSensorsCannotObserve(String reads, String estimate, String hidden) {
        Problem problem = problem("'sensors': {'y': {'reads': '" + reads + "', 'noise': 1e-8}}, 'estimate': {"
                + (estimate == null ? "" : estimate) + "}");
        assertThat(Observability.hidden(problem, new Start(problem))).hasToString(hidden);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hovercraft", "ship", "spacecraft"})
    void doubtsNothingInTheExamples(String name) {
        Problem problem = ProblemFile.read(Path.of("../cosim-config/sensing", name + ".json"))
                .problem();
        assertThat(SensingDoubts.of(problem, new Start(problem), Barriers.of(problem)))
                .isEmpty();
    }

    @Test
    void doubtsAStartThatIsWithinItsDeviationsOfAConstraint() {
        Problem problem = problem("""
                'sensors': {'y': {'reads': 'p', 'noise': 1e-8}}, 'estimate': {'p': {'deviation': 1e-6}},
                'constraints': {'wall': {'require': 'p[1] <= 4e-6'}}""");
        assertThat(Doubts.of(problem, Barriers.of(problem))).anyMatch(doubt -> doubt.contains("inside wall"));
    }

    @Test
    void turnsARiskIntoDeviations() {
        assertThat(new Sensing(List.of(), List.of(), 0.05).deviations(1)).isCloseTo(1.959964, within(1e-6));
        assertThat(new Sensing(List.of(), List.of(), 4e-9).deviations(2)).isCloseTo(5.997807, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'sensors': {}                                                   | at least one sensor
            'sensors': {'p': {'reads': 'p', 'noise': 1}}                    | the name is taken
            'sensors': {'status': {'reads': 'p', 'noise': 1}}               | a variable of their own
            'sensors': {'seed': {'reads': 'p', 'noise': 1}}                 | of its own called seed
            'sensors': {'y': {'reads': 'p'}}                                | noise
            'sensors': {'y': {'reads': 'p', 'noise': -1}}                   | cannot be negative
            'sensors': {'y': {'reads': 'p', 'noise': [1, 1, 1]}}            | expected
            'sensors': {'y': {'reads': 'p', 'noise': 1, 'period': 0}}       | above zero
            'sensors': {'y': {'reads': 'p + u', 'noise': 1}}                | it uses u[1]
            'sensors': {'y': {'reads': 'mass', 'noise': 1}}                 | it reads no state
            'estimate': {'lod': {'deviation': 1}}                           | load
            'estimate': {'load': {'drift': 1}}                              | needs a
            'estimate': {'lead': {'deviation': 1}}                          | an input of the FMU
            'estimate': {'load': {'deviation': 1}}, 'controller': {'risk': 0} | a chance from
            """)
    void refuses(String members, String cause) {
        assertThatThrownBy(() -> problem(members))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("test.json")
                .hasMessageContaining(cause);
    }
}
