package org.ghjb.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
    @TempDir
    Path folder;

    @Test
    void makesTheFolderAndReplacesTheFile() {
        Path target = folder.resolve("a b/c.txt");
        AtomicFile.write(target, "old");
        AtomicFile.write(target, "new");
        assertThat(target).hasContent("new");
        assertThat(target.getParent().toFile().list()).containsExactly("c.txt");
    }

    @Test
    void aFailedWriteLeavesTheOldFile() {
        Path target = folder.resolve("c.txt");
        AtomicFile.write(target, "old");
        assertThatThrownBy(() -> AtomicFile.write(target, out -> {
                    out.write(new byte[1 << 17]);
                    throw new IOException("disk full");
                }))
                .hasMessage(target + ": cannot be written: disk full");
        assertThat(target).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("c.txt");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "destroy() sends no signal there")
    void aSignalLeavesNoDraft() throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process writer = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), SlowWriter.class.getName(), folder + "/c")
                .start();
        try {
            assertThat(writer.inputReader().readLine()).isEqualTo("writing");
            assertThat(folder).isNotEmptyDirectory();
        } finally {
            writer.destroy();
            writer.waitFor();
        }
        assertThat(folder).isEmptyDirectory();
    }

    static final class SlowWriter {
        public static void main(String[] args) {
            AtomicFile.write(Path.of(args[0]), out -> {
                System.out.println("writing");
                LockSupport.parkNanos(60_000_000_000L);
            });
        }
    }
}
