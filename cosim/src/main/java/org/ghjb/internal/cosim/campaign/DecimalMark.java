package org.ghjb.internal.cosim.campaign;

import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.ghjb.BadInputException;

/**
 * Reads the numbers of one CSV file, with a decimal point or a decimal comma. In 1.234 or 1,234 the mark could also
 * separate thousands, so such a number is accepted only if the rest of the file shows which mark is the decimal one.
 */
final class DecimalMark {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final String MARKS = ".,";

    /** The mark that goes with the file's delimiter, which decides if no number does. */
    private final char usual;

    private final boolean[] shownDecimal = new boolean[MARKS.length()];
    private final String[] firstDoubt = new String[MARKS.length()];

    DecimalMark(char delimiter, boolean delimiterSeen) {
        usual = delimiter == ';' && delimiterSeen ? ',' : '.';
    }

    static boolean isValue(String cell) {
        return NUMBER.matcher(cell).matches() || cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
    }

    double parse(String cell, Supplier<String> place) {
        if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
            return cell.equalsIgnoreCase("true") ? 1 : 0;
        }
        double value = NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new BadInputException(place.get()
                    + (cell.isEmpty()
                            ? ": the value is missing"
                            : ": \"" + cell + "\" is not a finite number; write it without units or separators for"
                                    + " thousands"));
        }
        int mark = cell.contains(".") ? 0 : cell.contains(",") ? 1 : -1;
        if (mark >= 0 && !GROUPED.matcher(cell).matches()) {
            shownDecimal[mark] = true;
        } else if (mark >= 0 && firstDoubt[mark] == null) {
            firstDoubt[mark] = place.get() + ": \"" + cell + "\"";
        }
        return value;
    }

    /** Call it after the last number. */
    void requireUnambiguous() {
        for (int mark = 0; mark < MARKS.length(); mark++) {
            boolean decimal = !shownDecimal[1 - mark] && (shownDecimal[mark] || MARKS.charAt(mark) == usual);
            if (firstDoubt[mark] != null && !decimal) {
                throw new BadInputException(firstDoubt[mark] + " is ambiguous: the \"" + MARKS.charAt(mark) + "\" may"
                        + " mark decimals or thousands. Use one decimal mark throughout; leave the mark out if it is"
                        + " for thousands, or else add a final 0.");
            }
        }
    }
}
