package org.ghjb.internal.controller.trim;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrimSolverTest {
    private static final Map<String, String> PLANTS = Map.of(
            "mass", "'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': 'u - v^3'}",
            "buck",
                    "'states': {'i': {}, 'v': {}}, 'inputs': {'d': {}}, 'dynamics': {'i': '24 * d - v', 'v': 'i - v / 2'}",
            "pumps", "'states': {'h': {}}, 'inputs': {'a': {}, 'b': {}}, 'dynamics': {'h': 'a + b - sqrt(h)'}",
            "valve",
                    "'states': {'h': {}}, 'inputs': {'u': {}}, 'dynamics': {'h': 'interp(u, [0, 10, 50], [0, 0, 4]) - sqrt(h)'}",
            "swing", "'states': {'a': {}, 'w': {}}, 'inputs': {'u': {}}, 'dynamics': {'a': 'w', 'w': 'u - sin(a)'}",
            "rocket",
                    "'states': {'v': {}, 'm': {}}, 'inputs': {'F': {}}, 'dynamics': {'v': 'F / m - 10', 'm': '-F / 3000'}",
            "wheels", """
                'states': {'x': {}, 'y': {}, 'h': {}}, 'inputs': {'v': {}, 'w': {}},
                'dynamics': {'x': 'v * cos(h)', 'y': 'v * sin(h)', 'h': 'w'}""",
            "arm", """
                'states': {'q': {'size': 2}}, 'inputs': {'w': {'size': 2}}, 'dynamics': {'q': 'w'},
                'define': {'tip': '[cos(q[1]) + cos(sum(q)), sin(q[1]) + sin(sum(q))]'}""",
            "reactor", """
                'states': {'c': {}, 'T': {}}, 'inputs': {'Tc': {}}, 'define': {'r': '7.2e10 * exp(-8750 / T) * c'},
                'dynamics': {'c': '1 - c - r', 'T': '350 - T + 209 * r + 2.09 * (Tc - T)'}""",
            "craft", """
                'states': {'x': {}, 'a': {}, 'vx': {}, 'vz': {}, 'w': {}}, 'inputs': {'f': {'size': 2}},
                'dynamics': {'x': 'vx', 'a': 'w', 'vx': '-sin(a) * sum(f)', 'vz': 'cos(a) * sum(f) - 10', 'w': 'f[1] - f[2]'}""");

    private static ProblemFile file(String plant, String point, String more) {
        String text = "{'plant': {%s}, 'operatingPoint': {%s}, %s}"
                .formatted(PLANTS.getOrDefault(plant, plant), point, more == null ? "" : more);
        return ProblemFile.parse(text.replace('\'', '"'), "f");
    }

    /** The states and then the inputs, at time 0 and the file's parameters but for the changes. */
    private static double[] point(ProblemFile file, Map<String, Double> changes) {
        Problem problem = file.problem();
        Map<Expr, Double> values = new HashMap<>(problem.parameterValues());
        values.put(Plant.TIME, 0.0);
        changes.forEach((name, value) -> values.put(Expr.variable(name), value));
        return Graph.evaluate(
                Stream.concat(problem.operatingPoint().state().stream(), problem.operatingPoint().input().stream())
                        .toList(),
                values);
    }

    private static void assertPoint(ProblemFile file, Map<String, Double> changes, double... expected) {
        assertThat(point(file, changes)).containsExactly(expected, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            buck   | 'state': {'v': 12}                             |                                      | 6 12 0.5
            buck   | 'state': {'v': 12}                             | 'cost': {'states': ['v']}            | 6 12 0.5
            buck   | 'input': {'d': 0.25}                           |                                      | 3 6 0.25
            buck   | 'state': {'i': 6}, 'input': {'d': 'v / 24'}    |                                      | 6 12 0.5
            buck   | 'state': {'power': 50}                         | 'define': {'power': 'i * v'}, 'limits': {'d': [0, 1]} | 5 10 0.41666667
            buck   | 'state': {'v': 12}                             | 'controller': {'filter': true}       | 0 12 0
            mass   | 'state': {'v': 2}                              | 'cost': {'states': ['v']}            | 0 2 8
            pumps  | 'state': {'h': 1}                              |                                      | 1 1 0
            pumps  | 'state': {'h': 1}                              | 'limits': {'b': [0.25, 0.5]}         | 1 0.75 0.25
            valve  | 'state': {'h': 4}                              |                                      | 4 30
            swing  | 'input': {'u': 0.5}                            |                                      | 0.52359878 0 0.5
            swing  | 'input': {'u': 0.5}                            | 'run': {'initial': {'a': 9}}         | 8.90117919 0 0.5
            swing  | 'input': {'u': 0.5}                            | 'constraints': {'c': {'require': 'a >= 1'}} | 2.61799388 0 0.5
            rocket |                                                | 'cost': {'states': ['v']}, 'run': {'initial': {'m': 7}} | 0 7 70
            craft  | 'state': {'x': 1}                              | 'run': {'initial': {'a': 3}}         | 1 0 0 0 0 5 5
            arm    | 'state': {'tip': [1, 1]}                       | 'run': {'initial': {'q': [0, 1]}}    | 0 1.57079633 0 0
            arm    | 'state': {'tip': [0, 1]}                       | 'run': {'initial': {'q': [0, 1]}}    | 0.52359878 2.0943951 0 0
            arm    | 'state': {'tip': [0, 1]}                       | 'run': {'initial': {'q': [2, -1]}}   | 2.61799388 -2.0943951 0 0
            """)
    void solvesWhatIsLeftOut(String plant, String point, String more, String expected) {
        ProblemFile file = file(plant, point == null ? "" : point, more);
        assertPoint(
                file,
                Map.of(),
                Stream.of(expected.split(" ")).mapToDouble(Double::parseDouble).toArray());
        assertThat(file.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            buck  | 'state': {'v': 30}                | 'limits': {'d': [0, 1]} | state.v: v = 30 cannot be held: it takes d = 1.25, which breaks the upper limit 1 of d
            buck  | 'state': {'v': 20}                | 'constraints': {'c': {'require': 'i <= 8'}} | it takes i = 10, which breaks the constraint c
            buck  | 'state': {'v': 12, 'i': 5}        | | v = 12 cannot be held together with i = 5
            buck  | 'state': {'v': 12, 'i': 6}, 'input': {'d': 0.6} | | input.d: d = 0.6 cannot be held: there der(i) is off by 2.4. Left out, d would be 0.5
            mass  | 'state': {'v': 1}                 | | If p is meant to keep moving, leave it out of cost.states
            arm   | 'state': {'tip[1]': 3}            | | tip[1] = 3 cannot be held
            mass  | 'state': {'p': 'time', 'v': 'time'} | | v = time cannot be followed: der(p) is off by 29 at time 30
            mass  | 'state': {'p': 'time'}, 'input': {'u': 2} | | Left out, u would be 1
            mass  | 'state': {'k': 1}                 | 'define': {'k': 2} | k depends on no state or input
            mass  | 'state': {'p': 1, 'z': 2}         | 'define': {'z': 'p'} | z is given twice, also as p
            arm   | 'state': {'tipp': 1}              | | did you mean "tip"?
            mass  | 'state': {'p': 'v'}               | | only on parameters and time, but it uses v
            """)
    void namesWhatCannotBeMet(String plant, String point, String more, String message) {
        assertThatThrownBy(() -> file(plant, point, more))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"1e-9, 1e9, 1e-9", "1e9, 1e-9, 1e6", "1e-9, 1e-9, 1e-9", "1e9, 1e9, 1"})
    void unitsChangeNothing(double level, double flow, double rate) {
        String tanks = """
                'states': {'h': {'size': 2}}, 'inputs': {'u': {}}, 'parameters': {'H': %s, 'U': %s, 'T': %s},
                'define': {'out': 'sqrt(h / H)'}, 'dynamics': {'h': 'H * T * [(u / U)^2 - 2 * out[1], 2 * out[1] - out[2]]'}""";
        double[] found = point(file(tanks.formatted(level, flow, rate), "'state': {'h[2]': '16 * H'}", null), Map.of());
        assertThat(new double[] {found[0] / level, found[2] / flow}).containsExactly(new double[] {4, 2}, within(1e-9));
    }

    @Test
    void aSolutionFollowsTuningOnItsBranchOrIsNotFinite() {
        ProblemFile arm =
                file("arm", "'state': {'tip': '[0, y]'}", "'parameters': {'y': 1}, 'run': {'initial': {'q': [0, 1]}}");
        for (double y : new double[] {0.02, 1.99}) {
            assertPoint(arm, Map.of("y", y), Math.asin(y / 2), 2 * Math.acos(y / 2), 0, 0);
        }
        assertThat(point(arm, Map.of("y", 2.1))[0]).isNaN();
        assertThat(point(arm.with(Map.of("initial.q[2]", -2.0)), Map.of())[1]).isNegative();
    }

    @Test
    void tuningThatLeavesNoRestIsNotFinite() {
        ProblemFile file = file(
                "'states': {'x': {}, 'y': {}}, 'inputs': {'u': {}}, 'parameters': {'k': 1}, 'dynamics': {'x': 'u - x', 'y': 'u - k * y'}",
                "'state': {'x': 1, 'y': 1}",
                null);
        assertPoint(file, Map.of(), 1, 1, 1);
        assertThat(point(file, Map.of("k", 2.0))[2]).isNaN();
    }

    @Test
    void hugeTermsThatCancelAreNoSolution() {
        String cooler = "'states': {'T': {}}, 'inputs': {'q': {}}, 'dynamics': {'T': 'q^3 * (20 - T) + 1'}";
        assertThatThrownBy(() -> file(
                        cooler, "'state': {'T': 'inlet'}", "'parameters': {'inlet': 20}, 'limits': {'q': [0, null]}"))
                .hasMessageContaining("T = inlet cannot be held");
    }

    @Test
    void aPointThatRestsWithZerosIsNotSolvedFor() {
        assertPoint(file("buck", "'state': {'v': 'k'}", "'parameters': {'k': 0}"), Map.of("k", 12.0), 0, 12, 0);
    }

    @Test
    void aRoundedPointIsRefinedWithANote() {
        ProblemFile file = file("reactor", "'state': {'c': 0.5, 'T': 350}, 'input': {'Tc': 300}", null);
        double temperature = 8750 / Math.log(7.2e10);
        assertPoint(file, Map.of(), 0.5, temperature, temperature - (454.5 - temperature) / 2.09);
        assertThat(file.warnings()).singleElement().asString().contains("refined to T = 350.000953, Tc = 300.001408");
    }

    @Test
    void aSetPointJustOutOfReachIsNotMoved() {
        assertThatThrownBy(() -> file("swing", "'input': {'u': 1.01}", null))
                .hasMessageContaining("u = 1.01 cannot be held");
    }

    @Test
    void aMotionGetsItsOtherStatesAndItsFeedForwardAtAnyTime() {
        assertPoint(
                file("mass", "'state': {'p': 'sin(time)'}", null),
                Map.of("time", 99.0),
                sin(99),
                cos(99),
                Math.pow(cos(99), 3) - sin(99));
        assertPoint(file("buck", "'state': {'v': 'if(time < 50, 0, 12)'}", null), Map.of("time", 60.0), 6, 12, 0.5);
        String circle = "'x': 'R * sin(time)', 'y': 'R - R * cos(time)'";
        assertPoint(
                file("wheels", "'state': {" + circle + "}", "'parameters': {'R': 2}, 'run': {'stop': 10}"),
                Map.of("time", 8.25, "R", 3.0),
                3 * sin(8.25),
                3 - 3 * cos(8.25),
                8.25,
                3,
                1);
        assertPoint(
                file("wheels", "'state': {'h': 'time', " + circle + "}", "'parameters': {'R': 2}"),
                Map.of("time", Math.PI / 2),
                2,
                2,
                Math.PI / 2,
                2,
                1);
    }

    /** The tilt is atan(sin(t) / 10), and the inputs need its second derivative. */
    @Test
    void aFeedForwardTakesDerivativesOfWhatNewtonsMethodSolved() {
        double[] found = point(file("craft", "'state': {'x': 'sin(time)'}", "'run': {'stop': 2}"), Map.of("time", 1.0));
        double s = sin(1) / 10;
        double c = cos(1) / 10;
        assertThat(new double[] {found[1], found[4], found[5] - found[6]})
                .containsExactly(
                        new double[] {
                            Math.atan(s), c / (1 + s * s), -s / (1 + s * s) - 2 * s * Math.pow(c / (1 + s * s), 2)
                        },
                        within(1e-9));
    }

    @Test
    void aMotionThatLeavesAStateFreeIsApproximatedWithANote() {
        ProblemFile file = file(
                "'states': {'x': {}, 'z': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u + z', 'z': '10 * (x - z)'}",
                "'state': {'x': 'sin(time)'}",
                null);
        assertThat(point(file, Map.of("time", 1.0))[1]).isCloseTo((100 * sin(1) - 10 * cos(1)) / 101, within(1e-3));
        assertThat(file.warnings()).singleElement().asString().contains("approximate", "der(z)");
        assertThat(file.problem().operatingPoint().solved()).isEqualTo(List.of(Expr.variable("z"), Expr.variable("u")));
    }

    @Test
    void anExponentialThatUnderflowsIsNoRoot() {
        String plant = "'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'exp(-x) + u^2'}";
        assertThatThrownBy(() -> file(plant, "'input': {'u': 0}", null).problem())
                .hasMessageContaining("no operating point was found");
    }

    /** A robot on a circle, long after the run and before it, whose heading has counted every turn. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"``", ", 'h': 'atan2(cos(time), -sin(time))'"})
    void aHeadingOnItsMotionHasNoErrorAtAnyTime(String heading) {
        Problem problem = file(
                        "wheels",
                        "'state': {'x': 'cos(time)', 'y': 'sin(time)'%s}".formatted(heading),
                        "'limits': {'v': [0, 2]}")
                .problem();
        for (double time = -20; time < 1000; time += 20.7) {
            double[] x = {cos(time), sin(time), time + Math.PI / 2};
            Map<Expr, Double> values = new HashMap<>(Map.of(Plant.TIME, time));
            for (int i = 0; i < x.length; i++) {
                values.put(problem.plant().x().get(i), x[i]);
            }
            assertThat(Graph.evaluate(problem.cost().error(), values))
                    .as("at %s", time)
                    .containsExactly(new double[3], within(1e-7));
        }
    }
}
