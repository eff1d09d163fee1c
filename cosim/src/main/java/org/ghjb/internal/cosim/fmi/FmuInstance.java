package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
import java.util.List;
import java.util.OptionalDouble;
import org.ghjb.GhjbException;

/** The calls on one instance of an FMU, whichever its version. A status worse than a warning is an exception. */
abstract sealed class FmuInstance permits Fmi2Instance, Fmi3Instance {
    static final int OK = 0;
    static final int WARNING = 1;
    private static final int FATAL = 4;
    private static final List<String> STATUS = List.of("OK", "Warning", "Discard", "Error", "Fatal", "Pending");

    final ImportedDescription description;
    final FmuImage image;
    private final FmuLog log;
    private boolean running;
    private boolean fatal;

    FmuInstance(ImportedDescription description, FmuImage image, FmuLog log) {
        this.description = description;
        this.image = image;
        this.log = log;
    }

    static FmuInstance of(ImportedDescription description, FmuImage image, FmuLog log) {
        return description.dialect() == Dialect.TWO
                ? new Fmi2Instance(description, image, log)
                : new Fmi3Instance(description, image, log);
    }

    /** What comes before any start value is set. */
    abstract void setUp(double start, OptionalDouble stop);

    abstract void enterInitialization();

    abstract int exitInitialization();

    abstract void step(double time, double size);

    abstract void terminate();

    abstract void free();

    /** Calls a getter or a setter, such as {@code GetReal}, for these variables, which have so many values in all. */
    abstract void transfer(String function, int[] references, int variables, Pointer values, int count);

    final void set(FmuLiteral literal) {
        int[] reference = {literal.valueReference()};
        Memory value;
        if (literal.number().isPresent()) {
            value = new Memory(literal.number().get().bytes());
            literal.number().get().write(value, 0, Xml.number(literal.value()));
        } else {
            value = new StringArray(new String[] {literal.value()}, "UTF-8");
        }
        transfer("Set" + literal.number().map(ValueType::name).orElse("String"), reference, 1, value, 1);
    }

    final void start() {
        check("ExitInitializationMode", exitInitialization());
        running = true;
    }

    final void close() {
        if (running) {
            terminate();
        }
        // After a fatal status the standard allows no further call, not even to free the instance.
        if (!fatal) {
            free();
        }
    }

    final void call(String function, Object... arguments) {
        check(function, image.function(description.dialect().named(function)).invokeInt(arguments));
    }

    final void check(String function, int status) {
        if (status != OK && status != WARNING) {
            fatal |= status == FATAL;
            boolean known = status > 0 && status < STATUS.size();
            Dialect dialect = description.dialect();
            throw failure(
                    dialect.named(function) + " returned " + (known ? dialect.named(STATUS.get(status)) : status));
        }
    }

    final GhjbException failure(String what) {
        running = false;
        return new GhjbException(log.explain(what));
    }

    /** A {@code size_t}, which is as wide as a pointer. */
    static Pointer size(int count) {
        return Pointer.createConstant(count);
    }
}
