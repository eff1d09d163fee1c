package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.controller.value.Regulators.at;
import static org.ghjb.internal.controller.value.Regulators.json;
import static org.ghjb.internal.controller.value.Regulators.planar;
import static org.ghjb.internal.controller.value.Regulators.problem;
import static org.ghjb.internal.controller.value.Regulators.scalar;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.io.Json;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code galerkin} and {@code sos} do where the paper's iteration fails. */
class FarFromTheOriginTest {
    @TempDir
    Path cache;

    /** For ẋ = x³ + u the best input is −x³ − √(x⁶ + x²), and V′ is −2 times that. */
    @Test
    void theFitFindsTheKnownPolicyOfACubic() {
        List<String> progress = new ArrayList<>();
        Problem problem = scalar("x^3 + u", "'value': {'method': 'galerkin', 'degrees': [2, 4, 6, 8], 'domain': 1.5}");
        Synthesis found = Synthesis.of(problem, "test.json", cache, progress::add);
        for (double x : new double[] {0.5, 1, 1.4}) {
            double best = Math.pow(x, 3) + Math.sqrt(Math.pow(x, 6) + x * x);
            double slope = (at(found, x + 1e-6) - at(found, x - 1e-6)) / 2e-6;
            assertThat(slope / 2 / best).isCloseTo(1, within(0.02));
        }
        assertThat(found.description()).endsWith("fitted on trajectories");
        assertThat(progress).anyMatch(line -> line.startsWith("galerkin round 1 on trajectories"));
        assertThat(found.warnings()).isEmpty();
    }

    /** Left to itself, the fit is negative in two corners. */
    @Test
    void aFittedValueIsPositiveOnItsWholeDomain() {
        Synthesis found = synthesize(
                planar(
                        "v",
                        "3 * (1 - p^2) * v - p + u",
                        "'value': {'method': 'galerkin', 'degrees': [2, 4], 'domain': {'p': 2.5, 'v': 4}}"),
                cache);
        assertThat(json(found).get("fit").text()).isEqualTo("trajectories");
        for (double along = -1; along <= 1; along += 0.125) {
            assertThat(at(found, 2.5, 4 * along)).isPositive();
            assertThat(at(found, 2.5 * along, 4)).isPositive();
        }
    }

    /** The sum of the two speeds never changes, so the carts can only be brought to move as one. */
    @Test
    void aConservedQuantityIsDiscounted() {
        Synthesis found = synthesize(
                planar("u + (p - v)^3 / 9", "-u - (p - v)^3 / 9", "'value': {'method': 'galerkin', 'degrees': [2, 4]}"),
                cache);
        assertThat(found.warnings()).singleElement().asString().contains("not stabilizable", "conserves");
        assertThat(json(found).get("trial").get("settled").number()).isEqualTo(1);
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(strings = {"cubic", "duffing", "f8", "van-der-pol"})
    void sosCertifiesTheWholeDomainWithNoFirstPolicy(String name) throws IOException {
        String text = Files.readString(Path.of("../cosim-config/values", name + ".json"));
        Problem problem =
                ProblemFile.parse(text.replace("galerkin", "sos"), name).problem();
        Synthesis found = synthesize(problem, cache);
        assertThat(found.description()).endsWith("certificate passed");
        assertThat(found.value().domain())
                .contains(new Domain(problem.value().low(), problem.value().high()));
        assertThat(json(found).get("trial").get("settled").number()).isEqualTo(1);
        assertThat(found.warnings()).isEmpty();
    }

    /** The input loses its grip at |x| = 1, where the plant runs away. */
    @Test
    void sosShrinksADomainThatNoPolicyCanHold() {
        Synthesis found = synthesize(scalar("x + (1 - x^2) * u", "'value': {'method': 'sos', 'domain': 3}"), cache);
        assertThat(found.description()).endsWith("certificate passed on a part of the domain");
        assertThat(found.value().domain().orElseThrow().high().get(0)).isBetween(0.85, 1.0);
        assertThat(found.warnings()).first().asString().contains("largest part", "\"domain\": {\"x\": [-0.");
    }

    @Test
    void sosKeepsTheRangeOfAStateThatDoesNoHarm() {
        Synthesis found =
                synthesize(planar("-p", "v + (1 - v^2) * u", "'value': {'method': 'sos', 'domain': 2}"), cache);
        List<Double> high = found.value().domain().orElseThrow().high();
        assertThat(high.get(0)).isEqualTo(2);
        assertThat(high.get(1)).isBetween(0.7, 1.0);
    }

    @Test
    @Tag("slow")
    void theFitTakesOverWhereTheProjectionDivergesOnTheSpacecraft() {
        Problem problem = problem("'plant': 'spacecraft', 'cost': {'states': ['sigma', 'omega']}, 'value': {'method':"
                + " 'galerkin', 'degrees': [2, 4], 'initialPolicy': {'u': '-sigma - 3 * omega'}}");
        Json json = json(synthesize(problem, cache));
        assertThat(json.get("reason").text()).startsWith("policy iteration diverges");
        assertThat(json.get("trial").get("settled").number()).isEqualTo(1);
        assertThat(json.get("trial").get("costRatio").number()).isLessThan(1);
    }
}
