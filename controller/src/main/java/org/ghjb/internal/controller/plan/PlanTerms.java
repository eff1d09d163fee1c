package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.controller.plan.MovingGoal.AHEAD;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.plan.PlanModel.Controls;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * The planner's mathematics, as routines, and the sizes and offsets of their results. States, inputs and rows are the
 * {@link PlanModel}'s. Slopes are by the states that are steered, and then by the inputs.
 */
public final class PlanTerms {
    @Shared("whether the inputs have rate limits, so that a plan's inputs are their rates")
    final boolean isRamped;

    @Shared
    final int planStates;

    @Shared("the first of them, which the inputs steer")
    final int steered;

    @Shared("those and the inputs, which is the length of a slope")
    final int planColumns;

    @Shared("the typical size of each")
    final double[] planSize;

    @Shared("the rows that hold at all times: the barriers, and then a ramp's limits")
    public final int keptRows;

    @Shared("those, and under uncertainty then the barriers' conditions")
    public final int planRows;

    @Shared("whether a row reads the input, and so can jump where a stage starts")
    final int[] planRowJumps;

    @Shared("in the results of model_plan_slopes, after the rates: how fast the fastest mode is, roughly")
    final int quicknessAt;

    @Shared("the Jacobian's entries that are not always zero")
    final int entriesAt;

    @Shared
    final int entries;

    @Shared("where each state's rate has its first entry; those by the inputs follow those by the states")
    final int[] firstEntry;

    @Shared
    final int[] firstInputEntry;

    @Shared
    final int[] entryColumn;

    @Shared("in the results of model_plan_stage")
    final int stageLowerAt;

    @Shared
    final int stageUpperAt;

    @Shared
    final int stageTrimAt;

    @Shared("2 R")
    final int stageWeightAt;

    @Shared("the cost per second of inputs of typical size")
    final int stageEffortAt;

    @Shared
    final int stageTerms;

    @Shared("in a cost's expansion, after its value")
    final int costSlopeAt;

    @Shared
    final int costCurvatureAt;

    @Shared
    final int costTerms;

    @Shared("among a stage's inequalities, after the inputs' lower and upper limits: each row's places")
    final int rowSlotsAt;

    @Shared
    final int slots;

    @Shared("in the results of model_plan_reference: see MovingGoal")
    public final int goalMarkAt;

    @Shared
    public final int goalSpeedAt;

    @Shared("positive unless V falls at half the rate that it would if it were the true cost to go")
    public final int valueDoubtAt;

    @Shared
    public final int referenceTerms;

    public final List<Routine> routines = new ArrayList<>();

    final int plantStates;
    final int inputs;
    final boolean usesTime;

    private final PlanModel model;

    /**
     * Derives the routines.
     *
     * @param x the controller's states: the plant's, the time if it is used, and then any others
     * @param rates their derivatives, with no disturbance
     * @param barriers each as a share of its span
     * @param conditions likewise; these are kept at the samples only
     * @param value the terminal cost, of the deviations
     */
    public PlanTerms(
            Problem problem, List<Expr> x, List<Expr> rates, List<Expr> barriers, List<Expr> conditions, Expr value) {
        MovingGoal goal = new MovingGoal(problem, Sizes.of(problem));
        PlanModel plain = PlanModel.of(problem, x, rates, barriers, conditions, goal.errors);
        isRamped = problem.hasRateLimits();
        model = isRamped ? plain.ramped(problem) : plain;
        Controls controls = model.controls();
        List<Expr> u = controls.symbols();
        List<Expr> rows = PlanModel.join(model.kept(), model.sampled());
        plantStates = problem.plant().x().size();
        inputs = u.size();
        usesTime = problem.usesTime();
        planStates = model.x().size();
        steered = model.goal().size();
        planColumns = steered + inputs;
        planSize = model.sizes();
        keptRows = model.kept().size();
        planRows = rows.size();
        planRowJumps =
                rows.stream().mapToInt(row -> Graph.dependsOn(row, u) ? 1 : 0).toArray();
        rowSlotsAt = 2 * inputs;
        slots = rowSlotsAt + StageRows.PLACES * planRows;

        Matrix jacobian = Calculus.jacobian(model.rates().subList(0, steered), model.columns());
        int[] filled = IntStream.range(0, jacobian.entries().size())
                .filter(k -> !jacobian.entries().get(k).isZero())
                .toArray();
        entries = filled.length;
        firstEntry = entriesBefore(filled, 0);
        firstInputEntry = entriesBefore(filled, steered);
        entryColumn = IntStream.of(filled).map(k -> k % planColumns).toArray();
        List<Expr> slopes = new ArrayList<>(model.rates());
        quicknessAt = add(slopes, List.of(quickness(jacobian)));
        entriesAt = add(
                slopes, IntStream.of(filled).mapToObj(jacobian.entries()::get).toList());
        routines.add(new Routine("plan_rates", "The state's derivative.", model.x(), u, model.rates()));
        routines.add(new Routine("plan_slopes", "The same, and its Jacobian; see PlanTerms.", model.x(), u, slopes));
        addRows(rows);

        Expr length = Expr.variable("plan.length");
        Map<Expr, Expr> middle = Map.of(Plant.TIME, Plant.TIME.plus(length.times(0.5)));
        List<Expr> stage = new ArrayList<>();
        stageLowerAt = add(stage, throughout(controls.lower(), Op.MAX, length));
        stageUpperAt = add(stage, throughout(controls.upper(), Op.MIN, length));
        stageTrimAt = add(stage, Graph.substitute(controls.trim(), middle));
        stageWeightAt = add(
                stage, Graph.substitute(controls.weight().map(r -> r.times(2)).entries(), middle));
        stageEffortAt = add(stage, List.of(typicalEffort(plain)));
        stageTerms = stage.size();
        String comment = "The limits and the input's cost in a stage from x, u long.";
        routines.add(new Routine("plan_stage", comment, model.x(), List.of(length), stage));
        routines.add(new Routine("plan_goal", "The goal at the time of x.", model.x(), List.of(), model.goal()));

        costSlopeAt = 1;
        costCurvatureAt = costSlopeAt + steered;
        costTerms = costCurvatureAt + steered * steered;
        addCost("plan_cost", "The state's cost", model.q());
        addCost("plan_value", "V", value);

        List<Expr> reference = new ArrayList<>();
        goalMarkAt = add(reference, List.of(goal.mark));
        goalSpeedAt = add(reference, List.of(goal.speed));
        valueDoubtAt = add(reference, List.of(goal.mark.isConstant() ? Expr.ONE : valueDoubt(problem, plain, value)));
        referenceTerms = reference.size();
        comment = "Whether the goal moves, and V follows it, at the controller's state and the plant's input.";
        routines.add(new Routine("plan_reference", comment, x, problem.plant().u(), reference));
    }

    private Expr typicalEffort(PlanModel plain) {
        return Expr.sum(IntStream.range(0, inputs)
                .mapToObj(i -> plain.controls().weight().get(i, i).times(Math.pow(plain.sizes()[plantStates + i], 2)))
                .toList());
    }

    private static Expr valueDoubt(Problem problem, PlanModel plain, Expr value) {
        Expr ahead = Graph.substitute(
                value,
                Graph.pairs(plain.deviations().symbols(), plain.deviations().errors()));
        Expr rate =
                Calculus.along(List.of(ahead), plain.x(), plain.rates()).get(0).plus(Calculus.derivative(ahead, AHEAD));
        return Graph.substitute(rate, Map.of(AHEAD, Expr.ZERO))
                .plus(problem.runningCost().times(0.5));
    }

    private static int add(List<Expr> results, List<Expr> section) {
        results.addAll(section);
        return results.size() - section.size();
    }

    /** For each row of the Jacobian and one more, how many entries come before this column of it. */
    private int[] entriesBefore(int[] filled, int column) {
        return IntStream.rangeClosed(0, steered)
                .map(row -> (int) IntStream.of(filled)
                        .filter(k -> k < row * planColumns + column)
                        .count())
                .toArray();
    }

    /** From each state's own rate and from the loops through two states, so it is free of the states' units. */
    private Expr quickness(Matrix jacobian) {
        return IntStream.range(0, steered)
                .mapToObj(i -> Expr.sum(IntStream.range(0, steered)
                        .mapToObj(j ->
                                jacobian.get(i, j).times(jacobian.get(j, i)).apply(Op.ABS))
                        .toList()))
                .reduce((a, b) -> Expr.of(Op.MAX, a, b))
                .orElseThrow()
                .apply(Op.SQRT);
    }

    private void addRows(List<Expr> rows) {
        List<Expr> x = model.x();
        List<Expr> u = model.controls().symbols();
        List<Expr> direction = PlanModel.named("plan.direction.", x);
        List<Expr> values = new ArrayList<>(rows);
        values.addAll(Calculus.along(model.kept(), x, direction));
        routines.add(new Routine(
                "plan_rows",
                "The plan's rows, and the kept ones' slopes along the direction that follows the state.",
                PlanModel.join(x, direction),
                u,
                values));
        routines.add(new Routine(
                "plan_row_slopes",
                "Each row's slope by the states and the inputs.",
                x,
                u,
                rows.stream()
                        .flatMap(row -> Calculus.gradient(row, model.columns()).stream())
                        .toList()));
    }

    /** The tighter of each limit's values at a stage's two ends. */
    private static List<Expr> throughout(List<Expr> limits, Op tighter, Expr length) {
        List<Expr> later = Graph.substitute(limits, Map.of(Plant.TIME, Plant.TIME.plus(length)));
        return IntStream.range(0, limits.size())
                .mapToObj(i ->
                        limits.get(i) == later.get(i) ? limits.get(i) : Expr.of(tighter, limits.get(i), later.get(i)))
                .toList();
    }

    /** A function of the deviations, alone and with its slope and its Gauss-Newton curvature. */
    private void addCost(String name, String what, Expr function) {
        List<Expr> x = model.x();
        List<Expr> deviations = model.deviations().symbols();
        List<Expr> errors = model.deviations().errors();
        Map<Expr, Expr> atErrors = Graph.pairs(deviations, errors);
        Matrix slopes = Calculus.jacobian(errors, x.subList(0, steered));
        Matrix bends = Calculus.hessian(function, deviations);
        Matrix curvature = slopes.transpose()
                .times(new Matrix(bends.rows(), bends.columns(), Graph.substitute(bends.entries(), atErrors))
                        .times(slopes));
        List<Expr> y = new ArrayList<>(List.of(Graph.substitute(function, atErrors)));
        routines.add(new Routine(name, what + " at x, the time u from now.", x, List.of(AHEAD), y));
        y.addAll(slopes.transpose().times(Graph.substitute(Calculus.gradient(function, deviations), atErrors)));
        y.addAll(Matrix.of(steered, steered, (i, j) -> curvature.get(Math.max(i, j), Math.min(i, j)))
                .entries());
        routines.add(new Routine(name + "_slopes", "The same, its slope and its curvature.", x, List.of(AHEAD), y));
    }
}
