package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Callback;
import com.sun.jna.Pointer;
import java.io.File;
import java.util.List;
import java.util.OptionalDouble;
import org.ghjb.internal.io.Numbers;

/** An FMI 3.0 co-simulation instance. It handles its events itself, and may not return early. */
final class Fmi3Instance extends FmuInstance {
    private static final byte FALSE = 0;
    private static final byte TRUE = 1;

    /** A step counts as done if no more than this share of it is left. */
    private static final double UNFINISHED = 1e-6;

    /** {@code fmi3LogMessageCallback}. */
    interface LogCallback extends Callback {
        void invoke(Pointer environment, int status, Pointer category, Pointer message);
    }

    private final Pointer instance;
    /** The FMU calls it for as long as it lives. */
    private final LogCallback logger;

    private final byte[] eventHandlingNeeded = new byte[1];
    private final byte[] terminateSimulation = new byte[1];
    private final byte[] earlyReturn = new byte[1];
    private final double[] reached = new double[1];
    private double start;
    private OptionalDouble stop;

    Fmi3Instance(ImportedDescription description, FmuImage image, FmuLog log) {
        super(description, image, log);
        logger = (environment, status, category, message) -> {
            if (status != OK && message != null) {
                log.add(status, message.getString(0, "UTF-8"));
            }
        };
        // Not visible, no debug log, no event mode, no early return, and no intermediate updates.
        instance = image.function("fmi3InstantiateCoSimulation").invokePointer(new Object[] {
            description.modelIdentifier(),
            description.guid(),
            image.resources() + File.separator,
            FALSE,
            FALSE,
            FALSE,
            FALSE,
            null,
            size(0),
            null,
            logger,
            null
        });
        if (instance == null) {
            throw failure("fmi3InstantiateCoSimulation gave no instance");
        }
    }

    @Override
    void setUp(double start, OptionalDouble stop) {
        this.start = start;
        this.stop = stop;
        List<FmuLiteral> structural = description.literals().stream()
                .filter(literal -> literal.structural() && literal.given().isPresent())
                .toList();
        if (!structural.isEmpty()) {
            call("EnterConfigurationMode", instance);
            structural.forEach(this::set);
            call("ExitConfigurationMode", instance);
        }
    }

    @Override
    void enterInitialization() {
        OptionalDouble tolerance = description.tolerance();
        call(
                "EnterInitializationMode",
                instance,
                tolerance.isPresent() ? TRUE : FALSE,
                tolerance.orElse(0),
                start,
                stop.isPresent() ? TRUE : FALSE,
                stop.orElse(0));
    }

    @Override
    int exitInitialization() {
        return image.function("fmi3ExitInitializationMode").invokeInt(new Object[] {instance});
    }

    @Override
    void step(double time, double size) {
        // An FMU may ask for the end at the end of the last step, so that is a failure only once it cuts a step short.
        if (terminateSimulation[0] != FALSE) {
            throw ended(time);
        }
        reached[0] = time + size;
        call("DoStep", instance, time, size, TRUE, eventHandlingNeeded, terminateSimulation, earlyReturn, reached);
        boolean stopped = terminateSimulation[0] != FALSE || earlyReturn[0] != FALSE;
        if (stopped && !(time + size - reached[0] <= UNFINISHED * size)) {
            throw ended(reached[0]);
        }
    }

    @Override
    void terminate() {
        image.function("fmi3Terminate").invokeInt(new Object[] {instance});
    }

    @Override
    void free() {
        image.function("fmi3FreeInstance").invokeVoid(new Object[] {instance});
    }

    @Override
    void transfer(String function, int[] references, int variables, Pointer values, int count) {
        call(function, instance, references, size(variables), values, size(count));
    }

    private RuntimeException ended(double time) {
        return failure("it ended the simulation at t = " + Numbers.show(time) + " s");
    }
}
