package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.ghjb.internal.controller.value.Regulators.at;
import static org.ghjb.internal.controller.value.Regulators.json;
import static org.ghjb.internal.controller.value.Regulators.planar;
import static org.ghjb.internal.controller.value.Regulators.scalar;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ghjb.internal.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearsalTest {
    @TempDir
    Path cache;

    /** The plant's V is k x², read from a file. */
    private Synthesis withGain(String rate, double k, String run) throws IOException {
        Path file = Files.writeString(
                cache.resolve("value.json"),
                "{\"variables\": [\"x\"], \"terms\": [{\"exponents\": [2], \"coefficient\": " + k + "}]}");
        String path = file.toString().replace('\\', '/');
        return synthesize(
                scalar(rate, "'value': {'method': 'file', 'domain': 1, 'path': '" + path + "'}, 'run': " + run), cache);
    }

    /** For ẋ = u from x = 1, with u = −k x held for h. */
    private static double heldCost(double k, double h) {
        return h * (1 - k * h + k * k * h * h / 3 + k * k) / (1 - Math.pow(1 - k * h, 2));
    }

    @Test
    void theCostIsThatOfTheSampledLoop() throws IOException {
        Synthesis found = withGain("u", 3, "{'step': 0.2, 'stop': 2}");
        assertThat(json(found).get("trial").get("costRatio").number())
                .isCloseTo(heldCost(3, 0.2) / heldCost(1, 0.2), withinPercentage(0.1));
        assertThat(found.warnings()).singleElement().asString().contains("does worse than Riccati's");
        assertThat(withGain("u", 1, "{'step': 0.2, 'stop': 2}").warnings()).isEmpty();
    }

    @Test
    void aGainThatIsUnstableAtTheSamplePeriodSettlesNothing() throws IOException {
        Synthesis found = withGain("u", 3, "{'step': 1, 'stop': 2, 'initial': {'x': 1}}");
        assertThat(found.trial()).startsWith("0 of 64 starts settle (with Riccati's V: 64)");
        assertThat(found.warnings()).hasSize(2).last().asString().contains("from run.initial", "does not settle");
    }

    /** Under u = −x, ẋ = 4 x³ + u comes back from |x| < 0.5 only. */
    @Test
    void theShareThatSettlesIsThatOfTheBasin() throws IOException {
        Json trial =
                json(withGain("4 * x^3 + u", 1, "{'step': 0.01, 'stop': 1}")).get("trial");
        assertThat(trial.get("settled").number()).isCloseTo(0.5, within(0.15));
        assertThat(trial.get("failed").number())
                .isEqualTo(1 - trial.get("settled").number());
    }

    @Test
    void aRestAwayFromTheGoalIsNotSettled() throws IOException {
        assertThat(withGain("3 * sin(x) + u", 1, "{'step': 0.01, 'stop': 1}").trial())
                .startsWith("0 of 64");
    }

    @Test
    void riccatisValueWarnsWhereItLosesTheRun() {
        assertThat(synthesize(scalar("x^3 + u", "'run': {'initial': {'x': 1.2}}"), cache)
                        .warnings())
                .singleElement()
                .asString()
                .contains("does not settle", "galerkin");
        assertThat(synthesize(scalar("x^3 + u", "'run': {'initial': {'x': 0.5}}"), cache)
                        .warnings())
                .isEmpty();
    }

    @Test
    void frictionIsGivenItsTime() {
        Synthesis found = synthesize(scalar("u - tanh(500 * x) / 10", "'run': {'initial': {'x': 1}}"), cache);
        assertThat(found.trial()).startsWith("16 of 16");
    }

    @Test
    void aStiffLoopIsNotCalledAFailure() {
        Synthesis found = synthesize(planar("v - p / 100", "1e5 * (u - v)", "'run': {'initial': {'p': 1}}"), cache);
        assertThat(json(found).get("trial").get("failed").number()).isZero();
        assertThat(found.warnings()).isEmpty();
    }

    @Test
    void theWarningOfTheDefaultDomainGivesOneThatHoldsTheRun() {
        String method = "'value': {'method': 'galerkin', 'degrees': [2, 4]";
        String run = "}, 'run': {'step': 0.01, 'initial': {'p': 1.5}}";
        String warning = synthesize(planar("v", "p + p^3 + u", method + run), cache)
                .warnings()
                .get(0);
        assertThat(warning).contains("leaves value.domain");
        String pasted = warning.substring(warning.indexOf("\"domain\""));
        Synthesis second = synthesize(planar("v", "p + p^3 + u", method + ", " + pasted + run), cache);
        assertThat(second.warnings()).isEmpty();
        // The optimal motion reaches a speed of about 0.8.
        assertThat(second.value().domain().orElseThrow().high())
                .satisfiesExactly(
                        p -> assertThat(p).isBetween(1.5, 2.1),
                        v -> assertThat(v).isBetween(0.85, 1.6));
        assertThat(synthesize(planar("v", "p + p^3 + u", method + run.replace("1.5", "0.5")), cache)
                        .warnings())
                .isEmpty();
    }

    /** With A = B = 0 for p, its discounted cost is p² / (4 / stop). */
    @Test
    void aPlannerGetsADiscountedValueWhereRiccatiHasNone() {
        String run = "'run': {'stop': 10}";
        Synthesis found = synthesize(planar("v * u", "u", run + ", 'controller': {'lookahead': true}"), cache);
        assertThat(found.description()).isEqualTo("riccati, discounted");
        assertThat(at(found, 1, 0)).isCloseTo(2.5, within(1e-9));
        assertThatThrownBy(() -> synthesize(planar("v * u", "u", run), cache)).hasMessageContaining("not stabilizable");
    }
}
