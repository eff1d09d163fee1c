package org.ghjb.internal.cosim.fmi;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;

/**
 * An FMU as a block, so that the master steps FMUs and Java units alike. Each initialization makes a new instance in a
 * new {@link FmuImage}, because many FMUs do not reset properly, and some keep their parameters in global variables.
 */
final class FmuBlock extends AbstractBlock {
    private final LoadedFmu fmu;
    private final ImportedDescription description;
    private final OptionalDouble stop;
    private final FmuLog log;
    private final List<Exchange> startValues;
    private final List<Exchange> tunables;
    private final List<Exchange> inputs;
    private final List<Exchange> outputs;

    /** The values that were last sent, or else the start values. */
    private final double[] held;

    /** The values before the last initialization, which has overwritten the start values of outputs. */
    private final double[] asked;

    private FmuInstance instance;

    FmuBlock(LoadedFmu fmu, FmuArchive archive, List<FmuVariable> variables, OptionalDouble stop) {
        super(variables.stream().flatMap(v -> v.elements().stream()).toList());
        this.fmu = fmu;
        this.stop = stop;
        description = archive.description();
        log = new FmuLog(archive);
        startValues = Exchange.of(variables, v -> v.settable() && v.role() != Role.INPUT);
        tunables = Exchange.of(variables, v -> v.role() == Role.PARAMETER);
        inputs = Exchange.of(variables, v -> v.role() == Role.INPUT);
        outputs = Exchange.of(variables, v -> v.role() == Role.OUTPUT);
        restoreStartValues();
        held = values.clone();
        asked = values.clone();
    }

    @Override
    public void reset() {
        free();
        restoreStartValues();
    }

    @Override
    public int configure() {
        if (instance != null) {
            send(tunables, values);
        }
        return log.takeNotices();
    }

    @Override
    public int initialize(double time) {
        boolean again = instance != null;
        double[] before = asked.clone();
        Arrays.setAll(asked, i -> again && ports.get(i).role() == Role.OUTPUT ? asked[i] : values[i]);
        if (again && Arrays.equals(before, asked)) {
            return 0;
        }
        free();
        instance = FmuInstance.of(description, fmu.nextImage(), log);
        instance.setUp(time, stop);
        takeBackEarlierValues();
        setLiterals(false);
        send(startValues, asked);
        instance.enterInitialization();
        setLiterals(true);
        // Inputs are sent even at their start values: an FMU may ask whether it has been given any.
        Arrays.setAll(held, i -> ports.get(i).role() == Role.INPUT && !Double.isNaN(asked[i]) ? Double.NaN : held[i]);
        send(inputs, asked);
        instance.start();
        return receive();
    }

    @Override
    public int step(double time, double size) {
        send(inputs, values);
        instance.step(time, size);
        return receive();
    }

    void free() {
        if (instance != null) {
            instance.close();
            instance = null;
        }
    }

    /** What an earlier instance was given lives on in an image that must be shared, or in a library of the system. */
    private void takeBackEarlierValues() {
        double[] starts = ports.stream().mapToDouble(Port::start).toArray();
        double[] restored = new double[starts.length];
        Arrays.setAll(restored, i -> Double.isNaN(starts[i]) ? held[i] : starts[i]);
        send(startValues, restored);
        System.arraycopy(starts, 0, held, 0, held.length);
    }

    private void setLiterals(boolean ofInputs) {
        description.literals().stream()
                .filter(literal -> literal.given().isPresent() && !literal.structural())
                .filter(literal -> literal.role() == Role.INPUT == ofInputs)
                .forEach(instance::set);
    }

    private void send(List<Exchange> exchanges, double[] from) {
        for (Exchange exchange : exchanges) {
            exchange.send(instance, from, held);
        }
    }

    private int receive() {
        for (Exchange exchange : outputs) {
            exchange.receive(instance, values);
        }
        return log.takeNotices();
    }
}
