package org.ghjb.internal.symbolic.parse;

/**
 * A word of an expression.
 *
 * @param text what it means, in plain characters: {@code <=} for {@code ≤}
 * @param offset where it starts in the expression
 */
record Token(Kind kind, String text, int offset) {
    /** The kinds of word. */
    enum Kind {
        NUMBER,
        NAME,
        SYMBOL,
        SUPERSCRIPT,
        END
    }

    boolean is(String symbol) {
        return kind == Kind.SYMBOL && text.equals(symbol);
    }

    ExpressionException error(String cause) {
        return new ExpressionException(offset, cause);
    }
}
