package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of format 1 keep their meaning. The first release read these problems and wrote these values: never edit them. */
class FirstFormatTest {
    private static final Path FOLDER = Path.of("src/test/resources/format1");

    @TempDir
    Path cache;

    private static Problem problem(String name) {
        ProblemFile file = ProblemFile.read(FOLDER.resolve(name + ".json"));
        assertThat(file.warnings()).isEmpty();
        return file.problem();
    }

    /** The problem with the release's value.json in place of its own section {@code value}. */
    private Synthesis released(String name) throws IOException {
        Files.copy(FOLDER.resolve(name + ".value.json"), cache.resolve("value.json"));
        String text = Files.readString(FOLDER.resolve(name + ".json"))
                .replaceFirst("(?m)^  \"value\": .*$", "")
                .replaceFirst("\\{", "{\"value\": {\"method\": \"file\", \"path\": \"value.json\"},");
        Path file = Files.writeString(cache.resolve("problem.json"), text);
        return synthesize(ProblemFile.read(file).problem(), cache);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hovercraft", "pendulum", "cruise-control", "vehicle", "own-names", "spacecraft-mission"})
    void aValueFileOpensWhole(String name) throws IOException {
        Synthesis read = released(name);
        assertThat(read.json().lines().map(line -> line.replaceFirst(",$", "")))
                .containsAll(Files.readString(FOLDER.resolve(name + ".value.json"))
                        .lines()
                        .map(line -> line.replaceFirst(",$", ""))
                        .toList());
        assertThat(read.warnings()).noneMatch(warning -> warning.contains("not used"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hovercraft", "pendulum", "cruise-control", "vehicle", "own-names"})
    void aProblemStillHasThatValue(String name) throws IOException {
        ValueFunction then = released(name).value();
        ValueFunction now = synthesize(problem(name), cache).value();
        assertThat(now.polynomial().minus(then.polynomial()).norm())
                .isLessThan(1e-4 * then.polynomial().norm());
        assertThat(now.domain()).isEqualTo(then.domain());
    }

    @Test
    void aFilterIsStillOne() {
        assertThat(problem("geofence").controller().filter()).isPresent();
    }
}
