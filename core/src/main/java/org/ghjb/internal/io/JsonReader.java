package org.ghjb.internal.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.ghjb.BadInputException;
import org.ghjb.internal.io.Json.Kind;
import org.ghjb.internal.symbolic.parse.Typography;

/** Builds a {@link Json} tree from Jackson's tokens, and rewords Jackson's complaints for the file's author. */
final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
            .build();
    private static final String CURLY_QUOTES = "\u201C\u201D\u201E";

    private final JsonParser parser;
    private final String source;

    private JsonReader(JsonParser parser, String source) {
        this.parser = parser;
        this.source = source;
    }

    static Json read(String text, String source) {
        char[] plain = plainPunctuation(text);
        try (JsonParser parser = FACTORY.createParser(plain)) {
            JsonReader reader = new JsonReader(parser, source);
            try {
                return reader.document();
            } catch (JsonProcessingException e) {
                throw reader.error(
                        e.getLocation() == null ? parser.currentLocation() : e.getLocation(), reader.cause(e));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Json document() throws IOException {
        if (parser.nextToken() == null) {
            throw new BadInputException(source + ": the file is empty");
        }
        Json root = value(null, null, line());
        children(root, 1);
        if (parser.nextToken() != null) {
            throw error(parser.currentTokenLocation(), "more follows the end of the content; is a } too early?");
        }
        return root;
    }

    private void children(Json parent, int depth) throws IOException {
        if (!parser.currentToken().isStructStart()) {
            return;
        }
        if (depth > Json.MAX_DEPTH) {
            throw error(parser.currentTokenLocation(), "nested deeper than the limit of " + Json.MAX_DEPTH + " levels");
        }
        while (!parser.nextToken().isStructEnd()) {
            int line = line();
            String key = null;
            if (parser.currentToken() == JsonToken.FIELD_NAME) {
                key = parser.currentName();
                parser.nextToken();
            }
            Json child = value(parent, key, line);
            parent.add(child);
            children(child, depth + 1);
        }
    }

    private Json value(Json parent, String key, int line) throws IOException {
        Kind kind =
                switch (parser.currentToken()) {
                    case START_OBJECT -> Kind.OBJECT;
                    case START_ARRAY -> Kind.LIST;
                    case VALUE_STRING -> Kind.TEXT;
                    case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> Kind.NUMBER;
                    case VALUE_TRUE, VALUE_FALSE -> Kind.BOOLEAN;
                    default -> Kind.NULL;
                };
        return new Json(source, line, parent, key, kind, parser.getText());
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }

    private BadInputException error(JsonLocation at, String cause) {
        return new BadInputException(source + ":" + at.getLineNr() + ":" + at.getColumnNr() + ": " + cause);
    }

    private String cause(JsonProcessingException e) {
        String message = e.getOriginalMessage();
        JsonStreamContext open = parser.getParsingContext();
        boolean ended = e instanceof JsonEOFException || message.contains("end-of-input");
        if ((ended || message.contains("close marker")) && !open.inRoot()) {
            return "the " + (open.inArray() ? "[" : "{") + " on line "
                    + open.startLocation(null).getLineNr() + " is not closed";
        }
        if (message.contains("close marker")) {
            return "this bracket closes nothing";
        }
        if (message.contains("expecting comma")) {
            return "a comma is missing before this (a formula goes in double quotes)";
        }
        if (message.contains("double-quote to start field name")) {
            return "expected a key in double quotes (a decimal number takes a point, not a comma)";
        }
        if (message.contains("Illegal unquoted character")) {
            return "the text has no closing quote on its line, or holds a tab";
        }
        if (message.contains("character escape")) {
            return "a backslash must be doubled; in a path, / does as well";
        }
        if (message.contains("Non-standard token")) {
            return "a number must be finite";
        }
        if (message.contains("Unrecognized token") || message.contains("expected a valid value")) {
            return "expected a number, true, false, a list, an object, or a name or formula in double quotes";
        }
        return "not valid JSON: " + message.replaceAll(", from `[^`]*`", "");
    }

    /** Undoes a word processor's quotes, spaces and minus signs wherever they are JSON's own punctuation. */
    private static char[] plainPunctuation(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] == '#' || text.startsWith("//", i)) {
                i = lastOf(text, "\n", i);
            } else if (text.startsWith("/*", i)) {
                i = lastOf(text, "*/", i + 2);
            } else if (chars[i] == '"' || CURLY_QUOTES.indexOf(chars[i]) >= 0) {
                i = plainString(chars, i);
            } else {
                chars[i] = Typography.plain(chars[i]);
            }
        }
        return chars;
    }

    private static int lastOf(String text, String end, int from) {
        int at = text.indexOf(end, from);
        return at < 0 ? text.length() : at + end.length() - 1;
    }

    /** Straightens the quotes of the string that starts here, and returns where it ends. */
    private static int plainString(char[] chars, int start) {
        boolean curly = chars[start] != '"';
        chars[start] = '"';
        for (int i = start + 1; i < chars.length; i++) {
            if (chars[i] == '\\') {
                i++;
            } else if (chars[i] == '"' || curly && CURLY_QUOTES.indexOf(chars[i]) >= 0) {
                chars[i] = '"';
                return i;
            }
        }
        return chars.length;
    }
}
