package org.ghjb.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "UTF-32BE,true",
        "windows-1252,false"
    })
    void everyEncodingGivesTheSameText(String charset, boolean mark) throws IOException {
        byte[] bytes = ((mark ? "\uFEFF" : "") + "angle\r\n–15°\rend").getBytes(charset);
        assertThat(TextFile.decode(bytes, "f")).isEqualTo("angle\n–15°\nend");
    }

    @Test
    void anotherCodePageCanBeNamed() throws IOException {
        byte[] greek = "θ + ω".getBytes("windows-1253");
        assertThat(TextFile.decode(greek, "f", "1253")).isEqualTo("θ + ω");
        assertThatThrownBy(() -> TextFile.decode(greek, "f", "attic")).hasMessageContaining("unknown code page");
    }

    @Test
    void aStrayByteDoesNotGarbleTheRest() throws IOException {
        byte[] bytes = "θ + ω\n15?".getBytes("UTF-8");
        bytes[bytes.length - 1] = (byte) 0xB0;
        assertThatThrownBy(() -> TextFile.decode(bytes, "f")).hasMessageContaining("f:2: the text is not valid UTF-8");
    }

    @Test
    void whatIsNoTextIsRefused(@TempDir Path folder) throws IOException {
        Path large = Files.write(folder.resolve("large"), new byte[(1 << 20) + 1]);
        assertThatThrownBy(() -> TextFile.read(large, 1)).hasMessageContaining("limit of 1 MB");
        assertThatThrownBy(() -> TextFile.read(large, 2)).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> TextFile.read(folder, 1)).hasMessageContaining("a folder");
        assertThatThrownBy(() -> TextFile.read(folder.resolve("none"), 1)).hasMessageContaining("no such file");
        assertThatThrownBy(() -> TextFile.decode(new byte[] {-1, -2, 'a', 0, 'b'}, "f"))
                .hasMessageContaining("f:1: the text is not valid UTF-16LE");
    }
}
