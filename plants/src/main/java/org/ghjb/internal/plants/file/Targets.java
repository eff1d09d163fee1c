package org.ghjb.internal.plants.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.parse.Nearest;

/** The things that a section is keyed by: whole variables ({@code sigma}) and their elements ({@code sigma[1]}). */
public final class Targets {
    private final String noun;
    private final Map<String, Matrix> whole = new LinkedHashMap<>();
    private final Map<String, Matrix> elements = new HashMap<>();

    /** For these variables, which errors call by the noun, such as "state". */
    public Targets(String noun, List<Variable> variables) {
        this.noun = noun;
        for (Variable variable : variables) {
            Matrix symbols = variable.symbols();
            whole.put(variable.name(), symbols);
            symbols.entries().forEach(symbol -> elements.put(symbol.name(), Matrix.scalar(symbol)));
        }
    }

    /** The symbols that the name stands for. The node is where the name is written. */
    public Matrix symbols(String name, Json node) {
        Matrix symbols = whole.getOrDefault(name, elements.get(name.replace(" ", "")));
        if (symbols != null) {
            return symbols;
        }
        Set<String> known = whole.keySet();
        Matrix indexed = whole.get(name.replaceFirst("\\[.*", ""));
        if (indexed != null) {
            List<Expr> all = indexed.entries();
            throw node.error("no such element; they run from " + all.get(0) + " to " + all.get(all.size() - 1));
        }
        throw node.error("unknown " + noun + " \"" + name + "\"" + Nearest.hint(name, known));
    }

    /** What the section gives for each scalar. The reader gets a member and its symbols, and returns one item each. */
    public <T> Map<Expr, T> read(Json section, BiFunction<Json, Matrix, List<T>> reader) {
        Map<Expr, T> given = new LinkedHashMap<>();
        for (Json member : section.members().values()) {
            Matrix symbols = symbols(member.key(), member);
            List<T> items = reader.apply(member, symbols);
            for (int i = 0; i < items.size(); i++) {
                if (given.put(symbols.entries().get(i), items.get(i)) != null) {
                    throw member.error(symbols.entries().get(i) + " is given twice");
                }
            }
        }
        return given;
    }

    /** As {@link #read}, where no scalar may be left out. The items come in the variables' order. */
    public <T> List<T> readAll(Json section, BiFunction<Json, Matrix, List<T>> reader) {
        Map<Expr, T> given = read(section.required(), reader);
        List<T> items = new ArrayList<>();
        whole.forEach((name, symbols) -> {
            boolean partly = symbols.entries().stream().anyMatch(given::containsKey);
            for (Expr symbol : symbols.entries()) {
                if (!given.containsKey(symbol)) {
                    throw section.error("the " + noun + " " + (partly ? symbol : name) + " is missing");
                }
                items.add(given.get(symbol));
            }
        });
        return items;
    }
}
