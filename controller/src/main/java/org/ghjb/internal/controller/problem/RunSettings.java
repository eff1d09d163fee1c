package org.ghjb.internal.controller.problem;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.symbolic.Expr;

/**
 * The experiment. Times are in seconds.
 *
 * @param initial the first value of each state
 */
public record RunSettings(List<Double> initial, double step, double stop, List<Change> schedule) {
    /**
     * From a time on, and until its next change, a scalar FMU parameter follows an expression of time and of the
     * parameters' unscheduled values. A switch is 0 or 1. The schedule lists changes in order of time.
     */
    public record Change(double at, String parameter, Expr value) {}

    public RunSettings {
        initial = List.copyOf(initial);
        schedule = List.copyOf(schedule);
    }

    RunSettings with(List<Expr> states, Map<String, Double> changes) {
        List<Double> changed = IntStream.range(0, states.size())
                .mapToObj(i ->
                        changes.getOrDefault(PortNames.initial(states.get(i).name()), initial.get(i)))
                .toList();
        return new RunSettings(changed, step, stop, schedule);
    }
}
