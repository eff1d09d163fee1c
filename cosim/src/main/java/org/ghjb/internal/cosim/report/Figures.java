package org.ghjb.internal.cosim.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.ghjb.internal.io.Numbers;

/** Numbers as reports and tables print them. */
public final class Figures {
    private Figures() {}

    /** With four decimals where that shows at least four digits. */
    public static String cost(double value) {
        double size = Math.abs(value);
        return size >= 0.1 && size < 1e7 ? String.format(Locale.ROOT, "%.4f", value) : rounded(value, 5);
    }

    /** A difference of costs of about this size, with their precision. */
    public static String difference(double value, double size) {
        return toPrecision(value, 1e-4 * (size > 0 && size < 0.1 ? size : 1));
    }

    /** With the decimals down to that of this step. */
    static String toPrecision(double value, double step) {
        int decimals = Math.max(0, (int) Math.ceil(-Math.log10(step) - 1e-9));
        return String.format(Locale.ROOT, "%." + decimals + "f", value).replaceFirst("^-(?=[0.]*$)", "");
    }

    /** With three digits. */
    public static String brief(double value) {
        return rounded(value, 3);
    }

    public static String percent(double fraction) {
        return String.format(Locale.ROOT, Math.abs(fraction) < 0.01 ? "%.2f %%" : "%.1f %%", 100 * fraction)
                .replace("-0.00 ", "0.00 ");
    }

    public static String settling(double seconds) {
        return Double.isNaN(seconds) ? "unsettled" : rounded(seconds, 4) + " s";
    }

    /** A computing time, in the unit that suits it. */
    public static String duration(double seconds) {
        return seconds < 1e-3
                ? rounded(1e6 * seconds, 2) + " µs"
                : seconds < 1 ? rounded(1e3 * seconds, 2) + " ms" : rounded(seconds, 2) + " s";
    }

    private static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "undefined";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits));
        return value != 0 && Math.abs(value) < 1e-4
                ? rounded.stripTrailingZeros()
                                .movePointRight(-exponent(rounded))
                                .toPlainString() + "e" + exponent(rounded)
                : Numbers.show(rounded.doubleValue());
    }

    private static int exponent(BigDecimal number) {
        return number.precision() - number.scale() - 1;
    }
}
