package org.ghjb.internal.controller.online;

import java.util.Arrays;
import org.ghjb.internal.block.Layout;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.LeastViolation;
import org.ghjb.internal.plants.RungeKutta;

/** The sizes, offsets and tables that the step logic needs of a problem. */
final class ControllerLayout {
    @Shared("of the controller's model")
    final int states;

    @Shared
    final int inputs;

    @Shared("the cost's")
    final int errors;

    @Shared
    final int constraints;

    @Shared("one per barrier")
    final int rows;

    @Shared("every row's psi_0, then the inner psi_1, psi_2, ... row by row")
    final int levels;

    @Shared("the entries of the workspace that follow from the settings")
    final int prepared;

    @Shared("the states that a trial step interpolates")
    final int interpolated;

    @Shared
    final boolean isStaged;

    @Shared
    final boolean isFilter;

    @Shared
    final boolean hasBackup;

    @Shared
    final boolean hasLookahead;

    @Shared
    final boolean isDisturbed;

    @Shared("whether there are routines without the inner levels")
    final boolean hasOuterLevels;

    @Shared("whether a level cannot be carried over from one hold to the next")
    final boolean levelsJump;

    @Shared
    final int[] rowConstraint;

    @Shared
    final int[] rowDegree;

    @Shared
    final int[] levelRow;

    final ControllerPorts ports;
    final SettingTerms settingTerms;
    final RowTerms rowTerms;
    final Objective objective;

    ControllerLayout(Problem problem, Routines routines, int prepared) {
        ports = new ControllerPorts(problem);
        settingTerms = routines.settingTerms;
        rowTerms = routines.rowTerms;
        objective = routines.objective;
        states = problem.plant().x().size();
        inputs = problem.plant().u().size();
        errors = problem.cost().states().size();
        constraints = problem.constraints().size();
        this.prepared = prepared;
        interpolated = routines.interpolated();
        isStaged = routines.isStaged();
        hasOuterLevels = routines.hasOuterLevels();
        isFilter = problem.controller().filter().isPresent();
        hasBackup = problem.controller().backup().isPresent();
        hasLookahead = problem.controller().lookahead().isPresent();
        isDisturbed = !problem.disturbance().isEmpty();
        rowConstraint = routines.levels.barriers().stream()
                .mapToInt(Barrier::constraint)
                .toArray();
        rowDegree =
                routines.levels.barriers().stream().mapToInt(Barrier::degree).toArray();
        levelRow = routines.levels.all().stream().mapToInt(Levels.Level::row).toArray();
        rows = rowDegree.length;
        levels = levelRow.length;
        levelsJump = isDisturbed || Arrays.stream(rowDegree).anyMatch(degree -> degree == 0);
    }

    /** All that the C twin gets. */
    Layout shared() {
        return Layout.of(
                this,
                ports,
                settingTerms,
                rowTerms,
                objective,
                RungeKutta.class,
                TrialStep.class,
                ActiveSetQp.class,
                LeastViolation.class,
                BarrierQp.class,
                Rollout.class,
                Guard.class,
                Plan.class,
                PlanModel.class,
                Lookahead.class,
                Controller.class,
                Predictor.class,
                SampleClock.class);
    }
}
