package org.ghjb.internal.controller.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.problem.Cost;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.symbolic.Expr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemFileTest {
    private static final String CAR = """
            'plant': {'states': {'v': {}}, 'inputs': {'u': {}}, 'parameters': {'drag': 0.5},
                      'dynamics': {'v': 'u - drag * v^2'}}, 'parameters': {'vRef': 4},""";

    /** Reads members written with single quotes. The plant is the hovercraft unless they name one. */
    private static ProblemFile file(String members) {
        String plant = members.contains("'plant'") ? "" : "'plant': 'hovercraft', ";
        return ProblemFile.parse(("{" + plant + members + "}").replace('\'', '"'), "f");
    }

    @Test
    void onlyThePlantIsRequired() {
        Problem problem = file("").problem();
        assertThat(problem.cost().rule()).isEqualTo(Cost.Rule.EXACT);
        assertThat(problem.value().method()).isEqualTo(Method.RICCATI);
        assertThat(problem.evaluate(problem.upper())).containsExactly(Double.POSITIVE_INFINITY);
        assertThat(problem.run().initial()).containsExactly(0.0, 0.0);
        assertThat(List.of(problem.run().step(), problem.run().stop())).containsExactly(0.1, 30.0);
    }

    @Test
    void readsThePointingProblem() {
        ProblemFile file = ProblemFile.read(Path.of("../cosim-config/spacecraft-pointing.json"));
        Problem problem = file.problem();
        assertThat(problem.plant().x()).hasSize(9);
        assertThat(problem.cost().states()).hasSize(6);
        assertThat(problem.evaluate(problem.lower())).containsExactly(-0.123, -0.123, -0.123);
        assertThat(problem.constraints().get(0).alpha()).containsExactly(1.0, 1.0);
        assertThat(problem.parameterValues()).containsEntry(Expr.variable("halfCone"), 15 * Math.PI / 180);
        assertThat(file.warnings()).isEmpty();
    }

    @Test
    void overridesKeepThePlantsUnit() {
        var mass =
                file("'parameters': {'mass': 3}").problem().plant().parameters().get(0);
        assertThat(mass.values()).containsExactly(3.0);
        assertThat(mass.variable().unit()).isEqualTo("kg");
    }

    @Test
    void readsWeightsAndDomainsByName() {
        Problem problem = file("'cost': {'states': ['v', 'p'], 'Q': {'p': 4}}, 'value': {'domain': {'p': [-2, 3]}}")
                .problem();
        assertThat(problem.cost().q().toString()).contains("4 * p");
        assertThat(problem.value().low()).containsExactly(-1.0, -2.0);
        assertThat(problem.value().high()).containsExactly(1.0, 3.0);
    }

    @Test
    void ordersTheScheduleByTime() {
        Problem problem = file("""
                'parameters': {'w': [1, 2]}, 'constraints': {'c': {'require': 'p <= w[1]'}},
                'run': {'schedule': {'c.enabled': [{'at': 5, 'value': false}], 'w': '[time, 2]',
                                     'c.alpha': [{'at': 2, 'value': 3}]}}""").problem();
        assertThat(problem.run().schedule())
                .extracting(
                        Change::at, Change::parameter, change -> change.value().toString())
                .containsExactly(
                        tuple(0.0, "w[1]", "time"),
                        tuple(0.0, "w[2]", "2"),
                        tuple(2.0, "c.alpha[1]", "3"),
                        tuple(2.0, "c.alpha[2]", "3"),
                        tuple(5.0, "c.enabled", "0"));
    }

    @Test
    void readsTimeRateLimitsAndWhatIsLeftOpen() {
        Problem plain =
                file("'constraints': {'c': {'require': 'v <= 1', 'alpha': 1}}, 'controller': {'lookahead': false}")
                        .problem();
        assertThat(List.of(
                        plain.usesTime(),
                        plain.hasRateLimits(),
                        plain.constraints().get(0).alphaOmitted(),
                        plain.controller().lookahead().isPresent()))
                .containsOnly(false);
        Problem open = file("""
                'constraints': {'c': {'require': 'u^2 <= 1 + time'}}, 'rateLimits': {'u': [null, 2]},
                'controller': {'lookahead': true}""").problem();
        assertThat(List.of(
                        open.usesTime(),
                        open.hasRateLimits(),
                        open.constraints().get(0).alphaOmitted(),
                        open.controller().lookahead().orElseThrow().automatic()))
                .containsOnly(true);
        assertThat(open.evaluate(open.rateLower())).containsExactly(Double.NEGATIVE_INFINITY);
        assertThat(open.plant().withClock().withClock().x())
                .extracting(Expr::name)
                .containsExactly("p", "v", "time");
    }

    @Test
    void aBranchThatTheParametersRuleOutMayBeUndefined() {
        assertThat(file("'parameters': {'lag': 0}, 'constraints': {'c': {'require': 'if(lag > 0, v / lag, v) <= 1'}}")
                        .problem()
                        .constraints())
                .hasSize(1);
    }

    @Test
    void aCostInSmallUnitsIsJudgedCloseToTheGoal() {
        assertThat(file("'cost': {'q': '(p / 1e-9)^2 - (p / 1e-9)^4 / 100'}").warnings())
                .isEmpty();
    }

    @Test
    void aFilterNeedsNoEquilibrium() {
        String members = CAR + "'operatingPoint': {'state': {'v': 'vRef'}}, 'controller': {'filter': true}";
        assertThat(file(members).problem().controller().filter()).isPresent();
    }

    @Test
    void warnsOfAnErrorThatMovesUnlikeThePlant() {
        assertThat(file(CAR + "'cost': {'error': {'v': 'v - vRef'}}").warnings())
                .singleElement()
                .asString()
                .contains("cost.error: the error of v does not obey");
        assertThat(file("'parameters': {'to': 3}, 'cost': {'error': {'p': 'p - to'}}")
                        .warnings())
                .isEmpty();
    }

    @Test
    void changesAreCheckedLikeEdits() {
        ProblemFile file = file("""
                'parameters': {'a': 1}, 'limits': {'u': ['-a', 'a']}, 'run': {'initial': {'p': '2 * a'}},
                'constraints': {'c': {'require': 'v <= 1'}}""");
        assertThat(file.with(Map.of("a", 3.0, "initial.v", 1.0)).problem().run().initial())
                .containsExactly(6.0, 1.0);
        assertThatThrownBy(() -> file.with(Map.of("a", -1.0))).hasMessageContaining("crossed");
        assertThatThrownBy(() -> file.with(Map.of("c.alpha[1]", 0.0))).hasMessageContaining("above zero");
    }

    @Test
    void readsAPlantFileWithOddNamesBesideTheProblem(@TempDir Path folder) throws IOException {
        Path plants = Files.createDirectory(folder.resolve("my plants"));
        Files.writeString(plants.resolve("odd.plant.json"), """
                {"states": {"double": {"description": "*/\\u0000<b>"}, "ω": {}}, "inputs": {"sin": {}},
                 "define": {"a": "−b", "b": "sin(double)"}, "dynamics": {"double": "ω", "ω": "a + sin"}}""", StandardCharsets.UTF_16);
        Path path = Files.writeString(folder.resolve("a b.json"), """
                {"plant": "my plants\\\\odd.plant.json", "constraints": {"c": {"require": "a ≤ 1"}}}""");
        Problem problem = ProblemFile.read(path).problem();
        assertThat(List.of(problem.name(), problem.plant().name())).containsExactly("a b", "odd");
        assertThat(problem.plant().states().get(0).description()).isEqualTo("*/ <b>");
        assertThat(problem.constraints().get(0).alpha()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'constraint': {}                                      | unknown key "constraint"; did you mean "constraints"?
            'format': 2, 'novelty': 1                             | format: expected 1
            'plant': 'hovercarft'                                 | did you mean "hovercraft"?
            'plant': 'no/such.json'                               | there is no file
            'parameters': {'mas': 2}                              | did you mean the plant's "mass"?
            'parameters': {'mass': [1, 2]}                        | expected a number, got a vector of 2
            'parameters': {'mass': {'value': 9, 'unit': 'g'}}     | has this parameter in kg
            'parameters': {'mass': 0}                             | the divisor mass is zero
            'parameters': {'a': '2 * b', 'b': 1}                  | move it to "define"
            'parameters': {'delay': 1}                            | variable of their own
            'parameters': {'v': 1}                                | the name is taken
            'parameters': {'a b': 1}                              | a name has up to 64
            'define': {'a': 'b', 'b': '1 + a'}                    | define.b: column 5: circular definition: a -> b -> a
            'cost': {'R': 0}                                      | cost.R: must be positive definite
            'cost': {'Q': [[1, 2], [2, 1]]}                       | must be positive semidefinite
            'cost': {'Q': [0, -1e-30]}                            | must be positive semidefinite
            'cost': {'Q': [[1, 1], [0, 1]]}                       | entries [1,2] and [2,1] differ
            'cost': {'Q': [1, 2, 3]}                              | a vector of 2 or a 2x2 matrix, got a vector of 3
            'cost': {'Q': 1, 'q': 'p^2'}                          | not both
            'cost': {'q': '(p - 1)^2'}                            | must be 0 at the goal
            'cost': {'q': 'p * v'}                                | cannot be negative
            'cost': {'states': ['v'], 'q': 'p^2'}                 | only on cost.states, parameters and time, but it uses p
            'cost': {'states': ['v'], 'error': {'p': 'p'}}        | p is not among cost.states
            'cost': {'rule': 'trapezoidal'}                       | did you mean "trapezoid"?
            'operatingPoint': {'state': {'v': 1}}                 | v = 1 cannot be held
            'value': {'domain': {'p': [1, 2]}}                    | must hold 0
            'value': {'method': 'file'}                           | "path" is missing
            'value': {'path': 'value.json'}                       | only read with
            'value': {'degrees': [2, 2.5]}                        | degrees[2]: expected a whole number
            'limits': {'u': [1, -1]}                              | crossed
            'limits': {'v': [-1, 1]}                              | unknown input "v"
            'limits': {'u': [null, 'v']}                          | only on parameters and time, but it uses v
            'constraints': {'c': {'require': 'p <= 1', 'alpha': [1]}} | relative degree is 2
            'constraints': {'c': {'require': 'p <= 1', 'alpha': 0}} | above zero
            'constraints': {'c': {'require': 'mass <= 2'}}        | the input never reaches
            'limits': {'u': ['time - 4', 2]}                      | crossed at time 6.1: the lower, 2.1
            'rateLimits': {'u': [1, 2]}                           | must hold 0; got [1, 2]
            'rateLimits': {'u': [-1, 'time']}                     | only on parameters, but it uses time
            'cost': {'R': '3 - time'}                             | must be positive definite at time 3
            'controller': {'lookahead': 3}                        | expected true, or {"horizon": seconds}
            'parameters': {'at': [0, 2, 1]}, 'limits': {'u': [0, 'interp(time, at, [1, 2, 3])']} | point 3 is 1, after 2, in [at[1], at[2], at[3]]
            'constraints': {'margin': {'require': 'p <= 1'}}      | variables of their own
            'disturbance': {'v': -1}                              | is negative
            'controller': {'filter': true, 'lookahead': {'horizon': 1}} | no cost to look ahead on
            'controller': {'backup': {'policy': {}, 'horizon': 1}} | the input u is missing
            'run': {'step': 1e-8}                                 | from 1 to 100000000 steps
            'run': {'schedule': {'mass': [{'at': 2, 'value': 1}, {'at': 1, 'value': 2}]}} | must increase
            'plant': 'spacecraft', 'run': {'initial': {'h[4]': 1}} | they run from h[1] to h[3]
            'plant': 'spacecraft', 'run': {'initial': {'h': 0, 'h[1]': 1}} | h[1] is given twice
            """)
    void refusesWithTheCause(String members, String message) {
        assertThatThrownBy(() -> file(members))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("f:1: ")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}            | 'x': 'u^2 + 1'       | no operating point was found
            {}            | 'x': '-x'            | no input appears
            {}            | 'y': 'u'             | unknown state "y"
            {'size': 2}   | 'x': 'u'             | expected a vector of 2, got a number
            {'size': 2}   | 'x[1]': 'u'          | the state x[2] is missing
            {'size': 1e9} | 'x': 'u'             | from 1 to 200
            """)
    void refusesUnsoundPlants(String state, String dynamics, String message) {
        String plant = "'plant': {'states': {'x': %s}, 'inputs': {'u': {}}, 'dynamics': {%s}}";
        assertThatThrownBy(() -> file(plant.formatted(state, dynamics)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }
}
