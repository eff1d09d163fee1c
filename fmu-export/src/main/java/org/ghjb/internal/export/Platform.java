package org.ghjb.internal.export;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.symbolic.parse.Nearest;

/** A platform that an FMU can hold a binary for. FMI 2.0 has a folder for each system, and 3.0 for each processor too. */
public enum Platform {
    LINUX64("linux64", Os.LINUX),
    WIN64("win64", Os.WINDOWS),
    DARWIN64("darwin64", Os.DARWIN),
    X86_64_LINUX("x86_64-linux", Os.LINUX),
    AARCH64_LINUX("aarch64-linux", Os.LINUX),
    X86_64_WINDOWS("x86_64-windows", Os.WINDOWS),
    X86_64_DARWIN("x86_64-darwin", Os.DARWIN),
    AARCH64_DARWIN("aarch64-darwin", Os.DARWIN);

    static final String INTEL = "x86_64";
    static final String ARM = "aarch64";

    /** An operating system. */
    enum Os {
        LINUX(".so"),
        WINDOWS(".dll"),
        DARWIN(".dylib");

        private final String suffix;

        Os(String suffix) {
            this.suffix = suffix;
        }
    }

    private final String folder;
    private final Os os;

    Platform(String folder, Os os) {
        this.folder = folder;
        this.os = os;
    }

    /** The platforms of a version. */
    public static List<Platform> of(FmiVersion version) {
        return Arrays.stream(values()).filter(p -> p.version() == version).toList();
    }

    /** The platforms that the user named. For FMI 3.0, a name of 2.0 stands for the processors that its binary is for. */
    public static List<Platform> parse(String name, FmiVersion version) {
        Platform named = Arrays.stream(values())
                .filter(platform -> platform.folder.equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown platform \"" + name + "\""
                        + Nearest.hint(
                                name,
                                of(version).stream().map(Platform::toString).toList())));
        if (named.version() == version) {
            return List.of(named);
        }
        if (version == FmiVersion.V2) {
            throw new BadInputException("FMI 2.0 has no platform " + named + ". Add --fmi 3, or choose from "
                    + String.join(
                            ", ", of(version).stream().map(Platform::toString).toList()));
        }
        List<String> processors = Toolchain.ofHost().processors(named);
        return of(version).stream()
                .filter(platform -> platform.os == named.os && processors.contains(platform.processor()))
                .toList();
    }

    /** The platform of this machine in FMI 2.0, if that has a name for it. */
    public static Optional<Platform> host() {
        return ofSystem(System.getProperty("os.name"));
    }

    static Optional<Platform> ofSystem(String osName) {
        if (osName.startsWith("Windows")) {
            return Optional.of(WIN64);
        }
        if (osName.startsWith("Mac")) {
            return Optional.of(DARWIN64);
        }
        return osName.startsWith("Linux") ? Optional.of(LINUX64) : Optional.empty();
    }

    FmiVersion version() {
        return processor().isEmpty() ? FmiVersion.V2 : FmiVersion.V3;
    }

    Os os() {
        return os;
    }

    /** The processor that the folder names, or empty. */
    String processor() {
        return folder.substring(0, Math.max(0, folder.indexOf('-')));
    }

    String libraryName(String modelIdentifier) {
        return modelIdentifier + os.suffix;
    }

    @Override
    public String toString() {
        return folder;
    }
}
