package org.ghjb.internal.controller.trim;

import java.math.BigDecimal;
import java.math.MathContext;

/** What the digits of a number say about its precision. */
final class Digits {
    /** 3 stands for 3.0: a file's zeros at the end are lost in reading, and nobody means 2.5 to 3.5. */
    private static final int FEWEST = 2;

    /** More than these are the rounding of a formula. */
    private static final MathContext MOST = new MathContext(14);

    private Digits() {}

    /** How far the number that was meant can be: half a unit of the last digit, or a whole one where digits may have been cut off. */
    static double slack(double value) {
        BigDecimal digits = new BigDecimal(value).round(MOST).stripTrailingZeros();
        int beforePoint = digits.precision() - digits.scale();
        int count = Math.max(FEWEST, digits.precision());
        return (count == FEWEST ? 0.5 : 1) * Math.pow(10, beforePoint - count);
    }
}
