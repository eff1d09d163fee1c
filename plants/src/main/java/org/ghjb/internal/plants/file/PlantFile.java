package org.ghjb.internal.plants.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Literals;
import org.ghjb.internal.symbolic.parse.Nearest;
import org.ghjb.internal.symbolic.parse.Scope;

/**
 * A plant as it was read.
 *
 * @param scope its states, inputs, parameters and definitions, and {@code time}
 */
public record PlantFile(Plant plant, Scope scope) {
    /** The most scalar states. */
    public static final int MAX_STATES = 200;

    /** The most scalar inputs. */
    public static final int MAX_INPUTS = 100;

    public static PlantFile read(Path file) {
        return of(Json.read(file), stem(file));
    }

    /** The plant that the node gives: inline, by a built-in's name, or by a path relative to the folder. */
    public static PlantFile read(Json node, Path folder) {
        if (node.isObject()) {
            return of(node, "plant");
        }
        if (!node.isText()) {
            throw node.mismatch("a built-in plant's name, the path of a plant file, or a plant {...}");
        }
        String name = node.text();
        List<String> builtIn = resource("built-in.txt").lines().toList();
        if (builtIn.contains(name)) {
            return of(Json.parse(resource(name + ".plant.json"), "built-in plant " + name), name);
        }
        if (name.matches("[^./\\\\]*") && !Files.isRegularFile(path(node, folder))) {
            throw node.error("\"" + name + "\" is neither a file nor a built-in plant" + Nearest.hint(name, builtIn));
        }
        return read(existingFile(node, folder));
    }

    /** The file that the node names, relative to the folder and with either kind of slash. */
    public static Path existingFile(Json node, Path folder) {
        Path file = path(node, folder);
        if (!Files.isRegularFile(file)) {
            throw node.error("there is no file " + file);
        }
        return file;
    }

    /** The file's name without {@code .json} or {@code .plant.json}. */
    public static String stem(Path file) {
        return file.getFileName().toString().replaceFirst("(?i)(?<=.)(\\.plant)?\\.jsonc?$", "");
    }

    private static Path path(Json node, Path folder) {
        try {
            return folder.resolve(node.text().replace('\\', '/'));
        } catch (InvalidPathException e) {
            throw node.error("not a path on this system: " + e.getReason());
        }
    }

    private static String resource(String name) {
        try (InputStream in = Plant.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static PlantFile of(Json root, String defaultName) {
        Declarations.checkFormat(root);
        root.allowKeys(
                "$schema", "format", "name", "description", "states", "inputs", "parameters", "define", "dynamics");
        Scope scope = new Scope().put(Plant.TIME.name(), Matrix.scalar(Plant.TIME));
        List<Variable> states = Declarations.signals(root.get("states"), scope, MAX_STATES);
        List<Variable> inputs = Declarations.signals(root.get("inputs"), scope, MAX_INPUTS);
        List<Parameter> parameters = Declarations.parameters(root.get("parameters"), List.of(), scope);
        Declarations.definitions(root.get("define"), scope);
        List<Expr> u = Variable.scalars(inputs);
        List<Expr> dynamics = new Targets("state", states).readAll(root.get("dynamics"), (node, state) -> {
            Matrix value = Formulas.read(node, scope);
            return value.get(0, 0).isZero()
                    ? Formulas.spread(node, value, state.rows(), 1)
                    : Formulas.fit(node, value, state.rows(), 1);
        });
        if (u.stream().noneMatch(Graph.variables(dynamics)::contains)) {
            throw root.get("dynamics").error("no input appears in the dynamics");
        }
        String name = Declarations.label(root.get("name"), defaultName);
        String description = Declarations.label(root.get("description"), "");
        List<String> equations = new ArrayList<>();
        root.get("dynamics").members().forEach((state, node) -> equations.add("der(" + state + ") = " + written(node)));
        root.get("define").members().forEach((defined, node) -> equations.add(defined + " = " + written(node)));
        return new PlantFile(new Plant(name, description, states, inputs, parameters, dynamics, equations), scope);
    }

    /** A formula that has been read, on one line. */
    private static String written(Json formula) {
        if (formula.isList()) {
            return formula.elements().stream().map(PlantFile::written).toList().toString();
        }
        return formula.isText() ? formula.text().replaceAll("[\\s\\p{Cc}]+", " ") : Literals.of(formula.number());
    }
}
