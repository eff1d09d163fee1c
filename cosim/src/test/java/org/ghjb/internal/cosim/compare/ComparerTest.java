package org.ghjb.internal.cosim.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.baselines.Baselines;
import org.ghjb.internal.baselines.Baselines.Decay;
import org.ghjb.internal.baselines.OpenLoopOptimum;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.Json;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ComparerTest {
    private static final String SHORT = "'compare': {'starts': 1, 'mpcSteps': 8},";
    private static final String BRAKING = SHORT + """
            'plant': 'hovercraft', 'limits': {'u': [-1, 1]}, 'run': {'initial': {'p': 3}, 'step': 0.2, 'stop': 10},
            'constraints': {'speed': {'require': 'abs(v) <= 0.8', 'alpha': 5}},""";

    private static Comparison compare(String members, String... assignments) {
        Setup setup = Problems.setup(members, assignments);
        boolean isFilter = setup.problem().controller().filter().isPresent();
        try (Comparer comparer = new Comparer(setup, false)) {
            return comparer.compare(
                    isFilter
                            ? Optional.empty()
                            : Optional.of(
                                    Synthesis.of(setup.problem(), "test.json").value()),
                    next -> {});
        }
    }

    /** The parts as compare.json has them, once it is checked that they add up to ghjb's gap. */
    private static Map<String, Json> split(Comparison comparison) {
        Json json = Json.parse(comparison.json(), "compare.json");
        Map<String, Json> split = json.get("gapSplit").members();
        double sum = comparison.split.orElseThrow().parts().stream()
                .mapToDouble(part -> split.get(part.key()).number())
                .sum();
        double gap = json.get("ghjb").get("cost").number()
                - json.get("ocp").get("cost").number();
        assertThat(sum).isCloseTo(gap, within(1e-12));
        assertThat(json.get("ghjb").get("gap").number()).isCloseTo(gap, within(1e-12));
        return split;
    }

    @Test
    void blamesTheBarrierForALowAlpha() {
        Map<String, Json> split = split(compare(BRAKING, "speed.alpha=0.3"));
        assertThat(split.get("barrier").number()).isCloseTo(split.get("total").number(), withinPercentage(5));
        assertThat(split(compare(BRAKING)).get("barrier").number()).isCloseTo(0, within(1e-5));
    }

    @Test
    void blamesTheValueFunctionWhereNothingConstrains() {
        Map<String, Json> split = split(compare(SHORT + """
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u - x^3'}},
                'run': {'initial': {'x': 2}, 'step': 0.02, 'stop': 5}"""));
        assertThat(split.get("total").number()).isGreaterThan(0.1);
        assertThat(split.get("approximation").number())
                .isCloseTo(split.get("total").number(), withinPercentage(0.5));
    }

    @Test
    void blamesTheProjectionForALimitThatNeedsForesightAndCreditsTheLookahead() {
        String problem = SHORT + """
                'plant': 'hovercraft', 'limits': {'u': [-0.3, 0.3]}, 'run': {'initial': {'p': 6}, 'step': 0.2, 'stop': 24},""";
        Map<String, Json> plain = split(compare(problem));
        assertThat(plain.get("projection").number())
                .isCloseTo(plain.get("total").number(), withinPercentage(10));
        Comparison ahead = compare(problem + "'controller': {'lookahead': {'horizon': 10}}");
        assertThat(new CompareReport(ahead).text())
                .contains("the look-ahead takes that back")
                .doesNotContain("run.step, or looser");
        assertThat(split(ahead).get("lookaheadAndBackup").number())
                .isLessThan(-0.5 * plain.get("total").number());
    }

    @Test
    void anOperatingPointAndAnErrorExpressionMoveTheProblemAndNoCost() {
        Comparison atOrigin = compare(BRAKING);
        Comparison moved = compare(SHORT + """
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': 'u - 2'}},
                'parameters': {'target': 7}, 'operatingPoint': {'input': {'u': 2}}, 'cost': {'error': {'p': 'p - target'}},
                'limits': {'u': [1, 3]}, 'run': {'initial': {'p': 10}, 'step': 0.2, 'stop': 10},
                'constraints': {'speed': {'require': 'abs(v) <= 0.8', 'alpha': 5}}""");
        for (Contender contender : Contender.values()) {
            assertThat(moved.entries.get(contender).summary().cost())
                    .as(contender.label)
                    .isCloseTo(atOrigin.entries.get(contender).summary().cost(), withinPercentage(1e-3));
        }
    }

    @Test
    void listsWhatDoesNotApplyAndTracksThePlanOfAnUnstablePlant() {
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'a': {}, 'b': {}, 'c': {}}, 'inputs': {'u': {}},
                  'dynamics': {'a': 'b', 'b': '9 * sin(a) + c', 'c': 'u'}},
                'cost': {'q': 'a^2 + c^2 + b^2'}, 'constraints': {'angle': {'require': 'a <= 2', 'alpha': 9}},
                'run': {'initial': {'a': 0.1}, 'step': 0.05, 'stop': 6}""");
        assertThat(comparison.omitted.get(Contender.LQR)).contains("angle has relative degree 3");
        assertThat(comparison.search.orElseThrow().isTracked()).isTrue();
        assertThat(comparison.optimum())
                .isCloseTo(comparison.search.orElseThrow().best().cost(), withinPercentage(2));

        Comparison firstOrder = compare(SHORT + """
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u'}}, 'run': {'stop': 1}""");
        assertThat(Json.parse(firstOrder.json(), "compare.json")
                        .get("omitted")
                        .get("od-clf")
                        .text())
                .contains("relative degree two");
        assertThat(new CompareReport(firstOrder).text())
                .contains("OD-CLF-CBF-QP and RES-CLF-CBF-QP left out")
                .doesNotContain("NaN");
    }

    @Test
    void showsNoOptimumWhereThereIsNone() {
        Comparison comparison = compare(BRAKING, "initial.v=2");
        Json json = Json.parse(comparison.json(), "compare.json");
        assertThat(json.get("ocp").exists()).isFalse();
        assertThat(json.get("omitted").get("ocp").text()).contains("keep every constraint");
        assertThat(comparison.entries.get(Contender.MPC).summary().infeasibleSteps())
                .isPositive();
        assertThat(comparison.entries.get(Contender.OD_CLF).summary().infeasibleSteps())
                .isPositive();
        assertThat(new CompareReport(comparison).text()).startsWith("Unsafe: speed was violated");
    }

    @Test
    void theOptimumKnowsThePlantsTrueMassAndTheOthersDoNot() {
        Comparison comparison = compare(BRAKING, "plant:mass=2");
        assertThat(comparison.search.orElseThrow().isTracked()).isFalse();
        assertThat(comparison.optimum()).isCloseTo(compare(BRAKING, "mass=2").optimum(), within(1e-5));
        assertThat(comparison.whyNoSplit).contains("--set");
    }

    @Test
    void everyBaselineTellsWhenTheConstraintIsActive() {
        Setup setup = Problems.setup(BRAKING);
        Baselines baselines = new Baselines(setup.problem());
        OpenLoopOptimum optimum = baselines.optimum();
        for (Block baseline : List.of(
                optimum.replay(optimum.solve(optimum.guesses(1).get(0)), false),
                baselines.mpc(8),
                baselines.constrainedLqr(),
                baselines.clf(Decay.RAPID, Optional.empty()))) {
            int port = baseline.ports().stream().map(Port::name).toList().indexOf("active.speed");
            List<Double> active = new ArrayList<>();
            Problems.run(setup, baseline, Coupling.GAUSS_SEIDEL, row -> active.add(baseline.values()[port]));
            assertThat(active.subList(4, 7)).as("while cruising").containsOnly(1.0);
            assertThat(active.subList(35, 50)).as("near the goal").containsOnly(0.0);
        }
    }

    @Test
    void aFiltersGapLiesInItsNominalInput() {
        Map<String, Json> split =
                split(compare(BRAKING + "'controller': {'filter': {'nominal': {'u': '-0.2 * p - v'}}}"));
        assertThat(split.get("approximation").number())
                .isCloseTo(split.get("total").number(), withinPercentage(2));
    }

    @Test
    @Tag("slow")
    void noSafeRunBeatsTheOptimumOfASwingUp() {
        Comparison comparison = compare("""
                'plant': {'states': {'x': {}, 'th': {}, 'v': {}, 'w': {}}, 'inputs': {'F': {}}, 'define': {'d': '1.1 - 0.1 * cos(th)^2'},
                  'dynamics': {'x': 'v', 'th': 'w', 'v': '(-0.08 * sin(th) * w^2 + 0.981 * cos(th) * sin(th) + F) / d',
                    'w': '(-0.08 * cos(th) * sin(th) * w^2 + F * cos(th) + 10.791 * sin(th)) / (0.8 * d)'}},
                'cost': {'Q': [1000, 1000, 0.01, 0.01], 'R': 0.01}, 'limits': {'F': [-80, 80]},
                'constraints': {'track': {'require': 'abs(x) <= 2.4', 'alpha': 5}},
                'run': {'initial': {'th': 'pi'}, 'step': 0.05, 'stop': 5}, 'controller': {'lookahead': {'horizon': 1}}""");
        assertThat(comparison.entries.values())
                .allMatch(entry -> !entry.summary().safe() || entry.summary().cost() >= comparison.optimum());
        assertThat(comparison.optimum()).isCloseTo(1997, withinPercentage(0.5));
    }

    @Test
    void leavesOutWhatNeverHadASolutionAndASplitThatIsNoise() {
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'h': {}}, 'inputs': {'u': {}}, 'dynamics': {'h': 'u - 0.5 * sqrt(h)'}},
                'operatingPoint': {'state': {'h': 4}, 'input': {'u': 1}}, 'limits': {'u': [0, 3]},
                'constraints': {'level': {'require': 'h <= 5'}}, 'run': {'stop': 5}""");
        assertThat(comparison.omitted.get(Contender.MPC)).contains("at none of its 50 steps");
        assertThat(comparison.split).isEmpty();
        assertThat(comparison.whyNoSplit).contains("numerical noise");
    }

    @Test
    void saysWhereARunStalledAndAdvisesNoGain() {
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'p': {'size': 2}}, 'inputs': {'v': {'size': 2}}, 'dynamics': {'p': 'v'}},
                'operatingPoint': {'state': {'p': [6, 0.5]}}, 'limits': {'v': [-3, 3]},
                'constraints': {'box': {'require': 'max(abs(p - [3, 0])) >= 1', 'alpha': 3}}, 'run': {'step': 0.2, 'stop': 14}""");
        assertThat(new CompareReport(comparison).text())
                .startsWith("Safe, but stalled")
                .contains("The gap is not split: ghjb's run stalled at the constraint box, with p[1] = 2")
                .doesNotContain("alpha");
    }

    @Test
    void theOptimumFollowsAMovingGoalAtItsKnownCost() {
        // The error obeys e' = u - cos(t), whose optimal cost from e = 1 over T seconds is tanh(T).
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u'}},
                'operatingPoint': {'state': {'x': 'sin(time)'}}, 'constraints': {'roof': {'require': 'x <= 2 + time'}},
                'run': {'initial': {'x': 1}, 'step': 0.02, 'stop': 2}""");
        assertThat(comparison.optimum()).isCloseTo(Math.tanh(2), withinPercentage(0.05));
        assertThat(comparison.entries.get(Contender.MPC).summary().cost()).isCloseTo(Math.tanh(2), withinPercentage(5));
        assertThat(split(comparison).get("approximation").number()).isCloseTo(0, within(0.005));
    }

    @Test
    @Tag("slow")
    void everyBaselineKeepsTheRateLimits() {
        Comparison comparison = compare(BRAKING + "'rateLimits': {'u': [-0.8, 0.8]}");
        assertThat(comparison.entries).containsKeys(Contender.values());
        assertThat(comparison.entries.values())
                .allMatch(entry -> entry.summary().warnings().stream().noneMatch(text -> text.contains("rate")));
        assertThat(comparison.optimum()).isGreaterThan(1.05 * compare(BRAKING).optimum());
    }

    @Test
    void theClfControllersAreLeftOutWhereTheInputIsNotAffine() {
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': 'v', 'v': 'tan(u)'}},
                'limits': {'u': [-1, 1]}, 'run': {'initial': {'p': 3}, 'step': 0.2, 'stop': 8}""");
        assertThat(comparison.omitted.get(Contender.OD_CLF)).contains("not affine");
        assertThat(comparison.entries).containsKeys(Contender.OCP, Contender.MPC);
    }

    @Test
    void aModeThatIsTooFastForTheFirstGridGetsAFinerOne() {
        // The fast state follows its input at once, which leaves x' = u and the cost tanh(T), and a lag of 0.02 s.
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'x': {}, 'i': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'i', 'i': '50 * (u - i)'}},
                'cost': {'Q': [1, 0]}, 'run': {'initial': {'x': 1}, 'step': 0.1, 'stop': 3}""");
        assertThat(comparison.optimum()).isCloseTo(Math.tanh(3) + 0.02, withinPercentage(0.3));
        assertThat(comparison.search.orElseThrow().best().cost())
                .isCloseTo(comparison.optimum(), withinPercentage(0.1));
    }

    @Test
    @Tag("slow")
    void aPlantWithNoRiccatiSolutionStillHasAnOptimum() {
        Comparison comparison = compare("""
                'plant': {'states': {'x': {}, 'y': {}, 'a': {}}, 'inputs': {'v': {}, 'w': {}},
                  'dynamics': {'x': 'v * cos(a)', 'y': 'v * sin(a)', 'a': 'w'}},
                'limits': {'v': [-1, 1], 'w': [-1, 1]}, 'compare': {'starts': 3},
                'controller': {'filter': {'nominal': {'v': 0, 'w': 0}}}, 'run': {'initial': {'y': 2}, 'step': 0.25, 'stop': 8}""");
        assertThat(comparison.omitted.get(Contender.MPC)).contains("Riccati equation");
        assertThat(comparison.optimum()).isLessThan(comparison.own().cost() / 2);
    }

    @Test
    @Tag("slow")
    void theGapAndItsSplitDoNotDependOnTheUnits() {
        String problem = SHORT + """
                'plant': 'hovercraft', 'parameters': {'k': %s}, 'limits': {'u': ['-k', 'k']},
                'run': {'initial': {'p': '3 * k'}, 'step': 0.2, 'stop': 10},
                'constraints': {'speed': {'require': 'abs(v) <= 0.8 * k', 'alpha': 0.3}}""";
        Comparison small = compare(problem.formatted(1e-8));
        Comparison plain = compare(problem.formatted(1));
        assertThat(small.relativeGap(small.own().cost()))
                .isCloseTo(plain.relativeGap(plain.own().cost()), within(1e-6));
        assertThat(split(small).get("barrier").number() * 1e16)
                .isCloseTo(split(plain).get("barrier").number(), withinPercentage(0.01));
        assertThat(new CompareReport(small).text()).contains("A higher alpha");
    }

    @Test
    void aPlanThatPassesThroughAThinWallIsNoOptimum() {
        Comparison comparison = compare(SHORT + """
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u'}},
                'constraints': {'wall': {'require': 'abs(x - 2.07) >= 0.001'}}, 'run': {'initial': {'x': 4}, 'stop': 3}""");
        assertThat(comparison.omitted.get(Contender.OCP)).contains("passes through the constraint wall");
        assertThat(new CompareReport(comparison).text()).doesNotContain("above the optimum");
    }

    @Test
    void refusesAFaultySection() {
        Map.of(
                        "'mpcStep': 3", "did you mean \"mpcSteps\"",
                        "'starts': 0", "compare.starts",
                        "'clfOutput': '[p, v]'", "expected 1 element, got 2",
                        "'clfOutput': 'u'", "u is an input")
                .forEach((member, message) -> assertThatThrownBy(() -> CompareSection.read(
                                Problems.file("'plant': 'hovercraft', 'compare': {" + member + "}")))
                        .isInstanceOf(BadInputException.class)
                        .hasMessageContaining(message));
    }
}
