package org.ghjb.internal.symbolic.parse;

/** A fault in the text of an expression. The caller knows where the text came from, and adds that. */
public final class ExpressionException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int CONTEXT = 50;

    private final int offset;

    ExpressionException(int offset, String cause) {
        super(cause);
        this.offset = offset;
    }

    /** The column and the cause, then the text around the fault with a caret under it. */
    public String explain(String text) {
        int from = Math.max(0, offset - CONTEXT);
        String before = (from > 0 ? "..." : "") + text.substring(from, offset);
        String after = text.length() > offset + CONTEXT
                ? text.substring(offset, offset + CONTEXT) + "..."
                : text.substring(offset);
        return "column " + (text.codePointCount(0, offset) + 1) + ": " + getMessage() + "\n    "
                + (before + after).replaceAll("\\p{Cc}", " ") + "\n    "
                + " ".repeat(before.codePointCount(0, before.length())) + "^";
    }
}
