package org.ghjb.internal.symbolic;

/**
 * Where an operand is found: a stretch of an array of its own, or else of the registers. A number has length 1.
 *
 * @param own the array, or null
 */
public record Slot(double[] own, int from, int length) {
    public static Slot of(double... numbers) {
        return new Slot(numbers, 0, numbers.length);
    }

    double[] array(double[] registers) {
        return own == null ? registers : own;
    }

    double number(double[] registers) {
        return array(registers)[from];
    }
}
