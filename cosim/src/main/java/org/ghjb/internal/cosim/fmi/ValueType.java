package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Pointer;
import org.ghjb.internal.block.Port.Type;

/**
 * A numeric or Boolean type of FMI, and how a double is stored as one.
 *
 * @param name as in the description and in the functions that get and set it
 */
public record ValueType(String name, Type kind, int bytes, boolean signed) {
    /** Whether the value can be written, once it is rounded. */
    boolean holds(double value) {
        double limit = Math.scalb(1.0, Byte.SIZE * bytes - (signed ? 1 : 0));
        return kind != Type.INTEGER || value >= (signed ? -limit : 0) - 0.5 && value < limit - 0.5;
    }

    void write(Pointer array, int index, double value) {
        long at = (long) index * bytes;
        long bits =
                switch (kind) {
                    case REAL ->
                        bytes == 8 ? Double.doubleToRawLongBits(value) : Float.floatToRawIntBits((float) value);
                    case BOOLEAN -> value != 0 ? 1 : 0;
                    default -> Math.round(value < 0x1p63 ? value : value - 0x1p64);
                };
        switch (bytes) {
            case 1 -> array.setByte(at, (byte) bits);
            case 2 -> array.setShort(at, (short) bits);
            case 4 -> array.setInt(at, (int) bits);
            default -> array.setLong(at, bits);
        }
    }

    double read(Pointer array, int index) {
        long at = (long) index * bytes;
        long bits =
                switch (bytes) {
                    case 1 -> array.getByte(at);
                    case 2 -> array.getShort(at);
                    case 4 -> array.getInt(at);
                    default -> array.getLong(at);
                };
        return switch (kind) {
            case REAL -> bytes == 8 ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
            case BOOLEAN -> bits != 0 ? 1 : 0;
            default -> signed || bits >= 0 ? bits : bits + Math.scalb(1.0, Byte.SIZE * bytes);
        };
    }
}
