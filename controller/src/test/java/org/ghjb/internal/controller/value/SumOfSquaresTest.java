package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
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
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.sdp.SdpSolver;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SumOfSquaresTest {
    private static final String JIANG_PLANT = "0.01 * x^2 + u";
    private static final String JIANG_COST = "'cost': {'q': '0.01 * (x^2 + x^4)'}, ";

    @TempDir
    Path cache;

    private static Problem shipped(String name) {
        return ProblemFile.read(Path.of("../cosim-config", name)).problem();
    }

    private static double jiangValue(double x) {
        return x * x * x / 150 + (Math.pow(101 * x * x + 100, 1.5) - 1000) / 15150;
    }

    /** This fills the tests' shared cache, for the other modules. */
    @Test
    void reproducesThePapersSpacecraft() {
        Problem problem = shipped("spacecraft-wheels.json");
        String text = new Synthesizer(SdpSolver::solve, line -> {}).run(problem);
        Json json = Json.parse(text, "value.json");
        assertThat(json.get("integrals").elements().stream()
                        .mapToDouble(Json::number)
                        .toArray())
                .containsExactly(
                        new double[] {599.3255, 551.9554, 549.3265, 549.2693, 549.2677, 549.2676, 549.2676},
                        within(1e-4));
        assertThat(json.get("terms").elements()).hasSize(147);

        ValueCache.ofValue(CacheEntry.userFolder(), Regulator.of(problem), problem)
                .write(text);
        Synthesis pointing = Synthesis.of(shipped("spacecraft-pointing.json"), "pointing");
        assertThat(pointing.cached()).isTrue();
        assertThat(pointing.json()).endsWith(text.substring(text.indexOf("\"terms\"")));
        assertThat(pointing.warnings()).isEmpty();
        assertThat(pointing.description()).isEqualTo("sos, 7 iterations, integral 549.2676, certificate passed");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"2, 3, 4 | 1", "2, 3, 4, 5, 6, 7, 8 | 0.1"})
    void liesJustAboveTheValueOfJiangAndJiang(String degrees, double percentOfPeak) {
        String value = "'value': {'method': 'sos', 'initialPolicy': {'u': '-0.05 * x - 0.005 * x^3'}, 'degrees': [";
        Synthesis found = synthesize(scalar(JIANG_PLANT, JIANG_COST + value + degrees + "]}"), cache);
        for (double x = -1; x <= 1; x += 1.0 / 64) {
            assertThat(at(found, x) - jiangValue(x))
                    .as("at %s", x)
                    .isBetween(-1e-10, jiangValue(1) * percentOfPeak / 100);
        }
        assertThat(found.description()).endsWith("certificate passed");
    }

    /** The HJB inequality is V′/x ≥ V*′/x, which is convex, so the best cubic V has its chord as V′/x. */
    @Test
    void findsTheBestCubicOnALopsidedDomain() {
        String value = "'value': {'method': 'sos', 'degrees': [2, 3], 'domain': [-0.5, 3]}";
        Synthesis found = synthesize(scalar(JIANG_PLANT, JIANG_COST + value), cache);
        double left = (-0.5 + Math.sqrt(101 * 0.25 + 100)) / 50;
        double slope = ((3 + Math.sqrt(101 * 9 + 100)) / 50 - left) / 3.5;
        for (double x : new double[] {-0.5, 1, 3}) {
            assertThat(at(found, x)).isCloseTo((left + slope / 2) * x * x / 2 + slope * x * x * x / 3, within(1e-7));
        }
    }

    @Test
    void takesACostWithNoQuadraticPart() {
        Synthesis found = synthesize(
                scalar(
                        "u",
                        "'cost': {'q': 'x^6'}, 'value': {'method': 'sos', 'degrees': [4], 'initialPolicy': {'u': '-2 * x^3'}}"),
                cache);
        assertThat(at(found, 1)).isCloseTo(0.5, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            -p + (1 - p^2) * v + u          | 'degrees': [2, 4, 6], 'domain': 2
            p - p^3 + u                     | 'degrees': [2, 3, 4, 5], 'domain': {'p': [-1, 2], 'v': [-2, 1]}
            p - p^3 / 6 + (1 - p^2 / 2) * u | 'domain': 0.8
            """)
    void certifiesNonlinearPlants(String rate, String settings) {
        Synthesis found = synthesize(planar("v", rate, "'value': {'method': 'sos', " + settings + "}"), cache);
        assertThat(found.description()).endsWith("certificate passed");
        assertThat(found.value().domain()).isPresent();
    }

    @Test
    void aDomainThatTrajectoriesLeaveDoesNotPullTheValueToZero() {
        Synthesis found = synthesize(hovercraft("'value': {'method': 'sos', 'domain': {'p': 50, 'v': 2}}"), cache);
        assertThat(json(found).get("certificate").get("riccatiFloor").bool()).isTrue();
        assertThat(at(found, 50, 2)).isCloseTo(hovercraftValue(50, 2), withinPercentage(1e-3));
    }

    @Test
    void theCertificateCatchesAWrongSolution() {
        Synthesizer careless = new Synthesizer(
                (sdp, similar) -> {
                    SdpSolution solution = SdpSolver.solve(sdp);
                    for (int k = 0; k < solution.free().length; k++) {
                        solution.free()[k] *= 0.99;
                    }
                    return solution;
                },
                line -> {});
        Problem problem = scalar(JIANG_PLANT, JIANG_COST + "'value': {'method': 'sos'}");
        ValueCache.ofValue(cache, Regulator.of(problem), problem).write(careless.run(problem));

        Synthesis found = synthesize(problem, cache);
        Json certificate = json(found).get("certificate");
        assertThat(certificate.get("identityResidual").number()).isGreaterThan(1e-3);
        assertThat(certificate.get("minHjbMargin").number()).isLessThan(-1e-3);
        assertThat(found.warnings()).singleElement().asString().contains("certificate failed");
    }
}
