package org.ghjb.internal.symbolic.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.parse.Token.Kind;

/**
 * Reads the expression language by recursive descent, straight into the graph. Faults are {@link ExpressionException}s.
 *
 * <pre>
 * condition   = all ("or" all)*
 * all         = comparison ("and" comparison)*
 * comparison  = sum ("&lt;=" sum)+ | sum ("&gt;=" sum)+ | "(" condition ")"
 * sum         = product (("+" | "-") product)*
 * product     = signed (("*" | "/") signed)*
 * signed      = ("+" | "-") signed | postfix ("^" signed)?
 * postfix     = atom ("[" range ("," range)? "]" | "°" | superscript)*
 * atom        = number | name | name "(" sums ")" | "(" sum ")" | "[" sums "]"
 *             | "if" "(" condition "," sum "," sum ")"
 * range       = sum | sum? ":" sum?
 * </pre>
 *
 * <p>No word is reserved: {@code and} and {@code or} count only where an operator can stand, and functions only before a bracket.
 */
public final class ExpressionParser {
    /** The deepest nesting of brackets, signs and powers. */
    public static final int MAX_DEPTH = 100;

    /** The longest expression, in characters. */
    public static final int MAX_LENGTH = 1_000_000;

    private static final Pattern NAME = Pattern.compile(Lexer.NAME);

    private final List<Token> tokens;
    private final Scope scope;
    private final Operations operations;
    private int next;
    private int depth;

    private ExpressionParser(String text, Scope scope) {
        if (text.length() > MAX_LENGTH) {
            throw new ExpressionException(MAX_LENGTH, "longer than the limit of " + MAX_LENGTH + " characters");
        }
        tokens = Lexer.tokens(text);
        this.scope = scope;
        operations = new Operations(scope);
        // Definitions come first, so that the depth of their chain adds to that of the brackets and does not multiply
        // it.
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).kind() == Kind.NAME && !tokens.get(i + 1).is("(")) {
                scope.resolve(tokens.get(i));
            }
        }
    }

    public static Matrix parse(String text, Scope scope) {
        ExpressionParser parser = new ExpressionParser(text, scope);
        Matrix value = parser.sum();
        parser.end();
        return value;
    }

    /** For each scalar comparison in a requirement such as {@code a <= b <= c}, the larger side minus the smaller. What {@code or} joins has one margin, the largest. */
    public static List<Expr> margins(String text, Scope scope) {
        ExpressionParser parser = new ExpressionParser(text, scope);
        Condition condition = parser.condition();
        parser.end();
        return condition.margins();
    }

    /** Whether an expression can refer to something by this name. */
    public static boolean isName(String name) {
        return NAME.matcher(name).matches() && !isPi(name);
    }

    private static boolean isPi(String name) {
        return name.equals("pi") || name.equals("π");
    }

    private Condition condition() {
        descend();
        List<Condition> parts = joined("or", () -> new Condition.AllOf(joined("and", this::comparison)));
        depth--;
        return parts.size() == 1 ? parts.get(0) : new Condition.AnyOf(parts);
    }

    private List<Condition> joined(String word, Supplier<Condition> part) {
        List<Condition> parts = new ArrayList<>(List.of(part.get()));
        while (peek().isWord(word)) {
            take();
            parts.add(part.get());
        }
        return parts;
    }

    private Condition comparison() {
        if (atBracketedCondition()) {
            Token open = take();
            Condition inner = condition();
            close(open, ")");
            return inner;
        }
        Matrix left = sum();
        Token first = peek();
        if (!first.isComparison()) {
            boolean complete = first.kind() == Kind.END || first.is(",") || first.is(")") || first.isJoint();
            throw complete
                    ? first.error("a condition needs a comparison: a <= b, a >= b or a <= b <= c")
                    : unexpected();
        }
        List<Condition> chain = new ArrayList<>();
        while (peek().isComparison()) {
            Token sign = take();
            if (sign.text().charAt(0) != first.text().charAt(0)) {
                throw sign.error("the comparisons of a chain must point the same way");
            }
            Matrix right = sum();
            Matrix margin = sign.text().startsWith("<")
                    ? operations.each(sign, Op.SUBTRACT, right, left)
                    : operations.each(sign, Op.SUBTRACT, left, right);
            chain.add(new Condition.Comparison(margin, !sign.text().endsWith("=")));
            left = right;
        }
        return new Condition.AllOf(chain);
    }

    /** Whether a bracket opens here that holds a comparison, other than that of an {@code if}. */
    private boolean atBracketedCondition() {
        int open = 0;
        int choiceAt = Integer.MAX_VALUE;
        for (int i = next; peek().is("(") && i < tokens.size(); i++) {
            Token token = tokens.get(i);
            open += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (open == 0 || (token.isComparison() && open < choiceAt)) {
                return open > 0;
            }
            if (open < choiceAt) {
                choiceAt = token.is("(") && i > next && tokens.get(i - 1).isWord("if") ? open : Integer.MAX_VALUE;
            }
        }
        return false;
    }

    private Matrix choice(Token name) {
        Token open = take();
        Condition condition = condition();
        List<Matrix> branches = List.of();
        if (accept(",")) {
            branches = sums(open, ")");
        } else {
            close(open, ")");
        }
        if (branches.size() != 2) {
            throw name.error("write if(condition, a, b); got " + (branches.size() + 1) + " of its 3 arguments");
        }
        return condition.choose(operations, name, branches.get(0), branches.get(1));
    }

    private void descend() {
        if (++depth > MAX_DEPTH) {
            throw peek().error("nested deeper than the limit of " + MAX_DEPTH + " levels");
        }
    }

    private Matrix sum() {
        Matrix value = product();
        while (peek().is("+") || peek().is("-")) {
            Token sign = take();
            value = operations.each(sign, sign.is("+") ? Op.ADD : Op.SUBTRACT, value, product());
        }
        return value;
    }

    private Matrix product() {
        Matrix value = signed();
        while (peek().is("*") || peek().is("/") || peek().is("·") || peek().is("×")) {
            Token sign = take();
            Matrix right = signed();
            value = sign.is("/") ? operations.divide(sign, value, right) : operations.multiply(sign, value, right);
        }
        return value;
    }

    private Matrix signed() {
        descend();
        Matrix value;
        if (peek().is("-")) {
            value = operations.each(take(), Op.NEGATE, signed());
        } else if (accept("+")) {
            value = signed();
        } else {
            value = postfix();
            if (peek().is("^")) {
                value = operations.power(take(), value, signed());
            }
        }
        depth--;
        return value;
    }

    private Matrix postfix() {
        Matrix value = atom();
        while (true) {
            Token at = peek();
            if (accept("[")) {
                value = index(at, value);
            } else if (accept("°")) {
                value = operations.multiply(at, value, constant(Math.PI / 180));
            } else if (at.kind() == Kind.SUPERSCRIPT) {
                value = operations.power(at, value, number(take()));
            } else {
                return value;
            }
        }
    }

    private Matrix atom() {
        Token token = take();
        if (token.kind() == Kind.NUMBER) {
            return number(token);
        }
        if (token.kind() == Kind.NAME) {
            return peek().is("(") ? call(token) : named(token);
        }
        if (token.is("[")) {
            return operations.list(token, sums(token, "]"));
        }
        if (token.is("(")) {
            Matrix value = sum();
            close(token, ")");
            return value;
        }
        throw token.error("expected a number, a name or a bracket, got "
                + (token.kind() == Kind.END ? "the end" : "\"" + token.text() + "\""));
    }

    private Matrix named(Token token) {
        String name = token.text();
        if (scope.has(name)) {
            return scope.get(name);
        }
        if (isPi(name)) {
            return constant(Math.PI);
        }
        if (Operations.isFunction(name)) {
            throw token.error(name + " is a function; write " + name + "(...)");
        }
        throw token.error("unknown name \"" + name + "\"" + Nearest.hint(name, scope.names()));
    }

    private Matrix call(Token token) {
        String name = token.text();
        if (name.equals("if")) {
            return choice(token);
        }
        if (Operations.isFunction(name)) {
            return operations.call(token, sums(take(), ")"));
        }
        if (scope.has(name) || isPi(name)) {
            throw token.error(
                    name + " is not a function; write " + name + " * (...) to multiply, or " + name + "[i] to index");
        }
        throw token.error("unknown function \"" + name + "\"" + Operations.hint(name));
    }

    private Matrix index(Token bracket, Matrix value) {
        int[] rows = range(value.rows());
        int[] columns = accept(",") ? range(value.columns()) : new int[] {0, value.columns()};
        close(bracket, "]");
        return operations.slice(bracket, value, rows, columns);
    }

    /** The range as its start and its excluded end, counted from zero. */
    private int[] range(int size) {
        int first = peek().is(":") ? 1 : position(1, size);
        if (!accept(":")) {
            return new int[] {first - 1, first};
        }
        return new int[] {first - 1, peek().is(",") || peek().is("]") ? size : position(first, size)};
    }

    private int position(int least, int most) {
        Token at = peek();
        Matrix value = sum();
        Expr index = value.get(0, 0);
        if (!value.isScalar() || !index.isConstant() || index.value() != Math.rint(index.value())) {
            throw at.error("an index must be a fixed whole number");
        }
        if (index.value() < least || index.value() > most) {
            throw at.error("the index must be from " + least + " to " + most + ", got " + index);
        }
        return (int) index.value();
    }

    private List<Matrix> sums(Token open, String closing) {
        List<Matrix> items = new ArrayList<>();
        do {
            items.add(sum());
        } while (accept(",") && !peek().is(closing));
        close(open, closing);
        return items;
    }

    private static Matrix number(Token token) {
        return Operations.finite(token, constant(Double.parseDouble(token.text())));
    }

    private static Matrix constant(double value) {
        return Matrix.scalar(Expr.constant(value));
    }

    private void close(Token open, String closing) {
        if (peek().kind() == Kind.END) {
            throw open.error("this " + open.text() + " is not closed");
        }
        if (!accept(closing)) {
            throw unexpected();
        }
    }

    private void end() {
        if (peek().kind() != Kind.END) {
            throw unexpected();
        }
    }

    private ExpressionException unexpected() {
        Token token = peek();
        if (token.isComparison() || token.isJoint()) {
            return token.error(
                    "a comparison, and what joins comparisons, can only stand in a requirement or as the condition of if(condition, a, b)");
        }
        if (token.is(",")) {
            return token.error("unexpected comma; a decimal number takes a point, and a vector square brackets");
        }
        if (token.kind() != Kind.SYMBOL || token.is("(")) {
            return token.error("an operator is missing before \"" + token.text() + "\"; a product needs its *");
        }
        return token.error("unexpected \"" + token.text() + "\"");
    }

    private boolean accept(String symbol) {
        boolean found = peek().is(symbol);
        next += found ? 1 : 0;
        return found;
    }

    private Token peek() {
        return tokens.get(next);
    }

    private Token take() {
        return tokens.get(next++);
    }
}
