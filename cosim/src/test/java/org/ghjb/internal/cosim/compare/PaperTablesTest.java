package org.ghjb.internal.cosim.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.compare.Contender.GHJB;
import static org.ghjb.internal.cosim.compare.Contender.LQR;
import static org.ghjb.internal.cosim.compare.Contender.MPC;
import static org.ghjb.internal.cosim.compare.Contender.OCP;
import static org.ghjb.internal.cosim.compare.Contender.OD_CLF;
import static org.ghjb.internal.cosim.compare.Contender.RES_CLF;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;

/** The twelve costs of Alipour Shahraki and Lessard's two tables. */
class PaperTablesTest {
    private static Comparison reproduce(String example, Map<Contender, Double> table) {
        Setup setup = new Setup(ProblemFile.read(Path.of("../cosim-config", example)), List.of(), Optional.empty());
        try (Comparer comparer = new Comparer(setup, false)) {
            Comparison comparison = comparer.enterGhjb(
                    Optional.of(Synthesis.of(setup.problem(), example).value()));
            table.keySet().stream().filter(contender -> contender != GHJB).forEach(comparer::enter);
            assertThat(comparison.omitted).isEmpty();
            table.forEach((contender, cost) -> assertThat(
                            summary(comparison, contender).cost())
                    .as(contender.label)
                    .isCloseTo(cost, within(contender == OCP ? 1e-3 : 2e-4)));
            assertThat(comparison.search.orElseThrow().best().cost()).isCloseTo(table.get(OCP), within(1e-4));
            return comparison;
        }
    }

    private static Summary summary(Comparison comparison, Contender contender) {
        return comparison.entries.get(contender).summary();
    }

    @Test
    void hovercraft() {
        Comparison comparison =
                reproduce("hovercraft.json", Map.of(GHJB, 398.3448, OCP, 398.3440, MPC, 398.3475, LQR, 398.3448));
        assertThat(comparison.entries.values())
                .allMatch(entry -> entry.summary().safe());
    }

    @Test
    void spacecraftWithWheelLimits() {
        Comparison comparison =
                reproduce("spacecraft-wheels.json", Map.of(GHJB, 3.2249, OCP, 3.2211, RES_CLF, 3.5841, OD_CLF, 3.4755));
        assertThat(comparison.entries.values())
                .allMatch(entry -> entry.summary().safe());
    }

    @Test
    void spacecraftWithAKeepOutCone() {
        Comparison comparison = reproduce(
                "spacecraft-pointing.json", Map.of(GHJB, 3.9842, OCP, 3.3768, RES_CLF, 4.1937, OD_CLF, 4.0626));
        assertThat(comparison.search.orElseThrow().localOptima().get(1)).isCloseTo(3.51, within(0.01));
        assertThat(summary(comparison, RES_CLF).totalVariation())
                .isGreaterThan(10 * comparison.own().totalVariation());
        assertThat(summary(comparison, OCP).safe())
                .as("the replay cuts the cone between grid points")
                .isFalse();
        assertThat(comparison.notes()).anyMatch(note -> note.startsWith("Open-loop optimum violates keepOut"));
    }
}
