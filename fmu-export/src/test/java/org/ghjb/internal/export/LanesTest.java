package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The vector form of a program gives the bits of its graph. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class LanesTest {
    private static final List<Op> OPS = List.of(
            Op.ADD, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE, Op.ABS, Op.SQRT, Op.MIN);
    private static final List<Expr> X = symbols("x", 10);
    private static final List<Expr> P = symbols("p", 5);

    @TempDir
    private Path folder;

    @Test
    void onRandomVectorEquations() throws IOException, InterruptedException {
        Random random = new Random(1);
        List<List<Expr>> results = new ArrayList<>();
        for (int trial = 0; trial < 24; trial++) {
            results.add(equations(random, 2 + trial % 4, trial == 0 ? 450 : 30));
        }
        assertThat(check(results))
                .contains("lanes_f0_part2", "SHUFFLE(", "LANES_AT(", "LANES_ABS(", "LANES_SQRT(", "READ_LANES(");
    }

    @Test
    void whereTwoPacksWouldNeedEachOther() throws IOException, InterruptedException {
        List<Expr> results = List.of(inverted(squared(X.get(0), 6), 6), squared(inverted(X.get(1), 6), 6));
        assertThat(check(List.of(results))).contains("const Lanes");
    }

    @Test
    @Tag("slow")
    void onVeryLongChains() throws IOException, InterruptedException {
        List<Expr> ends = new ArrayList<>(X.subList(0, 2));
        for (int i = 0; i < 2500; i++) {
            ends.replaceAll(e -> e.apply(Op.ABS).negate());
        }
        check(List.of(ends, List.of(squared(X.get(0), 2000))));
    }

    @Test
    void aMatrixProductTakesOneInstructionForEachColumnAndSum() {
        Matrix a = Matrix.of(4, 5, (i, j) -> P.get(j).plus(Expr.constant(i)));
        String code = program(List.of(a.times(X.subList(0, 5)))).toVectorC();
        assertThat(code.lines().filter(line -> line.contains("LANES_AT("))).hasSize(5);
        assertThat(code).doesNotContain("const double t");
    }

    private static Expr squared(Expr start, int times) {
        return Stream.iterate(start, e -> e.times(e).minus(Expr.ONE))
                .skip(times)
                .findFirst()
                .orElseThrow();
    }

    private static Expr inverted(Expr start, int times) {
        return Stream.iterate(start, e -> Expr.ONE.divide(e.apply(Op.ABS).plus(P.get(0))))
                .skip(times)
                .findFirst()
                .orElseThrow();
    }

    /** Operations on whole vectors, with shuffled, repeated and odd entries among their operands. */
    private static List<Expr> equations(Random random, int width, int count) {
        List<List<Expr>> pool = new ArrayList<>(List.of(X.subList(0, width), X.subList(5, 5 + width)));
        for (int k = 0; k < count; k++) {
            Op op = OPS.get(random.nextInt(OPS.size()));
            List<Expr> left = pool.get(pool.size() - 1 - random.nextInt(2));
            List<Expr> right = operand(random, pool);
            pool.add(IntStream.range(0, width)
                    .mapToObj(i -> bounded(random.nextInt(40) == 0 ? Op.SUBTRACT : op, left.get(i), right.get(i)))
                    .toList());
        }
        return Stream.of(pool.get(count + 1), pool.get(count), pool.get(count / 2))
                .flatMap(List::stream)
                .toList();
    }

    private static List<Expr> operand(Random random, List<List<Expr>> pool) {
        List<Expr> entries = new ArrayList<>(pool.get(random.nextInt(pool.size())));
        switch (random.nextInt(7)) {
            case 0 -> Collections.shuffle(entries, random);
            case 1 -> Collections.fill(entries, Expr.sum(entries));
            case 2 -> entries.replaceAll(e -> P.get(random.nextInt(P.size())));
            case 3 -> entries.replaceAll(e -> Expr.constant(random.nextGaussian()));
            case 4 -> entries.set(0, pool.get(random.nextInt(pool.size())).get(1));
            default -> {}
        }
        return entries;
    }

    /** Keeps the values finite, so that a wrong operand shows. */
    private static Expr bounded(Op op, Expr a, Expr b) {
        return switch (op) {
            case SQRT -> a.apply(Op.ABS).apply(op);
            case DIVIDE -> a.divide(b.times(b).plus(Expr.ONE));
            case MULTIPLY ->
                a.times(b).divide(a.apply(Op.ABS).plus(b.apply(Op.ABS)).plus(Expr.ONE));
            default -> Expr.of(op, a, op.arity() == 2 ? b : null);
        };
    }

    /** Runs each list of results as a routine, and returns the vector code. */
    private String check(List<List<Expr>> results) throws IOException, InterruptedException {
        Map<Expr, Double> values = new HashMap<>();
        IntStream.range(0, X.size()).forEach(i -> values.put(X.get(i), (i - 4.6) / 7));
        IntStream.range(0, P.size()).forEach(i -> values.put(P.get(i), (i + 1.0) / 3));
        Program program = program(results);
        String code = program.toVectorC();
        StringBuilder calls = new StringBuilder();
        for (int i = 0; i < results.size(); i++) {
            calls.append("model_f%d(x, NULL, c, y); show(y, %d);\n"
                    .formatted(i, results.get(i).size()));
        }
        Files.copy(Path.of("src/main/resources/org/ghjb/internal/export/runtime/lanes.h"), folder.resolve("lanes.h"));
        Files.writeString(folder.resolve("f.c"), """
                #include <math.h>
                #include <stdio.h>
                #include "lanes.h"
                #define N_WORKSPACE %d
                %s
                #ifdef HAS_LANES
                %s
                #endif
                static void show(const double *y, int count) {
                    for (int i = 0; i < count; i++) printf("%%a\\n", y[i]);
                }
                int main(void) {
                    static double x[10], p[5], c[N_WORKSPACE], y[15];
                    for (int i = 0; i < 10; i++) x[i] = (i - 4.6) / 7;
                    for (int i = 0; i < 5; i++) p[i] = (i + 1.0) / 3;
                    model_prepare(p, NULL, c, NULL);
                    %s
                    return 0;
                }
                """.formatted(program.workspaceSize(), program.toC(), code, calls));
        Commands.output(
                folder,
                List.of("cc -std=c99 -Og -DGHJB_LANES -Wall -Wextra -pedantic -Werror f.c -lm -o f".split(" ")));
        double[] expected =
                Graph.evaluate(results.stream().flatMap(List::stream).toList(), values);
        assertThat(expected).doesNotContain(Double.NaN);
        assertThat(Commands.output(folder, List.of(folder.resolve("f").toString()))
                        .lines()
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(expected);
        return code;
    }

    private static Program program(List<List<Expr>> results) {
        return new Program(
                P,
                IntStream.range(0, results.size())
                        .mapToObj(i -> new Routine("f" + i, "A test.", X, List.of(), results.get(i)))
                        .toList());
    }

    private static List<Expr> symbols(String name, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> Expr.variable(name + "[" + i + "]"))
                .toList();
    }
}
