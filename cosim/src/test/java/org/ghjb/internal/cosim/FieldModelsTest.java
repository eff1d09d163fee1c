package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PlantBlueprint;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** The field's standard problems load as written, with the operating points and the motion that other tools give them. */
class FieldModelsTest {
    private static final int SAMPLES = 20;

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "field.csv", delimiter = '|')
    void hasItsOperatingPointAndItsMotion(String name, String point, String input, String end) {
        Problem problem = ProblemFile.read(Path.of("../cosim-config/field", name + ".json"))
                .problem();
        assertOperatingPoint(problem, point);
        double[] expected = numbers(end);
        double[] reached = after(problem, numbers(input));
        for (int i = 0; i < expected.length; i++) {
            assertThat(reached[i]).isCloseTo(expected[i], within(1e-6 * (1 + Math.abs(expected[i]))));
        }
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
        Block plant = PlantBlueprint.of(problem.plant(), run.initial(), run.step(), run.stop())
                .instantiate();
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
}
