package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * One party's view of the parameters as time goes on. The controller has one of its own, since it may run a step ahead
 * and believe other values than the plant has.
 *
 * <p>The experiment's routines take its {@link #arguments}: the parameters, their values without the schedule, and for each
 * signal whether it is followed now. So a routine can have a parameter that follows a signal as a function of time.
 */
final class Schedule {
    private final Kernels kernels;
    private final Kernel signals;
    private final List<String> names;
    private final int[] scheduled;
    private final double tolerance;

    // By change, in order of time.
    private final double[] at;
    private final int[] target;
    /** A position in {@code signalValues}, or -1 for a change to a constant. */
    private final int[] signal;

    private final double[] constantValues;
    private final double[] signalValues;
    private final double[] time = new double[1];
    private final int parameters;
    private final double[] arguments;
    private final double[] workspace;
    /** By name: the signal that it follows now, or -1. */
    private final int[] following;

    private final double[] values;
    private int next;
    private long version;

    Schedule(Experiment experiment) {
        Problem problem = experiment.problem();
        List<Change> changes = problem.run().schedule();
        kernels = experiment.kernels();
        signals = kernels.get("schedule");
        names = Stream.concat(experiment.parameters().stream(), changes.stream().map(Change::parameter))
                .distinct()
                .toList();
        tolerance = 1e-7 * problem.run().step();
        at = changes.stream().mapToDouble(Change::at).toArray();
        target = changes.stream().mapToInt(c -> names.indexOf(c.parameter())).toArray();
        scheduled = IntStream.of(target).distinct().sorted().toArray();
        signal = new int[changes.size()];
        int count = 0;
        for (int i = 0; i < signal.length; i++) {
            signal[i] = changes.get(i).value().isConstant() ? -1 : count++;
        }
        constantValues = changes.stream()
                .map(Change::value)
                .mapToDouble(e -> e.isConstant() ? e.value() : Double.NaN)
                .toArray();
        signalValues = new double[count];
        following = new int[names.size()];
        values = new double[names.size()];
        parameters = experiment.parameters().size();
        arguments = new double[symbols(problem).size()];
        workspace = kernels.workspace(arguments);
    }

    /** The symbols of the {@link #arguments}. */
    static List<Expr> symbols(Problem problem) {
        List<Expr> symbols = new ArrayList<>(problem.parameterValues().keySet());
        if (!signals(problem).isEmpty()) {
            problem.parameterValues().keySet().forEach(symbol -> symbols.add(unscheduled(symbol)));
            IntStream.range(0, signals(problem).size()).forEach(k -> symbols.add(followed(k)));
        }
        return symbols;
    }

    static Routine routine(Problem problem) {
        return new Routine(
                "schedule",
                "The changes that are expressions.",
                List.of(Problem.TIME),
                List.of(),
                signalValues(problem));
    }

    /** The expressions with each parameter replaced by its signal, while it follows one. */
    static List<Expr> inTime(Problem problem, List<Expr> expressions) {
        List<Change> signals = signals(problem);
        List<Expr> values = signalValues(problem);
        Map<Expr, Expr> moving = new HashMap<>();
        for (int k = 0; k < signals.size(); k++) {
            Expr parameter = Expr.variable(signals.get(k).parameter());
            moving.put(
                    parameter, Expr.of(Op.IF, followed(k), values.get(k), moving.getOrDefault(parameter, parameter)));
        }
        return Graph.substitute(expressions, moving);
    }

    private static List<Change> signals(Problem problem) {
        return problem.run().schedule().stream()
                .filter(change -> !change.value().isConstant())
                .toList();
    }

    private static List<Expr> signalValues(Problem problem) {
        Map<Expr, Expr> meanings = new HashMap<>();
        problem.parameterValues().keySet().forEach(symbol -> meanings.put(symbol, unscheduled(symbol)));
        return Graph.substitute(signals(problem).stream().map(Change::value).toList(), meanings);
    }

    private static Expr unscheduled(Expr parameter) {
        return Expr.variable("unscheduled:" + parameter.name());
    }

    /** It is 1 or −1. */
    private static Expr followed(int signal) {
        return Expr.variable("followed:" + signal);
    }

    boolean hasSignals() {
        return signalValues.length > 0;
    }

    /** The time of the next change if that is clearly before this one, and else this one. */
    double firstChangeBefore(double limit) {
        return next < at.length && at[next] < limit - tolerance ? at[next] : limit;
    }

    double[] arguments() {
        return arguments;
    }

    /** The experiment's parameters, then whatever else is scheduled. */
    List<String> names() {
        return names;
    }

    /** The positions among the names of those that are scheduled. */
    int[] scheduled() {
        return scheduled;
    }

    /** By name. One that is not known until its first change is NaN until then. */
    double[] values() {
        return values;
    }

    /** The workspace of the experiment's kernels, prepared for the present values. */
    double[] workspace() {
        return workspace;
    }

    /** A number that grows whenever a value changes. */
    long version() {
        return version;
    }

    /** Goes back to time zero, with these values for the time before each parameter's first change. */
    void start(Map<String, Double> unscheduled) {
        for (int i = 0; i < values.length; i++) {
            values[i] = unscheduled.getOrDefault(names.get(i), Double.NaN);
        }
        Arrays.fill(following, -1);
        next = 0;
        if (hasSignals()) {
            System.arraycopy(values, 0, arguments, parameters, parameters);
        }
        prepare();
        moveTo(0);
    }

    /** Moves on to a time, with the changes that are due at it. True if anything changed. */
    boolean moveTo(double now) {
        return move(now, now + tolerance);
    }

    /** Moves on to just before a time: signals have their values at it, but its changes are still to come. */
    void approach(double now) {
        move(now, now - tolerance);
    }

    private boolean move(double now, double due) {
        boolean changed = false;
        for (; next < at.length && at[next] <= due; next++) {
            changed |= following[target[next]] != signal[next];
            following[target[next]] = signal[next];
            changed |= signal[next] < 0 && set(target[next], constantValues[next]);
        }
        if (signalValues.length > 0) {
            time[0] = now;
            signals.apply(time, null, workspace, signalValues);
            for (int name : scheduled) {
                changed |= following[name] >= 0 && set(name, signalValues[following[name]]);
            }
        }
        if (changed) {
            prepare();
        }
        return changed;
    }

    private void prepare() {
        System.arraycopy(values, 0, arguments, 0, parameters);
        for (int change = 0; hasSignals() && change < at.length; change++) {
            if (signal[change] >= 0) {
                arguments[2 * parameters + signal[change]] = following[target[change]] == signal[change] ? 1 : -1;
            }
        }
        version++;
        kernels.prepare(arguments, workspace);
    }

    private boolean set(int name, double value) {
        boolean differs = values[name] != value;
        values[name] = value;
        return differs;
    }
}
