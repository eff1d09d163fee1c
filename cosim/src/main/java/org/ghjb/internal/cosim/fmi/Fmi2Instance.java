package org.ghjb.internal.cosim.fmi;

import com.sun.jna.CallbackProxy;
import com.sun.jna.CallbackReference;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.javafmi.proxy.MethodExecutionException;
import org.javafmi.proxy.v2.CallbackFunctions;
import org.javafmi.proxy.v2.Callbacks;
import org.javafmi.proxy.v2.Fmu;

/**
 * An FMI 2.0 instance, which JavaFMI makes, steps and frees. Values go past JavaFMI: it drops those that come with a
 * warning, reads Booleans as bytes, and writes true as -1.
 */
final class Fmi2Instance extends FmuInstance {
    private final Fmu fmu;
    private final Pointer component;
    // The FMU calls these for as long as it lives.
    private final CallbackFunctions callbacks = new CallbackFunctions();
    private final CallbackProxy logger;

    Fmi2Instance(ImportedDescription description, FmuImage image, FmuLog log) {
        super(description, image, log);
        fmu = JavaFmi.open(image);
        logger = new VariadicLogger(log);
        callbacks.logger = as(Callbacks.Logger.class, CallbackReference.getFunctionPointer(logger));
        // JavaFMI's allocator is a linked list that is not thread-safe.
        NativeLibrary c = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
        callbacks.memoryAllocator = as(Callbacks.MemoryAllocator.class, c.getFunction("calloc"));
        callbacks.memoryLiberator = as(Callbacks.MemoryLiberator.class, c.getFunction("free"));
        // With this callback, an FMU may return from a step before it is done.
        callbacks.stepFinished = null;
        try {
            fmu.instantiate(
                    description.modelIdentifier(),
                    Callbacks.FmiType.fmiCoSimulation,
                    description.guid(),
                    image.resources().toUri().toASCIIString(),
                    callbacks,
                    false,
                    false);
            Field field = Fmu.class.getDeclaredField("component");
            field.setAccessible(true);
            component = (Pointer) field.get(fmu);
        } catch (MethodExecutionException e) {
            throw failure("fmi2Instantiate gave no instance");
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this is not the JavaFMI that ghjb was built with", e);
        }
    }

    @Override
    void setUp(double start, OptionalDouble stop) {
        OptionalDouble tolerance = description.tolerance();
        call(
                "SetupExperiment",
                component,
                tolerance.isPresent() ? 1 : 0,
                tolerance.orElse(0),
                start,
                stop.isPresent() ? 1 : 0,
                stop.orElse(0));
    }

    @Override
    void enterInitialization() {
        check("EnterInitializationMode", fmu.enterInitializationMode());
    }

    @Override
    int exitInitialization() {
        return fmu.exitInitializationMode();
    }

    @Override
    void step(double time, double size) {
        check("DoStep", fmu.doStep(time, size, true));
    }

    @Override
    void terminate() {
        fmu.terminate();
    }

    @Override
    void free() {
        fmu.free();
    }

    @Override
    void transfer(String function, int[] references, int variables, Pointer values, int count) {
        call(function, component, references, size(variables), values);
    }

    private static <T> T as(Class<T> callback, Pointer function) {
        return callback.cast(CallbackReference.getCallback(callback, function));
    }

    /** The logger, with room for the arguments of its format. */
    private static final class VariadicLogger implements CallbackProxy {
        /** The environment, the instance's name, the status, the category and the format. */
        private static final List<Class<?>> FIXED =
                List.of(Pointer.class, Pointer.class, int.class, Pointer.class, Pointer.class);

        private final FmuLog log;

        VariadicLogger(FmuLog log) {
            this.log = log;
        }

        @Override
        public Object callback(Object[] arguments) {
            if (arguments[2] instanceof Integer status && status != OK && arguments[4] instanceof Pointer format) {
                List<Object> rest = Arrays.asList(arguments).subList(FIXED.size(), arguments.length);
                log.add(status, Printf.format(format.getString(0, "UTF-8"), rest));
            }
            return null;
        }

        @Override
        public Class<?>[] getParameterTypes() {
            return Stream.concat(FIXED.stream(), Printf.PARAMETERS.stream()).toArray(Class<?>[]::new);
        }

        @Override
        public Class<?> getReturnType() {
            return void.class;
        }
    }
}
