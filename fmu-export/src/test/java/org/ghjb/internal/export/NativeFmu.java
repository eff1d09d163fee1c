package org.ghjb.internal.export;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;

/** An exported binary, called with nothing in between. Counts are passed as {@code long}, for {@code size_t}. */
record NativeFmu(NativeLibrary library, String guid, List<String> names) {
    static final int OK = 0;
    static final int WARNING = 1;
    static final int DISCARD = 2;
    static final int ERROR = 3;
    static final int CO_SIMULATION = 1;

    /** The fixed arguments of FMI's logger. */
    public interface Logger extends Callback {
        void log(Pointer environment, String instance, int status, String category, String message);
    }

    /** One call of the logger. */
    record Line(String instance, int status, String category, String message) {}

    static NativeFmu export(Blueprint blueprint, Path folder) throws IOException {
        Unpacked fmu = Unpacked.of(Exporter.forHost().fmu(blueprint), folder);
        return new NativeFmu(
                NativeLibrary.getInstance(fmu.library().toString()),
                fmu.model("/*/@guid"),
                blueprint.ports().stream().map(Port::name).toList());
    }

    Instance instantiate() {
        return new Instance("unit", CO_SIMULATION, guid);
    }

    Instance instantiate(String name, int type, String claimedGuid) {
        return new Instance(name, type, claimedGuid);
    }

    /** An instance and what it has logged. */
    final class Instance implements AutoCloseable {
        final List<Line> log = new ArrayList<>();
        final Pointer component;
        private final Logger logger =
                (environment, instance, status, category, text) -> log.add(new Line(instance, status, category, text));

        private Instance(String name, int type, String claimedGuid) {
            try (Memory callbacks = new Memory(5L * Native.POINTER_SIZE)) {
                callbacks.clear();
                callbacks.setPointer(0, CallbackReference.getFunctionPointer(logger));
                component = library.getFunction("fmi2Instantiate")
                        .invokePointer(new Object[] {name, type, claimedGuid, null, callbacks, 0, 0});
                // The instance must have its own copy.
                callbacks.clear();
            }
        }

        int call(String function, Object... arguments) {
            return library.getFunction(function)
                    .invokeInt(Stream.concat(Stream.of(component), Stream.of(arguments))
                            .toArray());
        }

        Instance must(String function, Object... arguments) {
            if (call(function, arguments) != OK) {
                throw new AssertionError(function + " failed: " + log);
            }
            return this;
        }

        int[] reference(String name) {
            return new int[] {names.indexOf(name)};
        }

        Instance set(String name, double value) {
            return must("fmi2SetReal", reference(name), 1L, new double[] {value});
        }

        double get(String name) {
            double[] value = new double[1];
            must("fmi2GetReal", reference(name), 1L, value);
            return value[0];
        }

        Instance initialize() {
            return must("fmi2EnterInitializationMode").must("fmi2ExitInitializationMode");
        }

        Instance step(double time, double size) {
            return must("fmi2DoStep", time, size, 1);
        }

        Pointer snapshot() {
            PointerByReference snapshot = new PointerByReference();
            must("fmi2GetFMUstate", snapshot);
            return snapshot.getValue();
        }

        byte[] serialized() {
            Pointer snapshot = snapshot();
            long[] size = new long[1];
            must("fmi2SerializedFMUstateSize", snapshot, size);
            byte[] bytes = new byte[(int) size[0]];
            must("fmi2SerializeFMUstate", snapshot, bytes, size[0]);
            must("fmi2FreeFMUstate", new PointerByReference(snapshot));
            return bytes;
        }

        String lastMessage() {
            return log.get(log.size() - 1).message();
        }

        @Override
        public void close() {
            library.getFunction("fmi2FreeInstance").invokeVoid(new Object[] {component});
        }
    }
}
