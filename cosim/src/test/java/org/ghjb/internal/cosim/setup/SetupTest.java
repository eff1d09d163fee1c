package org.ghjb.internal.cosim.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ghjb.internal.cosim.Problems.setup;

import java.util.Map;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.master.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetupTest {
    private static final String PROBLEM = """
            'plant': 'hovercraft', 'parameters': {'uMax': 1, 'far': 10, 'W': [[1, 0], [0, 1]]}, 'cost': {'Q': 'W'},
            'limits': {'u': ['-uMax', 'uMax']}, 'constraints': {'wall': {'require': 'p >= -1'}},
            'run': {'initial': {'p': 'far'}}""";

    @Test
    void aNameGoesToEachUnitThatHasItUnlessOneIsAddressed() {
        assertThat(settings("mass=2")).isEqualTo(new Settings(Map.of("mass", 2.0), Map.of("mass", 2.0)));
        assertThat(settings("plant:mass=2")).isEqualTo(new Settings(Map.of("mass", 2.0), Map.of()));
        assertThat(settings("mass=2", "controller:mass = 3"))
                .isEqualTo(new Settings(Map.of("mass", 2.0), Map.of("mass", 3.0)));
        assertThat(settings("initial.v=−1/4")).isEqualTo(new Settings(Map.of("initial.v", -0.25), Map.of()));
    }

    @Test
    void readsVectorsMatricesAndSwitches() {
        assertThat(settings("wall.alpha=[2,3]").controller())
                .isEqualTo(Map.of("wall.alpha[1]", 2.0, "wall.alpha[2]", 3.0));
        assertThat(settings("wall.alpha=2").controller()).isEqualTo(Map.of("wall.alpha[1]", 2.0, "wall.alpha[2]", 2.0));
        assertThat(settings("W=[[3,1],[1,2]]", "W[2, 2]=4").controller())
                .isEqualTo(Map.of("W[1,1]", 3.0, "W[1,2]", 1.0, "W[2,1]", 1.0, "W[2,2]", 4.0));
        assertThat(settings("wall.enabled=false").controller()).isEqualTo(Map.of("wall.enabled", 0.0));
    }

    @Test
    void settingsBecomeTheUnitsStartValues() {
        Setup setup = setup(PROBLEM, "plant:mass=2", "far=3", "delay=0");
        assertThat(start(setup.plant(), "mass")).isEqualTo(2);
        assertThat(start(setup.plant(), "initial.p")).isEqualTo(3);
        assertThat(start(Problems.controller(setup), "mass")).isEqualTo(1);
        assertThat(start(Problems.controller(setup), "delay")).isZero();
        assertThat(Problems.run(setup).warnings()).noneMatch(warning -> warning.contains("starts at"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            umax=2             | there is no parameter "umax"; did you mean "uMax"?
            wall.alfa=2        | did you mean "wall.alpha"?
            p=2                | did you mean "initial.p"?
            plant:uMax=2       | the plant has no parameter "uMax"; choose from initial.p, initial.v, mass
            wall.alpha[3]=2    | the elements run from wall.alpha[1] to wall.alpha[2]
            wall.alpha=[1,2,3] | expected a vector of 2
            W=2                | got a number
            uMax               | expected name=value
            uMax=1,5           | a decimal number takes a point
            uMax=NaN           | not a number
            uMax=-1            | crossed
            wall.alpha=0       | must be above zero
            samplePeriod=-1    | must be above zero
            delay=2            | must be 0 or 1
            wall.enabled=2     | must be true or false
            """)
    void refusesABadAssignment(String assignment, String message) {
        assertThatThrownBy(() -> setup(PROBLEM, assignment))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private static Settings settings(String... assignments) {
        return setup(PROBLEM, assignments).experiment(1).settings();
    }

    private static double start(Blueprint unit, String name) {
        return unit.ports().stream()
                .filter(port -> port.name().equals(name))
                .findFirst()
                .orElseThrow()
                .start();
    }
}
