package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.problem.ControllerSettings.Backup;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Routine;

/** What the step logic reads of the settings, as the routine {@code settings} gives it for one hold. */
final class SettingTerms {
    @Shared("the hold's start, among the routine's arguments")
    final int holdStartAt;

    @Shared("the time since the last sample")
    final int sinceSampleAt;

    @Shared
    final int holdArguments;

    @Shared("the input's limits, narrowed by its rate limits")
    final int lowerAt;

    @Shared
    final int upperAt;

    @Shared
    final int trimAt;

    @Shared("the goal's entries that move with time")
    final int goalAt;

    @Shared("2 R")
    final int hessianAt;

    @Shared("what B's span counts in each level")
    final int levelUnitAt;

    @Shared("and in each row")
    final int rowUnitAt;

    @Shared("for each row, the distance that the backup aims to keep, as a share of the span")
    final int rowMarginAt;

    @Shared("the parameters that may move")
    final int movingAt;

    @Shared
    final int backupHorizonAt;

    @Shared("for how long the look-ahead rolls the QP out beyond its horizon")
    final int wayOnTimeAt;

    @Shared
    final int settingTerms;

    @Shared("whether the terms change from hold to hold")
    final boolean settingsMove;

    final Routine routine;

    SettingTerms(Problem problem, InternalModel model, Levels levels) {
        Expr since = Expr.variable("step.since");
        Sections x = new Sections();
        holdStartAt = x.add(Plant.TIME);
        sinceSampleAt = x.add(since);
        holdArguments = x.size();

        List<Expr> u = problem.plant().u();
        List<Expr> lower = new ArrayList<>();
        List<Expr> upper = new ArrayList<>();
        for (int i = 0; i < u.size(); i++) {
            Expr low =
                    throughHold(Op.MAX, problem.lower().get(i), problem.upper().get(i));
            Expr high = throughHold(Op.MIN, problem.upper().get(i), low);
            lower.add(withRate(low, u.get(i), problem.rateLower().get(i), since, Op.MAX, high));
            upper.add(withRate(high, u.get(i), problem.rateUpper().get(i), since, Op.MIN, low));
        }
        Optional<Backup> backup = problem.controller().backup();
        int rows = levels.barriers().size();
        Sections y = new Sections();
        lowerAt = y.add(lower);
        upperAt = y.add(upper);
        trimAt = y.add(problem.operatingPoint().input());
        goalAt = y.add(
                problem.operatingPoint().state().stream().filter(goal -> Graph.dependsOn(goal, List.of(Plant.TIME))));
        hessianAt = y.add(Objective.hessian(problem).entries());
        levelUnitAt = y.add(levels.all().stream().map(level -> levels.unit(level.row(), level.k())));
        rowUnitAt = y.add(IntStream.range(0, rows).mapToObj(levels::unit));
        rowMarginAt = y.add(IntStream.range(0, rows).mapToObj(row -> Expr.constant(margin(backup, levels, row))));
        movingAt = y.add(model.moving);
        backupHorizonAt = y.add(Expr.constant(backup.map(Backup::horizon).orElse(0.0)));
        wayOnTimeAt = y.add(problem.controller().lookahead().isPresent() ? wayOnTime(problem, levels) : Expr.ZERO);
        settingTerms = y.size();
        settingsMove = Graph.variables(y.toList()).stream().anyMatch(x.toList()::contains);
        routine = new Routine(
                "settings",
                "What follows from the settings, for a hold after the input u; see SettingTerms.",
                x.toList(),
                u,
                y.toList());
    }

    /** A quarter of the run, or four times what the slowest barrier needs to act. */
    private static Expr wayOnTime(Problem problem, Levels levels) {
        return levels.barriers().stream()
                .map(barrier -> Expr.sum(IntStream.range(0, barrier.degree())
                        .mapToObj(k -> Expr.constant(4).divide(levels.gain(barrier, k)))
                        .toList()))
                .reduce(Expr.constant(problem.run().stop() / 4), (a, b) -> Expr.of(Op.MAX, a, b));
    }

    private static double margin(Optional<Backup> backup, Levels levels, int row) {
        if (backup.isEmpty() || levels.barriers().get(row).degree() == 0) {
            return 0;
        }
        return backup.get()
                .margin()
                .map(given -> given / levels.spans().get(row))
                .orElse(Backup.DEFAULT_MARGIN);
    }

    /** The tighter of a limit's values at the hold's two ends, as far as the opposite limit lets it go. */
    private static Expr throughHold(Op tighter, Expr limit, Expr opposite) {
        Expr later = Graph.substitute(limit, Map.of(Plant.TIME, Plant.TIME.plus(Routines.HOLD)));
        return later == limit ? limit : tightened(limit, later, tighter, opposite);
    }

    /** Where a rate limit and a limit cannot both hold, the limit does. */
    private static Expr withRate(Expr limit, Expr last, Expr rate, Expr since, Op tighter, Expr opposite) {
        boolean none = rate.isConstant() && Double.isInfinite(rate.value());
        return none ? limit : tightened(limit, last.plus(rate.times(since)), tighter, opposite);
    }

    private static Expr tightened(Expr limit, Expr other, Op tighter, Expr opposite) {
        return Expr.of(tighter, limit, Expr.of(tighter == Op.MAX ? Op.MIN : Op.MAX, other, opposite));
    }
}
