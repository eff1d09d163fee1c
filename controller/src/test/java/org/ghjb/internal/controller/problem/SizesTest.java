package org.ghjb.internal.controller.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.symbolic.Expr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizesTest {
    private static Problem problem(String require, double start) {
        String json =
                "{'plant': 'hovercraft', 'limits': {'u': [-1, 1]}, 'controller': {'filter': true}, 'constraints': {'c': {'require': '"
                        + require + "'}}, 'run': {'initial': {'p': " + start + "}}}";
        return ProblemFile.parse(json.replace('\'', '"'), "test").problem();
    }

    @ParameterizedTest
    @CsvSource({"v <= 1, 10, 1", "p >= 1, 12, 1", "p <= 1e6 + 1, 1e6, 1", "p <= 5e-6, 0, 5e-6"})
    void aSpanIsThatOfTheSidesOrOfTheRoom(String require, double start, double span) {
        Problem problem = problem(require, start);
        assertThat(Sizes.of(problem).span(problem.constraints().get(0).margins().get(0)))
                .isCloseTo(span, withinPercentage(1));
    }

    @Test
    void aPeriodicMarginGivesTheSizeOfItsPeriod() {
        assertThat(Sizes.of(problem("cos(100 * p) >= -0.5", 0)).of(Expr.variable("p")))
                .isBetween(0.01, 0.07);
    }
}
