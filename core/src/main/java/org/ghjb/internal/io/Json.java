package org.ghjb.internal.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ghjb.BadInputException;
import org.ghjb.internal.symbolic.parse.Nearest;

/**
 * A JSON value that knows where it stands in its file, so that every complaint about it reads
 * {@code file:line: path.to.key: cause}. An absent key gives a missing value, which is an empty object to {@link #get}
 * and {@link #members}, an empty list to {@link #elements}, and an error to the readers that have no fallback.
 */
public final class Json {
    /** The largest JSON file, in megabytes. */
    public static final int MAX_MEGABYTES = 16;

    /** The deepest nesting of objects and lists. */
    public static final int MAX_DEPTH = 32;

    /** The kinds of value. */
    enum Kind {
        OBJECT,
        LIST,
        TEXT,
        NUMBER,
        BOOLEAN,
        NULL,
        MISSING
    }

    private final String source;
    private final int line;
    private final Json parent;
    private final String key;
    private final Kind kind;
    private final String literal;
    private final Map<String, Json> members;
    private final List<Json> elements;

    /** Makes a value. The key is null for the root and for an element of a list. */
    Json(String source, int line, Json parent, String key, Kind kind, String literal) {
        this.source = source;
        this.line = line;
        this.parent = parent;
        this.key = key;
        this.kind = kind;
        this.literal = literal;
        members = kind == Kind.OBJECT ? new LinkedHashMap<>() : Map.of();
        elements = kind == Kind.LIST ? new ArrayList<>() : List.of();
    }

    /** Reads a file in any encoding of {@link TextFile}. Comments and trailing commas are allowed; duplicate keys not. */
    public static Json read(Path file) {
        return parse(TextFile.read(file, MAX_MEGABYTES), file.toString());
    }

    /** As {@link #read}, for text at hand. Messages call it {@code source}. */
    public static Json parse(String text, String source) {
        return JsonReader.read(text, source);
    }

    void add(Json child) {
        if (kind == Kind.LIST) {
            elements.add(child);
            return;
        }
        Json first = members.putIfAbsent(child.key, child);
        if (first != null) {
            throw child.error("the key is given twice, here and on line " + first.line);
        }
    }

    /** False for the value of an absent key. */
    public boolean exists() {
        return kind != Kind.MISSING;
    }

    public boolean isObject() {
        return kind == Kind.OBJECT;
    }

    public boolean isList() {
        return kind == Kind.LIST;
    }

    public boolean isText() {
        return kind == Kind.TEXT;
    }

    public boolean isNumber() {
        return kind == Kind.NUMBER;
    }

    public boolean isBoolean() {
        return kind == Kind.BOOLEAN;
    }

    public boolean isNull() {
        return kind == Kind.NULL;
    }

    /** The key that this value stands under in its object. */
    public String key() {
        return key;
    }

    /** The value under a key of this object. Never null: see {@link #exists}. */
    public Json get(String name) {
        Json member = members().get(name);
        return member != null ? member : new Json(source, line, this, name, Kind.MISSING, null);
    }

    /** This value, which must exist. */
    public Json required() {
        if (!exists()) {
            throw parent.error("\"" + key + "\" is missing");
        }
        return this;
    }

    /** The members of this object, in the file's order. */
    public Map<String, Json> members() {
        if (exists()) {
            expect(Kind.OBJECT, "an object {...}");
        }
        return Collections.unmodifiableMap(members);
    }

    /** The elements of this list. */
    public List<Json> elements() {
        if (exists()) {
            expect(Kind.LIST, "a list [...]");
        }
        return Collections.unmodifiableList(elements);
    }

    /** Refuses any other key in this object, naming the nearest match, and returns the object. */
    public Json allowKeys(String... known) {
        return allowKeys("key", Arrays.asList(known));
    }

    /** As {@link #allowKeys(String...)}, where the keys name a kind of thing, such as "state". */
    public Json allowKeys(String noun, Collection<String> known) {
        for (Json member : members().values()) {
            if (!known.contains(member.key)) {
                throw new BadInputException(place(member.line) + ": unknown " + noun + " \"" + shorten(member.key)
                        + "\"" + Nearest.hint(member.key, known));
            }
        }
        return this;
    }

    public String text() {
        expect(Kind.TEXT, "text in double quotes");
        return literal;
    }

    public String text(String fallback) {
        return exists() ? text() : fallback;
    }

    /** This text, which must be one of the given words. */
    public String oneOf(Collection<String> known) {
        if (!known.contains(text())) {
            throw error("unknown choice \"" + shorten(literal) + "\"" + Nearest.hint(literal, known));
        }
        return literal;
    }

    /** The constant of the fallback's enum that this text names, in lower case and with hyphens. */
    public <E extends Enum<E>> E choice(E fallback) {
        if (!exists()) {
            return fallback;
        }
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
            choices.put(constant.name().toLowerCase(Locale.ROOT).replace('_', '-'), constant);
        }
        return choices.get(oneOf(choices.keySet()));
    }

    /** This number, which is finite. */
    public double number() {
        expect(Kind.NUMBER, "a number");
        double value = Double.parseDouble(literal);
        if (!Double.isFinite(value)) {
            throw error(shorten(literal) + " is too large a number");
        }
        return value;
    }

    public double number(double fallback) {
        return exists() ? number() : fallback;
    }

    /** This whole number, which must lie from {@code least} to {@code most}. */
    public int integer(int least, int most) {
        double value = number();
        if (value != Math.rint(value) || value < least || value > most) {
            throw mismatch("a whole number from " + least + " to " + most);
        }
        return (int) value;
    }

    public boolean bool() {
        expect(Kind.BOOLEAN, "true or false");
        return Boolean.parseBoolean(literal);
    }

    public boolean bool(boolean fallback) {
        return exists() ? bool() : fallback;
    }

    /** The place of this value, as {@code file:line: path.to.key}. */
    public String where() {
        return place(line);
    }

    /** An error at this value, for the caller to throw. */
    public BadInputException error(String cause) {
        return new BadInputException(where() + ": " + cause);
    }

    /** The error "expected ..., got ...", for the caller to throw. */
    public BadInputException mismatch(String expected) {
        String got =
                switch (required().kind) {
                    case OBJECT -> "an object";
                    case LIST -> "a list of " + elements.size();
                    case TEXT -> "the text \"" + shorten(literal) + "\"";
                    default -> shorten(literal);
                };
        return error("expected " + expected + ", got " + got);
    }

    private void expect(Kind wanted, String expected) {
        if (kind != wanted) {
            throw mismatch(expected);
        }
    }

    private String place(int at) {
        return source + ":" + at + (parent == null ? "" : ": " + path());
    }

    private String path() {
        String above = parent.parent == null ? "" : parent.path();
        if (key == null) {
            return above + "[" + (parent.elements.indexOf(this) + 1) + "]";
        }
        return above.isEmpty() ? shorten(key) : above + "." + shorten(key);
    }

    private static String shorten(String text) {
        return text.length() > 70 ? text.substring(0, 67) + "..." : text;
    }
}
