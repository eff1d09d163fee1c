package org.ghjb.internal.controller.online;

import java.util.List;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Routine;

/** What the step logic reads of the settings, as the routine {@code settings} gives it. */
final class SettingTerms {
    @Shared("the input's limits")
    final int lowerAt;

    @Shared
    final int upperAt;

    @Shared
    final int trimAt;

    @Shared("2 R")
    final int hessianAt;

    @Shared("the product of the gains in each level: what one unit of B counts there")
    final int levelGainAt;

    @Shared("the same for each row")
    final int rowGainAt;

    @Shared
    final int backupHorizonAt;

    @Shared
    final int backupMarginAt;

    @Shared
    final int lookaheadHorizonAt;

    @Shared
    final int settingTerms;

    final Routine routine;

    SettingTerms(Problem problem, Levels levels) {
        Sections y = new Sections();
        ControllerSettings controller = problem.controller();
        lowerAt = y.add(problem.lower());
        upperAt = y.add(problem.upper());
        trimAt = y.add(problem.operatingPoint().input());
        hessianAt = y.add(Objective.hessian(problem).entries());
        levelGainAt = y.add(levels.all().stream().map(level -> levels.gainProduct(level.barrier(), level.k())));
        rowGainAt = y.add(levels.barriers().stream().map(barrier -> levels.gainProduct(barrier, barrier.degree())));
        backupHorizonAt =
                y.add(Expr.constant(controller.backup().map(b -> b.horizon()).orElse(0.0)));
        backupMarginAt =
                y.add(Expr.constant(controller.backup().map(b -> b.margin()).orElse(0.0)));
        lookaheadHorizonAt =
                y.add(Expr.constant(controller.lookahead().map(l -> l.horizon()).orElse(0.0)));
        settingTerms = y.size();
        routine = new Routine(
                "settings", "What follows from the settings; see SettingTerms.", List.of(), List.of(), y.toList());
    }
}
