package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ghjb.internal.io.Numbers;

/**
 * Fills in the format of FMI 2's logger, whose arguments are variadic. A callback from Java cannot be, so it declares
 * parameters that cover each register and the first stack slots in which they can arrive. Flags and widths are ignored.
 */
final class Printf {
    private static final int FLOAT_REGISTERS = 8;
    private static final int WORDS = 24;

    /** What the callback declares after the logger's five fixed parameters. */
    static final List<Class<?>> PARAMETERS = Stream.<Class<?>>concat(
                    Collections.nCopies(FLOAT_REGISTERS, double.class).stream(),
                    Collections.nCopies(WORDS, long.class).stream())
            .toList();

    /** The flag that is a space is left out, so that the "% s" of an unescaped "100% sure" stays text. */
    private static final Pattern CONVERSION =
            Pattern.compile("%%|%[-+#0]*(\\*|\\d*)(?:\\.(\\*|\\d{0,2}))?(hh|h|ll|l|j|z|t)?([diuxXocspfFeEgGaA])");

    private final Deque<Long> floatRegisters = new ArrayDeque<>();
    private final Deque<Long> wordRegisters = new ArrayDeque<>();
    private final Deque<Long> stack = new ArrayDeque<>();

    /** Sorts the values of {@link #PARAMETERS} by where this machine's calling convention has put them. */
    private Printf(List<Object> received) {
        boolean windows = Platform.isWindows();
        // Five of ARM's eight word registers, or of the six of x86-64, hold the fixed parameters. Windows has four.
        int spare = windows ? 0 : Platform.isARM() ? 3 : 1;
        for (Object value : received) {
            if (value instanceof Double number) {
                (windows ? stack : floatRegisters).add(Double.doubleToRawLongBits(number));
            } else {
                (wordRegisters.size() < spare ? wordRegisters : stack).add((Long) value);
            }
        }
        if (Platform.isMac() && Platform.isARM()) {
            floatRegisters.clear();
            wordRegisters.clear();
        }
    }

    static String format(String format, List<Object> received) {
        if (!Platform.is64Bit()) {
            return format.replace("%%", "%");
        }
        Printf arguments = new Printf(received);
        return CONVERSION.matcher(format).replaceAll(found -> Matcher.quoteReplacement(arguments.convert(found)));
    }

    private String convert(MatchResult conversion) {
        if (conversion.group(4) == null) {
            return "%";
        }
        // A conversion takes up to three arguments.
        if (stack.size() < 3) {
            return conversion.group();
        }
        if (conversion.group(1).equals("*")) {
            next(wordRegisters);
        }
        String digits = conversion.group(2);
        int precision =
                digits == null ? -1 : digits.equals("*") ? (int) next(wordRegisters) : Integer.parseInt("0" + digits);
        char kind = Character.toLowerCase(conversion.group(4).charAt(0));
        if ("fega".indexOf(kind) >= 0) {
            double value = Double.longBitsToDouble(next(floatRegisters));
            int places = precision < 0 ? 6 : precision;
            return kind == 'f' || kind == 'e'
                    ? String.format(Locale.ROOT, "%." + places + kind, value)
                    : Numbers.show(value, Math.max(1, places));
        }
        long word = next(wordRegisters);
        String length = conversion.group(3) == null ? "" : conversion.group(3);
        boolean wide = length.matches(Platform.isWindows() ? "ll|j|z|t" : "ll?|j|z|t");
        long unsigned = wide ? word : word & 0xffffffffL;
        return switch (kind) {
            case 's' -> text(word, precision);
            case 'c' -> String.valueOf((char) (word & 0xff));
            case 'p' -> "0x" + Long.toHexString(word);
            case 'x' -> Long.toHexString(unsigned);
            case 'o' -> Long.toOctalString(unsigned);
            case 'u' -> Long.toUnsignedString(unsigned);
            default -> Long.toString(wide ? word : (int) word);
        };
    }

    private static String text(long address, int most) {
        String whole = address == 0 ? "(null)" : new Pointer(address).getString(0, "UTF-8");
        return most < 0 || most > whole.length() ? whole : whole.substring(0, most);
    }

    private long next(Deque<Long> registers) {
        return (registers.isEmpty() ? stack : registers).remove();
    }
}
