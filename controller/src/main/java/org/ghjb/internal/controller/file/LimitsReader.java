package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/** Reads the sections {@code limits} and {@code rateLimits}. */
final class LimitsReader {
    private static final String PAIRS = "; limits are [lows, highs], not one pair per element";
    private static final Expr NO_LOWER = Expr.constant(Double.NEGATIVE_INFINITY);
    private static final Expr NO_UPPER = Expr.constant(Double.POSITIVE_INFINITY);

    /** By input, with an infinite constant where there is no limit. */
    record Limits(List<Expr> lower, List<Expr> upper) {}

    /** @param hint what to add to an error, where the two ways to read a pair of pairs may have been mixed up */
    private record Range(Expr input, Expr low, Expr high, String hint) {}

    private final FormulaContext model;

    LimitsReader(FormulaContext model) {
        this.model = model;
    }

    Limits limits(Json section) {
        return read(section, Uses.TIME, this::requireOrder);
    }

    Limits rates(Json section) {
        return read(section, Uses.PARAMETERS, this::requireRest);
    }

    private Limits read(Json section, Uses uses, BiConsumer<Json, Range> check) {
        Map<Expr, Range> given = model.inputs().read(section, (node, inputs) -> {
            if (!node.isList() || node.elements().size() != 2) {
                throw node.mismatch("[low, high], with null for a side that has no limit");
            }
            List<Expr> low = side(node.elements().get(0), inputs, uses, NO_LOWER);
            List<Expr> high = side(node.elements().get(1), inputs, uses, NO_UPPER);
            List<Range> ranges = new ArrayList<>();
            for (int i = 0; i < low.size(); i++) {
                ranges.add(new Range(inputs.get(i, 0), low.get(i), high.get(i), inputs.rows() == 2 ? PAIRS : ""));
                check.accept(node, ranges.get(i));
            }
            return ranges;
        });
        List<Range> all = FormulaContext.inOrder(model.plant().u(), given, new Range(null, NO_LOWER, NO_UPPER, ""));
        return new Limits(
                all.stream().map(Range::low).toList(),
                all.stream().map(Range::high).toList());
    }

    private List<Expr> side(Json node, Matrix inputs, Uses uses, Expr none) {
        return node.isNull()
                ? Collections.nCopies(inputs.rows(), none)
                : model.spreading(uses).apply(node, inputs);
    }

    private void requireOrder(Json node, Range range) {
        List<FormulaContext.Sample> samples = model.overTheRun(List.of(range.low, range.high));
        for (FormulaContext.Sample sample : samples) {
            double[] sides = sample.values();
            if (!(sides[0] <= sides[1])) {
                throw node.error("the limits of " + range.input + " are crossed" + sample.when() + ": the lower, "
                        + Numbers.show(sides[0]) + ", is above the upper, " + Numbers.show(sides[1]) + range.hint);
            }
        }
        double[] sides = samples.get(0).values();
        if (samples.size() == 1 && sides[0] == sides[1]) {
            model.warn(
                    node,
                    "both limits of " + range.input + " are " + Numbers.show(sides[0]) + ", so it cannot move"
                            + range.hint);
        }
    }

    private void requireRest(Json node, Range range) {
        double[] sides = model.evaluate(List.of(range.low, range.high));
        if (sides[0] > 0 || sides[1] < 0) {
            throw node.error("the rate limits of " + range.input
                    + " must allow it to stay as it is, so [low, high] must hold 0; got [" + Numbers.show(sides[0])
                    + ", " + Numbers.show(sides[1]) + "]" + range.hint);
        }
        if (sides[0] == sides[1]) {
            model.warn(node, "both rate limits of " + range.input + " are 0, so it cannot move" + range.hint);
        }
    }
}
