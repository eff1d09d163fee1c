package org.ghjb.internal.symbolic.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionParserTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr OMEGA = Expr.variable("ω");
    private static final Map<Expr, Double> POINT = Map.of(X, 2.0, OMEGA, 3.0);

    private final Scope scope = new Scope().put("x", Matrix.scalar(X)).put("ω", Matrix.scalar(OMEGA));

    ExpressionParserTest() {
        define("speed", "[1, x, ω]");
        define("M", "[[1, x], [ω, 4]]");
    }

    private void define(String name, String text) {
        scope.define(name, () -> ExpressionParser.parse(text, scope));
    }

    private double[] evaluate(String text) {
        return Graph.evaluate(ExpressionParser.parse(text, scope).entries(), POINT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + x * ω - 8 / x / x          | 5
            -x^2                           | -4
            x^ω^2                          | 512
            x ** -1 + .5 + 1.e1            | 11
            −x² · ω × 1e−1 + x⁻¹           | -0.7
            sin(30°) + cos(π) + ln(exp(x)) | 1.5
            log10(1000) + atan2(0, x)      | 3
            speed * speed - 1              | 0 3 8
            M * [1, 1]                     | 3 7
            inv(M) * M                     | 1 0 0 1
            transpose(speed) * speed       | 14
            [1, x] * transpose([1, ω])     | 1 3 2 6
            cross(speed, [0, 0, 1])        | 2 -1 0
            norm([ω, 4]) + norm(-x)        | 7
            dot(speed, speed) - sum(speed) | 8
            [speed[3], M[2, 1], M[1][2],]  | 3 3 2
            speed[2:3] / x                 | 1 1.5
            diag([x, ω])                   | 2 0 0 3
            max(speed) + min(x, ω, 5)      | 5
            max(speed, 2)                  | 2 2 3
            M[:,2] + M[2,:]                | 5 8
            speed[2:] - speed[:2]          | 1 1
            wrap([x, 4, -7 * x])           | 2 -2.283185307179586 -1.433629385640828
            if(x <= 2, 1, 0)               | 1
            if(x < 2, 1, 0)                | 0
            if(speed > 1, speed, -1)       | -1 2 3
            if(x > 5, sqrt(x - 5), 7)      | 7
            if(1 < x < ω and ω >= 4, 1, 0) | 0
            if(x > 1 or x > 9 and x > 9, 1, 0)   | 1
            if((x > 1 or x > 9) and x > 9, 1, 0) | 0
            if((if(x > 1, x, 0) + 1) * 2 >= 6, 1, 0) | 1
            interp(speed, [1, 5], [10, 50])      | 10 20 30
            interp(1.5, M[1], M[:,2])            | 3
            interp(x, ω, [0, 4], [0, 2, 4], [[0, 0, 8], [4, 4, 4]]) | 4
            """)
    void evaluates(String text, String expected) {
        double[] values = Arrays.stream(expected.split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(evaluate(text)).containsExactly(values, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + sped          | column 5: unknown name "sped"; did you mean "speed"?
            omega             | did you mean "ω"?
            sine(x)           | did you mean "sin"?
            2 x               | column 3: an operator is missing
            x (1)             | x is not a function
            0,5 * x           | column 2: unexpected comma
            x * (1 + x        | column 5: this ( is not closed
            x +               | column 4: expected a number, a name or a bracket, got the end
            speed + [1, 2]    | column 7: the shapes do not fit: a vector of 3 and a vector of 2
            M * speed         | a 2x2 matrix and a vector of 3
            speed × speed     | ambiguous
            M^2               | ambiguous
            1 / M             | multiply by inv
            speed[0]          | column 7: the index must be from 1 to 3, got 0
            speed[x]          | fixed whole number
            [speed, 1]        | rows of one length
            cross([1, 2], x)  | two vectors of 3
            sin(x, x)         | sin takes 1 argument, got 2
            x / (1 - 1)       | column 3: division by zero
            sqrt(-1)          | not a finite number
            1e999             | not a finite number
            x <= 1            | can only stand in a requirement
            x or 1            | column 3: a comparison, and what joins
            if(x, 1, 2)       | column 5: a condition needs a comparison
            if(x > 1, 2)      | got 2 of its 3 arguments
            if(speed > 1, [1, 2], 0)           | the shapes do not fit
            interp(x, [0, 1, 1], speed)        | column 1: a table's points must increase, but point 3 is 1, after 1
            interp(x, [0, 1], speed)           | must be a vector of 2, one for each point, got a vector of 3
            interp(x, x, [0, 1], [0, 1, 2], M) | must be a 2x3 matrix, a row for each point of the first
            interp(x, 1, 1)   | a vector of at least 2
            interp(x, M)      | got 2 arguments
            x = 1             | no equality
            """)
    void explainsFaults(String text, String message) {
        assertThat(catchThrowableOfType(ExpressionException.class, () -> evaluate(text))
                        .explain(text))
                .contains(message);
    }

    @Test
    void requirementsGiveOneMarginPerComparison() {
        assertThat(Graph.evaluate(ExpressionParser.margins("–1 ≤ speed ⩽ 5", scope), POINT))
                .containsExactly(2, 3, 4, 4, 3, 2);
        assertThat(Graph.evaluate(ExpressionParser.margins("x ≥ ω", scope), POINT))
                .containsExactly(-1);
        assertThatThrownBy(() -> ExpressionParser.margins("0 <= x >= 1", scope)).hasMessageContaining("same way");
        assertThatThrownBy(() -> ExpressionParser.margins("x", scope)).hasMessageContaining("needs a comparison");
    }

    @Test
    void andKeepsItsMarginsApartAndOrTakesTheLargest() {
        assertThat(Graph.evaluate(ExpressionParser.margins("x > 0 and (ω <= 1 or 0 <= x <= 7)", scope), POINT))
                .containsExactly(2, 2);
        assertThat(Graph.evaluate(ExpressionParser.margins("speed >= 2 or speed <= 0", scope), POINT))
                .containsExactly(-1);
    }

    @Test
    void theWordsOfTheLanguageAreFreeAsNames() {
        List.of("and", "or", "if", "wrap", "interp").forEach(name -> define(name, "x + 1"));
        assertThat(evaluate("if(and > or or if >= wrap and (interp > 0), wrap(and), 0)"))
                .containsExactly(3);
    }

    @Test
    void namesTheCycleOfACircularDefinition() {
        define("a", "b + 1");
        define("b", "2 * a");
        assertThatThrownBy(() -> evaluate("a")).hasMessage("circular definition: a -> b -> a");
    }

    @Test
    void refusesExcessInsteadOfOverflowing() {
        assertThatThrownBy(() -> evaluate("(".repeat(50_000))).hasMessageContaining("nested deeper");
        assertThatThrownBy(() -> evaluate("x+".repeat(600_000))).hasMessageContaining("longer than");
        for (int i = 0; i < 5000; i++) {
            define("d" + i, "(".repeat(90) + "d" + (i + 1) + ")".repeat(90));
        }
        assertThatThrownBy(() -> evaluate("d0")).hasMessageContaining("wait on each other");
        define("wide", "diag([" + "x,".repeat(200) + "])");
        assertThatThrownBy(() -> evaluate("wide * wide")).hasMessageContaining("scalar operations");
    }

    @Test
    void randomTextIsReadOrRefusedAtAColumn() {
        String[] words =
                ("x ω speed M 1 2 0 .5 1e308 + - * / ^ ( ) ( ) [ ] [ ] , , : <= ² ° × sin( min( inv( norm( dot("
                                + " if( interp( > or and cross( diag( transpose( pow( pi \uD835 \0 e")
                        .split(" ");
        Random random = new Random(7);
        int read = 0;
        for (int trial = 0; trial < 30_000; trial++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(9), 0, words.length).forEach(i -> text.append(words[i]));
            try {
                read += ExpressionParser.parse(text.toString(), scope.child()).rows() > 0 ? 1 : 0;
            } catch (ExpressionException e) {
                assertThat(e.explain(text.toString())).startsWith("column ").endsWith("^");
            }
        }
        assertThat(read).isGreaterThan(400);
    }

    @Test
    void printedExpressionsReadBackToTheSameValue() {
        Random random = new Random(11);
        for (int trial = 0; trial < 2000; trial++) {
            Expr original = randomExpression(random, 4);
            double expected = Graph.evaluate(List.of(original), POINT)[0];
            assertThat(evaluate(original.toString())[0])
                    .as("%s", original)
                    .isCloseTo(expected, within(1e-9 * (1 + Math.abs(expected))));
        }
    }

    private static Expr randomExpression(Random random, int depth) {
        if (depth == 0) {
            return List.of(X, OMEGA, Expr.constant(random.nextGaussian())).get(random.nextInt(3));
        }
        Expr a = randomExpression(random, depth - 1);
        Expr b = randomExpression(random, random.nextInt(depth));
        return List.of(
                        a.plus(b),
                        a.minus(b),
                        a.times(b),
                        a.divide(b.pow(2).plus(Expr.ONE)),
                        a.negate(),
                        a.apply(Op.ATAN))
                .get(random.nextInt(6));
    }
}
