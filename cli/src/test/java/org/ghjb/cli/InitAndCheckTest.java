package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InitAndCheckTest {
    @TempDir
    Path folder;

    private String ghjb(int exitCode, String... arguments) {
        StringWriter text = new StringWriter();
        int exit = Main.execute(new PrintWriter(text), new PrintWriter(text), arguments);
        assertThat(exit).as("%s", text).isEqualTo(exitCode);
        return text.toString();
    }

    @Test
    void theStarterChecksAndRunsAsItIs() {
        ghjb(0, "init", "my cart", "--out", folder.toString());
        String file = folder.resolve("my cart.json").toString();
        assertThat(ghjb(0, "check", file)).contains("relative degree 2", "B'' + 4 B' + 4 B >= 0", "No doubts.");
        assertThat(ghjb(0, "check", file, "--set", "target=5")).contains("the goal is outside the safe set");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("my cart.json", "ghjb.schema.json");
        assertThat(ghjb(0, "run", file, "--in-process", "--out", folder + "/out"))
                .doesNotContain("warning");
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(strings = {"run --in-process", "campaign --runs 2", "export --c"})
    void theOtherCommandsPrintAndKeepTheDoubts(String command) throws IOException {
        Path file = Files.writeString(folder.resolve("frozen.json"), """
                {"plant": {"states": {"i": {}}, "inputs": {"d": {}}, "dynamics": {"i": "(24 * d - 2 * i) / 22e-6"}},
                 "operatingPoint": {"state": {"i": 6}}, "cost": {"R": 100}, "limits": {"d": [0, 1]},
                 "constraints": {"current": {"require": "i <= 8"}}, "run": {"step": 2e-6, "stop": 2e-4},
                 "campaign": {"draw": {"initial.i": {"uniform": [0, 1]}}}}""");
        String doubt = "constraints.current: alpha 1 is so low that the plant hardly moves";
        Invocation result = Invocation.of(
                folder.resolve("out"),
                Stream.concat(Stream.of(command.split(" ")), Stream.of(file)).toArray());
        assertThat(result.exitCode()).as(result.err()).isZero();
        assertThat(result.err()).containsOnlyOnce("warning: " + doubt);
        if (!command.startsWith("export")) {
            assertThat(result.summary().get("warnings").toString()).contains(doubt);
        }
    }

    @Test
    void initOverwritesNothing() throws IOException {
        Path mine = Files.writeString(folder.resolve("cart.json"), "mine");
        assertThat(ghjb(2, "init", folder + "/cart")).contains("exists already");
        assertThat(ghjb(2, "init", folder + "/ghjb.schema")).contains("cannot name a problem");
        assertThat(mine).hasContent("mine");
        assertThat(folder.toFile().list()).containsExactly("cart.json");
    }
}
