package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.cli.Invocation.example;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The look-ahead, the backup, moving parameters and disturbance bounds, on the shipped examples. */
class BeyondThePaperTest {
    @TempDir
    private Path folder;

    private Path edited(String name, Consumer<ObjectNode> edit) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        ObjectNode problem = (ObjectNode) mapper.readTree(example(name).toFile());
        edit.accept(problem);
        mapper.writeValue(folder.resolve(name).toFile(), problem);
        return folder.resolve(name);
    }

    private static void assertSafe(Invocation run) throws IOException {
        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.summary().get("infeasibleSteps").intValue()).isZero();
    }

    @Test
    void theLookAheadComesCloseToTheOptimum() throws IOException {
        Invocation run = Invocation.of(folder, "run", example("spacecraft-lookahead.json"));
        assertSafe(run);
        assertThat(run.cost()).isBetween(3.3768, 3.41);
        assertThat(run.summary().at("/constraints/keepOut/minMargin").doubleValue())
                .isPositive();
    }

    @Test
    void theMissionPassesBothConesAndReachesBothTargets() throws IOException {
        Invocation run = Invocation.of(folder, "run", example("spacecraft-mission.json"));
        assertSafe(run);
        double[] sigma = run.column("trajectory.csv", "sigma[1]");
        assertThat(sigma[350]).isCloseTo(0, within(1e-3));
        assertThat(sigma[700]).isCloseTo(0.6, within(1e-3));
        for (String cone : new String[] {"avoidSun", "avoidMoon"}) {
            assertThat(Arrays.stream(run.column("trajectory.csv", "active." + cone))
                            .sum())
                    .isPositive();
        }
    }

    /** The prediction error over a step measures the model's error, which must be within the stated bound. */
    @ParameterizedTest
    @CsvSource({"hovercraft-swap.json, 0.45", "spacecraft-swap.json, 0.011"})
    void theStatedBoundsCoverTheSwappedPlants(String name, double bound) throws IOException {
        Invocation run = Invocation.of(folder, "run", example(name), "--in-process");
        assertSafe(run);
        assertThat(Arrays.stream(run.column("trajectory.csv", "predictionError"))
                                .max()
                                .orElseThrow()
                        / 0.1)
                .isBetween(bound / 2, bound);
    }

    @Test
    void withoutTheBackupHighGainsAreUnsafe() throws IOException {
        Path problem = edited("spacecraft-backup.json", json -> json.remove("controller"));
        assertThat(Invocation.of(folder, "run", problem, "--in-process").exitCode())
                .isEqualTo(3);
        assertSafe(Invocation.of(folder, "run", example("spacecraft-backup.json"), "--in-process"));
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"2, false", "5, false", "2, true", "5, true"})
    void withTheBackupEverySlewIsSafeAndSettles(int alpha, boolean lookahead) throws IOException {
        Path problem = edited("spacecraft-backup.json", json -> {
            if (lookahead) {
                json.withObject("/controller/lookahead").put("horizon", 3);
            }
        });
        JsonNode summary = Invocation.of(
                        folder, "campaign", problem, "--cases", example("slews.csv"), "--set", "keepOut.alpha=" + alpha)
                .summary();
        assertThat(summary.get("runs").intValue()).isEqualTo(200);
        assertThat(summary.get("unsafeRuns").intValue()).isZero();
        assertThat(summary.get("unsettledRuns").intValue()).isZero();
    }
}
