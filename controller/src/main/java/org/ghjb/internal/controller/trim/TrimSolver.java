package org.ghjb.internal.controller.trim;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.OperatingPoint;
import org.ghjb.internal.controller.trim.Balance.Row;
import org.ghjb.internal.controller.trim.Request.Statement;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Finds the operating point. What is stated is held. If the point is at rest with 0 for all that is left out, that is the
 * point. Otherwise the rest is solved for, and failing that the stated numbers are refined within their digits.
 *
 * <p>A motion is solved for as if what is left out stood still, and then again with the rates of the last solution. That ends
 * with the exact feed-forward where the statements determine the plant's whole motion, and else gives an approximation.
 */
public final class TrimSolver {
    /** A residual this small, in whatever unit, has always passed for rest in format 1. It is the last resort. */
    private static final double FORMAT_1_REST = 1e-12;

    /** A motion is not improved further once its formulas have this many nodes. */
    private static final int LARGEST_MOTION = 30_000;

    /** The share of the run at which a motion is taken to be under way. */
    private static final double UNDER_WAY = 0.382;

    private static final int NOTED_DIGITS = 9;

    /** Formulas for what is left out, and the equations that they do not meet. */
    private record Trial(Map<Expr, Expr> solved, List<Miss> misses) {
        Optional<Miss> worst() {
            return misses.stream().max(Comparator.comparingDouble(Miss::share));
        }

        double share() {
            return worst().map(Miss::share).orElse(0.0);
        }
    }

    private final Request request;
    private final Consumer<String> notes;
    private final Balance balance;

    private TrimSolver(Request request, Consumer<String> notes) {
        this.request = request;
        this.notes = notes;
        balance = new Balance(request);
    }

    /** The point, or an error at the statement that cannot be met. The notes are for the user. */
    public static OperatingPoint solve(Request request, Consumer<String> notes) {
        return new TrimSolver(request, notes).solve();
    }

    /** The point with 0 for all that is left out, at rest or not. */
    public static OperatingPoint asStated(Request request) {
        return new Balance(request).point(Map.of(), Expr.ZERO);
    }

    private OperatingPoint solve() {
        List<Miss> misses = Miss.of(balance, balance.required, Map.of());
        if (misses.isEmpty()) {
            return fromRest();
        }
        boolean motion = balance.feels(balance.required, List.of(Plant.TIME));
        Candidates candidates = new Candidates(balance, 0);
        if (motion) {
            RestSearch later =
                    new Candidates(balance, UNDER_WAY * request.times()[request.times().length - 1]).search();
            later.anySolution().map(later::numbers).ifPresent(candidates::wishingAs);
        }
        RestSearch search = candidates.search();
        // A motion may ask too much for a moment, which is a doubt and no fault.
        Optional<double[]> found = motion ? search.anySolution() : search.solution();
        if (found.isPresent()) {
            return follow(search, found.get());
        }
        if (misses.stream().allMatch(miss -> Math.abs(miss.residual()) <= FORMAT_1_REST)) {
            notes.accept("it is taken to be at rest, but " + misses.get(0) + ", which is much beside its terms");
            return asStated(request);
        }
        Optional<OperatingPoint> refined = motion || search.anySolution().isPresent() ? Optional.empty() : refine();
        return refined.orElseThrow(() -> Blame.of(request, search));
    }

    /** Zero stays the point, but for time and for what is estimated, which do not keep their first values. */
    private OperatingPoint fromRest() {
        Set<Expr> followed = new HashSet<>(request.estimated());
        followed.add(Plant.TIME);
        List<Expr> atZero = Graph.substitute(Balance.residuals(balance.required), balance.complete(Map.of()));
        if (request.estimated().isEmpty() && Collections.disjoint(Graph.variables(atZero), followed)) {
            return asStated(request);
        }
        List<Row> rows = new ArrayList<>(balance.optional);
        Miss.of(balance, rows, Map.of()).forEach(miss -> rows.remove(miss.row()));
        rows.addAll(0, balance.required);
        if (!balance.feels(rows, followed)) {
            return asStated(request);
        }
        RestSearch search = new Candidates(balance, 0).of(rows);
        Trial trial = bestTrial(rows, new Elimination(request, search, new double[search.unknowns.size()]));
        return balance.point(trial.misses.isEmpty() ? trial.solved : Map.of(), Expr.ZERO);
    }

    private OperatingPoint follow(RestSearch search, double[] z) {
        Elimination elimination = new Elimination(request, search, z);
        List<Row> rows = Stream.concat(balance.required.stream(), search.rows.stream())
                .distinct()
                .toList();
        Trial trial = bestTrial(rows, elimination);
        for (Miss miss : trial.misses) {
            boolean answered = search.rows.contains(miss.row()) && !elimination.surplus.contains(miss.row());
            if (!answered || !balance.leftOut.contains(miss.row().state()) || !Double.isFinite(miss.residual())) {
                throw Blame.of(request, miss);
            }
        }
        if (trial.worst().isPresent()) {
            notes.accept("the feed-forward is approximate, since the statements leave "
                    + trial.worst().get().row().state() + " a motion of its own: "
                    + trial.worst().get() + ". Constraints still hold");
            return balance.point(trial.solved, Expr.ZERO);
        }
        // Tuning can break an equation that no unknown answers for. One of stated values alone is its author's affair,
        // and an estimate would break one at every step.
        Map<Expr, Expr> all = balance.complete(trial.solved);
        List<Expr> unanswered = Balance.residuals(elimination.surplus).stream()
                .filter(e -> !Graph.dependsOn(e, request.estimated()))
                .filter(e -> Graph.dependsOn(e, balance.leftOut)
                        && !Graph.substitute(e, all).isConstant())
                .toList();
        return balance.point(trial.solved, Graph.substitute(Continuation.guard(unanswered, Map.of()), all));
    }

    private Trial bestTrial(List<Row> rows, Elimination elimination) {
        boolean motion = balance.feels(rows, List.of(Plant.TIME));
        Trial best = null;
        Map<Expr, Expr> solved = Map.of();
        for (int round = 0; round <= (motion ? request.plant().x().size() : 0); round++) {
            solved = elimination.solve(balance.complete(solved), motion);
            Trial trial = new Trial(solved, Miss.of(balance, rows, solved));
            best = best == null || trial.share() < best.share() ? trial : best;
            if (trial.misses.isEmpty() || Graph.order(solved.values()).size() > LARGEST_MOTION) {
                break;
            }
        }
        return best;
    }

    /** Solves again with the stated numbers moved to the nearest point of rest, if their digits allow that. */
    private Optional<OperatingPoint> refine() {
        RestSearch search = new Candidates(balance, 0).withinDigits().search();
        // Unless the equations tie the stated numbers to each other, they are not rounded but out of reach.
        if (search.solution().isEmpty()
                || search.isAnsweredBy(balance.leftOut, search.solution().get())) {
            return Optional.empty();
        }
        Map<Expr, Double> refined = search.numbers(search.solution().get());
        List<String> changes = new ArrayList<>();
        List<Statement> statements = new ArrayList<>();
        for (Statement s : request.statements()) {
            double move = balance.stated.containsKey(s.subject())
                    ? refined.get(s.subject()) - search.given.get(s.subject())
                    : 0;
            statements.add(
                    new Statement(s.place(), s.name(), s.subject(), s.value().plus(Expr.constant(move))));
            if (move != 0) {
                changes.add(s.name() + " = " + show(refined.get(s.subject()), NOTED_DIGITS));
            }
        }
        if (changes.isEmpty()) {
            return Optional.empty();
        }
        notes.accept("it is at rest only to the digits given, so it was refined to " + String.join(", ", changes));
        return Optional.of(solve(request.with(statements), notes));
    }
}
