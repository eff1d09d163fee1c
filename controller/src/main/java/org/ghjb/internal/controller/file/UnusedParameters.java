package org.ghjb.internal.controller.file;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.parse.Nearest;

/**
 * Finds the parameters that nothing refers to. One that was meant to override a parameter of the plant, and is misspelt,
 * would leave the controller with the wrong model. The search goes by words, since other parts read some sections.
 */
final class UnusedParameters {
    private static final Set<String> PROSE = Set.of("name", "description", "unit", "$schema");

    private UnusedParameters() {}

    static void check(Json root, FormulaContext model) {
        Set<String> words = new HashSet<>();
        collect(root, words);
        Set<String> declared = root.get("parameters").members().keySet();
        List<String> ofPlant = model.plant().parameters().stream()
                .map(parameter -> parameter.variable().name())
                .toList();
        words.addAll(ofPlant);
        List<String> untouched =
                ofPlant.stream().filter(name -> !declared.contains(name)).toList();
        for (String name : declared) {
            if (words.contains(name)) {
                continue;
            }
            Json node = root.get("parameters").get(name);
            String meant = Nearest.match(name, untouched).orElse(null);
            String doubt = "nothing uses this parameter"
                    + (meant == null ? "" : "; did you mean the plant's \"" + meant + "\"?");
            if (meant != null && Math.abs(meant.length() - name.length()) <= 1) {
                throw node.error(doubt);
            }
            model.warn(node, doubt);
        }
    }

    private static void collect(Json node, Set<String> words) {
        if (node.isText()) {
            words.addAll(Arrays.asList(node.text().split("[^\\p{L}\\p{M}_0-9₀-₉]+")));
        } else if (node.isList()) {
            node.elements().forEach(element -> collect(element, words));
        } else if (node.isObject()) {
            node.members().forEach((key, member) -> {
                if (!PROSE.contains(key)) {
                    collect(member, words);
                }
            });
        }
    }
}
