package org.ghjb.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.choice.Choice;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.output.OutputFolder;

/** A command's results for the terminal: labels and values in two columns. */
final class ResultLines {
    private final List<Map.Entry<String, String>> lines = new ArrayList<>();

    ResultLines add(String label, Object value) {
        lines.add(Map.entry(label, value.toString()));
        return this;
    }

    ResultLines add(Synthesis synthesis) {
        return add("value function", synthesis.description() + (synthesis.cached() ? " (cached)" : ""))
                .add("trial of V", synthesis.trial());
    }

    ResultLines add(Choice choice) {
        return add("look-ahead", choice.describe());
    }

    /** Commits the folder, and adds what it then holds. */
    ResultLines commit(OutputFolder folder) {
        return add("written", folder.path() + ": " + String.join(", ", folder.commit()));
    }

    void print(PrintWriter out) {
        int width =
                lines.stream().mapToInt(line -> line.getKey().length()).max().orElse(0);
        lines.forEach(line ->
                out.println(line.getKey() + " ".repeat(width - line.getKey().length() + 2) + line.getValue()));
    }
}
