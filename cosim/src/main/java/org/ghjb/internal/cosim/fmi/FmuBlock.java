package org.ghjb.internal.cosim.fmi;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.javafmi.proxy.MethodExecutionException;
import org.javafmi.proxy.v2.Callbacks;
import org.javafmi.proxy.v2.Fmu;

/**
 * An FMU instance as a block, so that the master steps FMUs and Java units alike. Each initialization makes a new
 * instance, because many FMUs do not reset properly. Only values that changed are sent.
 */
final class FmuBlock extends AbstractBlock {
    static final int OK = 0;
    static final int WARNING = 1;
    private static final int FATAL = 4;
    private static final List<String> STATUS = List.of("OK", "Warning", "Discard", "Error", "Fatal", "Pending");

    private final FmuArchive archive;
    private final Fmu fmu;
    private final String resources;
    private final FmuCallbacks callbacks;
    private final List<FmuVariable> variables;
    /** The values that the instance holds. */
    private final double[] sent;

    private final Group startValues;
    private final Group tunables;
    private final Group inputs;
    private final Group outputs;
    private boolean instantiated;
    private boolean running;

    FmuBlock(FmuArchive archive, Fmu fmu, String resources, List<FmuVariable> variables) {
        super(variables.stream().map(FmuVariable::port).toList());
        this.archive = archive;
        this.fmu = fmu;
        this.resources = resources;
        this.variables = variables;
        callbacks = new FmuCallbacks(archive.file().getFileName().toString());
        sent = new double[ports.size()];
        startValues = new Group(v -> v.settable() && v.port().role() != Role.INPUT);
        tunables = new Group(v -> v.port().role() == Role.PARAMETER);
        inputs = new Group(v -> v.port().role() == Role.INPUT);
        outputs = new Group(v -> v.port().role() == Role.OUTPUT);
        reset();
    }

    @Override
    public void reset() {
        free();
        Arrays.setAll(values, i -> ports.get(i).start());
    }

    @Override
    public int configure() {
        if (running) {
            tunables.send();
        }
        return callbacks.takeNotices();
    }

    @Override
    public int initialize(double time) {
        free();
        Arrays.setAll(sent, i -> ports.get(i).start());
        ImportedDescription description = archive.description();
        try {
            fmu.instantiate(
                    description.modelIdentifier(),
                    Callbacks.FmiType.fmiCoSimulation,
                    description.guid(),
                    resources,
                    callbacks.functions(),
                    false,
                    false);
        } catch (MethodExecutionException e) {
            throw failure("fmi2Instantiate gave no instance");
        }
        instantiated = true;
        check("fmi2SetupExperiment", fmu.setUpExperiment(false, 0, 0, false, 0));
        startValues.send();
        check("fmi2EnterInitializationMode", fmu.enterInitializationMode());
        inputs.send();
        check("fmi2ExitInitializationMode", fmu.exitInitializationMode());
        running = true;
        outputs.receive();
        return callbacks.takeNotices();
    }

    @Override
    public int step(double time, double size) {
        inputs.send();
        check("fmi2DoStep", fmu.doStep(time, size, true));
        outputs.receive();
        return callbacks.takeNotices();
    }

    void free() {
        if (running) {
            fmu.terminate();
        }
        if (instantiated) {
            fmu.free();
        }
        running = false;
        instantiated = false;
    }

    private void check(String function, int status) {
        if (status != OK && status != WARNING) {
            // After fmi2Fatal the standard allows no further call, not even to free the instance.
            instantiated &= status != FATAL;
            boolean known = status > 0 && status < STATUS.size();
            throw failure(function + " returned " + (known ? "fmi2" + STATUS.get(status) : status));
        }
    }

    private GhjbException failure(String what) {
        running = false;
        return new GhjbException(archive.file().getFileName() + ": " + what + "." + callbacks.explanation());
    }

    /** Variables that are exchanged together, in one call per FMI type. */
    private final class Group {
        private final int[] reals;
        private final int[] integers;
        private final int[] booleans;

        Group(Predicate<FmuVariable> member) {
            reals = select(member, Type.REAL);
            integers = select(member, Type.INTEGER);
            booleans = select(member, Type.BOOLEAN);
        }

        void send() {
            int[] changed = changed(reals);
            if (changed.length > 0) {
                double[] data = new double[changed.length];
                Arrays.setAll(data, i -> values[changed[i]]);
                check("fmi2SetReal", fmu.setReal(references(changed), data));
            }
            int[] counts = changed(integers);
            if (counts.length > 0) {
                int[] data = new int[counts.length];
                Arrays.setAll(data, i -> (int) Math.round(values[counts[i]]));
                check("fmi2SetInteger", fmu.setInteger(references(counts), data));
            }
            int[] flags = changed(booleans);
            if (flags.length > 0) {
                boolean[] data = new boolean[flags.length];
                for (int i = 0; i < data.length; i++) {
                    data[i] = values[flags[i]] != 0;
                }
                check("fmi2SetBoolean", fmu.setBoolean(references(flags), data));
            }
        }

        void receive() {
            try {
                double[] real = reals.length > 0 ? fmu.getReal(references(reals)) : null;
                for (int i = 0; i < reals.length; i++) {
                    values[reals[i]] = real[i];
                }
                int[] integer = integers.length > 0 ? fmu.getInteger(references(integers)) : null;
                for (int i = 0; i < integers.length; i++) {
                    values[integers[i]] = integer[i];
                }
                boolean[] flag = booleans.length > 0 ? fmu.getBoolean(references(booleans)) : null;
                for (int i = 0; i < booleans.length; i++) {
                    values[booleans[i]] = flag[i] ? 1 : 0;
                }
            } catch (RuntimeException e) {
                // JavaFMI throws a plain RuntimeException for any status but fmi2OK.
                throw failure("its outputs could not be read");
            }
        }

        /** Those of these ports whose value the instance does not hold, which are then taken as sent. */
        private int[] changed(int[] candidates) {
            int[] changed = new int[candidates.length];
            int count = 0;
            for (int port : candidates) {
                if (Double.compare(values[port], sent[port]) != 0) {
                    sent[port] = values[port];
                    changed[count++] = port;
                }
            }
            return Arrays.copyOf(changed, count);
        }

        private int[] references(int[] indices) {
            int[] references = new int[indices.length];
            Arrays.setAll(references, i -> variables.get(indices[i]).valueReference());
            return references;
        }

        private int[] select(Predicate<FmuVariable> member, Type type) {
            return IntStream.range(0, variables.size())
                    .filter(i -> member.test(variables.get(i)) && ports.get(i).type() == type)
                    .toArray();
        }
    }
}
