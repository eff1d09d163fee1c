package org.ghjb.internal.cosim.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.ghjb.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
    @TempDir
    private Path folder;

    @Test
    void nothingChangesUntilTheCommit() throws IOException {
        Path old = Files.writeString(folder.resolve("a"), "old");
        try (OutputFolder abandoned = new OutputFolder(folder)) {
            abandoned.write("a", "new");
            abandoned.write("b", "new");
        }
        assertThat(folder.toFile().list()).containsExactly("a");
        assertThat(old).hasContent("old");
    }

    @Test
    void anOutputThatCannotBePlacedHoldsBackTheOthers() throws IOException {
        Files.createDirectory(folder.resolve("b"));
        try (OutputFolder out = new OutputFolder(folder)) {
            out.write("a", "new");
            out.write("b", "new");
            assertThatThrownBy(out::commit).hasMessageContaining("b is a folder");
        }
        assertThat(folder.toFile().list()).containsExactly("b");
    }

    @Test
    void anInputIsNeverReplaced() throws IOException {
        Path input = Files.writeString(folder.resolve("plant.fmu"), "theirs");
        try (OutputFolder out = new OutputFolder(folder)) {
            out.spare(folder.resolve("./plant.fmu"));
            out.write("plant.fmu", "ours");
            out.write("summary.json", "{}");
            assertThat(out.commit()).containsExactly("summary.json");
        }
        assertThat(input).hasContent("theirs");
        assertThatThrownBy(() -> new OutputFolder(input)).isInstanceOf(BadInputException.class);
    }

    @Test
    void namesStayTextInCsv() {
        assertThat(Csv.header(List.of("ω", "J[1,2]", "a\"b\nc", "=1+1", "@x", "-y")))
                .isEqualTo("ω,\"J[1,2]\",\"a\"\"b c\",'=1+1,'@x,'-y\n");
    }

    @Test
    void numbersReadBackExactly() {
        new Random(1)
                .longs(2000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .forEach(value ->
                        assertThat(Double.parseDouble(Csv.number(value))).isEqualTo(value));
        assertThat(Csv.number(-3)).isEqualTo("-3");
        assertThat(Csv.number(3e9)).isEqualTo("3.0E9");
    }
}
