package org.ghjb.internal.export;

import java.nio.charset.StandardCharsets;

/** Puts a user's text into C so that it stays text. */
final class CText {
    /** Of a comment, in code points. C99 promises only 4,095 bytes for a line. */
    private static final int LONGEST = 240;

    private CText() {}

    /** The text as it can stand on one line inside a block comment. */
    static String comment(String text) {
        return shortened(text)
                .replaceAll("[^\\p{L}\\p{N}\\p{P}\\p{S}]|\\\\", " ")
                // The ends of a comment, and trigraphs.
                .replaceAll("\\*(?=/)|/(?=\\*)|\\?(?=\\?)", "$0 ");
    }

    /** A string literal that holds the whole text as UTF-8: a name or a message, which is short. */
    static String literal(String text) {
        StringBuilder out = new StringBuilder("\"");
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            if (b >= ' ' && b <= '~' && b != '"' && b != '\\' && b != '?') {
                out.append((char) b);
            } else {
                out.append('\\').append(b >> 6 & 3).append(b >> 3 & 7).append(b & 7);
            }
        }
        return out.append('"').toString();
    }

    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST)) + "...";
    }
}
