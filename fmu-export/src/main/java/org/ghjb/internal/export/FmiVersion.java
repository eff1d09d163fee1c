package org.ghjb.internal.export;

import org.ghjb.BadInputException;

/** A version of the FMI standard that FMUs are written for. */
public enum FmiVersion {
    V2(2),
    V3(3);

    private final int number;

    FmiVersion(int number) {
        this.number = number;
    }

    /** The version that the user named, as 3 or 3.0. */
    public static FmiVersion parse(String name) {
        for (FmiVersion version : values()) {
            if (name.equals(Integer.toString(version.number)) || name.equals(version.toString())) {
                return version;
            }
        }
        throw new BadInputException("--fmi " + name + ": expected 2 or 3");
    }

    int number() {
        return number;
    }

    /** The compiler's flag that gives the functions their plain names, as a shared library needs them. */
    String plainNames() {
        return "-DFMI" + number + "_OVERRIDE_FUNCTION_PREFIX";
    }

    @Override
    public String toString() {
        return number + ".0";
    }
}
