package org.ghjb.internal.plants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.PlantFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plants against their solutions in closed form. A hold is 0.1 s. */
class DormandPrinceTest {
    private static final double HOLD = 0.1;

    private int pieces;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            # A time constant of 1e-4 of a hold, behind a slow one.
            x: y | y: (u - y) / 1e-5;                                      0 0; 1; 0.99999
            # Kinks.
            x: min(x, 2) + u;                                              1;   0; 2.6137056388801094
            x: interp(time, [0, 0.123, 0.456], [0, 1, 3]) + u;             0;   0; 2.3595
            # Jumps, in time and in the state.
            x: if(time >= 0.3456, 1, 0) + u;                               0;   0; 0.6544
            x: if(x < 0.55, 1, 3) + u;                                     0;   0; 1.9
            x: wrap(10 * time) + u;                                        0;   0; 0.3293129065123138
            # Pulses of a thousandth of a hold.
            x: if(0.5123 < time and time < 0.5124, 1e4, 0) + u;            0;   0; 1
            x: if(abs(y - 0.5123) < 5e-5, 1e4, 0) | y: u;                  0 0; 1; 1
            x: if((time - 0.5123)^2 < 25e-10, 1e4, 0) + u;                 0;   0; 1
            x: max(0, 1e4 - 1e8 * abs(y - 0.5123)) | y: u;                 0 0; 1; 1
            x: 1e4 * exp(-((time - 0.5123) / 1e-4)^2) + u;                 0;   0; 1.7724538509055159
            x: 1e4 * (tanh(1e5 * y - 51230) - tanh(1e5 * y - 51240)) | y: u; 0 0; 1; 2
            x: 1e4 / (1 + ((time - 0.5123) / 1e-4)^8) + u;                 0;   0; 2.052344305954062
            x: interp(time, [0.5123, 0.5124, 0.5125], [0, 1e4, 0]) + u;    0;   0; 1
            # Dry friction: it stops and sticks, turns round, or breaks away.
            x: y | y: u - 3 * sign(y);                                     0 1; 1; 0.25
            x: y | y: u - if(y > 0, 3, if(y < 0, -3, 0));                  0 1; 1; 0.25
            x: y | y: u - sign(y);                                         0 1; -3; -0.4375
            x: y | y: u * time - sign(y);                                  0 0; 2; 0.041666666666666664
            # A thermostat holds its switch.
            x: u - x + if(x < 0.3, 1, 0);                                  0;   0; 0.3
            """)
    void meetsTheSolutionAfterOneSecond(String dynamics, String start, double input, double expected) {
        Block plant = plant(dynamics, start);
        assertThat(run(plant, input, 0, 10)).isZero();
        assertThat(plant.values()[1]).isCloseTo(expected, within(2e-9 * Math.max(1, Math.abs(expected))));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1, 1e9})
    void followsAResonanceInAnyUnits(double size) {
        Block plant = plant("x: y | y: 157^2 * (u - x)", "0 0");
        run(plant, size, 0, 10);
        assertThat(plant.values()[1] / size).isCloseTo(1 - Math.cos(157), within(2e-8));
    }

    @Test
    void stickingAtTwoCoupledJumpsTakesFewSteps() {
        Block plant = plant("x: u - 2 * sign(x) - sign(y) | y: -sign(x) - 2 * sign(y)", "0.3 0.2");
        run(plant, 1, 0, 10);
        pieces = 0;
        assertThat(run(plant, 1, 1, 100)).isZero();
        assertThat(Arrays.copyOfRange(plant.values(), 1, 3)).containsExactly(new double[] {0, 0}, within(1e-12));
        assertThat(pieces).isLessThan(1000);
    }

    @Test
    void aStateThatIsOnlyRoundingTakesNoShortSteps() {
        String noise = "sin(a)^2 + cos(a)^2 - 1";
        Block plant = plant("x: y | y: z | z: " + noise + " | a: u", "0 0 0 1");
        assertThat(run(plant, 1, 0, 100)).isZero();
        assertThat(plant.values()[1]).isNotZero().isCloseTo(0, within(1e-12));
        assertThat(pieces).isLessThan(1000);
    }

    @Test
    void timeCountsFromAnyStart() {
        Block plant = plant("x: cos(time) + u", "0");
        run(plant, 0, 1e6, 10);
        assertThat(plant.values()[1]).isCloseTo(Math.sin(1e6 + 1) - Math.sin(1e6), within(1e-9));
    }

    @Test
    void thePathWithinAStepIsAsExactAsItsEnds() {
        Block plant = plant("x: u - 3 * x", "1");
        double[] x = new double[1];
        ((Watchable) plant).watch(piece -> {
            piece.at(0.3, x);
            assertThat(x[0]).isCloseTo(Math.exp(-3 * piece.time(0.3)), withinPercentage(1e-7));
            assertThat(piece.slope(0, 0.3) / piece.length()).isCloseTo(-3 * x[0], withinPercentage(1e-5));
            assertThat(piece.curvature(0)).isGreaterThan(9 * x[0] * Math.pow(piece.length(), 2));
            pieces++;
        });
        run(plant, 0, 0, 5);
        assertThat(pieces).isBetween(5, 100);
    }

    @Test
    void saysWhenItCannot() {
        assertThat(run(plant("x: (u - x) / 1e-9", "0"), 1, 0, 1)).isEqualTo(Notice.TOO_FAST.bit());
        assertThat(run(plant("x: x^2 + u", "20"), 0, 0, 1)).isEqualTo(Notice.STATE_NOT_FINITE.bit());
    }

    /** From "state: derivative | ...", with the input u. */
    private Block plant(String dynamics, String start) {
        List<String[]> equations = Stream.of(dynamics.split("\\|"))
                .map(equation -> equation.strip().split(":"))
                .toList();
        String text = "{'states': {%s}, 'inputs': {'u': {}}, 'dynamics': {%s}}"
                .formatted(
                        equations.stream().map(e -> "'" + e[0] + "': {}").collect(Collectors.joining(",")),
                        equations.stream()
                                .map(e -> "'" + e[0] + "': '" + e[1] + "'")
                                .collect(Collectors.joining(",")));
        Plant model = PlantFile.read(Json.parse(text.replace('\'', '"'), "test"), Path.of(""))
                .plant();
        List<Double> initial = Stream.of(start.split(" ")).map(Double::valueOf).toList();
        Blueprint blueprint = PlantBlueprint.of(model, initial, HOLD, 1);
        Block block = blueprint.instantiate(blueprint.program().interpret());
        ((Watchable) block).watch(piece -> pieces++);
        block.initialize(0);
        return block;
    }

    private static int run(Block plant, double input, double start, int holds) {
        plant.values()[0] = input;
        int notices = 0;
        for (int k = 0; k < holds; k++) {
            notices |= plant.step(start + k * HOLD, HOLD);
        }
        return notices;
    }
}
