package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.parse.Scope;

/**
 * What a plan view can have on its axes: the states, the definitions that depend on them, and the file's own choice.
 *
 * @param first the positions of the two that it starts with, or of more, of which it takes the two that move most
 */
public record PlanAxes(List<Choice> choices, List<Integer> first) {
    /** These two keep the page small. */
    private static final int MOST_DEFINITIONS = 60;

    private static final int MOST_OPERATIONS = 500;

    /** A scalar of states, parameters and time. */
    record Choice(String name, String unit, Expr value) {}

    /** Reads {@code report.plan}, which may be missing. Empty if there are not two things to draw. */
    static Optional<PlanAxes> read(ProblemFile file, Json plan) {
        List<Choice> choices = new ArrayList<>();
        for (Variable state : file.problem().plant().states()) {
            state.symbols().entries().forEach(symbol -> choices.add(new Choice(symbol.name(), state.unit(), symbol)));
        }
        definitions(file).stream().limit(MOST_DEFINITIONS).forEach(choices::add);
        if (plan.exists()) {
            plan.allowKeys("x", "y");
            int across = stated(file, plan.get("x"), choices);
            int up = stated(file, plan.get("y"), choices);
            if (across == up) {
                throw plan.error("x and y are the same");
            }
            return Optional.of(new PlanAxes(choices, List.of(across, up)));
        }
        return choices.size() < 2 ? Optional.empty() : Optional.of(usual(file.problem(), choices));
    }

    /** The positions of the states that these expressions depend on. */
    static List<Integer> statesIn(Problem problem, List<Expr> expressions) {
        List<Expr> x = problem.plant().x();
        return Graph.variables(expressions).stream()
                .map(x::indexOf)
                .filter(i -> i >= 0)
                .sorted()
                .toList();
    }

    /**
     * The states of a constraint that has several, as an obstacle or a fence does: of the one with the earliest
     * states, since positions usually come first. Otherwise the first constrained state, and the first other one.
     */
    private static PlanAxes usual(Problem problem, List<Choice> choices) {
        List<Integer> states = problem.constraints().stream()
                .filter(Constraint::enabled)
                .map(constraint -> statesIn(problem, constraint.margins()))
                .filter(found -> !found.isEmpty())
                .min(Comparator.<List<Integer>, Boolean>comparing(found -> found.size() == 1)
                        .thenComparing(found -> found.get(0))
                        .thenComparing(List::size))
                .orElse(List.of(0));
        return new PlanAxes(choices, states.size() > 1 ? states : List.of(0, Math.max(1, states.get(0))));
    }

    private static List<Choice> definitions(ProblemFile file) {
        Problem problem = file.problem();
        Set<Expr> seen = new HashSet<>(problem.plant().x());
        List<Choice> found = new ArrayList<>();
        Scope scope = file.scope();
        for (String name : scope.names()) {
            Matrix matrix = scope.get(name);
            List<Expr> entries = matrix.entries();
            for (int i = 0; Math.min(matrix.rows(), matrix.columns()) == 1 && i < entries.size(); i++) {
                List<Expr> value = List.of(entries.get(i));
                if (!statesIn(problem, value).isEmpty()
                        && !Graph.dependsOn(entries.get(i), problem.plant().u())
                        && Graph.order(value).size() <= MOST_OPERATIONS
                        && seen.add(entries.get(i))) {
                    found.add(new Choice(entries.size() == 1 ? name : name + "[" + (i + 1) + "]", "", entries.get(i)));
                }
            }
        }
        return found;
    }

    /** The position of the formula among the choices, to which it is added if it is new. */
    private static int stated(ProblemFile file, Json node, List<Choice> choices) {
        Expr value = ReportSection.ofStatesAndTime(file, node, 1).get(0);
        if (statesIn(file.problem(), List.of(value)).isEmpty()) {
            throw node.error("expected a state, or a formula that depends on one");
        }
        int position = choices.stream().map(Choice::value).toList().indexOf(value);
        if (position < 0) {
            choices.add(new Choice(node.text(), "", value));
            return choices.size() - 1;
        }
        choices.set(position, new Choice(node.text(), choices.get(position).unit, value));
        return position;
    }
}
