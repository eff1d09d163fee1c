package org.ghjb.internal.block;

/**
 * One scalar variable of a block, under its FMU name. Its position in the block's list is its value reference.
 *
 * @param start the value after a reset; without meaning for an output
 * @param unit the unit, or empty
 * @param description the description, or empty
 */
public record Port(String name, Role role, Type type, double start, String unit, String description) {
    /** Who writes the variable, and when. */
    public enum Role {
        /** A signal that is read at each step. */
        INPUT,
        /** A parameter that is wired like an input. A change needs {@link Block#configure}. */
        PARAMETER_INPUT,
        /** A parameter that may change between steps. A change needs {@link Block#configure}. */
        PARAMETER,
        /** A parameter that is read at initialization only. */
        FIXED_PARAMETER,
        OUTPUT
    }

    /** How the stored double is to be read. */
    public enum Type {
        REAL,
        INTEGER,
        /** 0 or 1. */
        BOOLEAN,
        /** The code of a controller status. */
        STATUS
    }

    public Port withStart(double value) {
        return new Port(name, role, type, value, unit, description);
    }
}
