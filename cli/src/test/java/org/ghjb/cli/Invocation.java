package org.ghjb.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One command, run in this JVM with its outputs in a folder. */
record Invocation(int exitCode, String out, String err, Path folder) {
    static Invocation of(Path folder, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = words(folder, arguments).toArray(String[]::new);
        int exitCode = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
        return new Invocation(exitCode, out.toString(), err.toString(), folder);
    }

    /** The command as a process of its own, whose temporary files go to a given folder. */
    static ProcessBuilder process(Path temporary, Path folder, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.prefs/java.util.prefs=ALL-UNNAMED",
                "--enable-native-access=ALL-UNNAMED",
                "-Xmx64m",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(words(folder, arguments));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    static Path example(String name) {
        return Path.of("..", "cosim-config", name);
    }

    JsonNode summary() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    }

    double cost() throws IOException {
        return summary().get("cost").doubleValue();
    }

    /** A column of a CSV file whose header has no quotes. */
    double[] column(String file, String name) throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve(file));
        int index = List.of(lines.get(0).split(",")).indexOf(name);
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
                .toArray();
    }

    String[] files() {
        return folder.toFile().list();
    }

    private static List<String> words(Path folder, Object... arguments) {
        return Stream.concat(Stream.of(arguments), Stream.of("--out", folder))
                .map(Object::toString)
                .toList();
    }
}
