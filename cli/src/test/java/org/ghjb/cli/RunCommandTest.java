package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.cli.Invocation.example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.stream.Stream;
import org.ghjb.internal.export.Platform;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The main job, through compiled FMUs and JavaFMI unless a test says otherwise. */
class RunCommandTest {
    private static final Path HOVERCRAFT = example("hovercraft.json");
    private static final double FOUR_DECIMALS = 5e-5;

    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"--master=jacobi, fmu", "--master=gauss-seidel, fmu", "--in-process, in-process"})
    void theHovercraftHasThePapersCost(String option, String units) throws IOException {
        Invocation run = run(HOVERCRAFT, option);
        assertSafeAtCost(run, 398.3448);
        assertThat(run.summary().get("units").textValue()).isEqualTo(units);
        assertThat(run.out()).contains("398.3448", "margin speed");
        assertThat(run.summary().get("warnings")).isEmpty();
        assertThat(run.column("trajectory.csv", "time"))
                .hasSize(301)
                .startsWith(0, 0.1, 0.2, 0.3)
                .endsWith(30);
        assertThat(topSpeed(run)).isBetween(0.999, 1.0);
        assertThat(run.files())
                .containsExactlyInAnyOrder(
                        "value.json", "controller.fmu", "plant.fmu", "trajectory.csv", "summary.json", "report.html");
    }

    @Test
    void withoutPredictionTheJacobiMasterBreaksTheLimit() throws IOException {
        Invocation run = run(HOVERCRAFT, "--set", "delay=0");
        assertThat(run.exitCode()).isEqualTo(3);
        assertThat(topSpeed(run)).isCloseTo(1.1, within(1e-9));
        assertThat(run.summary().get("safe").booleanValue()).isFalse();
        assertThat(run.summary().at("/constraints/speed/minMargin").doubleValue())
                .isCloseTo(-0.1, within(1e-9));
        assertThat(run.out()).contains("UNSAFE: it violates speed");
        assertThat(run.err()).contains("Set delay = 1.");
    }

    @ParameterizedTest
    @CsvSource({"spacecraft-wheels.json, 3.2234", "spacecraft-pointing.json, 4.0150"})
    void theSpacecraftWithTheRiccatiValue(String name, double cost) throws IOException {
        String text =
                Files.readString(example(name)).replaceFirst("\"method\": \"sos\".*", "\"method\": \"riccati\"},");
        assertSafeAtCost(run(Files.writeString(folder.resolve(name), text)), cost);
    }

    @Test
    void theSpacecraftHasThePapersCostsFromOneSynthesis() throws IOException {
        assertSafeAtCost(run(example("spacecraft-wheels.json")), 3.2249);
        Invocation pointing = run(example("spacecraft-pointing.json"));
        assertSafeAtCost(pointing, 3.9842);
        assertThat(pointing.out()).contains("(cached)");
    }

    @Test
    @Tag("slow")
    void warnsWhenTheStateLeavesTheValueFunctionsDomain() throws IOException {
        Invocation run = run(example("spacecraft-wheels.json"), "--set", "initial.sigma=[1.2,0,0]");
        assertThat(run.summary().get("warnings").toString())
                .contains("first at t = 0 s: The state is outside the domain");
    }

    @Test
    @Tag("slow")
    void aSwappedPlantFileAndItsFmuGiveOneTrajectory() throws IOException {
        Invocation fromFile = run(example("hovercraft-swap.json"));
        double cost = fromFile.cost();
        assertThat(cost).isGreaterThan(400);

        // The FMU stands where the command would write its own plant.fmu.
        Path fmu = Files.move(
                fromFile.folder().resolve("swap.fmu"),
                fromFile.folder().resolve("plant.fmu"),
                StandardCopyOption.REPLACE_EXISTING);
        byte[] bytes = Files.readAllBytes(fmu);
        assertThat(run(example("hovercraft-swap.json"), "--plant", fmu, "--in-process")
                        .cost())
                .isCloseTo(cost, within(1e-9));
        assertThat(fmu).hasBinaryContent(bytes);

        Invocation unmapped = run(HOVERCRAFT, "--plant", fmu);
        assertThat(unmapped.exitCode()).isEqualTo(2);
        assertThat(unmapped.err()).contains("nothing gives the state p", "position, speed, thrust");
    }

    @Test
    @Tag("slow")
    void aFailedRunKeepsItsTrajectoryAndExitsWith1() throws IOException {
        // z = tan(time), which ends at 1.57 s.
        Path plant = Files.writeString(folder.resolve("exploding.json"), """
                {"states": {"p": {}, "v": {}, "z": {}}, "inputs": {"u": {}},
                 "dynamics": {"p": "v", "v": "u", "z": "1 + z^2"}}""");
        Invocation run = run(HOVERCRAFT, "--plant", plant);
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err())
                .contains(
                        "error: The step from t = 1.5 s failed. swap.fmu: fmi2DoStep",
                        "The trajectory so far is kept.");
        assertThat(run.column("trajectory.csv", "time")).hasSize(16);
        assertThat(run.summary().get("safe").booleanValue()).isFalse();
        assertThat(run.summary().get("cost").isNull()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --set=vmax=2     | did you mean "vMax"?
            --master=euler   | jacobi
            --in-proces      | --in-process
            --plant=none.fmu | none.fmu: no such file
            """)
    void badInputExitsWith2AndWritesNothing(String option, String message) {
        Invocation run = run(HOVERCRAFT, option);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).startsWith("error: ").contains(message).doesNotContain("Exception");
        assertThat(run.folder()).doesNotExist();
    }

    @Test
    void synthesizeAndExportWriteTheirOwnFiles() {
        assertThat(Invocation.of(folder.resolve("value"), "synthesize", HOVERCRAFT)
                        .files())
                .containsExactly("value.json");
        String host = Platform.host().orElseThrow().toString();
        assertThat(Invocation.of(folder.resolve("fmus"), "export", HOVERCRAFT, "--platforms", host)
                        .files())
                .containsExactlyInAnyOrder("controller.fmu", "plant.fmu", "system.ssp");
        assertThat(Invocation.of(folder, "export", HOVERCRAFT, "--platforms", "linux")
                        .err())
                .contains("did you mean \"linux64\"?");
    }

    @Test
    void everyCommandsHelpHasAnExample() {
        Main.COMMANDS.stream()
                .map(type -> type.getAnnotation(CommandLine.Command.class).name())
                .forEach(
                        name -> assertThat(Invocation.of(folder, name, "--help").out())
                                .containsPattern("Example:\\s+ghjb " + name + " "));
    }

    private static void assertSafeAtCost(Invocation run, double cost) throws IOException {
        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.cost()).isCloseTo(cost, within(FOUR_DECIMALS));
        assertThat(run.summary().get("safe").booleanValue()).isTrue();
        assertThat(run.summary().get("infeasibleSteps").intValue()).isZero();
        assertThat(run.summary().get("constraints"))
                .isNotEmpty()
                .allMatch(c -> c.get("minMargin").doubleValue() >= -1e-9);
    }

    private static double topSpeed(Invocation run) throws IOException {
        return Arrays.stream(run.column("trajectory.csv", "v"))
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    private Invocation run(Object... arguments) {
        return Invocation.of(
                folder.resolve("out"),
                Stream.concat(Stream.of("run"), Stream.of(arguments)).toArray());
    }
}
