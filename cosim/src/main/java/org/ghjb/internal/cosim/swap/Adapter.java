package org.ghjb.internal.cosim.swap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Piece;
import org.ghjb.internal.plants.PortList;
import org.ghjb.internal.plants.Readout;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.plants.Watchable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Makes a swapped plant look like the problem's own. Its ports are, in order: the problem's inputs, states and
 * readings, those of the problem's parameters and initial states that the mapping uses, the seed of any readings that are
 * simulated, and the swapped plant's free parameters and
 * inputs, which keep their own values until they are set.
 */
final class Adapter {
    private final List<Port> ports;
    private final Program program;
    private final int inputCount;
    private final int stateCount;
    private final Supplier<double[]> sizes;
    private final SwappedSensors sensors;
    private final int parameterAt;
    private final int parameterCount;
    // Names of the swapped plant's variables.
    private final List<String> read;
    private final List<String> inputs;
    private final List<String> settings;
    private final Map<String, Conversion> free = new LinkedHashMap<>();

    Adapter(Problem problem, Foreign plant, Mapping mapping) {
        List<Expr> x = problem.plant().x();
        List<Expr> u = problem.plant().u();
        inputCount = u.size();
        stateCount = x.size();
        sizes = () -> Sizes.of(problem).of(x);
        inputs = List.copyOf(mapping.inputs().keySet());
        settings = List.copyOf(mapping.settings().keySet());
        List<Expr> inputValues = List.copyOf(mapping.inputs().values());
        List<Expr> settingValues = List.copyOf(mapping.settings().values());
        sensors = new SwappedSensors(problem, mapping);
        Set<Expr> used = Graph.variables(Stream.of(mapping.states(), sensors.formulas(), inputValues, settingValues)
                .flatMap(List::stream)
                .toList());
        read = used.stream().flatMap(symbol -> Foreign.nameOf(symbol).stream()).toList();

        PortList list = new PortList();
        // The plant's start may depend on its inputs, and they on the states. These are the first guesses.
        double[] trim = StepTrial.trim(problem);
        list.add("", problem.plant().inputs(), Role.INPUT, i -> trim[i]);
        list.add("", problem.plant().states(), Role.OUTPUT, problem.run().initial()::get);
        list.add("", Sensor.variables(problem.sensing().sensors()), Role.OUTPUT, i -> 0);
        parameterAt = list.size();
        Map<Expr, Double> candidates = new LinkedHashMap<>(problem.parameterValues());
        for (int i = 0; i < x.size(); i++) {
            candidates.put(Mapping.initial(x.get(i)), problem.run().initial().get(i));
        }
        List<Expr> parameters =
                candidates.keySet().stream().filter(used::contains).toList();
        parameterCount = parameters.size();
        Set<Expr> fixed = Graph.variables(settings.stream()
                .filter(name -> !isTunable(plant.find(name, v -> true).orElseThrow()))
                .map(mapping.settings()::get)
                .toList());
        for (Expr symbol : parameters) {
            Role role = fixed.contains(symbol) ? Role.FIXED_PARAMETER : Role.PARAMETER;
            list.add(new Port(symbol.name(), role, Type.REAL, candidates.get(symbol), "", ""));
        }
        if (sensors.isSimulated()
                && plant.find(PortNames.SEED, Foreign::isSetting).isEmpty()) {
            list.add(Readout.SEED);
        }
        addFreeVariables(list, plant, mapping);
        ports = list.toList();

        List<Expr> signals = Stream.of(u, x).flatMap(List::stream).toList();
        List<Expr> readSymbols = read.stream().map(Foreign::symbol).toList();
        List<Routine> routines = new ArrayList<>(List.of(
                new Routine("states", "The problem's states.", readSymbols, List.of(), mapping.states()),
                new Routine("inputs", "The plant's inputs.", signals, List.of(Problem.TIME), inputValues),
                new Routine("settings", "The plant's parameters.", List.of(), List.of(), settingValues)));
        routines.addAll(sensors.routines(readSymbols));
        program = new Program(parameters, routines);
    }

    List<Port> ports() {
        return ports;
    }

    Program program() {
        return program;
    }

    /** The swapped plant's variables that are read or written. */
    Set<String> exchanged() {
        Set<String> names = new HashSet<>(free.keySet());
        Stream.of(read, inputs, settings).forEach(names::addAll);
        return names;
    }

    Block wrap(Block plant, Kernels kernels, Stepping stepping) {
        Adapted adapted = new Adapted(plant, kernels);
        adapted.stepsPerHold = OptionalInt.of(stepping.stepsPerHold(adapted));
        return adapted;
    }

    private void addFreeVariables(PortList list, Foreign plant, Mapping mapping) {
        Set<String> taken = new HashSet<>(inputs);
        taken.addAll(settings);
        list.toList().forEach(port -> taken.add(port.name()));
        for (String name : plant.names(v -> !Foreign.isOutput(v) && !taken.contains(v.name()))) {
            Port port = plant.find(name, v -> true).orElseThrow();
            free.put(name, mapping.shared(name));
            Role role = isTunable(port) ? Role.PARAMETER : Role.FIXED_PARAMETER;
            list.add(new Port(name, role, port.type(), free.get(name).inverse().apply(port.start()), "", ""));
        }
    }

    private static boolean isTunable(Port port) {
        return port.role() != Role.FIXED_PARAMETER && port.role() != Role.OUTPUT;
    }

    private final class Adapted extends AbstractBlock implements Watchable {
        private final Block plant;
        private final double[] theirs;
        private final Kernels kernels;
        private final Kernel stateKernel;
        private final Kernel inputKernel;
        private final Kernel settingKernel;
        private final int[] readAt;
        private final int[] inputsAt;
        private final int[] settingsAt;
        private final int[] freeAt;
        private final Conversion[] conversions = free.values().toArray(Conversion[]::new);
        /** The values as of the last {@link #configure}. */
        private final double[] configured = new double[ports.size()];

        private final double[] parameters = new double[parameterCount];
        private final double[] c;
        private final double[] time = new double[1];
        private final double[] arguments = new double[read.size()];
        private final double[] results = new double[Math.max(stateCount, Math.max(inputs.size(), settings.size()))];
        private final SwappedSensors.Reader reader;
        private boolean running;
        private OptionalInt stepsPerHold;

        Adapted(Block plant, Kernels kernels) {
            super(Adapter.this.ports);
            this.plant = plant;
            this.kernels = kernels;
            theirs = plant.values();
            stateKernel = kernels.get("states");
            inputKernel = kernels.get("inputs");
            settingKernel = kernels.get("settings");
            c = kernels.workspace(parameters);
            reader = sensors.reader(kernels, c, ports);
            Map<String, Integer> positions = new HashMap<>();
            plant.ports().forEach(port -> positions.put(port.name(), positions.size()));
            readAt = read.stream().mapToInt(positions::get).toArray();
            inputsAt = inputs.stream().mapToInt(positions::get).toArray();
            settingsAt = settings.stream().mapToInt(positions::get).toArray();
            freeAt = free.keySet().stream().mapToInt(positions::get).toArray();
        }

        @Override
        public OptionalInt stepsPerHold() {
            return stepsPerHold;
        }

        @Override
        public void reset() {
            plant.reset();
            running = false;
            restoreStartValues();
            System.arraycopy(values, 0, configured, 0, values.length);
        }

        @Override
        public int configure() {
            System.arraycopy(values, parameterAt, parameters, 0, parameterCount);
            kernels.prepare(parameters, c);
            settingKernel.apply(null, null, c, results);
            for (int i = 0; i < settingsAt.length; i++) {
                if (!running || isTunable(plant.ports().get(settingsAt[i]))) {
                    theirs[settingsAt[i]] = results[i];
                }
            }
            for (int i = 0, port = values.length - freeAt.length; i < freeAt.length; i++, port++) {
                if (Double.compare(values[port], configured[port]) != 0) {
                    configured[port] = values[port];
                    theirs[freeAt[i]] = conversions[i].apply(values[port]);
                }
            }
            return plant.configure();
        }

        @Override
        public int initialize(double now) {
            writeInputs(now);
            int notices = plant.initialize(now);
            running = true;
            reader.start(values, now);
            readOutputs(now);
            return notices;
        }

        @Override
        public int step(double now, double size) {
            writeInputs(now);
            int notices = plant.step(now, size);
            readOutputs(now + size);
            return notices;
        }

        @Override
        public boolean watch(Consumer<Piece> watcher) {
            if (!(plant instanceof Watchable watchable)) {
                return false;
            }
            // The outputs of a plant that can be watched are its states.
            int[] statesAt = IntStream.range(0, theirs.length)
                    .filter(i -> plant.ports().get(i).role() == Role.OUTPUT)
                    .toArray();
            double[] within = new double[theirs.length];
            BiConsumer<double[], double[]> mapping = (states, mapped) -> {
                Vectors.copy(theirs, within);
                for (int i = 0; i < statesAt.length; i++) {
                    within[statesAt[i]] = states[i];
                }
                map(within, mapped);
            };
            return watchable.watch(new MappedPath(statesAt.length, mapping, sizes.get(), watcher));
        }

        private void writeInputs(double now) {
            time[0] = now;
            inputKernel.apply(values, time, c, results); // the inputs and states are the first values
            for (int i = 0; i < inputsAt.length; i++) {
                theirs[inputsAt[i]] = results[i];
            }
        }

        private void map(double[] variables, double[] states) {
            for (int i = 0; i < readAt.length; i++) {
                arguments[i] = variables[readAt[i]];
            }
            stateKernel.apply(arguments, null, c, states);
        }

        private void readOutputs(double now) {
            map(theirs, results);
            System.arraycopy(results, 0, values, inputCount, stateCount);
            reader.read(arguments, results, now, values);
        }
    }
}
