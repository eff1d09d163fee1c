package org.ghjb.internal.io;

import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers for people. */
public final class Numbers {
    private Numbers() {}

    /** The number to six significant digits, without trailing zeros and in any locale. */
    public static String show(double value) {
        return show(value, 6);
    }

    public static String show(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return rounded.scale() < 0 && Math.abs(value) < 1e12
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }
}
