package org.ghjb.internal.controller.file;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.symbolic.Expr;

/** Reads the {@code value} section. */
final class ValueReader {
    /** The highest degree of a monomial. */
    static final int MAX_DEGREE = 20;

    private record Interval(double low, double high, boolean stated) {}

    private final FormulaContext model;
    private final List<Expr> states;

    ValueReader(FormulaContext model, List<Expr> states) {
        this.model = model;
        this.states = states;
    }

    ValueSettings read(Json section, Path folder) {
        section.allowKeys("method", "degrees", "domain", "initialPolicy", "path");
        Method method = section.get("method").choice(Method.RICCATI);
        if (method != Method.FILE && section.get("path").exists()) {
            throw section.get("path").error("a path is only read with \"method\": \"file\"");
        }
        List<Interval> domain = domain(section.get("domain"));
        return new ValueSettings(
                method,
                degrees(section.get("degrees"), method),
                domain.stream().map(Interval::low).toList(),
                domain.stream().map(Interval::high).toList(),
                domain.stream().allMatch(Interval::stated),
                Optional.of(section.get("initialPolicy"))
                        .filter(Json::exists)
                        .map(policy -> model.policy(policy, Uses.STATES)),
                method == Method.FILE
                        ? Optional.of(PlantFile.existingFile(section.get("path"), folder))
                        : Optional.empty());
    }

    private static List<Integer> degrees(Json list, Method method) {
        if (!list.exists()) {
            return method == Method.SOS ? List.of(2, 4) : List.of(2);
        }
        SortedSet<Integer> degrees = new TreeSet<>();
        for (Json degree : list.elements()) {
            if (!degrees.add(degree.integer(2, MAX_DEGREE))) {
                throw degree.error("this degree is listed twice");
            }
        }
        if (degrees.isEmpty()) {
            throw list.mismatch("at least one degree");
        }
        return List.copyOf(degrees);
    }

    private List<Interval> domain(Json node) {
        if (node.exists() && !node.isObject()) {
            return intervals(node, states.size());
        }
        Map<Expr, Interval> given = model.states().read(node, (member, symbols) -> intervals(member, symbols.rows()));
        CostReader.requireAmong(node, given, states);
        return FormulaContext.inOrder(states, given, new Interval(-1, 1, false));
    }

    /** A half-width or [low, high], where each side is one number or one per state. */
    private List<Interval> intervals(Json node, int size) {
        if (node.isList() && node.elements().size() != 2) {
            throw node.mismatch("a half-width, [low, high], or either by state: {\"" + states.get(0) + "\": [-1, 2]}");
        }
        double[] low = side(node.isList() ? node.elements().get(0) : node, size);
        double[] high = node.isList() ? side(node.elements().get(1), size) : low;
        List<Interval> intervals = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            Interval interval = new Interval(node.isList() ? low[i] : -low[i], high[i], true);
            if (interval.low > 0 || interval.high < 0 || interval.low == interval.high) {
                throw node.error("the domain is measured from the operating point, so it must hold 0 and have a width;"
                        + " got [" + Numbers.show(interval.low) + ", " + Numbers.show(interval.high) + "]");
            }
            intervals.add(interval);
        }
        return intervals;
    }

    private double[] side(Json node, int size) {
        return model.evaluate(Formulas.spread(node, model.formula(node, Uses.PARAMETERS), size, 1));
    }
}
