package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems that are made to get a safe status for a hold that breaks a constraint. The judge integrates by its own means. */
class VouchingTest {
    private static Observed fault(String name, Coupling coupling) {
        ProblemFile file = ProblemFile.read(Path.of("src/test/resources/faults", name + ".json"));
        return Observed.of(new Setup(file, List.of(), Optional.empty()), coupling);
    }

    /** A filter on a plant with the states p and v. */
    private static Observed pushed(String dp, String dv, String require, String nominal, String more) {
        return Observed.of("'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': '" + dp
                + "', 'v': '" + dv
                + "'}}, 'constraints': {'c': {'require': '" + require
                + "', 'alpha': 3}}, 'controller': {'filter': {'nominal': {'u': '"
                + nominal + "'}}}, " + more);
    }

    @ParameterizedTest
    @ValueSource(strings = {"backup", "chatter", "lead-car", "unstable", "wall"})
    void aDisturbanceAtItsBoundBreaksNothing(String name) {
        for (Coupling coupling : Coupling.values()) {
            fault("disturbed-" + name, coupling).isSafeThroughout();
        }
    }

    @Test
    void aConstantDisturbanceGetsAConstantInput() {
        Observed run = fault("disturbed-chatter", Coupling.JACOBI);
        assertThat(run.totalVariation("u")).isLessThan(10);
        assertThat(run.last("u")).isCloseTo(-1, within(1e-6));
    }

    @Test
    void theBackupsDefaultMarginFitsASmallStage() {
        assertThat(fault("small-backup", Coupling.JACOBI).isSafeThroughout().last("p"))
                .isBetween(0.98 * 5e-6, 5e-6);
    }

    @ParameterizedTest
    @EnumSource(Coupling.class)
    void fastModesAreResolved(Coupling coupling) {
        assertThat(fault("resonance", coupling).vouched(1e-8)).isGreaterThan(40);
        fault("stiff-motor", coupling).isSafeThroughout();
    }

    @Test
    void aLagOfATenThousandthOfAHoldIsControlled() {
        Observed run = pushed("v", "(u - v) / 1e-5", "p <= 0.2", "1", "'limits': {'u': [-1, 1]}, 'run': {'stop': 1.5}");
        assertThat(run.summary().safe()).isTrue();
        assertThat(run.vouched(1e-9)).isPositive();
    }

    @Test
    void aModeThatIsTooFastIsNotVouchedFor() {
        Observed run = pushed("v", "(u - v) / 1e-6", "v <= 1", "1", "'limits': {'u': [-1, 1]}, 'run': {'stop': 0.2}");
        assertThat(run.vouched(1e-9)).isZero();
        assertThat(run.summary().warnings()).anyMatch(line -> line.contains(Notice.UNRESOLVED.message()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "abs(p - 20.07) >= 1e-4",
                "1 / (1 + 1e6 * (p - 20.07)^2) <= 0.5",
                "exp(-((p - 20.07) / 1e-3)^2) <= 0.5",
                "p <= 20.07 or p >= 20.071",
                "v <= interp(p, [20.07, 20.071, 20.072], [50, 1, 50])"
            })
    void aThinWallIsNotPassedUnderASafeStatus(String require) {
        Observed run = pushed(
                "v",
                "u",
                require,
                "0",
                "'limits': {'u': [-0.1, 0.1]}, 'run': {'initial': {'p': 10.013, 'v': 11}, 'stop': 1.5}");
        assertThat(run.summary().safe()).isFalse();
        run.vouched(1e-9);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "40 * sin(40 * pi * time)",
                "if(abs(time - 1.0137) < 1e-4, 2000, 0)",
                "2000 * exp(-((time - 1.0137) / 1e-4)^2)"
            })
    void aShortPulseOrAFastForceIsSeen(String force) {
        Observed run = pushed(
                "v",
                "u + " + force,
                "v <= 1",
                "1",
                "'limits': {'u': [-0.2, 0.2]}, 'run': {'initial': {'v': 0.7}, 'stop': 1.5}");
        assertThat(run.summary().safe()).isFalse();
        run.vouched(1e-9);
    }

    @Test
    void dryFrictionDoesNotStopTheControllerVouching() {
        pushed(
                        "v",
                        "u - 0.5 * sign(v)",
                        "p <= 1",
                        "if(time < 0.5, 1, 0.2)",
                        "'limits': {'u': [-1, 1]}, 'run': {'stop': 1.6}")
                .isSafeThroughout();
    }

    @Test
    void aLimitFarFromTheOriginIsKeptClosely() {
        Observed run = pushed("v", "u", "p <= 1e6 + 1", "1", "'run': {'initial': {'p': 1e6}, 'stop': 12}");
        assertThat(run.isSafeThroughout().last("p") - 1e6).isBetween(1 - 1e-3, 1 + 1e-6);
    }

    @Test
    void rateLimitsHoldAlsoWhereTheRowsCannot() {
        Observed run = pushed("v", "u", "p <= 1", "2", "'rateLimits': {'u': [-1, 3]}, 'run': {'stop': 4}");
        double[] u = run.column("u");
        assertThat(u[0]).isCloseTo(0.3, within(1e-12));
        for (int k = 1; k < u.length; k++) {
            assertThat(u[k] - u[k - 1]).isBetween(-0.1 - 1e-12, 0.3 + 1e-12);
        }
        assertThat(run.column("status")).contains(Status.INFEASIBLE.code());
        run.vouched(1e-9);
    }

    @Test
    void aMovingLimitHoldsThroughEachHold() {
        Observed run = pushed("v", "u", "p <= 100", "5", "'limits': {'u': [-1, '2 - time']}, 'run': {'stop': 2}");
        double[] expected = run.column("time");
        Arrays.setAll(expected, k -> 1.9 - expected[k]);
        assertThat(run.isSafeThroughout().column("u")).containsExactly(expected, within(1e-12));
    }

    /** The nearest point of a circle lies on the ray to the nominal input, however far out that is. */
    @ParameterizedTest
    @ValueSource(doubles = {1.5, 10, 1000})
    void anInputIsProjectedOnACircle(double far) {
        Observed run =
                Observed.of("'plant': {'states': {'p': {}}, 'inputs': {'a': {}, 'b': {}}, 'dynamics': {'p': 'a + b'}},"
                        + " 'constraints': {'c': {'require': 'a^2 + b^2 <= 1'}}, 'run': {'stop': 3}, 'controller': {'filter': {'nominal':"
                        + " {'a': '" + far + " * cos(5 * time)', 'b': '" + far + " * sin(5 * time)'}}}");
        double[] time = run.isSafeThroughout().column("time");
        assertThat(run.column("a"))
                .containsExactly(Arrays.stream(time).map(t -> Math.cos(5 * t)).toArray(), within(1e-6));
        assertThat(run.column("b"))
                .containsExactly(Arrays.stream(time).map(t -> Math.sin(5 * t)).toArray(), within(1e-6));
    }

    /** At rest on the limit, the heat I² equals the loss. */
    @Test
    void aHeaterThatIsQuadraticInItsInputRestsOnItsLimit() {
        Observed run = pushed("u^2 - 0.5 * p", "-v", "p <= 2", "4", "'run': {'stop': 10}");
        assertThat(run.isSafeThroughout().last("u")).isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"tan(h) <= 50, 4", "tan(h) <= 1e4, 0.7", "sqrt(h) <= 2, -1"})
    void noHoldIsVouchedForAcrossAPoleOrOutOfARootsDomain(String require, double nominal) {
        Observed run = Observed.of("""
                'plant': {'states': {'h': {}}, 'inputs': {'u': {}}, 'dynamics': {'h': 'u'}}, 'limits': {'u': [-4, 4]},
                'constraints': {'c': {'require': '%s', 'alpha': 2}}, 'controller': {'filter': {'nominal': {'u': %s}}},
                'run': {'initial': {'h': 0.7}, 'step': 0.5, 'stop': 8}""".formatted(require, nominal));
        assertThat(run.vouched(0)).isPositive();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"2^(-1e6 * (p - 1.03)^2) <= 0.5", "atan2(0.001, 1.03 - p) * (pi - atan2(0.001, 1.03 - p)) <= 2"})
    void norOneThatCoastsThroughANarrowPeak(String require) {
        Observed run = Observed.of("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': 'u'}},
                'limits': {'u': [-0.01, 0.01]}, 'constraints': {'c': {'require': '%s'}}, 'controller': {'filter': {'nominal': {'u': 0}}},
                'run': {'initial': {'v': 2.3}, 'step': 0.5, 'stop': 3}""".formatted(require));
        assertThat(run.summary().safe()).isFalse();
        assertThat(run.vouched(0)).isPositive();
    }
}
