package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

    @Test
    void initOverwritesNothing() throws IOException {
        Path mine = Files.writeString(folder.resolve("cart.json"), "mine");
        assertThat(ghjb(2, "init", folder + "/cart")).contains("exists already");
        assertThat(ghjb(2, "init", folder + "/ghjb.schema")).contains("cannot name a problem");
        assertThat(mine).hasContent("mine");
        assertThat(folder.toFile().list()).containsExactly("cart.json");
    }
}
