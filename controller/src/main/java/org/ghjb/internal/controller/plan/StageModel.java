package org.ghjb.internal.controller.plan;

/** One stage of a plan, to first order in its dynamics and inequalities and to second in its cost. The twin of {@code stage_model.c}. */
final class StageModel {
    /** The sensitivity of the next state. */
    final double[] dynamics;
    /** What the routine {@code plan_stage} gave. */
    final double[] terms;
    /** The state's cost at the stage's end, with its slope and curvature. */
    final double[] cost;
    /** The slope of the input's cost. */
    final double[] effort;
    /** What each inequality has to spare. */
    final double[] spare;
    /** The rows' slopes, by row and place. */
    final double[] slopes;
    /** The stage's length, and the weight of the cost at its end, in seconds. */
    double length;

    double weight;

    StageModel(PlanTerms sizes) {
        dynamics = new double[sizes.steered * sizes.planColumns];
        terms = new double[sizes.stageTerms];
        cost = new double[sizes.costTerms];
        effort = new double[sizes.inputs];
        spare = new double[sizes.slots];
        slopes = new double[StageRows.PLACES * sizes.planRows * sizes.planColumns];
    }
}
