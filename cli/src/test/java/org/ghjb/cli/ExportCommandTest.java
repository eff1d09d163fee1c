package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.ghjb.internal.export.Platform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportCommandTest {
    @TempDir
    Path folder;

    private Invocation invoke(String out, String command, String options) {
        Stream<Object> first = Stream.of(command, Invocation.example("hovercraft.json"));
        return Invocation.of(
                folder.resolve(out),
                Stream.concat(first, Stream.of(options.split(" "))).toArray());
    }

    @Test
    void runAndExportWriteTheSameFmus() {
        Path ran = invoke("run", "run", "--in-process").folder();
        Path exported = invoke(
                        "export", "export", "--platforms " + Platform.host().orElseThrow())
                .folder();
        for (String name : new String[] {"plant.fmu", "controller.fmu"}) {
            assertThat(ran.resolve(name)).hasSameBinaryContentAs(exported.resolve(name));
        }
    }

    @ParameterizedTest
    @CsvSource({"vMax=2, vMax = 2.0, delay = 0.0", "delay=1, vMax = 1.0, delay = 1.0"})
    void plainCStartsFromWhatIsSetAndElseHasNoDelay(String assignment, String speed, String delay) {
        Invocation export = invoke("c", "export", "--c --prefix boat --set " + assignment);
        assertThat(export.files()).containsExactlyInAnyOrder("boat_controller.c", "boat_controller.h");
        assertThat(export.folder().resolve("boat_controller.h")).content().contains(speed, delay);
        assertThat(export.out()).containsPattern("state +\\d+ bytes");
    }

    @ParameterizedTest
    @CsvSource({
        "--fmi 1, expected 2 or 3",
        "--c --fmi 3, writes no FMU",
        "--prefix boat, is for --c",
        "--c --prefix 2boats, expected a small letter",
        "--platforms aarch64-linux, Add --fmi 3",
        "--fmi 3 --platforms arch64-linux, aarch64-linux"
    })
    void optionsThatCannotWorkAreExplained(String options, String message) {
        Invocation export = invoke("bad", "export", options);
        assertThat(export.exitCode()).isEqualTo(2);
        assertThat(export.err()).contains(message);
    }
}
