package org.ghjb.internal.symbolic.parse;

/** What word processors, PDF viewers and web pages put in place of plain spaces and minus signs. */
public final class Typography {
    private static final String MINUS_SIGNS = "\u2212\u2010\u2011\u2012\u2013\u2014\uFE63\uFF0D";
    private static final String INVISIBLE = "\u200B\u200C\u200D\u200E\u200F\u2060\uFEFF";

    private Typography() {}

    /** A space for any kind of space, a hyphen for any kind of minus sign, and otherwise the character itself. */
    public static char plain(char c) {
        if (c < 0x80) {
            return c;
        }
        if (Character.isSpaceChar(c) || INVISIBLE.indexOf(c) >= 0) {
            return ' ';
        }
        return MINUS_SIGNS.indexOf(c) >= 0 ? '-' : c;
    }

    /** The text with {@link #plain(char)} applied throughout. Positions stay as they were. */
    public static String plain(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            chars[i] = plain(chars[i]);
        }
        return new String(chars);
    }
}
