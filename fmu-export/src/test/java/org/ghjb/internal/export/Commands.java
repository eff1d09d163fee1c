package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs programs for tests. */
final class Commands {
    private Commands() {}

    /** Runs the host's compiler at its strictest, in this folder. */
    static void compile(Path folder, String... arguments) throws IOException, InterruptedException {
        List<String> line = new ArrayList<>(Toolchain.ofHost()
                .find(Platform.host().orElseThrow())
                .orElseThrow()
                .command());
        line.addAll(List.of("-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"));
        line.addAll(List.of(arguments));
        output(folder, line);
    }

    /** What the command prints, in this folder. It must succeed. */
    static String output(Path folder, List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String text = new String(process.getInputStream().readAllBytes());
        assertThat(process.waitFor()).as(text).isZero();
        return text;
    }
}
