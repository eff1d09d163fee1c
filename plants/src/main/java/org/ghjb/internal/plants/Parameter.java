package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;

/**
 * A tunable parameter.
 *
 * @param values one per element, by rows
 * @param input whether the FMU has it as an input, to be wired
 */
public record Parameter(Variable variable, List<Double> values, boolean input) {
    public Parameter {
        values = List.copyOf(values);
    }

    /** The value of each element of these parameters, by symbol and in order. */
    public static Map<Expr, Double> values(List<Parameter> parameters) {
        Map<Expr, Double> all = new LinkedHashMap<>();
        for (Parameter parameter : parameters) {
            List<Expr> symbols = parameter.variable.symbols().entries();
            for (int i = 0; i < symbols.size(); i++) {
                all.put(symbols.get(i), parameter.values.get(i));
            }
        }
        return all;
    }

    /** This parameter with the elements that the map names, by FMU name, changed. */
    public Parameter with(Map<String, Double> changes) {
        List<Double> changed = new ArrayList<>();
        values(List.of(this)).forEach((symbol, value) -> changed.add(changes.getOrDefault(symbol.name(), value)));
        return new Parameter(variable, changed, input);
    }
}
