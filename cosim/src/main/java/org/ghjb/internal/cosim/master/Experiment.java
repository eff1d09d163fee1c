package org.ghjb.internal.cosim.master;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** What the runs of one problem share: the time grid, and the code that judges and schedules. Threads may share it. */
public final class Experiment {
    /** Up to this many control steps, interpreting takes less time than starting the compiler. */
    private static final long SHORT_JOB = 3000;

    private final Problem problem;
    private final Settings settings;
    private final Set<Expr> hidden;
    private final int steps;
    private final boolean isShort;
    private final double stepDigits;
    private final double stepScale;
    private final List<String> parameters;
    private final Map<String, Double> fileValues = new HashMap<>();
    private final Map<String, Double> plantValues = new HashMap<>();
    private final Sizes sizes;
    private final Margins margins;
    private final Program program;
    private final Kernels kernels;

    private Experiment(Problem problem, Settings settings, long runs, Set<Expr> hidden) {
        this.hidden = hidden;
        this.problem = problem;
        this.settings = settings;
        double step = problem.run().step();
        steps = Math.max(1, (int) Math.ceil(problem.run().stop() / step - 1e-6));
        isShort = runs * steps <= SHORT_JOB;
        BigDecimal decimal = BigDecimal.valueOf(step);
        boolean isDecimal = decimal.scale() >= 0 && decimal.precision() <= 6 && decimal.scale() <= 20;
        stepDigits = isDecimal ? decimal.unscaledValue().doubleValue() : step;
        stepScale = isDecimal ? Math.pow(10, decimal.scale()) : 1;

        List<Expr> symbols = List.copyOf(problem.parameterValues().keySet());
        parameters = symbols.stream().map(Expr::name).toList();
        problem.parameterValues().forEach((symbol, value) -> fileValues.put(symbol.name(), value));
        Parameter.values(problem.plant().parameters())
                .forEach((symbol, value) -> plantValues.put(symbol.name(), value));
        for (Constraint constraint : problem.constraints()) {
            fileValues.put(constraint.enabledName(), constraint.enabled() ? 1.0 : 0.0);
        }
        sizes = Sizes.of(problem.with(settings.plant()).with(settings.controller()));
        margins = new Margins(problem, sizes, own -> kernels(new Program(Schedule.symbols(problem), own)));
        List<Routine> routines = new ArrayList<>(margins.routines());
        routines.add(InputLimits.routine(problem));
        routines.addAll(Metrics.routines(problem, sizes));
        routines.add(Schedule.routine(problem));
        routines.add(ControllerLink.routine(problem));
        program = new Program(Schedule.symbols(problem), routines);
        kernels = kernels(program);
    }

    /** For one run of the problem as it stands. */
    public static Experiment of(Problem problem) {
        return of(problem, Settings.NONE, 1);
    }

    /**
     * For about this many runs.
     *
     * @param problem as its file has it: a constraint that only the settings turn off is still judged
     * @param settings what every run starts from
     */
    public static Experiment of(Problem problem, Settings settings, long runs) {
        return of(problem, settings, runs, Set.of());
    }

    /** Likewise, on a plant that does not give the true values of these states and parameters. */
    public static Experiment of(Problem problem, Settings settings, long runs, Set<Expr> hidden) {
        return new Experiment(problem, settings, runs, hidden);
    }

    /** Whether the plant gives no truth for something that this reads. */
    public boolean hides(Expr expression) {
        return !hidden.isEmpty() && Graph.dependsOn(expression, hidden);
    }

    /** Whether it gives none for a state of the cost. */
    boolean hidesCost() {
        return problem.cost().states().stream().anyMatch(this::hides);
    }

    /** The problem without the settings. */
    public Problem problem() {
        return problem;
    }

    /** The problem as a run is judged: with the settings, and the plant's word on its own parameters and start. */
    public Problem actual() {
        return problem.with(settings.plant()).with(actual(settings));
    }

    public Settings settings() {
        return settings;
    }

    /** The number of control steps. The last one ends at the stop time, or just after it if the step does not fit. */
    public int steps() {
        return steps;
    }

    /** The program interpreted or compiled, whichever finishes this job sooner. */
    public Kernels kernels(Program program) {
        return isShort ? program.interpret() : program.compile();
    }

    /** A text that differs between any two experiments that could judge the same units differently. */
    public String fingerprint() {
        Stream<?> changes = problem.run().schedule().stream()
                .map(change -> List.of(
                        change.at(),
                        change.parameter(),
                        change.value().isConstant() ? change.value().value() : ""));
        Stream<?> values =
                Stream.of(fileValues, settings.plant(), settings.controller()).map(TreeMap::new);
        return List.of(steps, problem.run().step(), problem.cost().rule(), changes.toList(), values.toList())
                + program.toC();
    }

    /** The time of a communication point: 0.3 rather than 3 × 0.1. */
    double time(int point) {
        return point * stepDigits / stepScale;
    }

    Sizes sizes() {
        return sizes;
    }

    Margins margins() {
        return margins;
    }

    Kernels kernels() {
        return kernels;
    }

    /** The scalar parameters, in the order that the kernels take them. */
    List<String> parameters() {
        return parameters;
    }

    /** The parameters and switches as the controller has them at the start. */
    Map<String, Double> believed(Settings all) {
        Map<String, Double> values = new HashMap<>(fileValues);
        values.putAll(all.controller());
        return values;
    }

    /** The parameters as they are: the plant's word counts for its own. A switch is on if file or settings say so. */
    Map<String, Double> actual(Settings all) {
        Map<String, Double> values = believed(all);
        plantValues.forEach((name, value) -> values.put(name, all.plant().getOrDefault(name, value)));
        for (Constraint constraint : problem.constraints()) {
            if (constraint.enabled()) {
                values.put(constraint.enabledName(), 1.0);
            }
        }
        return values;
    }
}
