package org.ghjb.agent;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.online.ControllerPorts;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.parse.Nearest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller of a problem file, inside a Java program. It computes what controller.fmu does with {@code delay = 0}.
 *
 * <p>Call {@link #step} once per sample period with the state at that instant, and hold the input until the next call.
 * A step allocates nothing and does bounded work. An agent belongs to one thread at a time; {@link #copy} makes another.
 */
public final class Agent {
    private static final Logger LOG = LoggerFactory.getLogger(Agent.class);
    private static final String TIME = Problem.TIME.name();

    private final Problem problem;
    private final Blueprint blueprint;
    private final Kernels kernels;
    private final Block block;
    private final List<String> states;
    private final List<String> inputs;
    private final List<String> readings;
    private final boolean filter;

    /** The ports of each parameter element and of each whole vector or matrix. */
    private final Map<String, int[]> parameters = new LinkedHashMap<>();

    private final Map<String, Integer> readable = new LinkedHashMap<>();
    private final double[] kept;
    private final ControllerPorts at;
    private double countedFrom;
    private double countedPeriod;
    private long steps;

    private Agent(Problem problem, Blueprint blueprint, Kernels kernels) {
        this.problem = problem;
        this.blueprint = blueprint;
        this.kernels = kernels;
        block = blueprint.instantiate(kernels);
        states = problem.plant().x().stream().map(Expr::name).toList();
        inputs = problem.plant().u().stream().map(Expr::name).toList();
        readings = problem.sensing().readings();
        filter = problem.controller().filter().isPresent();
        List<Port> ports = blueprint.ports();
        for (int i = 0; i < ports.size(); i++) {
            String name = ports.get(i).name();
            Role role = ports.get(i).role();
            readable.put(name, i);
            if (role != Role.INPUT && role != Role.OUTPUT && !name.equals(PortNames.DELAY)) {
                parameters.put(name, new int[] {i});
                if (name.endsWith("]")) {
                    parameters.merge(name.substring(0, name.lastIndexOf('[')), new int[] {i}, Agent::concatenate);
                }
            }
        }
        kept = new double[ports.size()];
        at = new ControllerPorts(problem);
    }

    /**
     * The agent of a problem file. Its value function comes from the cache, or is synthesized now.
     *
     * @throws BadInputException if the file is not a sound problem
     * @throws org.ghjb.GhjbException if the synthesis fails
     */
    public static Agent load(Path file) {
        return of(ProblemFile.read(file), file.toString());
    }

    /** As {@link #load}, for the text of a problem file. Paths in it are relative to the working folder. */
    public static Agent parse(String json) {
        return of(ProblemFile.parse(json, "problem"), "problem");
    }

    private static Agent of(ProblemFile file, String source) {
        Problem problem = file.problem();
        file.warnings().forEach(LOG::warn);
        Optional<ValueFunction> value = Optional.empty();
        if (problem.controller().filter().isEmpty()) {
            Synthesis synthesis = Synthesis.of(problem, source);
            synthesis.warnings().forEach(LOG::warn);
            value = Optional.of(synthesis.value());
        }
        Blueprint blueprint = ControllerBlueprint.of(problem, value).withStarts(Map.of(PortNames.DELAY, 0.0));
        Agent agent = new Agent(problem, blueprint, blueprint.program().compile());
        if (agent.block.configure() != 0) {
            throw new BadInputException(source + ": " + Notice.INVALID_PARAMETER.message());
        }
        return agent;
    }

    /** A new agent with this one's parameters and no past. It shares the compiled code, so it is cheap. */
    public Agent copy() {
        Agent copy = new Agent(problem, blueprint, kernels);
        copy.restart(block.values());
        return copy;
    }

    /** Forgets the past, such as the look-ahead's plan, for a new run. The parameters stay, and the time is 0 again. */
    public void reset() {
        System.arraycopy(block.values(), 0, kept, 0, kept.length);
        restart(kept);
    }

    /** The names of the elements of a state array, in order. */
    public List<String> states() {
        return states;
    }

    /** The names of the elements of an input array, in order. */
    public List<String> inputs() {
        return inputs;
    }

    /** The names of the elements of an array of readings, in order. It is empty if the problem has no sensors. */
    public List<String> readings() {
        return readings;
    }

    /** Writes the input for this state into {@code input}. It is finite and within its limits, whatever the status. */
    public Status step(double[] state, double[] input) {
        if (filter) {
            throw new IllegalStateException("a safety filter needs a nominal input: call filter");
        }
        return advance(state(state), input);
    }

    /**
     * As {@link #step}, for a problem with sensors. A reading that is NaN means that there is none. {@link #get} then has
     * {@code estimate.<name>} and {@code deviation.<name>}.
     */
    public Status stepFromReadings(double[] sensed, double[] input) {
        if (filter) {
            throw new IllegalStateException("a safety filter needs a nominal input: call filterFromReadings");
        }
        return advance(sensed(sensed), input);
    }

    /** As {@link #step}, for a problem in safety-filter mode: the safe input that is nearest to the nominal one. */
    public Status filter(double[] state, double[] nominal, double[] input) {
        return advance(state(state), nominal, input);
    }

    /** As {@link #filter}, for a problem with sensors. */
    public Status filterFromReadings(double[] sensed, double[] nominal, double[] input) {
        return advance(sensed(sensed), nominal, input);
    }

    private double[] state(double[] state) {
        if (!readings.isEmpty()) {
            throw new IllegalStateException("the problem has sensors: call stepFromReadings or filterFromReadings");
        }
        requireLength("state", state, states.size());
        return state;
    }

    private double[] sensed(double[] sensed) {
        if (readings.isEmpty()) {
            throw new IllegalStateException("the problem has no sensors: call step or filter, with the state");
        }
        requireLength("readings", sensed, readings.size());
        return sensed;
    }

    private Status advance(double[] measurements, double[] nominal, double[] input) {
        if (!filter) {
            throw new IllegalStateException("the problem is not a safety filter: call step");
        }
        requireLength("nominal", nominal, inputs.size());
        System.arraycopy(nominal, 0, block.values(), at.nominalAt, nominal.length);
        return advance(measurements, input);
    }

    /**
     * Changes an FMU parameter from the next step on: one element, or a whole vector or matrix (by rows). A switch is 1
     * or 0. The name {@code time} sets the time of the next step, which is 0 at first and grows by the sample period.
     *
     * @throws BadInputException if the name is unknown or the values are not valid; then nothing changes
     */
    public void set(String name, double... values) {
        if (name.equals(TIME)) {
            if (values.length != 1 || !Double.isFinite(values[0])) {
                throw new BadInputException(name + ": got " + Arrays.toString(values) + ", expected one finite value");
            }
            setTime(values[0]);
            return;
        }
        int[] ports = parameters.get(name);
        if (ports == null) {
            throw new BadInputException("no parameter is called " + name + Nearest.hint(name, parameters.keySet()));
        }
        if (values.length != ports.length) {
            throw new BadInputException(name + ": got " + values.length + " values, expected " + ports.length);
        }
        for (int i = 0; i < ports.length; i++) {
            kept[i] = block.values()[ports[i]];
            block.values()[ports[i]] = values[i];
        }
        if (block.configure() != 0) {
            for (int i = 0; i < ports.length; i++) {
                block.values()[ports[i]] = kept[i];
            }
            block.configure();
            throw new BadInputException(name + ": " + Notice.INVALID_PARAMETER.message());
        }
    }

    /** The present value of a scalar FMU variable, such as {@code value}, {@code margin.speed} or {@code J[1,2]}. */
    public double get(String name) {
        if (name.equals(TIME)) {
            return time();
        }
        Integer port = readable.get(name);
        if (port == null) {
            throw new BadInputException("no variable is called " + name + Nearest.hint(name, readable.keySet()));
        }
        return block.values()[port];
    }

    private Status advance(double[] measurements, double[] input) {
        requireLength("input", input, inputs.size());
        double[] values = block.values();
        System.arraycopy(measurements, 0, values, at.measurementsAt, measurements.length);
        double period = values[at.samplePeriodAt];
        if (period != countedPeriod) {
            setTime(time());
            countedPeriod = period;
        }
        block.step(time(), period);
        steps++;
        System.arraycopy(values, at.controlAt, input, 0, input.length);
        return Status.of((int) values[at.statusAt]);
    }

    /** Counted, not summed, so that rounding does not pile up. */
    private double time() {
        return countedFrom + steps * countedPeriod;
    }

    private void setTime(double time) {
        countedFrom = time;
        steps = 0;
    }

    private void restart(double[] values) {
        setTime(0);
        block.reset();
        System.arraycopy(values, 0, block.values(), 0, values.length);
        block.configure();
    }

    private static void requireLength(String name, double[] array, int expected) {
        if (array.length != expected) {
            throw new IllegalArgumentException(name + ": got " + array.length + " elements, expected " + expected);
        }
    }

    private static int[] concatenate(int[] a, int[] b) {
        return IntStream.concat(IntStream.of(a), IntStream.of(b)).toArray();
    }
}
