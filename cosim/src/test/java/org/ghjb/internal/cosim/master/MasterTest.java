package org.ghjb.internal.cosim.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.Problems.hovercraft;
import static org.ghjb.internal.cosim.Problems.run;
import static org.ghjb.internal.cosim.Problems.setup;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MasterTest {
    private static final String ONE_SECOND = "'plant': 'hovercraft', 'run': {'step': 0.5, 'stop': 1},";

    /** Under u = 2 from rest, p = t² and v = 2t, so the integrand t⁴ + 4t² + 4 is 4, 5.0625 and 9 at the samples. */
    @ParameterizedTest
    @CsvSource({"exact, 5.533333", "rectangle, 4.53125", "trapezoid, 4.78125"})
    void integratesTheCostByEachRule(String rule, double cost) {
        Summary summary = openLoop(ONE_SECOND + "'cost': {'rule': '" + rule + "'}", t -> 2);
        assertThat(summary.cost()).isCloseTo(cost, within(2e-6));
    }

    @Test
    void seesAViolationBetweenSamples() {
        // p = t - t² is 0 at both samples, and 0.25 halfway.
        Table table = new Table();
        Summary summary = openLoop(
                "'plant': 'hovercraft', 'constraints': {'wall': {'require': 'p <= 0.2'}},"
                        + "'run': {'initial': {'v': 1}, 'step': 1, 'stop': 1}",
                t -> -2,
                table);
        assertThat(table.column("margin.wall")).containsExactly(new double[] {0.2, 0.2}, within(1e-12));
        assertThat(table.column("minMargin.wall")[0]).isCloseTo(-0.05, within(1e-12));
        assertThat(summary.constraints().get(0).time()).isCloseTo(0.5, within(1e-12));
        assertThat(summary.safe()).isFalse();
    }

    @Test
    void anUndefinedMarginIsAViolationForGood() {
        // v falls below -0.5 and comes back.
        Summary summary = openLoop(
                ONE_SECOND + "'constraints': {'root': {'require': 'sqrt(v + 0.5) >= -1'}}", t -> t < 0.5 ? -2 : 2);
        assertThat(summary.constraints().get(0).minMargin()).isNaN();
        assertThat(summary.safe()).isFalse();
    }

    @Test
    void judgesAConstraintOnTheInputThatIsApplied() {
        Summary summary =
                openLoop(ONE_SECOND + "'constraints': {'power': {'require': 'u + v <= 2.5'}}", t -> t < 0.5 ? 2 : 0);
        assertThat(summary.constraints().get(0).minMargin()).isCloseTo(-0.5, within(1e-12));
    }

    @Test
    void aRowsInputIsWhatIsAppliedFromThen() {
        Table table = new Table();
        Summary summary =
                openLoop("'plant': 'hovercraft', 'limits': {'u': [-1, 1]}, 'run': {'stop': 0.3}", t -> 10 * t, table);
        assertThat(table.column("time")).containsExactly(0, 0.1, 0.2, 0.3);
        assertThat(table.column("v")).containsExactly(new double[] {0, 0, 0.1, 0.3}, within(1e-12));
        assertThat(table.column("u")).containsExactly(new double[] {0, 1, 2, 3}, within(1e-12));
        assertThat(summary.totalVariation()).isCloseTo(2, within(1e-12));
        assertThat(summary.warnings()).containsExactly("An input is outside its limits, first at t = 0.2 s.");
    }

    @Test
    void theCouplingDecidesWhichStateTheControllerReads() {
        OpenLoop parallel = new OpenLoop(t -> 2);
        run(setup(ONE_SECOND), parallel, Coupling.JACOBI);
        assertThat(parallel.speedsRead).containsExactly(0L, 1L);
        OpenLoop sequential = new OpenLoop(t -> 2);
        run(setup(ONE_SECOND), sequential, Coupling.GAUSS_SEIDEL);
        assertThat(sequential.speedsRead).containsExactly(1L, 2L);
    }

    @Test
    void aFailedRunKeepsItsRowsAndIsNotSafe() {
        Table table = new Table();
        Summary summary = openLoop("'plant': 'hovercraft'", t -> t < 0.25 ? 1 : Double.NaN, table);
        assertThat(summary.failure()).contains("The step from t = 0.2 s failed. The controller gave u = NaN.");
        assertThat(table.column("time")).containsExactly(0, 0.1, 0.2);
        assertThat(summary.safe()).isFalse();
        assertThat(summary.cost()).isNaN();
    }

    @Test
    void settlesWhenTheErrorStaysWithinTwoPercentOfItsPeak() {
        Table table = new Table();
        Summary summary = run(setup(hovercraft("")), table);
        double[] p = table.column("p");
        double[] v = table.column("v");
        int first = (int) Math.round(summary.settlingTime() / 0.1);
        assertThat(Math.hypot(p[first - 1], v[first - 1])).isGreaterThan(0.2);
        for (int k = first; k < p.length; k++) {
            assertThat(Math.hypot(p[k], v[k])).isLessThanOrEqualTo(0.2);
        }
        assertThat(openLoop(ONE_SECOND, t -> 1).settled()).isFalse();
        assertThat(openLoop(ONE_SECOND, t -> 0).settlingTime()).isZero();
    }

    @Test
    void onlyTheFileCanExcuseAConstraint() {
        assertThat(run(setup(hovercraft(""), "speed.enabled=false")).safe()).isFalse();

        String off = hovercraft("").replace("'alpha': 10", "'alpha': 10, 'enabled': false");
        Summary excused = run(setup(off));
        assertThat(excused.safe()).isTrue();
        assertThat(excused.constraints().get(0).judged()).isFalse();
        assertThat(excused.constraints().get(0).minMargin()).isLessThan(-1);
        assertThat(excused.warnings()).anyMatch(warning -> warning.startsWith("The file turns speed off."));

        assertThat(run(setup(off, "speed.enabled=true")).constraints().get(0).judged())
                .isTrue();
    }

    @Test
    void aScheduledSwitchExcusesItsOwnStretchOnly() {
        Summary summary = run(setup(scheduled("'speed.enabled': [{'at': 5, 'value': false}]")));
        ConstraintResult speed = summary.constraints().get(0);
        assertThat(summary.safe()).isTrue();
        assertThat(speed.judged()).isTrue();
        assertThat(speed.minMarginWhileOff()).isLessThan(-0.1);
    }

    @ParameterizedTest
    @CsvSource({"JACOBI", "GAUSS_SEIDEL"})
    void aScheduledValueActsOnTheInputOfItsOwnTime(Coupling coupling) {
        Setup setup = setup(scheduled("'vMax': [{'at': 3, 'value': '2 * vMax'}]"));
        Table table = new Table();
        Summary summary = run(setup, Problems.controller(setup).instantiate(), coupling, table);
        assertThat(Arrays.copyOfRange(table.column("vMax"), 29, 31)).containsExactly(1, 2);
        assertThat(Arrays.copyOfRange(table.column("u"), 29, 31)).containsExactly(new double[] {0, -1}, within(1e-6));
        assertThat(summary.safe()).isTrue();
    }

    @Test
    void theScheduleReachesThePlantOnTimeAndTheJudgeThroughout() {
        Table table = new Table();
        Summary summary = openLoop(
                "'plant': 'hovercraft', 'parameters': {'top': 1}, 'constraints': {'roof': {'require': 'v <= top'}},"
                        + "'run': {'step': 1, 'stop': 1, 'schedule': {'mass': [{'at': 0.43, 'value': 4}],"
                        + "'top': '1 - sin(pi * time)'}}",
                t -> 1,
                table);
        assertThat(table.column("v")[1]).isCloseTo(0.43 + 0.57 / 4, within(1e-12));
        double worst = Math.acos(-0.25 / Math.PI) / Math.PI;
        assertThat(summary.constraints().get(0).minMargin())
                .isCloseTo(1 - Math.sin(Math.PI * worst) - 0.43 - (worst - 0.43) / 4, within(5e-4));
    }

    @Test
    void feedsAFilterItsNominalInput() {
        Table table = new Table();
        Summary summary = run(setup(hovercraft("'controller': {'filter': {'nominal': {'u': '0.1 * time'}}}")), table);
        assertThat(table.column("nominal.u")[10]).isCloseTo(0.1, within(1e-12));
        assertThat(table.column("u")[10]).isCloseTo(0.1, within(1e-9));
        assertThat(table.column("v")[300]).isCloseTo(1, within(1e-6));
        assertThat(summary.safe()).isTrue();
    }

    @Test
    void warnsOfAnUnsafeStart() {
        Summary summary = run(setup(hovercraft(""), "initial.v=1.5"));
        assertThat(summary.warnings()).contains("The run starts outside the safe set: the margin of speed is -0.5.");
        assertThat(summary.safe()).isFalse();
    }

    @Test
    void aRunLeavesNothingBehindForTheNextAndAllocatesNothingPerStep() {
        Setup setup = setup(scheduled("'vMax': '1.5 + 0.001 * time', 'speed.alpha': [{'at': 2, 'value': 5}]")
                .replace("'run': {", "'run': {'stop': 2000,"));
        Experiment experiment = setup.experiment(1);
        Master master = new Master(
                experiment,
                setup.plant().instantiate(),
                Problems.controller(setup).instantiate(),
                Coupling.JACOBI);
        double cost = master.run(Settings.NONE).cost();
        assertThat(master.run(new Settings(Map.of("initial.p", 3.0, "mass", 2.0), Map.of()))
                        .cost())
                .isLessThan(cost);

        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        Summary again = master.run(Settings.NONE);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(experiment.steps());
        assertThat(again.cost()).isEqualTo(cost);
    }

    private static String scheduled(String schedule) {
        return hovercraft("").replace("'run': {", "'run': {'schedule': {" + schedule + "},");
    }

    private static Summary openLoop(String members, DoubleUnaryOperator input, Observer... observers) {
        return run(setup(members), new OpenLoop(input), Coupling.JACOBI, observers);
    }
}
