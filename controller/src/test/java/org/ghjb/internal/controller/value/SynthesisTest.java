package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.ghjb.internal.controller.value.Regulators.at;
import static org.ghjb.internal.controller.value.Regulators.hovercraft;
import static org.ghjb.internal.controller.value.Regulators.hovercraftValue;
import static org.ghjb.internal.controller.value.Regulators.json;
import static org.ghjb.internal.controller.value.Regulators.planar;
import static org.ghjb.internal.controller.value.Regulators.problem;
import static org.ghjb.internal.controller.value.Regulators.scalar;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SynthesisTest {
    @TempDir
    Path cache;

    @ParameterizedTest
    @ValueSource(strings = {"riccati", "galerkin", "sos"})
    void aLinearQuadraticProblemGetsItsExactValueAndNoDomain(String method) {
        Synthesis found = synthesize(hovercraft("'value': {'method': '" + method + "'}"), cache);
        assertThat(at(found, 3000, -700)).isCloseTo(hovercraftValue(3000, -700), withinPercentage(1e-5));
        assertThat(found.value().domain()).isEmpty();
        assertThat(found.description()).startsWith(method);
    }

    @Test
    void galerkinTakesFourIterationsOnTheHovercraft() {
        List<String> progress = new ArrayList<>();
        Problem problem =
                ProblemFile.read(Path.of("../cosim-config/hovercraft.json")).problem();
        Synthesis found = Synthesis.of(problem, "hovercraft.json", cache, progress::add);
        assertThat(progress).hasSize(4).last().asString().startsWith("galerkin iteration 4: integral of V 4.618802");
        assertThat(at(found, 1, 0.5)).isCloseTo(hovercraftValue(1, 0.5), within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"'degrees': [2]", "'degrees': [2, 3, 4], 'domain': {'p': [-0.5, 1], 'v': 2}"})
    void galerkinFindsTheValueOfVamvoudakisAndLewis(String settings) {
        Synthesis found = synthesize(
                planar(
                        "v - p",
                        "-p / 2 - v * (1 - (cos(2 * p) + 2)^2) / 2 + (cos(2 * p) + 2) * u",
                        "'value': {'method': 'galerkin', 'initialPolicy': {'u': '-3 * v'}, " + settings + "}"),
                cache);
        for (double[] x : new double[][] {{1, 0}, {0, 1}, {-0.4, 0.7}}) {
            assertThat(at(found, x)).isCloseTo(x[0] * x[0] / 2 + x[1] * x[1], within(1e-9));
        }
        assertThat(json(found).get("hjbResidual").number()).isLessThan(1e-8);
    }

    @Test
    void quadratureAgreesWithTheExactIntegrals() {
        String settings = "'value': {'method': 'galerkin', 'degrees': [2, 3, 4], 'domain': {'p': [-0.5, 1]}}";
        Synthesis exact = synthesize(planar("v", "-p + (1 - p^2) * v + u", settings), cache);
        Synthesis sampled = synthesize(planar("v", "-p + (1 - abs(p)^2) * v + u", settings), cache);
        assertThat(at(sampled, 0.8, -0.6)).isCloseTo(at(exact, 0.8, -0.6), within(1e-10));
        assertThat(exact.value().domain()).contains(new Domain(List.of(-0.5, -1.0), List.of(1.0, 1.0)));
    }

    @Test
    void quadratureCopesWithTooManyStatesForAGrid() {
        Box box = new Box(new Domain(
                Stream.generate(() -> -1.0).limit(12).toList(),
                Stream.generate(() -> 2.0).limit(12).toList()));
        Quadrature rule = Quadrature.of(box, 4, 20_000);
        Monomial monomial = Monomial.one(12).times(0, 2).times(7, 1).times(11, 1);
        double mean = 0;
        for (int k = 0; k < rule.weights().length; k++) {
            mean += rule.weights()[k] * monomial.at(rule.points().get(k));
        }
        assertThat(mean).isCloseTo(box.mean(monomial, Monomial.one(12)), within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"'riccati'", "'galerkin', 'initialPolicy': {'u': '9 - (x - 3)'}", "'sos'"})
    void worksInDeviationsFromTheOperatingPoint(String method) {
        String value = "'value': {'domain': 0.5, 'method': " + method + "}";
        Synthesis shifted = synthesize(
                scalar("u - x^2", "'operatingPoint': {'state': {'x': 3}, 'input': {'u': 9}}, " + value), cache);
        Synthesis byHand = synthesize(scalar("u - 6 * x - x^2", value.replace("9 - (x - 3)", "-x")), cache);
        assertThat(at(shifted, 0.4)).isPositive().isCloseTo(at(byHand, 0.4), within(1e-8));
    }

    /** At the start and the trim, A = −1 and B = 3. */
    @Test
    void linearizesAtTheTrimAndTheStart() {
        String point = "'operatingPoint': {'state': {'x': 1}, 'input': {'u': 1}}";
        Synthesis found = synthesize(scalar("(1 + time) * (u^3 - x)", point), cache);
        assertThat(at(found, 1)).isCloseTo((Math.sqrt(10) - 1) / 9, within(1e-12));
    }

    @Test
    void holdsTheOtherStatesAtTheOperatingPoint() {
        Synthesis found = synthesize(
                planar("v", "p * u", "'operatingPoint': {'state': {'p': 4}}, 'cost': {'states': ['v']}"), cache);
        assertThat(at(found, 0, 1)).isCloseTo(0.25, within(1e-14));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            9.81 * sin(p) + u | 'galerkin', 'initialPolicy': {'u': '-p - v'}    | initialPolicy does not stabilize
            u                 | 'sos', 'initialPolicy': {'u': '-p'}             | initialPolicy does not stabilize
            u                 | 'galerkin', 'initialPolicy': {'u': '1 - p - v'} | gives the trim input
            u                 | 'galerkin', 'degrees': [4]                      | whose policy does not stabilize
            log(1 + p) + u    | 'galerkin', 'domain': 2                         | not defined at the deviation p = -1.99
            p * u             | 'riccati'                                       | not stabilizable
            u + u^3           | 'galerkin'                                      | not affine in the inputs
            (2 + time) * u    | 'sos'                                           | change with time
            p * u             | 'galerkin'                                      | not stabilizable
            v^0.3 + u         | 'riccati'                                       | no finite derivative
            9.81 * sin(p) + u | 'sos'                                           | of v has the term sin(p). Use "galerkin"
            u / (2 + p)       | 'sos'                                           | the term 1 / (2 + p)
            v^3 + u           | 'sos', 'degrees': [4]                           | the SOS program is infeasible
            (p + v)^1000 + u  | 'sos'                                           | has degree 1004
            """)
    void failuresNameTheirCause(String rate, String method, String cause) {
        Problem problem = planar("v", rate, "'value': {'method': " + method + "}");
        assertThatThrownBy(() -> synthesize(problem, cache))
                .isInstanceOf(GhjbException.class)
                .hasMessageStartingWith("test.json: value")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"sos | 92,368 equations and a Gram matrix of size 2,001", "galerkin | 3,543 terms"})
    void refusesWhatIsTooLargeWithItsSize(String method, String size) {
        Problem problem = problem("'plant': 'spacecraft', 'value': {'method': '" + method + "', 'degrees': [2, 4, 6]}");
        assertThatThrownBy(() -> synthesize(problem, cache))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(size, "Lower value.degrees");
    }

    @Test
    void aFilterHasNoValueFunction() {
        Problem filter = hovercraft("'controller': {'filter': true}");
        assertThatThrownBy(() -> synthesize(filter, cache)).hasMessageContaining("has no value function");
    }
}
