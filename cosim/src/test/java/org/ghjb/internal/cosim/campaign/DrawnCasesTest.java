package org.ghjb.internal.cosim.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.Problems.setup;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ghjb.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrawnCasesTest {
    private static final String PROBLEM = """
            'plant': 'hovercraft', 'parameters': {'target': 0, 'n': [1, 0, 0]}, 'cost': {'error': {'p': 'p - target'}},
            'constraints': {'wall': {'require': 'p <= 2 * norm(n)'}},""";

    @Test
    void eachDistributionHasItsMoments() {
        Cases cases = cases("""
                'runs': 20000, 'draw': {'initial.p': {'uniform': [-1, 3]},
                'plant:mass': {'normal': ['2 * mass', 0.1]}, 'n': {'direction': 2}}""");
        assertThat(cases.names()).containsExactly("initial.p", "plant:mass", "n[1]", "n[2]", "n[3]");
        assertMoments(cases, 0, 1, 4 / Math.sqrt(12));
        assertMoments(cases, 1, 2, 0.1);
        assertThat(Arrays.stream(cases.values(1), 2, 5).map(x -> x * x).sum()).isCloseTo(4, within(1e-12));
        // On a sphere each coordinate is uniform.
        for (int i = 2; i < 5; i++) {
            assertMoments(cases, i, 0, 4 / Math.sqrt(12));
            assertThat(column(cases, i).filter(x -> x > 1).count() / 20000.0).isCloseTo(0.25, within(0.01));
        }
    }

    @Test
    void aCaseDependsOnTheSeedAndItsNumberAlone() {
        String draw = "'draw': {'initial.p': {'uniform': [0, 1]}}";
        assertThat(cases(draw + ", 'runs': 10").values(7)).isEqualTo(cases(draw).values(7));
        assertThat(column(cases(draw + ", 'seed': 2"), 0).toArray())
                .doesNotContain(column(cases(draw), 0).toArray());
    }

    @Test
    void conditionsHoldAtTheStartAndAtTheSetPoint() {
        Cases cases = cases("""
                'draw': {'initial.p': {'uniform': [-5, 5]}, 'target': {'uniform': [-5, 5]}},
                'accept': {'start': ['wall >= 1', 'p >= -3'], 'goal': 'wall >= 0'}""");
        assertThat(column(cases, 0).min().orElseThrow()).isBetween(-3.0, -2.9);
        assertThat(column(cases, 0).max().orElseThrow()).isBetween(0.9, 1.0);
        assertThat(column(cases, 1).max().orElseThrow()).isBetween(1.9, 2.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'draw': {'targt': {'uniform': [0, 1]}}                       | did you mean "target"?
            'draw': {'target': {'unifrom': [0, 1]}}                      | did you mean "uniform"?
            'draw': {'target': {'uniform': [1, 0]}}                      | the lower bound is above the upper
            'draw': {'target': {'normal': [0, -1]}}                      | the deviation is negative
            'draw': {'target': {'normal': 1}}                            | expected [mean, deviation]
            'draw': {'target': [0, 1]}                                   | expected one of
            'draw': {'n': {'uniform': [0, [1, 2]]}}                      | expected a vector of 3
            'draw': {'n': {'direction': 1}, 'n[1]': {'normal': [0, 1]}}  | n[1] is drawn twice
            'draw': {'n': {'direction': 1}}, 'accept': {'goal': 'p > 1'} | campaign.accept.goal: none of 100000 draws
            'runs': 5                                                    | there are no cases to run
            'cases': 'a.csv', 'runs': 5                                  | give either
            """)
    void refusesAnUnsoundSection(String section, String message) {
        assertThatThrownBy(() -> cases(section))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("test.json:", message);
    }

    private static void assertMoments(Cases cases, int index, double mean, double deviation) {
        assertThat(column(cases, index).average().orElseThrow()).isCloseTo(mean, within(0.03 * deviation));
        double variance =
                column(cases, index).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
        assertThat(Math.sqrt(variance)).isCloseTo(deviation, within(0.02 * deviation));
    }

    private static DoubleStream column(Cases cases, int index) {
        return IntStream.rangeClosed(1, cases.count()).mapToDouble(number -> cases.values(number)[index]);
    }

    private static Cases cases(String section) {
        return CampaignSection.read(setup(PROBLEM + "'campaign': {" + section + "}"))
                .orElseThrow();
    }
}
