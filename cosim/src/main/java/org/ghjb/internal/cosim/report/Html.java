package org.ghjb.internal.cosim.report;

import java.util.List;

/** A piece of a page. Text can only get in escaped; tags and classes are the program's own words. */
public final class Html {
    private final StringBuilder out = new StringBuilder();

    public static Html of(String text) {
        return new Html().text(text);
    }

    public static Html of(String tag, String classes, String text) {
        return new Html().add(tag, classes, text);
    }

    /** A square of a colour from the program's own palette, and a label. */
    public static Html swatch(String color, String label) {
        return new Html()
                .raw("<span class=\"swatch\" style=\"--color:" + color + "\"></span>")
                .text(label);
    }

    /** A bar that covers this stretch of the room from 0 to 1. */
    public static Html bar(String color, double from, double to) {
        long left = Math.round(100 * Math.min(from, to));
        long width = Math.round(100 * Math.abs(to - from));
        String style = "--color:" + color + ";left:" + left + "%;width:" + width + "%";
        return new Html().add("span", "bar", new Html().raw("<span style=\"" + style + "\"></span>"));
    }

    public Html text(String text) {
        return raw(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    }

    public Html add(Html content) {
        return raw(content.toString());
    }

    public Html add(String tag, String classes, String text) {
        return add(tag, classes, of(text));
    }

    public Html add(String tag, String classes, Html content) {
        String attribute = classes.isEmpty() ? "" : " class=\"" + classes + "\"";
        return raw("<" + tag + attribute + ">" + content + "</" + tag + ">");
    }

    /** A large figure under its label. */
    public Html tile(String label, String figure, String tone) {
        return add("div", "tile", of("span", "soft", label).add("b", tone, figure));
    }

    /** A list of remarks, if there are any. */
    public Html notes(List<String> notes) {
        Html items = new Html();
        notes.forEach(note -> items.add("li", "", note));
        return notes.isEmpty() ? this : add("ul", "card notes", items);
    }

    /** A table whose rows are made of {@code td} elements. The first columns hold words, and the others figures. */
    public Html table(List<String> heads, int wordColumns, List<Html> rows) {
        Html head = new Html();
        for (int i = 0; i < heads.size(); i++) {
            head.add("th", i < wordColumns ? "text" : "", heads.get(i));
        }
        Html table = new Html().add("tr", "", head);
        rows.forEach(row -> table.add("tr", "", row));
        return add("div", "card", new Html().add("table", "", table));
    }

    Html raw(String markup) {
        out.append(markup);
        return this;
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
