package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ghjb.internal.io.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
    @TempDir
    private Path folder;

    private final StringWriter out = new StringWriter();

    private int compare(String assignment) throws IOException {
        Path file = Files.writeString(folder.resolve("wall.json"), """
                {"plant": "hovercraft", "limits": {"u": [-1, 1]}, "constraints": {"wall": {"require": "p >= 2", "alpha": 0.6}},
                 "run": {"initial": {"p": 7, "v": -2}, "step": 0.2, "stop": 4}, "compare": {"starts": 1, "mpcSteps": 2}}""");
        PrintWriter err = new PrintWriter(new StringWriter());
        return Main.execute(
                new PrintWriter(out), err, "compare", file.toString(), "--out", folder.toString(), "--set", assignment);
    }

    @Test
    void aBaselinesViolationIsShownAndDoesNotSetTheExitCode() throws IOException {
        assertThat(compare("mass=1")).isEqualTo(ExitCode.DONE);
        Json json = Json.read(folder.resolve("compare.json"));
        assertThat(json.members()).containsOnlyKeys("ghjb", "ocp", "mpc", "od-clf", "res-clf", "gapSplit", "omitted");
        assertThat(json.get("ghjb").members())
                .containsKeys("cost", "gap", "worstMargin", "settlingTime", "totalVariation", "meanStepSeconds");
        assertThat(json.get("mpc").get("safe").bool()).isFalse();
        assertThat(out.toString()).startsWith("Safe").contains("MPC violates wall", "Barrier conservatism");
        assertThat(folder.resolve("report.html")).exists();
    }

    @Test
    void ghjbsOwnViolationDoes() throws IOException {
        assertThat(compare("wall.enabled=false")).isEqualTo(ExitCode.VIOLATED);
        assertThat(out.toString()).startsWith("Unsafe");
    }
}
