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

    boolean isWord(String word) {
        return kind == Kind.NAME && text.equals(word);
    }

    boolean isComparison() {
        return is("<=") || is(">=") || is("<") || is(">");
    }

    boolean isJoint() {
        return isWord("and") || isWord("or");
    }

    ExpressionException error(String cause) {
        return new ExpressionException(offset, cause);
    }
}
