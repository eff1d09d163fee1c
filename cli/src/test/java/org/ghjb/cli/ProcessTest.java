package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ghjb.cli.Invocation.example;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: its environment, its 64 MB of heap, and signals. */
@Tag("slow")
@Timeout(300)
class ProcessTest {
    @TempDir
    private Path root;

    private Path temporary;
    private Path out;

    @BeforeEach
    void makeFolders() throws IOException {
        temporary = Files.createDirectory(root.resolve("temporary"));
        out = Files.createDirectory(root.resolve("out put"));
    }

    @Test
    void withNoCompilerItSaysSoAndRunsInProcess() throws IOException, InterruptedException {
        ProcessBuilder builder = Invocation.process(temporary, out, "run", example("hovercraft.json"));
        builder.environment().put("CC", root.resolve("no-compiler").toString());
        assertThat(finish(builder.start(), 0)).contains("No C compiler was found", "in process", "398.3448");
        try (ZipFile fmu = new ZipFile(out.resolve("controller.fmu").toFile())) {
            assertThat(fmu.stream().map(entry -> entry.getName().split("/")[0]))
                    .contains("sources")
                    .doesNotContain("binaries");
        }
    }

    @Test
    void aMillionStepsFitInASmallHeap() throws IOException, InterruptedException {
        finish(
                Invocation.process(temporary, out, "run", millionSteps(), "--in-process")
                        .start(),
                0);
        try (Stream<String> lines = Files.lines(out.resolve("trajectory.csv"))) {
            assertThat(lines.count()).isEqualTo(1_000_002);
        }
    }

    @Test
    void anInterruptedRunLeavesTheOldOutputsAndNothingElse() throws IOException, InterruptedException {
        Path old = Files.writeString(out.resolve("trajectory.csv"), "old");
        Process process =
                Invocation.process(temporary, out, "run", millionSteps()).start();
        awaitGrowth(process, "trajectory.csv");
        process.toHandle().destroy();
        assertThat(finish(process, 143)).doesNotContain("error", "Exception");
        assertThat(out.toFile().list()).containsExactly("trajectory.csv");
        assertThat(old).hasContent("old");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aKilledCampaignResumesToTheSameResults() throws IOException, InterruptedException {
        Object[] command = {"campaign", example("spacecraft-slews.json"), "--runs", 1000};
        Invocation whole = Invocation.of(root.resolve("whole"), command);
        Process process = Invocation.process(temporary, out, command).start();
        awaitGrowth(process, ".partial");
        process.destroyForcibly().waitFor();
        assertThat(out.resolve("campaign.csv")).doesNotExist();

        assertThat(Invocation.of(out, command).err()).contains("resuming after");
        for (String file : whole.files()) {
            assertThat(out.resolve(file)).hasSameBinaryContentAs(whole.folder().resolve(file));
        }
        assertThat(out.toFile().list()).containsExactlyInAnyOrder(whole.files());
    }

    private Path millionSteps() throws IOException {
        String text = Files.readString(example("hovercraft.json")).replace("\"stop\": 30", "\"stop\": 100000");
        return Files.writeString(root.resolve("long.json"), text);
    }

    private void awaitGrowth(Process process, String suffix) throws IOException, InterruptedException {
        while (true) {
            assertThat(process.isAlive()).isTrue();
            try (Stream<Path> files = Files.walk(out)) {
                if (files.anyMatch(file ->
                        file.toString().endsWith(suffix) && file.toFile().length() > 4000)) {
                    return;
                }
            }
            Thread.sleep(20);
        }
    }

    private static String finish(Process process, int exitCode) throws IOException, InterruptedException {
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(exitCode);
        return output;
    }
}
