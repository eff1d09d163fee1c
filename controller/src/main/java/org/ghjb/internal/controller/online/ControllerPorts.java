package org.ghjb.internal.controller.online;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PortList;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * The controller's variables, and where each kind of them starts. The settings are the parameters, each constraint's
 * switch, the gains, the sample period and the delay.
 */
public final class ControllerPorts {
    @Shared
    public final int measurementsAt;

    @Shared
    public final int measurements;

    @Shared("a filter's nominal input")
    public final int nominalAt;

    @Shared("the FMU's inputs, which are the first ports")
    final int inputPorts;

    @Shared("the plant's input")
    public final int controlAt;

    @Shared
    public final int statusAt;

    @Shared
    final int valueAt;

    @Shared
    final int predictionErrorAt;

    @Shared
    final int inDomainAt;

    @Shared
    final int marginAt;

    @Shared
    final int activeAt;

    @Shared("by unknown")
    final int estimateAt;

    @Shared
    final int deviationAt;

    @Shared("by reading, with sensors")
    final int outliersAt;

    @Shared
    final int contradictsAt;

    @Shared("with sensors, where the estimate starts")
    final int initialAt;

    @Shared
    final int settingsAt;

    @Shared
    final int enabledAt;

    @Shared
    final int alphaAt;

    @Shared
    public final int samplePeriodAt;

    @Shared
    final int delayAt;

    @Shared
    final int settings;

    private final PortList ports = new PortList();
    private final List<Constraint> constraints;
    private final List<String> wired;

    public ControllerPorts(Problem problem) {
        Plant plant = problem.plant();
        constraints = problem.constraints();
        Sensing sensing = problem.sensing();
        List<Variable> sensors = Sensor.variables(sensing.sensors());
        measurementsAt = sensing.hasSensors()
                ? ports.add("", sensors, Role.INPUT, firstReadings(problem))
                : ports.add("", plant.states(), Role.INPUT, problem.run().initial()::get);
        measurements = ports.size() - measurementsAt;
        boolean filter = problem.controller().filter().isPresent();
        nominalAt = ports.add(PortNames.nominal(""), filter ? plant.inputs() : List.of(), Role.INPUT, i -> 0);
        inputPorts = ports.size();
        controlAt = ports.add("", plant.inputs(), Role.OUTPUT, i -> 0);
        wired = Stream.concat(
                        ports.toList().stream().skip(measurementsAt).limit(measurements),
                        ports.toList().stream().skip(controlAt))
                .map(Port::name)
                .toList();

        statusAt = ports.add(output(PortNames.STATUS, Type.STATUS, "How the controller came by its input"));
        valueAt = ports.add(output("value", Type.REAL, "The value function at the state that the input is for"));
        predictionErrorAt = ports.add(
                output("predictionError", Type.REAL, "The largest gap between a measurement and its prediction"));
        inDomainAt = ports.add(output("inDomain", Type.BOOLEAN, "Whether the state is in the value function's domain"));
        marginAt = addEach(c -> output("margin." + c.name(), Type.REAL, "The least margin in " + c.require()));
        activeAt =
                addEach(c -> output("active." + c.name(), Type.BOOLEAN, "Whether " + c.name() + " shapes the input"));

        estimateAt = addEach(sensing.unknowns(), z -> ofUnknown(PortNames::estimate, z, "The estimate of "));
        deviationAt = addEach(
                sensing.unknowns(),
                z -> ofUnknown(PortNames::deviation, z, "The standard deviation of the estimate of "));
        List<String> readings = sensing.readings();
        outliersAt = addEach(
                readings, y -> output(PortNames.outliers(y), Type.INTEGER, "How many readings were left out so far"));
        contradictsAt = addEach(
                readings,
                y -> output(PortNames.contradicts(y), Type.BOOLEAN, "Whether its readings contradict the estimate"));
        initialAt = ports.add(
                PortNames.initial(""),
                sensing.hasSensors() ? plant.states() : List.of(),
                Role.FIXED_PARAMETER,
                problem.run().initial()::get);

        settingsAt = ports.add(problem.parameters());
        enabledAt =
                addEach(c -> setting(c.enabledName(), Type.BOOLEAN, c.enabled() ? 1 : 0, "", "Enforce " + c.require()));
        alphaAt = ports.size();
        for (Constraint c : constraints) {
            for (int k = 0; k < c.alpha().size(); k++) {
                ports.add(setting(c.alphaName(k), Type.REAL, c.alpha().get(k), "1/s", "Gain of a barrier level"));
            }
        }
        samplePeriodAt = ports.add(
                setting(PortNames.SAMPLE_PERIOD, Type.REAL, problem.run().step(), "s", "Time between new inputs"));
        String delay = "1 if the master steps its units in parallel, 0 if in sequence";
        delayAt = ports.add(setting(PortNames.DELAY, Type.INTEGER, 1, "", delay));
        settings = ports.size() - settingsAt;
    }

    public List<Port> list() {
        return ports.toList();
    }

    /** The names of the measurements and of the plant's inputs. */
    List<String> wired() {
        return wired;
    }

    private int addEach(Function<Constraint, Port> port) {
        return addEach(constraints, port);
    }

    private <T> int addEach(List<T> items, Function<T, Port> port) {
        int first = ports.size();
        items.forEach(item -> ports.add(port.apply(item)));
        return first;
    }

    /** What the sensors read at the start, without noise; 0 where that is undefined, since a start value is a number. */
    private static IntToDoubleFunction firstReadings(Problem problem) {
        List<Expr> start = problem.run().initial().stream().map(Expr::constant).toList();
        double[] readings = problem.evaluate(problem.atStart(Graph.substitute(
                Sensor.reads(problem.sensing().sensors()),
                Graph.pairs(problem.plant().x(), start))));
        return i -> Double.isFinite(readings[i]) ? readings[i] : 0;
    }

    private static Port ofUnknown(UnaryOperator<String> naming, Sensing.Unknown unknown, String description) {
        String name = unknown.symbol().name();
        return new Port(naming.apply(name), Role.OUTPUT, Type.REAL, 0, unknown.unit(), description + name);
    }

    private static Port output(String name, Type type, String description) {
        return new Port(name, Role.OUTPUT, type, 0, "", description);
    }

    private static Port setting(String name, Type type, double start, String unit, String description) {
        return new Port(name, Role.PARAMETER, type, start, unit, description);
    }
}
