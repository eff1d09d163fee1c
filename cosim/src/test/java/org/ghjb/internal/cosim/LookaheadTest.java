package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.ghjb.internal.controller.choice.Choice;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the look-ahead promises: safety first, then costs near the open-loop optima that Ipopt finds. */
class LookaheadTest {
    private static final String MASS =
            "'plant': {'states': {'p': {'size': 2}, 'v': {'size': 2}}, 'inputs': {'a': {'size': 2}},"
                    + " 'dynamics': {'p': 'v', 'v': 'a'}},";

    private static final String ROBOT = """
            'plant': {'states': {'x': {}, 'y': {}, 'heading': {}}, 'inputs': {'v': {}, 'turn': {}},
                      'dynamics': {'x': 'v * cos(heading)', 'y': 'v * sin(heading)', 'heading': 'turn'}},
            'limits': {'v': [-1, 1], 'turn': [-1, 1]}, 'constraints': {'corridor': {'require': 'abs(x) <= 0.8'}},
            'controller': {'lookahead': {'horizon': 8}},""";

    private static Summary run(Setup setup) {
        return Problems.run(setup, Problems.controller(setup).instantiate(), Coupling.JACOBI);
    }

    private static Summary safeRun(Setup setup) {
        Summary summary = run(setup);
        assertThat(summary.safe()).isTrue();
        assertThat(summary.infeasibleSteps()).isZero();
        return summary;
    }

    /** The plain QP is safe from all these starts, and braking takes up to five seconds. */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1, 3})
    void aHorizonShorterThanTheBrakingTimeIsSafe(double horizon) {
        Setup setup = Problems.setup(MASS + """
                'limits': {'a': [-1, 1]}, 'cost': {'Q': {'p': 5}}, 'run': {'step': 0.1, 'stop': 12},
                'constraints': {'one': {'require': 'norm(p - [-4, 0]) >= 1.5', 'alpha': 1},
                                'two': {'require': 'norm(p - [-2, 2.5]) >= 1', 'alpha': 1}},
                'controller': {'lookahead': {'horizon': %s}}""".formatted(horizon));
        Experiment experiment = setup.experiment(1);
        Random random = new Random(3);
        try (Plants plants = setup.plants(experiment)) {
            Master master = new Master(
                    experiment, plants.create(), Problems.controller(setup).instantiate(), Coupling.JACOBI);
            for (int run = 0; run < 6; run++) {
                Map<String, Double> start =
                        Map.of("initial.p[1]", random.nextDouble(-16, -7), "initial.p[2]", random.nextDouble(-4, 6));
                assertThat(master.run(new Settings(start, Map.of())).safe())
                        .as("from %s", start)
                        .isTrue();
            }
        }
    }

    /** A box in lengths of this unit and times of that. Its optimum is 66.8604 of the time's unit. */
    private static Setup box(double length, double time, String lookahead) {
        return Problems.setup(MASS + String.format(Locale.ROOT, """
                'parameters': {'l': %s, 't': %s}, 'operatingPoint': {'state': {'p': '[6, 0.5] * l'}},
                'cost': {'Q': {'p': '1 / l^2', 'v': 't^2 / l^2'}, 'R': 't^4 / l^2'}, 'limits': {'a': ['-3 * l / t^2', '3 * l / t^2']},
                'constraints': {'box': {'require': 'p[1] <= 2 * l or p[1] >= 4 * l or p[2] <= -l or p[2] >= l'}},
                'run': {'initial': {'p': '[0, 0.3] * l'}, 'step': %s, 'stop': %s}, 'controller': {'lookahead': %s}""", length, time, 0.05 * time, 8 * time, lookahead));
    }

    private static Choice choice(Setup setup) {
        Problem problem = setup.problem();
        return ControllerBlueprint.choose(
                problem, Synthesis.of(problem, "test.json").value(), line -> {});
    }

    @Test
    @Tag("slow")
    void theChoiceAndTheCostAreTheSameInOtherUnits() {
        Setup plain = box(1, 1, "true");
        Setup scaled = box(0x1p-20, 0x1p10, "true");
        assertThat(choice(scaled).grid().stages())
                .isEqualTo(choice(plain).grid().stages());
        assertThat(choice(scaled).grid().horizon())
                .isEqualTo(0x1p10 * choice(plain).grid().horizon());
        assertThat(choice(scaled).gains().get("box"))
                .isEqualTo(0x1p-10 * choice(plain).gains().get("box"));
        assertThat(safeRun(scaled).cost()).isCloseTo(0x1p10 * safeRun(plain).cost(), withinPercentage(0.1));
    }

    @Test
    void itGoesRoundABoxThatFacesIt() {
        assertThat(safeRun(box(1, 1, "{'horizon': 3}")).cost()).isBetween(66.86, 1.01 * 66.86);
    }

    /** Rest beside the goal is a local optimum, and there is no Riccati solution. */
    @Test
    void aRobotParksBesideItself() {
        Summary summary = safeRun(Problems.setup(ROBOT + "'run': {'initial': {'y': 2}, 'step': 0.1, 'stop': 20}"));
        assertThat(summary.cost()).isBetween(14.59, 1.02 * 14.5989);
    }

    /** The first plan is to stay, so only a rival can find the way. Staying would cost 72. */
    @Test
    void aStalledPlanIsReplaced() {
        Summary summary = safeRun(Problems.setup(ROBOT + """
                'parameters': {'bay': 0}, 'operatingPoint': {'state': {'y': 'bay'}},
                'run': {'step': 0.1, 'stop': 20, 'schedule': {'bay': [{'at': 2, 'value': 2}]}}"""));
        assertThat(summary.cost()).isLessThan(30);
    }

    @Test
    void aReferenceWithNoPreviewIsTrackedAsByThePlainQp() {
        String tracking = MASS + """
                'parameters': {'r': [0, 0], 'dr': [0, 0], 'ddr': [0, 0]}, 'cost': {'Q': {'p': 10}, 'R': 0.1},
                'operatingPoint': {'state': {'p': 'r', 'v': 'dr'}, 'input': {'a': 'ddr'}}, 'limits': {'a': [-3, 3]},
                'constraints': {'wall': {'require': 'p[1] <= 3', 'alpha': 3}},
                'run': {'initial': {'v': [1, 1]}, 'step': 0.05, 'stop': 8, 'schedule': {
                  'r': [{'at': 0, 'value': '[2 * sin(time / 2), sin(time)]'}],
                  'dr': [{'at': 0, 'value': '[cos(time / 2), cos(time)]'}],
                  'ddr': [{'at': 0, 'value': '[-sin(time / 2) / 2, -sin(time)]'}]}}""";
        assertThat(safeRun(Problems.setup(tracking + ", 'controller': {'lookahead': {'horizon': 5}}"))
                        .cost())
                .isLessThanOrEqualTo(1.001 * safeRun(Problems.setup(tracking)).cost());
    }

    /** The QP's rows know nothing of the rate limit, so it is unsafe here. */
    @Test
    void aCraneKeepsItsLimitsWithASlowDrive() {
        String crane = """
                'plant': {'states': {'x': {}, 'v': {}, 'sway': {}, 'w': {}}, 'inputs': {'a': {}},
                          'dynamics': {'x': 'v', 'v': 'a', 'sway': 'w', 'w': '-(9.81 * sin(sway) + a * cos(sway)) / 5'}},
                'operatingPoint': {'state': {'x': 20}}, 'cost': {'Q': [1, 0, 10, 0]}, 'run': {'step': 0.1, 'stop': 20},
                'limits': {'a': [-0.8, 0.8]}, 'rateLimits': {'a': [-1, 1]},
                'constraints': {'speed': {'require': 'abs(v) <= 2'}, 'swing': {'require': 'abs(sway) <= 0.08'},
                                'end': {'require': 'x + 5 * sin(sway) <= 20.1'}}""";
        assertThat(run(Problems.setup(crane)).safe()).isFalse();
        assertThat(safeRun(Problems.setup(crane + ", 'controller': {'lookahead': {'horizon': 12}}"))
                        .settled())
                .isTrue();
    }

    @Test
    void underADisturbanceThePlanPassesTheGuardWithoutChatter() {
        String wall = MASS + """
                'operatingPoint': {'state': {'p': [3, 0]}}, 'limits': {'a': [-2, 2]}, 'disturbance': {'v': 0.3},
                'constraints': {'wall': {'require': 'p[1] <= 2', 'alpha': 2}, 'speed': {'require': 'v[1] <= 1', 'alpha': 5}},
                'run': {'initial': {'p': [-5, 0]}, 'step': 0.05, 'stop': 12}""";
        Summary plain = safeRun(Problems.setup(wall));
        Summary planned = safeRun(Problems.setup(wall + ", 'controller': {'lookahead': {'horizon': 4}}"));
        assertThat(planned.cost()).isLessThan(1.01 * plain.cost());
        assertThat(planned.totalVariation()).isLessThan(1.3 * plain.totalVariation());
    }

    /** Where the search takes longest, the test gives the horizon. */
    @ParameterizedTest(name = "{0}")
    @Tag("slow")
    @CsvSource(delimiter = '|', textBlock = """
            arm              | 422.749    | 1 | {"horizon": 1.6}
            battery          | 505.787    | 1 | {"horizon": 1600}
            box              | 66.8604    | 1 | true
            cart-pole        | 44.0853    | 1 | true
            converter        | 0.00566817 | 1 | true
            curved-road      | 80.1972    | 3 | true
            figure-eight     | 1.25521    | 1 | true
            four-tanks       | 3834.3     | 1 | {"horizon": 120}
            motor            | 9.49087    | 1 | true
            night-setback    | 41.1232    | 1 | true
            parking          | 14.5989    | 1 | true
            planar-quadrotor | 98.0119    | 1 | true
            quadrotor        | 5.22387    | 1 | {"horizon": 1}
            reactor          | 0.00402281 | 1 | true
            swing-up         | 39.7563    | 1 | true
            unicycle         | 766.795    | 1 | true""")
    void aStandardProblemComesCloseToItsOptimum(String name, double optimum, int percent, String lookahead)
            throws IOException {
        String text = Files.readString(Path.of("../cosim-config/field", name + ".json"))
                .replace("\"lookahead\": true", "\"lookahead\": " + lookahead);
        assertThat(safeRun(new Setup(ProblemFile.parse(text, name), List.of(), Optional.empty()))
                        .cost())
                .isBetween(0.999 * optimum, (1 + percent / 100.0) * optimum);
    }
}
