package org.ghjb.internal.symbolic.code;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes doubles exactly, and the same on every Java version, which {@link Double#toString} does not. */
public final class Literals {
    private Literals() {}

    /** A floating-point literal of Java, C and XML that reads back as this finite value. */
    public static String of(double value) {
        BigDecimal exact = new BigDecimal(value);
        BigDecimal rounded = exact.round(new MathContext(15));
        if (rounded.doubleValue() != value) {
            rounded = exact.round(new MathContext(17));
        }
        rounded = rounded.stripTrailingZeros();
        if (rounded.scale() <= 0 && Math.abs(value) < 1e15) {
            return rounded.toPlainString() + ".0";
        }
        return rounded.scale() == 0 ? rounded + ".0" : rounded.toString();
    }
}
