package org.ghjb.internal.symbolic.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;
import org.codehaus.janino.util.ClassFile.CodeAttribute;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.RandomExpressions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramTest {
    private static final Expr X = Expr.variable("x");
    private static final Expr U = Expr.variable("u");
    private static final Expr P = Expr.variable("p");

    /** Long enough to be split into several parts. */
    private static final List<Expr> RESULTS = RandomExpressions.of(new Random(3), List.of(X, U, P), 500);

    private static final double[] EXPECTED = Graph.evaluate(RESULTS, Map.of(X, 0.3, U, -0.7, P, 1.1));

    private static Program program(List<Expr> results) {
        return new Program(List.of(P), List.of(new Routine("f", "A test.", List.of(X), List.of(U), results)));
    }

    private static double[] run(Kernels kernels, double x, int size) {
        double[] y = new double[size];
        kernels.get("f").apply(new double[] {x}, new double[] {-0.7}, kernels.workspace(new double[] {1.1}), y);
        return y;
    }

    @Test
    void theInterpreterAndTheBytecodeComputeTheGraph() {
        assertThat(run(program(RESULTS).interpret(), 0.3, RESULTS.size())).containsExactly(EXPECTED);
        assertThat(run(program(RESULTS).compile(), 0.3, RESULTS.size())).containsExactly(EXPECTED);
    }

    @Test
    void theCComputesTheGraph(@TempDir Path folder) throws IOException, InterruptedException {
        Program program = program(RESULTS);
        assertThat(program.toC()).contains("model_f_part3");
        Files.writeString(
                folder.resolve("f.c"),
                "#include <math.h>\n#include <stdio.h>\n" + program.toC() + """
                int main(void) {
                    static double x = 0.3, u = -0.7, p = 1.1, c[%d], y[500];
                    model_prepare(&p, NULL, c, NULL);
                    model_f(&x, &u, c, y);
                    for (int i = 0; i < 500; i++) printf("%%.17g\\n", y[i]);
                    return 0;
                }
                """.formatted(program.workspaceSize()));
        output(folder, "cc -std=c99 -Wall -Wextra -pedantic -Werror f.c -lm -o f".split(" "));
        double[] found = output(folder, folder.resolve("f").toString())
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(found).containsExactly(EXPECTED, within(1e-12));
    }

    /** Sums and products in every shape, in which a lost parenthesis changes the last digits at least. */
    @Test
    void nestedOperationsKeepTheirOrder() {
        Random random = new Random(5);
        List<Op> ops = List.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.MAX);
        for (int size : new int[] {20, 400}) {
            List<Expr> results = new ArrayList<>();
            for (int i = 0; i < size; i++) {
                Expr e = U.plus(Expr.constant(i));
                for (int k = 0; k < 5; k++) {
                    Expr other = Expr.of(ops.get(random.nextInt(4)), Expr.constant(random.nextGaussian()), X);
                    Op op = ops.get(random.nextInt(ops.size()));
                    e = random.nextBoolean()
                            ? Expr.of(op, e, other)
                            : Expr.of(op, other, e).negate();
                }
                results.add(e);
            }
            assertThat(run(program(results).compile(), 0.3, size))
                    .containsExactly(Graph.evaluate(results, Map.of(X, 0.3, U, -0.7)));
        }
    }

    @Test
    void noMethodIsTooLongForTheJit() throws CompileException {
        List<Expr> chain = new ArrayList<>(List.of(X, U));
        List<Expr> kinks = new ArrayList<>(List.of(X, U));
        Expr polynomial = X;
        for (int i = 0; i < 3000; i++) {
            chain.add(chain.get(i / 2).times(chain.get(i + 1)));
            kinks.add(Expr.of(Op.MIN, kinks.get(i + 1), kinks.get(i / 2).apply(Op.SIGN)));
            polynomial = polynomial.times(X).plus(P.plus(Expr.constant(i)));
        }
        for (List<Expr> results : List.of(RESULTS, chain, kinks, List.of(polynomial))) {
            SimpleCompiler compiler = new SimpleCompiler();
            compiler.cook(Bytecode.source(program(results).listings()));
            IntStream lengths = Arrays.stream(compiler.getClassFiles())
                    .flatMap(file -> file.methodInfos.stream())
                    .flatMap(method -> Arrays.stream(method.getAttributes()))
                    .filter(CodeAttribute.class::isInstance)
                    .mapToInt(code -> ((CodeAttribute) code).code.length);
            assertThat(lengths.max().orElseThrow()).isBetween(3000, 8000);
        }
    }

    @Test
    void minAndMaxDoNotHideANan() {
        List<Expr> results = List.of(Expr.of(Op.MIN, X, U), Expr.of(Op.MIN, U, X), Expr.of(Op.MAX, U, X));
        for (double y : run(program(results).compile(), Double.NaN, 3)) {
            assertThat(y).isNaN();
        }
    }

    @Test
    void whatDependsOnParametersAloneIsPreparedOnce() {
        String c = program(List.of(P.apply(Op.COS).times(X))).toC();
        assertThat(c.substring(0, c.indexOf("model_f"))).contains("cos(");
        assertThat(c.substring(c.indexOf("model_f"))).doesNotContain("cos(");
    }

    @Test
    void whatOnlyABranchNeedsMayBeUndefined() {
        Expr root = P.negate().apply(Op.SQRT);
        Program program = program(List.of(Expr.of(Op.IF, P, X, X.times(root))));
        assertThat(Arrays.copyOf(program.interpret().workspace(new double[] {1.1}), program.preparedSize()))
                .containsExactly(1.1);
        assertThat(run(program.compile(), 0.3, 1)).containsExactly(0.3);
    }

    @Test
    void anUnknownVariableIsRefused() {
        assertThatThrownBy(() -> program(List.of(Expr.variable("z")))).hasMessageContaining("unknown variable z");
    }

    @Test
    void literalsReadBackExactly() {
        Random random = new Random(4);
        for (int i = 0; i < 2000; i++) {
            double value = Math.scalb(random.nextGaussian(), random.nextInt(200) - 100);
            assertThat(Double.parseDouble(Literals.of(value))).isEqualTo(value);
            assertThat(Literals.of(value)).containsAnyOf(".", "E");
        }
    }

    private static String output(Path folder, String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String text = new String(process.getInputStream().readAllBytes());
        assertThat(process.waitFor()).as(text).isZero();
        return text;
    }
}
