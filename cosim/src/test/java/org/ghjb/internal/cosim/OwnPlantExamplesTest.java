package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.plants.PlantBlueprint;
import org.junit.jupiter.api.Test;

/** The examples that bring their own plant do what their descriptions say, and need their constraints to do it. */
class OwnPlantExamplesTest {
    private record Run(Summary summary, List<String> names, List<double[]> rows, double step) {
        double at(double time, String name) {
            return rows.get((int) Math.round(time / step))[names.indexOf(name)];
        }

        DoubleStream all(String name) {
            return rows.stream().mapToDouble(row -> row[names.indexOf(name)]);
        }

        double least(String name) {
            return all(name).min().orElseThrow();
        }

        Run keptItsConstraints() {
            assertThat(summary.safe()).isTrue();
            assertThat(summary.infeasibleSteps()).isZero();
            return this;
        }
    }

    private static Run run(String example, Map<String, Double> changes) {
        Problem problem =
                ProblemFile.read(Path.of("../cosim-config", example + ".json")).problem();
        Optional<ValueFunction> value = problem.controller().filter().isPresent()
                ? Optional.empty()
                : Optional.of(Synthesis.of(problem, example).value());
        RunSettings run = problem.run();
        Block plant = PlantBlueprint.of(problem.plant(), run.initial(), run.step(), run.stop())
                .instantiate();
        Block controller = ControllerBlueprint.of(problem, value).instantiate();
        Master master = new Master(Experiment.of(problem), plant, controller, Coupling.JACOBI);
        List<double[]> rows = new ArrayList<>();
        Summary summary = master.run(new Settings(Map.of(), changes), row -> rows.add(Arrays.copyOf(row, row.length)));
        return new Run(summary, master.columns().stream().map(Port::name).toList(), rows, run.step());
    }

    @Test
    void theCarFollowsAtItsHeadwayAndReturnsToItsSetSpeed() {
        Run run = run("cruise-control", Map.of()).keptItsConstraints();
        assertThat(run.at(30, "v")).isCloseTo(20, within(0.05));
        assertThat(run.at(50, "v")).isCloseTo(8, within(0.05));
        assertThat(run.at(50, "gap")).isBetween(5 + 1.8 * 8, 5 + 1.8 * 8 + 1);
        assertThat(run.at(90, "v")).isCloseTo(28, within(1e-3));
        assertThat(run.at(90, "force")).isCloseTo(150 + 0.4 * 28 * 28, within(0.5));
        assertThat(run("cruise-control", Map.of("headway.enabled", 0.0)).least("gap"))
                .isNegative();
    }

    @Test
    void thePendulumStopsShortOfItsLimitAndIsHeldByTheTrim() {
        Run run = run("pendulum", Map.of()).keptItsConstraints();
        assertThat(run.at(5, "theta")).isCloseTo(Math.PI / 3, within(1e-4));
        assertThat(run.at(5, "torque")).isCloseTo(9.81 * 0.5 * Math.sin(Math.PI / 3), within(1e-3));
        assertThat(run("pendulum", Map.of("angle.enabled", 0.0)).summary().safe())
                .isFalse();
    }

    @Test
    void thePendulumGoesToATunedTargetWithTheSameValueFunction() {
        Run run = run("pendulum", Map.of("target", -1.0)).keptItsConstraints();
        assertThat(run.at(5, "theta")).isCloseTo(-1, within(1e-3));
    }

    @Test
    void theVehiclePassesEveryObstacleAndRegainsTheMiddle() {
        Run run = run("vehicle", Map.of()).keptItsConstraints();
        assertThat(run.at(30, "x")).isGreaterThan(120);
        assertThat(run.at(30, "y")).isCloseTo(0, within(0.01));
        assertThat(run.at(30, "v")).isCloseTo(5, within(0.01));
        assertThat(run.at(30, "drive")).isCloseTo(0.02 * 25, within(0.01));
        Run blind = run("vehicle", Map.of("first.enabled", 0.0, "second.enabled", 0.0, "third.enabled", 0.0));
        for (String obstacle : List.of("first", "second", "third")) {
            assertThat(run.least("margin." + obstacle)).isBetween(0.0, 1.0);
            assertThat(blind.least("margin." + obstacle)).isNegative();
        }
    }

    @Test
    void theFilterLeavesThePilotAloneUntilTheFenceIsNear() {
        Run run = run("geofence", Map.of()).keptItsConstraints();
        assertThat(run.at(0.5, "a[1]")).isCloseTo(2.5 * Math.cos(0.15 * 0.5), within(1e-9));
        assertThat(run.at(0.5, "a[2]")).isCloseTo(2.5 * Math.sin(0.15 * 0.5), within(1e-9));
        assertThat(run.least("margin.inside")).isLessThan(0.01);
        assertThat(run("geofence", Map.of("inside.enabled", 0.0)).least("margin.inside"))
                .isLessThan(-10);
    }
}
