package org.ghjb.internal.cosim.fmi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds FMUs from this package's resources. */
final class TestFmus {
    private TestFmus() {}

    /** An archive with this name, in a new folder within the given one. */
    static Path zip(Path folder, String name, Map<String, byte[]> entries) throws IOException {
        Path file = Files.createTempDirectory(folder, "fmu").resolve(name + ".fmu");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue());
            }
        }
        return file;
    }

    static byte[] compile(Path build, String library, String arguments) throws IOException, InterruptedException {
        String command = "cc -std=c99 -Wall -Wextra -pedantic -Werror -shared -fPIC -o " + library + " " + arguments;
        Process cc = new ProcessBuilder(command.split(" "))
                .directory(build.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(cc.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(cc.waitFor()).as(output).isZero();
        return Files.readAllBytes(build.resolve(library));
    }

    static String resource(String name) throws IOException {
        try (InputStream in = TestFmus.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
