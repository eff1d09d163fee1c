package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ghjb.agent.Agent;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PlantBlueprint;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The field's standard problems load as written, with the operating points and the motion that other tools give them. */
class FieldModelsTest {
    private static final Path FIELD = Path.of("../cosim-config/field");
    private static final int SAMPLES = 20;

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "field.csv", delimiter = '|')
    void hasItsOperatingPointAndItsMotion(String name, String point, String input, String end) {
        Problem problem = ProblemFile.read(FIELD.resolve(name + ".json")).problem();
        assertOperatingPoint(problem, point);
        double[] expected = numbers(end);
        double[] reached = after(problem, numbers(input));
        for (int i = 0; i < expected.length; i++) {
            assertThat(reached[i]).isCloseTo(expected[i], within(1e-6 * (1 + Math.abs(expected[i]))));
        }
    }

    /** The costs are bounded by the open-loop optima that Ipopt finds, and by those of these gains with a tenth to spare. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            converter    | current=2e5 voltage=1e5 | 0.00566817 | 0.0063
            motor        | current=1e4             | 9.49087    | 10.7
            four-tanks   | upper=0.5               | 3834.3     | 4230
            reactor      | feed=100 hot=100        | 0.00402281 | 0.0073
            battery      | heat=0.02               | 505.787    | 560
            figure-eight | apart=4                 | 1.25521    | 10.2
            """)
    void runsSafelyToItsGoalOnThePlainQp(String name, String gains, double optimum, double most) throws IOException {
        String text = plain(name);
        for (String gain : gains.split(" ")) {
            text = text.replace(
                    "\"" + gain.split("=")[0] + "\": {\"require\"",
                    "\"" + gain.replace("=", "\": {\"alpha\": ") + ", \"require\"");
        }
        Problem problem = ProblemFile.parse(text, name).problem();
        Block controller = ControllerBlueprint.of(
                        problem, Optional.of(Synthesis.of(problem, name).value()))
                .instantiate();
        Summary summary = new Master(Experiment.of(problem), plant(problem), controller, Coupling.JACOBI)
                .run(new Settings(Map.of(), Map.of()), row -> {});
        assertThat(List.of(summary.safe(), summary.settled())).containsOnly(true);
        assertThat(summary.infeasibleSteps()).isZero();
        assertThat(summary.cost()).isBetween(optimum, most);
    }

    @Test
    void aSolvedTrimFollowsItsSetPointAndSaysWhenThereIsNone(@TempDir Path folder) throws IOException {
        String text = plain("four-tanks")
                .replace("12.4", "\"level\"")
                .replace("\"limits\"", "\"parameters\": {\"level\": 12.4}, \"limits\"");
        Agent agent = Agent.load(Files.writeString(folder.resolve("tanks.json"), text));
        double[] rest = {14, 12.7, 1.377353028, 1.87940574};
        double[] pumps = new double[2];
        agent.set("level", 14);
        assertThat(agent.step(rest, pumps)).isEqualTo(Status.OK);
        assertThat(pumps).containsExactly(new double[] {3.464727981, 2.754391604}, within(1e-6));
        assertThatThrownBy(() -> agent.set("level", 1)).hasMessageContaining("operating point");
    }

    private static String plain(String name) throws IOException {
        return Files.readString(FIELD.resolve(name + ".json")).replace("\"controller\": {\"lookahead\": true},", "");
    }

    private static Block plant(Problem problem) {
        RunSettings run = problem.run();
        return PlantBlueprint.of(problem.plant(), run.initial(), run.step(), run.stop())
                .instantiate();
    }

    private static void assertOperatingPoint(Problem problem, String point) {
        Map<String, Double> expected = new HashMap<>();
        Stream.of(point.split(" "))
                .map(pair -> pair.split("="))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> expected.put(pair[0], Double.parseDouble(pair[1])));
        Map<Expr, Double> values = new HashMap<>(problem.parameterValues());
        values.put(Plant.TIME, 1.0);
        double[] found = Graph.evaluate(
                Stream.concat(problem.operatingPoint().state().stream(), problem.operatingPoint().input().stream())
                        .toList(),
                values);
        List<Expr> symbols = problem.plant().statesAndInputs();
        for (int i = 0; i < found.length; i++) {
            double value = expected.getOrDefault(symbols.get(i).name(), 0.0);
            assertThat(found[i]).as("%s", symbols.get(i)).isCloseTo(value, within(1e-9 * Math.abs(value)));
        }
    }

    private static double[] after(Problem problem, double[] input) {
        RunSettings run = problem.run();
        Block plant = plant(problem);
        List<String> ports = plant.ports().stream().map(Port::name).toList();
        for (int j = 0; j < input.length; j++) {
            plant.values()[ports.indexOf(problem.plant().u().get(j).name())] = input[j];
        }
        plant.configure();
        plant.initialize(0);
        for (int k = 0; k < SAMPLES; k++) {
            plant.step(k * run.step(), run.step());
        }
        return problem.plant().x().stream()
                .mapToDouble(state -> plant.values()[ports.indexOf(state.name())])
                .toArray();
    }

    private static double[] numbers(String text) {
        return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.5 * v / abs(v)", "abs(v) / (2 * v)", "-(-v / sqrt(v^2)) / 2"})
    void frictionWrittenAsAQuotientBringsABodyToRest(String friction) {
        Observed run = Observed.of("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': 'u - %s'}},
                'controller': {'filter': {'nominal': {'u': 0.25}}}, 'run': {'initial': {'v': 1.01}, 'stop': 6}""".formatted(friction));
        assertThat(run.last("p")).isCloseTo(2 * 1.01 * 1.01, within(1e-6));
        assertThat(run.last("v")).isCloseTo(0, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            max(-1, min(1, u))                        | {}
            max(-1, min(1, u))                        | {'filter': {'nominal': {'u': 2.5}}}
            interp(u, [-2, 0, 1, 2], [-1, 0, 0.8, 1]) | {'filter': {'nominal': {'u': 4}}}""")
    void anActuatorThatSaturatesWithinItsLimitsStillDrivesAndBrakes(String force, String controller) {
        Observed run = Observed.of("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': '%s'}},
                'limits': {'u': [-5, 5]}, 'constraints': {'wall': {'require': 'p <= 0.01', 'alpha': 0.7}},
                'controller': %s, 'run': {'initial': {'p': -5}, 'stop': 15}""".formatted(force, controller));
        assertThat(run.isSafeThroughout().last("p")).isCloseTo(0, within(0.01));
    }

    /** Each has an area of 1 within the run, and the input can do nothing about it. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "1e4 * sqrt(log(2) / pi) * 2^(-1e8 * (time - 1.03)^2)",
                "7500 * (1 + 1e8 * (time - 1.03)^2)^-2.5",
                "750 * max(0, 1 - 1e6 * (time - 1.03)^2)",
                "if((time - 1.03) * (time - 1.031) < 0, 1000, 0)",
                "1e4 / (1 + exp(-1e6 * (time - 1.03))) - 1e4 / (1 + exp(-1e6 * (time - 1.0301)))",
                "if(wrap(2 * pi * time / 0.07) > 0.998 * pi, 1000 / 2.1, 0)",
                "if(sin(2 * pi * time / 0.07) > cos(0.001 * pi), 1000 / 2.1, 0)",
                "if(tan(pi * time / 0.07) > tan(0.499 * pi), 1000 / 2.1, 0)",
                "if(atan2(sin(2 * pi * time / 0.07), cos(2 * pi * time / 0.07)) > 0.998 * pi, 1000 / 2.1, 0)",
                "sin(pi * time / 0.07)^1000 / (2.1 * 0.0252250181783608)"
            })
    void neitherThePlantNorTheGuardStepsOverNarrowPulses(String pulses) {
        Observed run = Observed.of("""
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u + %s'}},
                'limits': {'u': [-1e-8, 1e-8]}, 'constraints': {'c': {'require': 'x <= 1.5'}},
                'controller': {'filter': {'nominal': {'u': 0}}}, 'run': {'initial': {'x': 1}, 'step': 0.7, 'stop': 2.1}""".formatted(pulses));
        assertThat(run.last("x")).isCloseTo(2, within(1e-6));
        assertThat(run.vouched(0)).isLessThan(3);
    }
}
