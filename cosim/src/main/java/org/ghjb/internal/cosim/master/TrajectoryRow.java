package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.PortList;
import org.ghjb.internal.symbolic.Expr;

/** One row of a trajectory, and the columns that it has. */
final class TrajectoryRow {
    private final List<Port> columns;
    private final double[] values;
    private final Link controller;
    private final Schedule truth;
    private final int[] controllerPorts;
    private final int[] parameters;
    private final int[] hiddenColumns;
    private final int leastMarginsAt;

    TrajectoryRow(Experiment experiment, Link controller, Schedule truth) {
        Problem problem = experiment.problem();
        this.controller = controller;
        this.truth = truth;
        PortList list = new PortList();
        list.add(real("time", "s", ""));
        list.add("", problem.plant().states(), Role.OUTPUT, i -> 0);
        list.add("", problem.plant().inputs(), Role.OUTPUT, i -> 0);
        for (Constraint c : problem.constraints()) {
            list.add(real("margin." + c.name(), "", "The margin of " + c.require()));
        }
        leastMarginsAt = list.size();
        for (Constraint c : problem.constraints()) {
            list.add(real("minMargin." + c.name(), "", "The least margin until the next row"));
        }
        Set<String> taken = new HashSet<>();
        list.toList().forEach(port -> taken.add(port.name()));
        List<Port> ports = controller.ports();
        List<String> nominal = problem.plant().u().stream()
                .map(u -> PortNames.nominal(u.name()))
                .toList();
        controllerPorts = IntStream.range(0, ports.size())
                .filter(i -> ports.get(i).role() == Role.OUTPUT
                        || nominal.contains(ports.get(i).name())
                        || problem.sensing().readings().contains(ports.get(i).name()))
                .filter(i -> !taken.contains(ports.get(i).name()))
                .toArray();
        List<Port> all = new ArrayList<>(list.toList());
        IntStream.of(controllerPorts).forEach(i -> all.add(ports.get(i)));
        IntStream estimated = problem.sensing().parameters(problem.plant()).stream()
                .mapToInt(symbol -> truth.names().indexOf(symbol.name()));
        parameters = IntStream.concat(IntStream.of(truth.scheduled()), estimated)
                .distinct()
                .toArray();
        for (int parameter : parameters) {
            String name = truth.names().get(parameter);
            all.add(controller.find(name) >= 0 ? ports.get(controller.find(name)) : real(name, "", ""));
        }
        columns = List.copyOf(all);
        values = new double[columns.size()];
        hiddenColumns = IntStream.range(0, values.length)
                .filter(i -> experiment.hides(Expr.variable(columns.get(i).name())))
                .toArray();
    }

    List<Port> columns() {
        return columns;
    }

    /** Takes what is known at a communication point. */
    void begin(double time, double[] x, double[] u, double[] margins) {
        values[0] = time;
        System.arraycopy(x, 0, values, 1, x.length);
        System.arraycopy(u, 0, values, 1 + x.length, u.length);
        System.arraycopy(margins, 0, values, 1 + x.length + u.length, margins.length);
        int column = leastMarginsAt + margins.length;
        for (int port : controllerPorts) {
            values[column++] = controller.values()[port];
        }
        for (int parameter : parameters) {
            values[column++] = truth.values()[parameter];
        }
        for (int hidden : hiddenColumns) {
            values[hidden] = Double.NaN;
        }
    }

    /** Takes what is known once the step is over, and returns the whole row. */
    double[] end(double[] leastMargins) {
        System.arraycopy(leastMargins, 0, values, leastMarginsAt, leastMargins.length);
        return values;
    }

    private static Port real(String name, String unit, String description) {
        return new Port(name, Role.OUTPUT, Type.REAL, 0, unit, description);
    }
}
