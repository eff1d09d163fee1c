package org.ghjb.internal.controller.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.barrier.Barriers.Orders;
import org.ghjb.internal.controller.file.FormulaContext.Uses;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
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
    private final List<Json> members;
    private final List<Constraint> written;
    private int comparisons;

    ConstraintReader(Json section, FormulaContext model) {
        this.model = model;
        if (section.isList()) {
            throw section.mismatch("constraints by name: {\"speed\": {\"require\": \"v <= 1\"}}");
        }
        members = List.copyOf(section.members().values());
        written = members.stream()
                .map(member -> constraint(member, margins(member), List.of(1.0)))
                .toList();
    }

    /** The constraints, with a stand-in for their gains: how many they have depends on the rest of the problem. */
    List<Constraint> asWritten() {
        return written;
    }

    /** The constraints with a gain for each order that steers them in this problem. */
    List<Constraint> withGains(Problem problem) {
        if (members.isEmpty()) {
            return written;
        }
        Barriers barriers = new Barriers(problem);
        List<Constraint> constraints = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            Json member = members.get(i);
            Orders orders;
            try {
                orders = barriers.orders(written.get(i));
            } catch (BadInputException unreached) {
                throw member.get("require").error(unreached.getMessage());
            }
            Constraint constraint = constraint(member, written.get(i).margins(), alpha(member.get("alpha"), orders));
            for (int k = 0; k < constraint.alpha().size(); k++) {
                double gain = model.changes().getOrDefault(constraint.alphaName(k), 1.0);
                if (!(gain > 0)) {
                    throw member.error(constraint.alphaName(k) + " must be above zero, got " + Numbers.show(gain));
                }
            }
            constraints.add(constraint);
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

    private Constraint constraint(Json member, List<Expr> margins, List<Double> alpha) {
        return new Constraint(
                member.key(),
                Declarations.label(member.get("description"), ""),
                Declarations.label(member.get("require"), ""),
                margins,
                alpha,
                !member.get("alpha").exists(),
                member.get("enabled").bool(true));
    }

    /** A list may stop at the order where the input first appears. Its last gain then serves the further ones. */
    private List<Double> alpha(Json node, Orders orders) {
        int count = Math.max(orders.steering(), 1);
        if (!node.isList()) {
            return Collections.nCopies(count, node.exists() ? model.positive(node) : 1);
        }
        int given = node.elements().size();
        if (given < Math.max(orders.first(), 1) || given > count) {
            throw node.mismatch(
                    "one number, or a list of " + count + ", as the relative degree is " + orders.steering());
        }
        return IntStream.range(0, count)
                .mapToObj(k -> model.positive(node.elements().get(Math.min(k, given - 1))))
                .toList();
    }
}
