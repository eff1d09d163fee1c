package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.barrier.RelativeDegree;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.file.Declarations;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.symbolic.Expr;

/** Reads the {@code constraints} section, and finds each one's relative degree. */
final class ConstraintReader {
    /** The most scalar comparisons in all. */
    static final int MAX_COMPARISONS = 2000;

    /** What the FMUs' own dotted names start with. */
    private static final Set<String> FMU_PREFIXES = Set.of("margin", "active", "initial", "nominal");

    private final FormulaContext model;
    private final RelativeDegree degrees;
    private final Map<String, Double> changes;
    private int comparisons;

    ConstraintReader(FormulaContext model, double step, Map<String, Double> changes) {
        this.model = model;
        this.changes = changes;
        degrees = new RelativeDegree(model.plant(), model.values(), step);
    }

    List<Constraint> read(Json section) {
        if (section.isList()) {
            throw section.mismatch("constraints by name: {\"speed\": {\"require\": \"v <= 1\"}}");
        }
        // All are parsed before any is analysed, so that a slip or an excess is reported at once.
        List<Json> members = List.copyOf(section.members().values());
        List<List<Expr>> margins = members.stream().map(this::margins).toList();
        List<Constraint> constraints = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            constraints.add(constraint(members.get(i), margins.get(i)));
        }
        return constraints;
    }

    private List<Expr> margins(Json member) {
        if (FMU_PREFIXES.contains(Declarations.name(member))) {
            throw member.error(
                    "the FMUs have variables of their own called " + member.key() + ".*; choose another name");
        }
        if (!member.isObject()) {
            throw member.mismatch("{\"require\": \"a <= b\"}");
        }
        Json require =
                member.allowKeys("require", "alpha", "enabled", "description").get("require");
        List<Expr> margins = Formulas.margins(require, model.scope());
        comparisons += margins.size();
        if (comparisons > MAX_COMPARISONS) {
            throw require.error("the constraints come to more than the limit of " + MAX_COMPARISONS + " comparisons");
        }
        return model.restrict(require, margins, Uses.ALL);
    }

    private Constraint constraint(Json member, List<Expr> margins) {
        Json require = member.get("require");
        int highest = 0;
        for (Expr margin : margins) {
            List<Expr> forms = Barriers.smoothForms(margin, model.plant());
            for (Expr form : forms) {
                int degree = degrees.of(form)
                        .orElseThrow(() -> require.error(
                                "the input never reaches " + form + " (not within " + RelativeDegree.HIGHEST
                                        + " derivatives), so no controller can keep it at or above 0"));
                highest = Math.max(highest, degree);
            }
        }
        Constraint constraint = new Constraint(
                member.key(),
                Declarations.label(member.get("description"), ""),
                Declarations.label(require, ""),
                margins,
                alpha(member.get("alpha"), highest),
                !member.get("alpha").exists(),
                member.get("enabled").bool(true));
        for (int k = 0; k < constraint.alpha().size(); k++) {
            double gain = changes.getOrDefault(constraint.alphaName(k), 1.0);
            if (!(gain > 0)) {
                throw member.error(constraint.alphaName(k) + " must be above zero, got " + Numbers.show(gain));
            }
        }
        return constraint;
    }

    private List<Double> alpha(Json node, int degree) {
        int count = Math.max(degree, 1);
        if (!node.isList()) {
            return Collections.nCopies(count, node.exists() ? model.positive(node) : 1);
        }
        if (node.elements().size() != count) {
            throw node.mismatch("one number, or a list of " + count + ", as the relative degree is " + degree);
        }
        return node.elements().stream().map(model::positive).toList();
    }
}
