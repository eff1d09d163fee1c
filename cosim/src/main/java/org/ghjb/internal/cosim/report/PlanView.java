package org.ghjb.internal.cosim.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.cosim.report.PlanAxes.Choice;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;

/**
 * What {@code plan.js} needs to draw a run over any two axes: the axes and the margins as functions of a <i>frame</i>. A
 * frame is the time, the states, the inputs and what is scheduled, followed by the goal.
 */
final class PlanView {
    /** The trajectory's columns that a frame starts with. */
    final List<Expr> variables;

    private final Problem problem;
    private final PlanAxes axes;
    private final List<Constraint> constraints;

    PlanView(Problem problem, PlanAxes axes) {
        this.problem = problem;
        this.axes = axes;
        Stream<Expr> scheduled =
                problem.run().schedule().stream().map(Change::parameter).map(Expr::variable);
        variables = Stream.of(Stream.of(Problem.TIME), problem.plant().statesAndInputs().stream(), scheduled)
                .flatMap(symbols -> symbols)
                .distinct()
                .toList();
        constraints = problem.constraints().stream()
                .filter(constraint -> constraint.enabled() || variables.contains(enabled(constraint)))
                .toList();
    }

    /** By state, its goal; NaN if it has none, as under a filter, or if the cost's error is a formula of its own. */
    List<Expr> goal() {
        List<Expr> x = problem.plant().x();
        List<Expr> goal = new ArrayList<>();
        for (int i = 0; i < x.size(); i++) {
            Expr point = problem.operatingPoint().state().get(i);
            boolean pursued = problem.controller().filter().isEmpty()
                    && problem.cost().error().contains(x.get(i).minus(point));
            goal.add(pursued ? point : Expr.constant(Double.NaN));
        }
        return goal;
    }

    /** The declarations of {@code axisFunctions} and {@code marginFunctions}. */
    String script() {
        Map<Expr, Expr> fixed = new HashMap<>();
        problem.parameterValues().forEach((symbol, value) -> fixed.put(symbol, Expr.constant(value)));
        fixed.keySet().removeAll(variables);
        JavaScript printer = new JavaScript(variables);
        List<Expr> values = axes.choices().stream().map(Choice::value).toList();
        List<Expr> margins = constraints.stream().map(this::margin).toList();
        return printer.declare("axisFunctions", Graph.substitute(values, fixed))
                + printer.declare("marginFunctions", Graph.substitute(margins, fixed));
    }

    /** Writes the field {@code plan}. States are given by their positions in a frame. */
    void write(JsonGenerator json) throws IOException {
        json.writeObjectFieldStart("plan");
        writeNumbers(json, "first", axes.first());
        json.writeNumberField("goalAt", variables.size());
        json.writeFieldName("sizes");
        Plots.writeFloats(json, Sizes.of(problem).of(problem.plant().x()));
        json.writeArrayFieldStart("axes");
        for (Choice choice : axes.choices()) {
            json.writeStartObject();
            json.writeStringField("unit", choice.unit());
            json.writeBooleanField("isState", choice.value().op() == Op.VARIABLE);
            write(json, choice.name(), choice.value());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("constraints");
        for (Constraint constraint : constraints) {
            json.writeStartObject();
            write(json, constraint.name(), constraint.leastMargin());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void write(JsonGenerator json, String name, Expr value) throws IOException {
        json.writeStringField("name", name);
        writeNumbers(
                json,
                "states",
                PlanAxes.statesIn(problem, List.of(value)).stream()
                        .map(i -> i + 1)
                        .toList());
        json.writeNumberField(
                "variables",
                Graph.variables(List.of(value)).stream()
                        .filter(variables::contains)
                        .count());
    }

    private static void writeNumbers(JsonGenerator json, String field, List<Integer> numbers) throws IOException {
        json.writeFieldName(field);
        json.writeArray(numbers.stream().mapToInt(i -> i).toArray(), 0, numbers.size());
    }

    /** It forbids nothing while the schedule turns it off. */
    private Expr margin(Constraint constraint) {
        Expr isOff = enabled(constraint).apply(Op.ABS).negate();
        return variables.contains(enabled(constraint))
                ? Expr.of(Op.IF, isOff, Expr.constant(Double.POSITIVE_INFINITY), constraint.leastMargin())
                : constraint.leastMargin();
    }

    private static Expr enabled(Constraint constraint) {
        return Expr.variable(constraint.enabledName());
    }
}
