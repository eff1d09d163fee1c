package org.ghjb.internal.controller.file;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.symbolic.parse.Scope;

/**
 * A problem as it was read, with what is needed to read the sections that other parts own: {@code swap}, {@code
 * campaign}, {@code report} and {@code compare}.
 */
public final class ProblemFile {
    private final Json json;
    private final Path folder;
    private final String defaultName;
    private final FormulaContext model;
    private final Problem problem;

    private ProblemFile(Json json, Path folder, String defaultName, Map<String, Double> changes) {
        this.json = json;
        this.folder = folder;
        this.defaultName = defaultName;
        ProblemReader.checkKeys(json);
        model = new FormulaContext(json, folder, changes);
        problem = ProblemReader.read(json, model, folder, defaultName);
    }

    public static ProblemFile read(Path file) {
        Json json = Json.read(file);
        return new ProblemFile(json, file.resolveSibling(""), PlantFile.stem(file), Map.of());
    }

    /** Reads text at hand, which messages call {@code source}. Its paths are relative to the working folder. */
    public static ProblemFile parse(String text, String source) {
        return new ProblemFile(Json.parse(text, source), Path.of(""), "problem", Map.of());
    }

    /**
     * The file as if it had been edited to hold these values, by the names of {@link Problem#with}. Unlike there, the
     * result is checked, and a start that is written in terms of a parameter follows it.
     */
    public ProblemFile with(Map<String, Double> more) {
        if (more.isEmpty()) {
            return this;
        }
        Map<String, Double> all = new HashMap<>(model.changes());
        all.putAll(more);
        return new ProblemFile(json, folder, defaultName, all);
    }

    public Problem problem() {
        return problem;
    }

    public Json json() {
        return json;
    }

    /** A fresh scope with the states, inputs, parameters and definitions, and {@code time}. */
    public Scope scope() {
        return model.scope().child();
    }

    /** The folder that the file's paths are relative to. */
    public Path folder() {
        return folder;
    }

    /** The existing file that a node names. */
    public Path resolve(Json path) {
        return PlantFile.existingFile(path, folder);
    }

    /** What is allowed but probably not meant, each with its place. The reader does not log them. */
    public List<String> warnings() {
        return model.warnings();
    }
}
