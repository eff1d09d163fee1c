package org.ghjb.internal.export;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.symbolic.code.Literals;

/**
 * An element of an XML or HTML document that is being written. Every value is escaped, and loses the characters that
 * XML cannot hold at all, which the JDK's writers would pass on.
 */
final class Element {
    private final String name;
    private final StringBuilder attributes = new StringBuilder();
    private final List<Element> children = new ArrayList<>();
    private String text;

    Element(String name) {
        this.name = name;
    }

    /** Adds a child and returns it. */
    Element add(String childName) {
        Element child = new Element(childName);
        children.add(child);
        return child;
    }

    Element with(String attribute, String value) {
        attributes.append(' ').append(attribute).append("=\"");
        escape(value, attributes).append('"');
        return this;
    }

    Element with(String attribute, int value) {
        return with(attribute, Integer.toString(value));
    }

    Element with(String attribute, double value) {
        return with(attribute, number(value));
    }

    Element withUnlessEmpty(String attribute, String value) {
        return value.isEmpty() ? this : with(attribute, value);
    }

    Element text(String content) {
        text = content;
        return this;
    }

    String toXml() {
        return document("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    }

    String toHtml() {
        return document("<!DOCTYPE html>\n");
    }

    /** An {@code xs:double}. */
    static String number(double value) {
        return Double.isFinite(value) ? Literals.of(value) : value > 0 ? "INF" : value < 0 ? "-INF" : "NaN";
    }

    private String document(String prolog) {
        StringBuilder out = new StringBuilder(prolog);
        append(out, "");
        return out.toString();
    }

    private void append(StringBuilder out, String indent) {
        out.append(indent).append('<').append(name).append(attributes);
        if (text != null) {
            escape(text, out.append('>'));
        } else if (children.isEmpty()) {
            out.append("/>\n");
            return;
        } else {
            out.append(">\n");
            children.forEach(child -> child.append(out, indent + "  "));
            out.append(indent);
        }
        out.append("</").append(name).append(">\n");
    }

    private static StringBuilder escape(String value, StringBuilder out) {
        for (int i = 0; i < value.length(); i += Character.charCount(value.codePointAt(i))) {
            int c = value.codePointAt(i);
            switch (c) {
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '&' -> out.append("&amp;");
                case '"' -> out.append("&quot;");
                default -> out.appendCodePoint(isWritable(c) ? c : ' ');
            }
        }
        return out;
    }

    private static boolean isWritable(int c) {
        return !Character.isISOControl(c) && Character.getType(c) != Character.SURROGATE && c != 0xFFFE && c != 0xFFFF;
    }
}
