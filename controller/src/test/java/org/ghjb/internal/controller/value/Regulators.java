package org.ghjb.internal.controller.value;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Small problems for the tests, written with single quotes. */
final class Regulators {
    private Regulators() {}

    static Problem problem(String members) {
        return ProblemFile.parse(("{" + members + "}").replace('\'', '"'), "test.json")
                .problem();
    }

    static Problem hovercraft(String members) {
        return problem("'plant': 'hovercraft', " + members);
    }

    /** A plant with the state x and the input u. */
    static Problem scalar(String rate, String members) {
        return problem(
                "'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': '" + rate + "'}}, " + members);
    }

    /** A plant with the states p and v and the input u. */
    static Problem planar(String pRate, String vRate, String members) {
        return problem("'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': '" + pRate
                + "', 'v': '" + vRate + "'}}, " + members);
    }

    static Synthesis synthesize(Problem problem, Path cache) {
        return Synthesis.of(problem, "test.json", cache, line -> {});
    }

    static Json json(Synthesis synthesis) {
        return Json.parse(synthesis.json(), "value.json");
    }

    /** V at x, or at (p, v). */
    static double at(Synthesis synthesis, double... point) {
        List<String> names = point.length == 1 ? List.of("x") : List.of("p", "v");
        Map<Expr, Double> values = new HashMap<>();
        for (int i = 0; i < point.length; i++) {
            values.put(Expr.variable(names.get(i)), point[i]);
        }
        return Graph.evaluate(List.of(synthesis.value().expression()), values)[0];
    }

    /** The double integrator's value for Q = I and R = 1. */
    static double hovercraftValue(double p, double v) {
        return Math.sqrt(3) * (p * p + v * v) + 2 * p * v;
    }
}
