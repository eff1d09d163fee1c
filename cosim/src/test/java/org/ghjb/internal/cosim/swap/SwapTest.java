package org.ghjb.internal.cosim.swap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.Problems.hovercraft;
import static org.ghjb.internal.cosim.Problems.run;
import static org.ghjb.internal.cosim.Problems.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwapTest {
    /** The hovercraft with its axis reversed, in millimetres, and pushed by a wind. */
    private static final String MIRRORED = """
            'plant': {'states': {'x': {'unit': 'mm'}, 'w': {'unit': 'mm/s'}}, 'inputs': {'f': {'unit': 'N'}, 'wind': {}},
                      'parameters': {'m': 1}, 'dynamics': {'x': 'w', 'w': '1000 * (f + wind) / m'}},""";

    private static final String BY_NAME = "'states': {'p': '-x', 'v': '-w'}, 'inputs': {'f': '-u'}";

    @Test
    void aVariableOrItsNegativeIsConvertedAndStarted() {
        Setup setup = swap(BY_NAME);
        Summary summary = run(setup);
        assertThat(summary.cost()).isCloseTo(398.3448, within(5e-5));
        assertThat(summary.warnings()).isEmpty();
        assertThat(setup.warnings()).singleElement().asString().endsWith("keep their start values: wind.");
    }

    @Test
    void anExpressionIsInThePlantsOwnUnits() {
        String mapping = "'names': {'s': 'x'}, 'states': {'p': '-s / 1000', 'v': '-w'}, 'inputs': {'f': '-u'}";
        Summary started = run(swap(mapping + ", 'parameters': {'initial.x': '-1000 * p'}"));
        assertThat(started.cost()).isCloseTo(398.3448, within(5e-5));

        assertThat(run(swap(mapping)).warnings())
                .singleElement()
                .asString()
                .startsWith("The plant starts at p = 0, not at 10");
        assertThatThrownBy(() -> swap(mapping, "initial.p=3")).hasMessageContaining("no parameter \"initial.p\"");
    }

    @Test
    void theProblemsParametersAndThePlantsOwnCanBeSet() {
        assertThat(firstSpeed(swap(BY_NAME + ", 'parameters': {'m': '2 * mass'}", "plant:mass=2")))
                .isCloseTo(-0.025, within(1e-12));
        assertThat(firstSpeed(swap(BY_NAME, "m=2"))).isCloseTo(-0.05, within(1e-12));
        assertThat(firstSpeed(swap(BY_NAME, "wind=1"))).isCloseTo(-0.2, within(1e-12));
    }

    @Test
    void anInputMayDependOnTime() {
        // The wind is held over each of the ten substeps: 0, 1, ..., 9 N for 0.01 s each.
        assertThat(firstSpeed(swap(BY_NAME.replace("'-u'", "'-u', 'wind': '100 * time'"))))
                .isCloseTo(-0.55, within(1e-12));
    }

    @Test
    void aPlantKeepsItsOwnValueOfASharedParameter() {
        String heavy = hovercraft("""
                'swap': {'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'parameters': {'mass': 2},
                                   'dynamics': {'p': 'v', 'v': 'u / mass'}}}""");
        assertThat(firstSpeed(setup(heavy))).isCloseTo(-0.05, within(1e-12));
        assertThat(firstSpeed(setup(heavy, "mass=1"))).isCloseTo(-0.1, within(1e-12));
        assertThat(firstSpeed(setup(heavy.replace("'run': {", "'run': {'schedule': {'mass': 4},"))))
                .isCloseTo(-0.025, within(1e-12));
    }

    @Test
    void aRestatedUnitTakesThePlaceOfTheDeclaredOne() {
        assertThat(firstSpeed(swap(BY_NAME + ", 'units': {'f': 'kN'}"))).isCloseTo(-1e-4, within(1e-12));
    }

    @Test
    void theQuaternionExampleAtTheModelsInertiaIsTheModel() throws IOException {
        Path folder = Path.of("..", "cosim-config");
        String text = Files.readString(folder.resolve("spacecraft-swap.json"))
                .replace("\"sos\"", "\"riccati\"")
                .replaceFirst(", \"degrees\".*}},", "},")
                .replace("spacecraft-quaternion", "../cosim-config/spacecraft-quaternion");
        String sameInertia = text.replace("\"initial.q\"", "\"inertia\": \"J\", \"initial.q\"");
        double model = cost(text.replaceFirst("(?s),\\s*\"swap\".*", "}"));
        assertThat(cost(sameInertia)).isCloseTo(model, within(1e-6));
        assertThat(cost(text)).isGreaterThan(1.02 * model);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'inputs': {'f': 'u'}                                   | nothing gives the state p. Map it in swap.states. The outputs of the plant plant are: x, w.
            'states': {'p': 'x', 'v': 'w'}                         | nothing takes the input u. Map it in swap.inputs. The inputs of the plant plant are: f, wind.
            'states': {'p': 'x', 'v': 'v'}                         | unknown name "v"
            'states': {'p': 'w', 'v': 'w'}                         | p is in m, but w of the plant plant is in mm/s, and these measure different things
            'states': {'p': '[x, w]'}                              | swap.states.p: expected a number
            'states': {'p': 'x', 'v': 'w'}, 'inputs': {'wnd': 'u'} | did you mean "wind"?
            'parameters': {'m': 'u'}                               | may depend only on parameters and the states at the start
            'state': {}                                            | did you mean "states"?
            'fmu': 'a.fmu'                                         | either "fmu" or "plant"
            """)
    void refusesAnUnsoundMapping(String mapping, String message) {
        assertThatThrownBy(() -> swap(mapping))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("test.json:")
                .hasMessageContaining(message);
    }

    private static double cost(String text) {
        return run(new Setup(ProblemFile.parse(text, "test.json"), List.of(), Optional.empty()))
                .cost();
    }

    private static Setup swap(String mapping, String... assignments) {
        return setup(hovercraft("'swap': {" + MIRRORED + mapping + "}"), assignments);
    }

    private static double firstSpeed(Setup setup) {
        Table table = new Table();
        run(setup, table);
        return table.column("v")[1];
    }
}
