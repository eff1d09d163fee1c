package org.ghjb.internal.cosim.swap;

import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.export.PhysicalUnit;
import org.ghjb.internal.symbolic.Expr;

/** From a value in the problem's unit to the same quantity in the swapped plant's: {@code scale * value + shift}. */
record Conversion(double scale, double shift) {
    static final Conversion NONE = new Conversion(1, 0);

    /**
     * Between two connected variables. One that has no unit is taken to be in the other's. A difference, as of
     * temperatures, takes no offset.
     *
     * @throws BadInputException if the units differ and cannot be converted
     */
    static Conversion between(String ours, String ourUnit, Foreign plant, String theirs, String place) {
        String theirUnit = plant.unit(theirs);
        if (ourUnit.isBlank() || theirUnit.isBlank() || ourUnit.equals(theirUnit)) {
            return NONE;
        }
        Optional<PhysicalUnit> from = PhysicalUnit.parse(ourUnit);
        for (PhysicalUnit to : plant.meanings(theirs)) {
            if (from.isPresent() && from.get().convertsTo(to) && Double.isFinite(1 / to.factor())) {
                return new Conversion(
                        from.get().factor() / to.factor(),
                        plant.isRelative(theirs)
                                ? 0
                                : from.get().converterTo(to).applyAsDouble(0));
            }
        }
        String cause = from.isEmpty() || plant.meanings(theirs).isEmpty()
                ? "\"" + (from.isEmpty() ? ourUnit : theirUnit) + "\" is not a unit that ghjb knows"
                : "these measure different things";
        throw new BadInputException(place + ": " + ours + " is in " + ourUnit + ", but " + theirs + " of "
                + plant.source() + " is in " + theirUnit + ", and " + cause + ". Map it by an expression, or state the"
                + " right unit of " + theirs + " in swap.units.");
    }

    Conversion inverse() {
        return new Conversion(1 / scale, -shift / scale);
    }

    double apply(double value) {
        return scale * value + shift;
    }

    Expr apply(Expr value) {
        return value.times(scale).plus(Expr.constant(shift));
    }
}
