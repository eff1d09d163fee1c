package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.cosim.campaign.CampaignSection;
import org.ghjb.internal.cosim.campaign.Cases;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops that are closed around sensors and estimates, held against the plant's truth. */
class SensingTest {
    private static final String CART = """
            'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'parameters': {'wind': 0},
                      'dynamics': {'p': 'v', 'v': 'u + wind'}},
            'limits': {'u': [-1, 1]}, 'constraints': {'speed': {'require': 'abs(v) <= 1', 'alpha': 10}},
            'estimate': {'p': {'deviation': 0.01}, 'v': {'deviation': 0.01}, 'wind': {'deviation': 0.2, 'drift': 0.001}},
            'run': {'initial': {'p': 10}, 'stop': 25},""";

    private static final String GAUGE = "'sensors': {'gauge': {'reads': 'p', 'noise': 0.01}},";

    /** The cart in other names, with a wind of its own. */
    private static final String OTHER = """
            'swap': {'plant': {'states': {'x': {}, 'w': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'w', 'w': 'u + 0.2'}},
                     'parameters': {'initial.x': 'p'},""";

    /** Runs each case of the problem's campaign. */
    private static void eachRun(Setup setup, Coupling coupling, Consumer<Observed> check) {
        Cases cases = CampaignSection.read(setup).orElseThrow();
        Experiment experiment = setup.experiment(cases.count());
        try (Plants plants = setup.plants(experiment)) {
            Master master = new Master(
                    experiment, plants.create(), Problems.controller(setup).instantiate(), coupling);
            List<String> names = master.columns().stream().map(Port::name).toList();
            for (int number = 1; number <= cases.count(); number++) {
                List<double[]> rows = new ArrayList<>();
                Settings settings = setup.names().settings(cases.names(), cases.values(number));
                check.accept(new Observed(master.run(settings, row -> rows.add(row.clone())), names, rows));
            }
        }
    }

    /** The truth is drawn as the filter believes, so each error's square is its variance on average. */
    @ParameterizedTest
    @EnumSource
    void theErrorsMatchTheDeviations(Coupling coupling) {
        Setup setup = Problems.setup("""
                'plant': {'states': {'angle': {}, 'rate': {}, 'torque': {}}, 'inputs': {'u': {}}, 'parameters': {'load': 0},
                          'dynamics': {'angle': 'rate', 'rate': 'torque + load - sin(angle)', 'torque': '15 * (u - torque)'}},
                'parameters': {'bias': 0},
                'sensors': {'encoder': {'reads': 'wrap(angle) * 180 / pi', 'noise': 0.5},
                            'gyro': {'reads': 'rate + bias', 'noise': 0.02, 'period': 0.25}},
                'estimate': {'angle': {'deviation': 0.02}, 'rate': {'deviation': 0.03}, 'torque': {'deviation': 0},
                             'load': {'deviation': 0.05}, 'bias': {'deviation': 0.04}},
                'run': {'initial': {'angle': 4}, 'stop': 4},
                'campaign': {'runs': 300, 'draw': {'plant:initial.angle': {'normal': [4, 0.02]}, 'plant:initial.rate': {'normal': [0, 0.03]},
                                                   'plant:load': {'normal': [0, 0.05]}, 'plant:bias': {'normal': [0, 0.04]}}}""");
        List<String> unknowns = List.of("angle", "rate", "load", "bias");
        int[] rows = {0, 3, 12, 40};
        double[] squares = new double[unknowns.size() * rows.length];
        eachRun(setup, coupling, run -> {
            for (int i = 0; i < squares.length; i++) {
                String name = unknowns.get(i / rows.length);
                int row = rows[i % rows.length];
                double error = run.column("estimate." + name)[row] - run.column(name)[row];
                squares[i] += Math.pow(error / run.column("deviation." + name)[row], 2) / 300;
            }
        });
        // The mean of 300 squares has a deviation of 0.08.
        assertThat(Arrays.stream(squares).boxed())
                .allSatisfy(mean -> assertThat(mean).isBetween(0.72, 1.28));
        assertThat(Arrays.stream(squares).average().orElseThrow()).isBetween(0.88, 1.12);
    }

    @Test
    void theShareOfHoldsThatBreakAConstraintFollowsTheRisk() {
        double[] risks = {0.5, 0.05, 1e-4};
        double[] shares = new double[risks.length];
        for (int i = 0; i < risks.length; i++) {
            double[] counts = new double[2];
            String more = "'controller': {'risk': " + risks[i] + "},"
                    + "'campaign': {'runs': 100, 'draw': {'plant:wind': {'normal': [0, 0.2]}}}";
            eachRun(Problems.setup(CART.replace("25", "9") + GAUGE + more), Coupling.JACOBI, run -> {
                double[] margins = run.column("minMargin.speed");
                double[] statuses = run.column("status");
                for (int k = 0; k < margins.length; k++) {
                    boolean vouched = Status.of((int) statuses[k]).isSafe();
                    counts[0] += vouched ? 1 : 0;
                    counts[1] += vouched && margins[k] < 0 ? 1 : 0;
                }
            });
            shares[i] = counts[1] / counts[0];
            assertThat(shares[i]).isLessThan(risks[i]);
            assertThat(counts[0]).isGreaterThan(0.7 * 100 * 90);
        }
        assertThat(shares[0]).isGreaterThan(0.01);
        assertThat(shares[2]).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {GAUGE, ""})
    void anUnknownLoadLeavesNoOffset(String sensors) {
        Observed run = Observed.of(Problems.setup(CART + sensors, "plant:wind=-0.3"), Coupling.JACOBI)
                .isSafeThroughout();
        assertThat(run.last("p")).isCloseTo(0, within(0.02));
        assertThat(run.last("estimate.wind")).isCloseTo(-0.3, within(0.01));
    }

    @ParameterizedTest
    @EnumSource
    void aSlowSensorAloneIsReadAtTheRightTime(Coupling coupling) {
        String slow = GAUGE.replace("0.01", "0.001, 'period': 0.25");
        Observed run = Observed.of(Problems.setup(CART + slow, "plant:wind=0.1"), coupling)
                .isSafeThroughout();
        assertThat(run.last("outliers.gauge")).isZero();
        assertThat(run.column("estimate.p")[50]).isCloseTo(run.column("p")[50], within(0.003));
    }

    /** At first the load's deviation asks more of the two speed limits together than there is. */
    @Test
    void allowancesThatConflictGiveWayToTheConstraints() {
        String constraints = "'alpha': 0.5}, 'effort': {'require': 'u^2 <= 0.25'}";
        Observed run = Observed.of(Problems.setup(CART.replace("'alpha': 10}", constraints) + GAUGE), Coupling.JACOBI);
        assertThat(run.isSafeThroughout().summary().warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {GAUGE, "", GAUGE + "'disturbance': {'v': 0.2},"})
    void aPlantThatIsNotTheModelStillReachesItsGoal(String sensing) {
        Observed run = Observed.of(CART + sensing + """
                'swap': {'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}},
                                   'dynamics': {'p': 'v', 'v': '(u + 0.2 - 0.1 * v * abs(v)) / 1.1'}}}""");
        assertThat(run.vouched(0)).isPositive();
        assertThat(run.last("p")).isCloseTo(0, within(0.05));
        assertThat(Arrays.stream(run.column("status")).anyMatch(status -> status == Status.CONTRADICTED.code()))
                .isEqualTo(!sensing.contains("disturbance"));
    }

    @Test
    void aLoadThatJumpsIsNotVouchedForUntilItIsLearnt() {
        Observed run = Observed.of(
                CART.replace("'stop': 25", "'stop': 30, 'schedule': {'wind': [{'at': 15, 'value': 0.3}]}") + GAUGE);
        assertThat(run.column("status")).contains(Status.CONTRADICTED.code()).endsWith(Status.OK.code());
        assertThat(run.column("estimate.wind")[151]).isCloseTo(0, within(0.01));
        assertThat(run.last("estimate.wind")).isCloseTo(0.3, within(0.01));
        assertThat(run.summary().warnings()).anyMatch(warning -> warning.contains("keep contradicting"));
    }

    /** The goal is behind the wall, and the backup's way to it is uncertain by the speed and the load. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e6})
    void aBackupKeepsBackAtAnyScale(double unit) {
        String wall = """
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'parameters': {'load': 0},
                          'dynamics': {'p': 'v', 'v': 'u + load'}},
                'sensors': {'gauge': {'reads': 'p', 'noise': '0.02 * %1$s'}},
                'estimate': {'p': {'deviation': '0.02 * %1$s'}, 'v': {'deviation': '0.01 * %1$s'}, 'load': {'deviation': '0.1 * %1$s'}},
                'operatingPoint': {'state': {'p': %1$s}}, 'cost': {'Q': {'p': 10, 'v': 0.1}},
                'limits': {'u': [-%1$s, %1$s]}, 'constraints': {'wall': {'require': 'p <= 0', 'alpha': 5}},
                'controller': {'backup': {'policy': {'u': '-load - 5 * v'}, 'horizon': 4}},
                'run': {'initial': {'p': '-4 * %1$s'}, 'stop': 8}""";
        Observed run = Observed.of(Problems.setup(wall.formatted(unit), "plant:load=0.2*" + unit), Coupling.JACOBI)
                .isSafeThroughout();
        Observed plain = Observed.of(Problems.setup(wall.formatted(1.0), "plant:load=0.2"), Coupling.JACOBI);
        assertThat(run.last("p") / unit).isBetween(-0.4, -0.05).isCloseTo(plain.last("p"), within(1e-4));
    }

    @Test
    void eachCaseHasItsOwnNoiseAndReplaysExactly() {
        Setup setup = Problems.setup(CART + GAUGE + "'campaign': {'runs': 3}");
        List<Double> costs = new ArrayList<>();
        eachRun(setup, Coupling.JACOBI, run -> costs.add(run.summary().cost()));
        assertThat(costs).doesNotHaveDuplicates();
        Cases cases = CampaignSection.read(setup).orElseThrow();
        assertThat(Problems.run(Problems.setup(CART + GAUGE, "seed=" + (int) cases.values(3)[0]))
                        .cost())
                .isEqualTo(costs.get(2));
        assertThat(CampaignSection.read(setup, Optional.empty(), Optional.empty(), Optional.of(2))
                        .values(3))
                .isNotEqualTo(cases.values(3));
    }

    @Test
    void aStartThatIsSetOnThePlantAloneIsNotToldToTheFilter() {
        Map<String, List<Double>> starts =
                Map.of("", List.of(5.0, 5.0), "plant:", List.of(5.0, 10.0), "controller:", List.of(10.0, 5.0));
        starts.forEach((prefix, expected) -> {
            Observed run = Observed.of(Problems.setup(CART + GAUGE, prefix + "initial.p=5"), Coupling.JACOBI);
            assertThat(run.column("p")[0]).isEqualTo(expected.get(0));
            assertThat(run.column("estimate.p")[0]).isCloseTo(expected.get(1), within(0.05));
            assertThat(run.last("estimate.p")).isCloseTo(run.last("p"), within(0.05));
        });
    }

    @Test
    void aSwappedPlantIsJudgedOnItsTruthAndNotOnItsSensor() {
        // The gauge understates the way, and so the speed.
        Observed run = Observed.of(
                CART + GAUGE + OTHER + "'states': {'p': 'x', 'v': 'w'}, 'sensors': {'gauge': '2 + 0.8 * x'}}");
        assertThat(run.column("gauge")[50]).isEqualTo(2 + 0.8 * run.column("p")[50]);
        assertThat(run.summary().safe()).isFalse();
    }

    @Test
    void aSensorThatASwappedPlantLacksIsSimulated() {
        Observed run = Observed.of(CART + GAUGE + OTHER + "'states': {'p': 'x', 'v': 'w'}}")
                .isSafeThroughout();
        assertThat(Math.abs(run.last("gauge") - run.last("p"))).isStrictlyBetween(0.0, 0.05);
        assertThat(run.last("estimate.wind")).isCloseTo(0.2, within(0.01));
        assertThat(run.last("wind")).isNaN();
    }

    @Test
    void whatASwappedPlantHidesIsNotJudged() {
        Observed run = Observed.of(CART + GAUGE + OTHER + "'states': {'p': 'x'}}");
        Summary summary = run.summary();
        assertThat(summary.constraints().get(0).judged()).isFalse();
        assertThat(summary.caveat().orElseThrow()).contains("speed is not judged");
        assertThat(JsonText.of(summary::writeFields)).containsPattern("\"safe\" ?: false");
        assertThat(summary.cost()).isNaN();
        assertThat(run.last("v")).isNaN();
        assertThat(run.last("p")).isCloseTo(0, within(0.02));
        assertThatThrownBy(() -> Problems.setup(CART + GAUGE + OTHER + "'states': {'v': 'w'}}"))
                .hasMessageContaining("nothing gives the sensor gauge");
    }
}
