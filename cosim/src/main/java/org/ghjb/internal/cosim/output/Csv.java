package org.ghjb.internal.cosim.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The cells of the CSV files that ghjb writes: RFC 4180, with the same digits on every Java version. */
public final class Csv {
    private static final Pattern CONTROL = Pattern.compile("\\R|\\p{Cntrl}");
    private static final Pattern FORMULA = Pattern.compile(" *[=+@-].*");
    private static final Pattern UNQUOTED = Pattern.compile("[^,;\"]*");

    private Csv() {}

    /** A line of names, with its line end. */
    public static String header(List<String> names) {
        return names.stream().map(Csv::text).collect(Collectors.joining(",", "", "\n"));
    }

    /** Text on one line that no spreadsheet takes for a formula. */
    public static String text(String text) {
        String plain = CONTROL.matcher(text).replaceAll(" ");
        if (FORMULA.matcher(plain).matches()) {
            plain = "'" + plain;
        }
        return UNQUOTED.matcher(plain).matches() ? plain : '"' + plain.replace("\"", "\"\"") + '"';
    }

    /** The shortest text that reads back as the same number. */
    public static String number(double value) {
        int whole = (int) value;
        return whole == value ? Integer.toString(whole) : NumberOutput.toString(value, true);
    }
}
