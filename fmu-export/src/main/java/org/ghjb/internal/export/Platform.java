package org.ghjb.internal.export;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.symbolic.parse.Nearest;

/** A platform that an FMU can hold a binary for, under FMI's name for it. */
public enum Platform {
    LINUX64(".so"),
    WIN64(".dll"),
    DARWIN64(".dylib");

    private final String suffix;

    Platform(String suffix) {
        this.suffix = suffix;
    }

    /** The platform that the user named. */
    public static Platform parse(String name) {
        return Arrays.stream(values())
                .filter(platform -> platform.toString().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown platform \"" + name + "\""
                        + Nearest.hint(
                                name,
                                Arrays.stream(values()).map(Platform::toString).toList())));
    }

    /** The platform of this machine, if FMI has a name for it. */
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

    String libraryName(String modelIdentifier) {
        return modelIdentifier + suffix;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
