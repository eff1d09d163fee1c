package org.ghjb.internal.cosim.swap;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Readout;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Routine;

/** The readings of a swapped plant. Those that it gives pass as they are, and the others are simulated from its states. */
final class SwappedSensors {
    private final Problem problem;
    private final Map<Expr, Expr> given;
    private final List<Sensor> simulated;

    SwappedSensors(Problem problem, Mapping mapping) {
        this.problem = problem;
        given = mapping.readings();
        List<Sensor> sensors = problem.sensing().sensors();
        simulated = sensors.stream()
                .filter(sensor ->
                        !given.keySet().containsAll(sensor.variable().symbols().entries()))
                .toList();
    }

    boolean isSimulated() {
        return !simulated.isEmpty();
    }

    /** All that its routines compute from. */
    List<Expr> formulas() {
        return Stream.of(given.values(), Sensor.reads(simulated), Sensor.noise(simulated))
                .flatMap(formulas -> formulas.stream())
                .toList();
    }

    /** @param variables the swapped plant's that are read */
    List<Routine> routines(List<Expr> variables) {
        return List.of(
                new Routine(
                        "sensors", "The readings that are given.", variables, List.of(), List.copyOf(given.values())),
                Readout.routine(simulated, problem.plant().x()));
    }

    /** For one block, which has these ports. */
    Reader reader(Kernels kernels, double[] c, List<Port> ports) {
        return new Reader(kernels, c, ports.stream().map(Port::name).toList());
    }

    /** Writes the readings among a block's values. */
    final class Reader {
        private final Kernel kernel;
        private final double[] c;
        private final Readout readout;
        private final double[] results = new double[given.size()];
        private final int[] givenAt;
        private final int[] simulatedAt;
        private final int seedAt;

        private Reader(Kernels kernels, double[] c, List<String> ports) {
            this.c = c;
            kernel = kernels.get("sensors");
            readout = new Readout(
                    kernels, Sensor.periods(simulated), problem.run().step());
            givenAt = given.keySet().stream()
                    .map(Expr::name)
                    .mapToInt(ports::indexOf)
                    .toArray();
            simulatedAt = Sensor.variables(simulated).stream()
                    .flatMap(variable -> ScalarNames.of(variable).stream())
                    .mapToInt(ports::indexOf)
                    .toArray();
            seedAt = ports.indexOf(PortNames.SEED);
        }

        void start(double[] values, double time) {
            readout.start(isSimulated() ? values[seedAt] : 0, time);
        }

        void read(double[] variables, double[] states, double time, double[] values) {
            readout.read(states, time, c);
            for (int i = 0; i < simulatedAt.length; i++) {
                values[simulatedAt[i]] = readout.readings[i];
            }
            kernel.apply(variables, null, c, results);
            for (int i = 0; i < givenAt.length; i++) {
                values[givenAt[i]] = results[i];
            }
        }
    }
}
