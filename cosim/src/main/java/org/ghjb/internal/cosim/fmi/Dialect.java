package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Platform;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ghjb.internal.block.Port.Type;

/** What the versions of FMI name differently: functions, types and the folder of this machine's binary. */
enum Dialect {
    TWO(
            "fmi2",
            List.of("Instantiate", "SetupExperiment"),
            new ValueType("Integer", Type.INTEGER, 4, true),
            List.of(new ValueType("Real", Type.REAL, 8, true), new ValueType("Boolean", Type.BOOLEAN, 4, true))),
    THREE(
            "fmi3",
            List.of("InstantiateCoSimulation"),
            new ValueType("Int64", Type.INTEGER, 8, true),
            List.of(
                    new ValueType("Float64", Type.REAL, 8, true),
                    new ValueType("Float32", Type.REAL, 4, true),
                    new ValueType("Int8", Type.INTEGER, 1, true),
                    new ValueType("Int16", Type.INTEGER, 2, true),
                    new ValueType("Int32", Type.INTEGER, 4, true),
                    new ValueType("UInt8", Type.INTEGER, 1, false),
                    new ValueType("UInt16", Type.INTEGER, 2, false),
                    new ValueType("UInt32", Type.INTEGER, 4, false),
                    new ValueType("UInt64", Type.INTEGER, 8, false),
                    new ValueType("Boolean", Type.BOOLEAN, 1, false)));

    private static final List<String> LIFE_CYCLE =
            List.of("EnterInitializationMode", "ExitInitializationMode", "DoStep", "Terminate", "FreeInstance");

    private final String prefix;
    private final List<String> creation;
    private final ValueType enumeration;
    private final List<ValueType> types;

    Dialect(String prefix, List<String> creation, ValueType enumeration, List<ValueType> otherTypes) {
        this.prefix = prefix;
        this.creation = creation;
        this.enumeration = enumeration;
        types = Stream.concat(Stream.of(enumeration), otherTypes.stream()).toList();
    }

    /** The full name of a function or a status, such as {@code fmi2DoStep} for {@code DoStep}. */
    String named(String name) {
        return prefix + name;
    }

    /** The functions that no run can do without. */
    List<String> requiredFunctions() {
        return Stream.concat(creation.stream(), LIFE_CYCLE.stream())
                .map(this::named)
                .toList();
    }

    /** Every function that may be called. */
    List<String> functions() {
        Stream<String> others = Stream.concat(
                Stream.of("SetString", "EnterConfigurationMode", "ExitConfigurationMode"),
                types.stream().flatMap(type -> Stream.of("Get" + type.name(), "Set" + type.name())));
        return Stream.concat(requiredFunctions().stream(), others.map(this::named))
                .toList();
    }

    /** The numeric or Boolean type that an XML element of this name declares. */
    Optional<ValueType> type(String tag) {
        return tag.equals("Enumeration")
                ? Optional.of(enumeration)
                : types.stream().filter(type -> type.name().equals(tag)).findFirst();
    }

    /** The name of this machine's folder under {@code binaries}. */
    String platform() {
        String system = Platform.isWindows() ? "windows" : Platform.isMac() ? "darwin" : "linux";
        if (this == TWO) {
            return system.replace("windows", "win") + (Platform.is64Bit() ? 64 : 32);
        }
        String processor =
                Platform.isARM() ? "aarch" + (Platform.is64Bit() ? 64 : 32) : Platform.is64Bit() ? "x86_64" : "x86";
        return processor + "-" + system;
    }
}
