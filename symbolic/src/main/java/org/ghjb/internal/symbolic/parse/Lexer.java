package org.ghjb.internal.symbolic.parse;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.internal.symbolic.parse.Token.Kind;

/** Cuts an expression into tokens, and takes the signs that are pasted from papers for the plain ones. */
final class Lexer {
    static final String NAME = "[\\p{L}_][\\p{L}\\p{M}_0-9₀-₉]*";

    private static final Pattern TOKEN = Pattern.compile("(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)"
            + "|(?<name>" + NAME + ")|(?<superscript>⁻?[⁰¹²³⁴-⁹]+)|<=|>=|\\*\\*|[-+*/^()\\[\\],:<>≤⩽≦≥⩾≧·⋅∙×∗÷∕°]");
    private static final Map<String, String> SYNONYMS = Map.ofEntries(
            Map.entry("**", "^"),
            Map.entry("≤", "<="),
            Map.entry("⩽", "<="),
            Map.entry("≦", "<="),
            Map.entry("≥", ">="),
            Map.entry("⩾", ">="),
            Map.entry("≧", ">="),
            Map.entry("⋅", "·"),
            Map.entry("∙", "·"),
            Map.entry("∗", "*"),
            Map.entry("÷", "/"),
            Map.entry("∕", "/"));

    private Lexer() {}

    static List<Token> tokens(String expression) {
        String text = Typography.plain(expression);
        List<Token> tokens = new ArrayList<>();
        Matcher match = TOKEN.matcher(text);
        int at = 0;
        while (at < text.length()) {
            if (Character.isWhitespace(text.charAt(at))) {
                at++;
            } else if (match.region(at, text.length()).lookingAt()) {
                tokens.add(token(match));
                at = match.end();
            } else {
                throw new ExpressionException(at, stray(text.codePointAt(at)));
            }
        }
        tokens.add(new Token(Kind.END, "", text.length()));
        return tokens;
    }

    private static Token token(Matcher match) {
        String text = match.group();
        if (match.start("number") >= 0) {
            return new Token(Kind.NUMBER, text, match.start());
        }
        if (match.start("name") >= 0) {
            return new Token(Kind.NAME, text, match.start());
        }
        if (match.start("superscript") >= 0) {
            String digits = Typography.plain(Normalizer.normalize(text, Normalizer.Form.NFKC));
            return new Token(Kind.SUPERSCRIPT, digits, match.start());
        }
        return new Token(Kind.SYMBOL, SYNONYMS.getOrDefault(text, text), match.start());
    }

    private static String stray(int character) {
        String advice =
                switch (character) {
                    case '=' -> "; comparisons are written <= and >=, and there is no equality or assignment";
                    case '|', '‖' -> "; write abs(x) or norm(x), or join comparisons with or";
                    case '\'', '’', '′' -> "; write transpose(x), or for a derivative the state that holds it";
                    case '&' -> "; join comparisons with and";
                    case ';' -> "; a matrix is written [[a, b], [c, d]]";
                    case '.' -> "; on vectors, * / and ^ already work element by element";
                    case '√' -> "; write sqrt(x)";
                    case '?', '\uFFFD' -> "; if a letter was lost when the file was saved, retype it and save as UTF-8";
                    default -> "";
                };
        String shown = Character.isISOControl(character) ? "" : "\"" + Character.toString(character) + "\" ";
        return String.format(Locale.ROOT, "unexpected character %s(U+%04X)%s", shown, character, advice);
    }
}
