package org.ghjb.internal.controller.online;

import java.util.Arrays;
import org.ghjb.internal.block.Layout;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.plan.PlanGrid;
import org.ghjb.internal.controller.plan.PlanTerms;
import org.ghjb.internal.controller.plan.Planner;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.controller.qp.LeastViolation;
import org.ghjb.internal.plants.RungeKutta;

/** The sizes, offsets and tables that the step logic needs of a problem. */
final class ControllerLayout {
    @Shared("of the controller's model: the plant's, the time if it is used, and the parameters that may move")
    final int states;

    @Shared
    final int plantStates;

    @Shared("among the model's states")
    final int timeAt;

    @Shared
    final int movingStatesAt;

    @Shared
    final int inputs;

    @Shared("one per disturbance; they follow the inputs")
    final int pushes;

    @Shared("the inputs and the pushes")
    final int stepInputs;

    @Shared("the model as it is, and then with each push at 1 and at -1")
    final int scenarios;

    @Shared("those, and then each of the estimate's independent errors to either side")
    final int paths;

    @Shared("of a plan")
    final int stages;

    @Shared("the look-ahead's, in seconds")
    final double horizon;

    @Shared
    final int constraints;

    @Shared("one per barrier")
    final int rows;

    @Shared("every row's psi_0, then the inner psi_1, psi_2, ... row by row")
    final int levels;

    @Shared("the entries of the workspace that follow from the settings")
    final int prepared;

    @Shared
    final boolean usesTime;

    @Shared("whether the rows and the objective are affine in the input")
    final boolean isAffine;

    @Shared
    final boolean isFilter;

    @Shared
    final boolean hasBackup;

    @Shared
    final boolean hasLookahead;

    @Shared
    final boolean isDisturbed;

    @Shared
    final boolean isEstimated;

    @Shared("disturbed or estimated: the next state will not be quite the predicted one")
    final boolean isUncertain;

    @Shared
    final boolean hasSensors;

    @Shared("whether a level reads the input, and so cannot be carried over from one hold to the next")
    final boolean levelsJump;

    @Shared
    final int[] rowConstraint;

    @Shared
    final int[] rowDegree;

    @Shared
    final int[] levelRow;

    @Shared("typical sizes, which tolerances are relative to")
    final double[] stateSize;

    @Shared
    final double[] inputSize;

    final ControllerPorts ports;
    final SettingTerms settingTerms;
    final RowTerms rowTerms;
    final StepTerms stepTerms;
    final Objective objective;
    final EstimatorTerms estimatorTerms;
    final CautionTerms cautionTerms;
    /** Null without a look-ahead. */
    final PlanTerms planTerms;

    ControllerLayout(Problem problem, Routines routines, int prepared, PlanGrid grid) {
        InternalModel model = routines.model;
        ports = new ControllerPorts(problem);
        settingTerms = routines.settingTerms;
        rowTerms = routines.rowTerms;
        stepTerms = routines.stepTerms;
        objective = routines.objective;
        estimatorTerms = routines.estimatorTerms;
        cautionTerms = routines.cautionTerms;
        states = model.plant.x().size();
        plantStates = problem.plant().x().size();
        timeAt = plantStates;
        movingStatesAt = model.clocked.size();
        inputs = problem.plant().u().size();
        pushes = model.pushes;
        stepInputs = inputs + pushes;
        scenarios = 1 + 2 * pushes;
        paths = scenarios + 2 * problem.sensing().unknowns().size();
        stages = grid.stages();
        horizon = grid.horizon();
        planTerms = routines.planTerms.orElse(null);
        constraints = problem.constraints().size();
        this.prepared = prepared;
        usesTime = problem.usesTime();
        isAffine = routines.isAffine();
        isFilter = problem.controller().filter().isPresent();
        hasBackup = problem.controller().backup().isPresent();
        hasLookahead = stages > 0;
        isDisturbed = pushes > 0;
        isEstimated = problem.sensing().isEstimated();
        isUncertain = isDisturbed || isEstimated;
        hasSensors = problem.sensing().hasSensors();
        rowConstraint = routines.levels.barriers().stream()
                .mapToInt(Barrier::constraint)
                .toArray();
        rowDegree =
                routines.levels.barriers().stream().mapToInt(Barrier::degree).toArray();
        levelRow = routines.levels.all().stream().mapToInt(Levels.Level::row).toArray();
        rows = rowDegree.length;
        levels = levelRow.length;
        levelsJump = Arrays.stream(rowDegree).anyMatch(degree -> degree == 0);
        stateSize = model.sizes.of(problem.plant().x());
        inputSize = model.sizes.of(problem.plant().u());
    }

    /** All that the C twin gets. */
    Layout shared() {
        Layout shared = Layout.of(
                this,
                ports,
                settingTerms,
                rowTerms,
                stepTerms,
                objective,
                RungeKutta.class,
                TrialStep.class,
                FineSteps.class,
                ActiveSetQp.class,
                LeastViolation.class,
                BarrierQp.class,
                Tube.class,
                Rollout.class,
                Guard.class,
                Controller.class,
                Predictor.class,
                SampleClock.class);
        if (isEstimated) {
            shared = shared.and(
                    estimatorTerms, cautionTerms, Agreement.class, Arrival.class, Estimator.class, Caution.class);
        }
        return hasLookahead
                ? shared.and(planTerms, WayOn.class, Lookahead.class).and(Planner.SHARED.toArray())
                : shared;
    }
}
