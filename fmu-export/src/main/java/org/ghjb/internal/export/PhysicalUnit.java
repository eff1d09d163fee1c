package org.ghjb.internal.export;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A unit as FMI's {@code BaseUnit} defines it: the value in SI is {@code factor * value + offset}.
 *
 * @param exponents one for each of {@link #BASE_UNITS}
 */
public record PhysicalUnit(double factor, double offset, List<Integer> exponents) {
    /** The attributes of {@code BaseUnit} that hold exponents. */
    public static final List<String> BASE_UNITS = List.of("kg", "m", "s", "A", "K", "mol", "cd", "rad");

    static final PhysicalUnit ONE = base("");

    public PhysicalUnit {
        exponents = List.copyOf(exponents);
        if (exponents.size() != BASE_UNITS.size()) {
            throw new IllegalArgumentException("got " + exponents.size() + " exponents, expected " + BASE_UNITS.size());
        }
    }

    /**
     * Reads a unit such as {@code N.m.s}, {@code kg*m^2}, {@code m/s²}, {@code km/h} or {@code deg/s}.
     *
     * @return empty if the text is blank, ambiguous or names a unit that is not known
     */
    public static Optional<PhysicalUnit> parse(String text) {
        return UnitParser.parse(text);
    }

    /** Whether both measure the same kind of thing. Angles count as a dimension, so Hz is not taken for rad/s. */
    public boolean convertsTo(PhysicalUnit target) {
        return exponents.equals(target.exponents);
    }

    /** The function from a value in this unit to the same quantity in a unit that it {@link #convertsTo}. */
    public DoubleUnaryOperator converterTo(PhysicalUnit target) {
        if (!convertsTo(target)) {
            throw new IllegalArgumentException("cannot convert " + this + " to " + target);
        }
        double scale = factor / target.factor;
        double shift = (offset - target.offset) / target.factor;
        return value -> scale * value + shift;
    }

    static PhysicalUnit base(String name) {
        return new PhysicalUnit(
                1, 0, BASE_UNITS.stream().map(b -> b.equals(name) ? 1 : 0).toList());
    }

    PhysicalUnit scaled(double scale) {
        return new PhysicalUnit(factor * scale, offset, exponents);
    }

    /** This unit times a power of another. In a product a temperature is a difference, so offsets fall away. */
    PhysicalUnit times(PhysicalUnit other, int power) {
        return new PhysicalUnit(
                factor * StrictMath.pow(other.factor, power),
                0,
                IntStream.range(0, exponents.size())
                        .mapToObj(i -> exponents.get(i) + power * other.exponents.get(i))
                        .toList());
    }
}
