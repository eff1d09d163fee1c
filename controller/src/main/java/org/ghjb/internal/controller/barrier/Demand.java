package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.barrier.Clauses.Branch;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.symbolic.Expr;

/**
 * What one barrier is to keep: one of some branches at or above 0, unless something that the input has no say in, such
 * as the time of day, waives that.
 *
 * @param options the branches that the input reaches; there is at least one
 * @param waivers the others
 */
record Demand(List<Option> options, List<Expr> waivers) {
    /** A branch, and how it is steered. */
    record Option(Branch branch, Steering steering) {}

    /** Those of a constraint. Throws {@link BadInputException}, with the cause alone, if the input cannot keep it. */
    static List<Demand> of(Constraint constraint, Probes probes, RelativeDegree degrees) {
        Clauses clauses = new Clauses(probes);
        List<Demand> demands = new ArrayList<>();
        for (Expr margin : constraint.margins()) {
            for (Expr form : Barriers.smoothForms(margin, probes.problem.plant())) {
                List<List<Branch>> split = clauses.of(form);
                List<Demand> parts = ofClauses(split, probes, degrees)
                        .filter(found -> !found.isEmpty() && (clauses.hadJump() || isBlinding(split, found)))
                        .or(() -> ofClauses(List.of(List.of(new Branch(form, 0))), probes, degrees))
                        .orElseThrow(() -> new BadInputException(
                                "the input never reaches " + form + " (not within " + RelativeDegree.HIGHEST
                                        + " derivatives), so no controller can keep it at or above 0"));
                demands.addAll(parts);
            }
            clauses.atWraps(margin)
                    .forEach(clause ->
                            ofClauses(List.of(clause), probes, degrees).ifPresent(demands::addAll));
        }
        return demands;
    }

    /**
     * Whether the kinks need the clauses. Between branches of one degree they do not at the first order, where B itself
     * is continuous, nor at the second if B is the greatest of them, so that its rate only ever jumps up.
     */
    private static boolean isBlinding(List<List<Branch>> clauses, List<Demand> demands) {
        if (clauses.size() == 1 && clauses.get(0).size() == 1) {
            return true;
        }
        int degree = demands.get(0).degree();
        boolean isUniform = demands.stream()
                .allMatch(demand -> demand.waivers.isEmpty()
                        && demand.options.stream()
                                .allMatch(option ->
                                        option.steering.degree() == degree && option.steering.first() == degree));
        return !isUniform || (clauses.size() == 1 ? degree > 2 : degree != 1);
    }

    /** Empty if the input reaches no branch of some clause. */
    private static Optional<List<Demand>> ofClauses(List<List<Branch>> clauses, Probes probes, RelativeDegree degrees) {
        List<Demand> demands = new ArrayList<>();
        for (List<Branch> clause : clauses) {
            List<Option> options = new ArrayList<>();
            List<Option> further = new ArrayList<>();
            List<Expr> waivers = new ArrayList<>();
            for (Branch branch : clause) {
                degrees.of(branch.function())
                        .ifPresentOrElse(
                                first -> {
                                    List<Steering> found = Steering.of(probes, degrees, branch.function(), first);
                                    options.add(new Option(branch, found.get(0)));
                                    found.stream().skip(1).forEach(more -> further.add(new Option(branch, more)));
                                },
                                () -> waivers.add(branch.function()));
            }
            if (options.isEmpty()) {
                return Optional.empty();
            }
            demands.add(new Demand(options, waivers));
            if (options.size() == 1 && !further.isEmpty()) {
                demands.add(new Demand(further, waivers));
            }
        }
        return Optional.of(demands);
    }

    /** With a branch that holds the input it is 0, since that branch can be met at once. */
    int degree() {
        return options.stream()
                .mapToInt(option -> option.steering.degree())
                .reduce((a, b) -> a == 0 || b == 0 ? 0 : Math.max(a, b))
                .orElseThrow();
    }

    /** The least order at which the input appears in a branch. */
    int first() {
        return options.stream()
                .mapToInt(option -> option.steering.first())
                .min()
                .orElseThrow();
    }
}
