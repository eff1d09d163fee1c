package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.controller.plan.MovingGoal.AHEAD;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.block.Shared;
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
 * The planner's mathematics, as routines, and the sizes and offsets of their results. Slopes are by the plant's states
 * and then its inputs. The model's further states, such as time, only run along.
 */
public final class PlanTerms {
    @Shared("the plant's states and inputs, which is the length of a slope")
    final int planColumns;

    @Shared("what a plan keeps at or above zero: the barriers, and under uncertainty then their conditions")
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

    @Shared("the rate limits")
    final int stageFallAt;

    @Shared
    final int stageRiseAt;

    @Shared
    final int stageTrimAt;

    @Shared("2 R")
    final int stageWeightAt;

    @Shared
    final int stageTerms;

    @Shared("in a cost's expansion, after its value")
    final int costSlopeAt;

    @Shared
    final int costCurvatureAt;

    @Shared
    final int costTerms;

    @Shared("among a stage's inequalities, which start with the lower and the upper limits: the same of the rates")
    final int rateSlotsAt;

    @Shared("each row's START, DIP and END")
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

    final int states;
    final int plantStates;
    final int inputs;
    final int barriers;
    final boolean usesTime;
    final double[] stateSize;
    final double[] inputSize;

    private final Problem problem;
    private final List<Expr> x;
    private final List<Expr> columns;
    private final MovingGoal movingGoal;

    /**
     * Derives the routines.
     *
     * @param x the model's states: the plant's, the time if it is used, and then any others
     * @param rates their derivatives, with no disturbance
     * @param rows each as a share of its span; the first {@code barriers} of them hold at all times, the rest at the samples
     * @param value the terminal cost, of the deviations
     */
    public PlanTerms(Problem problem, List<Expr> x, List<Expr> rates, List<Expr> rows, int barriers, Expr value) {
        this.problem = problem;
        this.x = x;
        this.barriers = barriers;
        List<Expr> u = problem.plant().u();
        Sizes sizes = Sizes.of(problem);
        columns = problem.plant().statesAndInputs();
        movingGoal = new MovingGoal(problem, sizes);
        states = x.size();
        plantStates = problem.plant().x().size();
        inputs = u.size();
        usesTime = problem.usesTime();
        stateSize = sizes.of(problem.plant().x());
        inputSize = sizes.of(u);
        planColumns = columns.size();
        planRows = rows.size();
        planRowJumps =
                rows.stream().mapToInt(row -> Graph.dependsOn(row, u) ? 1 : 0).toArray();
        rateSlotsAt = 2 * inputs;
        rowSlotsAt = problem.hasRateLimits() ? 4 * inputs : rateSlotsAt;
        slots = rowSlotsAt + StageRows.PLACES * planRows;

        Matrix jacobian = Calculus.jacobian(rates.subList(0, plantStates), columns);
        int[] filled = IntStream.range(0, jacobian.entries().size())
                .filter(k -> !jacobian.entries().get(k).isZero())
                .toArray();
        entries = filled.length;
        firstEntry = entriesBefore(filled, 0);
        firstInputEntry = entriesBefore(filled, plantStates);
        entryColumn = IntStream.of(filled).map(k -> k % planColumns).toArray();
        List<Expr> slopes = new ArrayList<>(rates);
        quicknessAt = add(slopes, List.of(quickness(jacobian)));
        entriesAt = add(
                slopes, IntStream.of(filled).mapToObj(jacobian.entries()::get).toList());
        routines.add(new Routine("plan_rates", "The state's derivative.", x, u, rates));
        routines.add(new Routine("plan_slopes", "The same, and its Jacobian; see PlanTerms.", x, u, slopes));
        addRows(rows);

        Expr length = Expr.variable("plan.length");
        Map<Expr, Expr> middle = Map.of(Plant.TIME, Plant.TIME.plus(length.times(0.5)));
        List<Expr> stage = new ArrayList<>();
        stageLowerAt = add(stage, throughout(problem.lower(), Op.MAX, length));
        stageUpperAt = add(stage, throughout(problem.upper(), Op.MIN, length));
        stageFallAt = add(stage, problem.rateLower());
        stageRiseAt = add(stage, problem.rateUpper());
        stageTrimAt = add(stage, Graph.substitute(problem.operatingPoint().input(), middle));
        stageWeightAt = add(
                stage, Graph.substitute(problem.cost().r().map(r -> r.times(2)).entries(), middle));
        stageTerms = stage.size();
        routines.add(new Routine(
                "plan_stage", "The limits and the input's cost in a stage from x, u long.", x, List.of(length), stage));
        routines.add(new Routine("plan_goal", "The operating point at the time of x.", x, List.of(), goal()));

        costSlopeAt = 1;
        costCurvatureAt = costSlopeAt + plantStates;
        costTerms = costCurvatureAt + plantStates * plantStates;
        addCost("plan_cost", "The state's cost", problem.cost().q());
        addCost("plan_value", "V", value);

        List<Expr> reference = new ArrayList<>();
        goalMarkAt = add(reference, List.of(movingGoal.mark));
        goalSpeedAt = add(reference, List.of(movingGoal.speed));
        valueDoubtAt = add(reference, List.of(valueDoubt(rates, value)));
        referenceTerms = reference.size();
        routines.add(new Routine("plan_reference", "Whether the goal moves, and V follows it.", x, u, reference));
    }

    /** Only a goal that parameters can move has use for it. */
    private Expr valueDoubt(List<Expr> rates, Expr value) {
        if (movingGoal.mark.isConstant()) {
            return Expr.ONE;
        }
        Expr ahead = Graph.substitute(value, Graph.pairs(problem.cost().states(), movingGoal.errors));
        Expr rate = Calculus.along(List.of(ahead), x, rates).get(0).plus(Calculus.derivative(ahead, AHEAD));
        return Graph.substitute(rate, Map.of(AHEAD, Expr.ZERO)).plus(problem.runningCost().times(0.5));
    }

    private static int add(List<Expr> results, List<Expr> section) {
        results.addAll(section);
        return results.size() - section.size();
    }

    /** For each row of the Jacobian and one more, how many entries come before this column of it. */
    private int[] entriesBefore(int[] filled, int column) {
        return IntStream.rangeClosed(0, plantStates)
                .map(row -> (int) IntStream.of(filled).filter(k -> k < row * planColumns + column).count())
                .toArray();
    }

    /** From each state's own rate and from the loops through two states, so it is free of the states' units. */
    private Expr quickness(Matrix jacobian) {
        return IntStream.range(0, plantStates)
                .mapToObj(i -> Expr.sum(IntStream.range(0, plantStates)
                        .mapToObj(j ->
                                jacobian.get(i, j).times(jacobian.get(j, i)).apply(Op.ABS))
                        .toList()))
                .reduce((a, b) -> Expr.of(Op.MAX, a, b))
                .orElseThrow()
                .apply(Op.SQRT);
    }

    private void addRows(List<Expr> rows) {
        List<Expr> u = problem.plant().u();
        List<Expr> direction = x.stream()
                .map(state -> Expr.variable("plan.direction." + state.name()))
                .toList();
        List<Expr> values = new ArrayList<>(rows);
        values.addAll(Calculus.along(rows.subList(0, barriers), x, direction));
        routines.add(new Routine(
                "plan_rows",
                "The plan's rows, and the barriers' slopes along the direction that follows the state.",
                Stream.concat(x.stream(), direction.stream()).toList(),
                u,
                values));
        routines.add(new Routine(
                "plan_row_slopes",
                "Each row's slope by the states and the inputs.",
                x,
                u,
                rows.stream()
                        .flatMap(row -> Calculus.gradient(row, columns).stream())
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

    /** A state that the cost leaves out is its own goal. */
    private List<Expr> goal() {
        return IntStream.range(0, plantStates)
                .mapToObj(i -> problem.cost().states().contains(x.get(i))
                        ? problem.operatingPoint().state().get(i)
                        : x.get(i))
                .toList();
    }

    /** A function of the deviations, alone and with its slope and its Gauss-Newton curvature. */
    private void addCost(String name, String what, Expr function) {
        List<Expr> deviations = problem.cost().states();
        List<Expr> errors = movingGoal.errors;
        Map<Expr, Expr> atErrors = Graph.pairs(deviations, errors);
        Matrix slopes = Calculus.jacobian(errors, problem.plant().x());
        Matrix bends = Calculus.hessian(function, deviations);
        Matrix curvature = slopes.transpose()
                .times(new Matrix(bends.rows(), bends.columns(), Graph.substitute(bends.entries(), atErrors))
                        .times(slopes));
        List<Expr> y = new ArrayList<>(List.of(Graph.substitute(function, atErrors)));
        routines.add(new Routine(name, what + " at x, the time u from now.", x, List.of(AHEAD), y));
        y.addAll(slopes.transpose().times(Graph.substitute(Calculus.gradient(function, deviations), atErrors)));
        y.addAll(Matrix.of(plantStates, plantStates, (i, j) -> curvature.get(Math.max(i, j), Math.min(i, j)))
                .entries());
        routines.add(new Routine(name + "_slopes", "The same, its slope and its curvature.", x, List.of(AHEAD), y));
    }
}
