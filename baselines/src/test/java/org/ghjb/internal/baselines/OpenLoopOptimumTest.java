package org.ghjb.internal.baselines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ghjb.internal.baselines.OpenLoopPlan.Outcome;
import org.ghjb.internal.controller.file.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;

class OpenLoopOptimumTest {
    private static OpenLoopOptimum optimum(String members) {
        String text = "{" + members.replace('\'', '"') + "}";
        return new Baselines(ProblemFile.parse(text, "test.json").problem()).optimum();
    }

    private static List<OpenLoopPlan> plans(String members, int starts) {
        OpenLoopOptimum optimum = optimum(members);
        return optimum.solve(optimum.guesses(starts), List.of());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void agreesWithOjAlgoOnALinearProblem(int seed) {
        Random random = new Random(seed);
        double start = 1 + 3 * random.nextDouble();
        double thrust = 0.3 + random.nextDouble();
        double speed = 0.3 + random.nextDouble();
        int steps = 12;
        double h = 0.5;
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        Expression cost = model.addExpression().weight(h);
        Variable p = model.addVariable().level(start);
        Variable v = model.addVariable().level(0);
        for (int k = 0; k < steps; k++) {
            Variable u = model.addVariable().lower(-thrust).upper(thrust);
            cost.set(p, p, 1).set(v, v, 1).set(u, u, 1);
            Variable nextP = model.addVariable();
            Variable nextV = model.addVariable().lower(-speed);
            model.addExpression().level(0).set(nextP, -1).set(p, 1).set(v, h).set(u, h * h / 2);
            model.addExpression().level(0).set(nextV, -1).set(v, 1).set(u, h);
            p = nextP;
            v = nextV;
        }
        OpenLoopPlan plan = plans(
                        "'plant': 'hovercraft', 'cost': {'rule': 'rectangle'}, 'limits': {'u': [" + -thrust + ", "
                                + thrust + "]}, 'constraints': {'speed': {'require': 'v >= " + -speed
                                + "'}}, 'run': {'initial': {'p': "
                                + start + "}, 'step': 0.5, 'stop': 6}",
                        1)
                .get(0);
        assertThat(plan.isOptimal()).isTrue();
        assertThat(plan.cost()).isCloseTo(model.minimise().getValue(), withinPercentage(1e-4));
    }

    @Test
    void reachesTheKnownValueOfANonlinearProblem() {
        // Vamvoudakis and Lewis (2010): V* = a²/2 + b².
        OpenLoopPlan plan = plans("""
                'plant': {'states': {'a': {}, 'b': {}}, 'inputs': {'u': {}}, 'define': {'c': 'cos(2 * a) + 2'},
                  'dynamics': {'a': 'b - a', 'b': '-a / 2 - b * (1 - c^2) / 2 + c * u'}},
                'run': {'initial': {'a': 1, 'b': -0.8}, 'step': 0.01, 'stop': 8}""", 1).get(0);
        assertThat(plan.cost()).isCloseTo(0.5 + 0.64, within(1e-3));
    }

    @Test
    void findsTheOptimumOnEachSideOfAnObstacle() {
        List<OpenLoopPlan> plans = plans("""
                'plant': {'states': {'p': {'size': 2}, 'v': {'size': 2}}, 'inputs': {'a': {'size': 2}},
                  'dynamics': {'p': 'v', 'v': 'a'}},
                'limits': {'a': [-1, 1]}, 'constraints': {'rock': {'require': 'norm(p - [-3, 0.2]) >= 1'}},
                'run': {'initial': {'p': [-6, 0]}, 'step': 0.2, 'stop': 12}""", 7);
        assertThat(plans).allMatch(OpenLoopPlan::isOptimal);
        assertThat(Arrays.stream(plans.get(0).nodes())
                        .mapToDouble(node -> node[1])
                        .min()
                        .orElseThrow())
                .isBetween(-0.9, -0.7);
        assertThat(Arrays.stream(plans.get(6).nodes())
                        .mapToDouble(node -> node[1])
                        .max()
                        .orElseThrow())
                .isBetween(1.1, 1.3);
        assertThat(plans.get(0).cost()).isLessThan(plans.get(6).cost());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e5})
    void doesNotDependOnTheUnits(double k) {
        String problem = """
                'plant': 'hovercraft', 'parameters': {'k': %s}, 'limits': {'u': ['-k', 'k']},
                'constraints': {'speed': {'require': 'abs(v) <= k'}}, 'run': {'initial': {'p': '5 * k'}, 'stop': 10}""";
        OpenLoopPlan scaled = plans(problem.formatted(k), 1).get(0);
        assertThat(scaled.isOptimal()).isTrue();
        assertThat(scaled.cost() / (k * k))
                .isCloseTo(plans(problem.formatted(1), 1).get(0).cost(), withinPercentage(1e-4));
    }

    @Test
    void knowsTheScheduleInAdvance() {
        OpenLoopPlan plan = plans("""
                'plant': 'hovercraft', 'limits': {'u': [-1, 1]},
                'constraints': {'wall': {'require': 'p >= 2', 'enabled': false}},
                'run': {'stop': 10, 'schedule': {'wall.enabled': [{'at': 5, 'value': true}, {'at': 6, 'value': false}]}}""", 1).get(0);
        assertThat(plan.isOptimal()).isTrue();
        assertThat(Arrays.stream(plan.nodes(), 50, 60)).allMatch(node -> node[0] >= 2 - 1e-8);
        assertThat(plan.nodes()[40][0]).isBetween(0.5, 2.0);
        assertThat(plan.nodes()[70][0]).isLessThan(1.9);
    }

    @Test
    void saysSoWhenNoInputsKeepTheConstraints() {
        OpenLoopPlan plan = plans("""
                'plant': 'hovercraft', 'limits': {'u': [-1, 1]}, 'constraints': {'wall': {'require': 'p <= 1'}},
                'run': {'initial': {'v': 2}, 'stop': 5}""", 1).get(0);
        assertThat(plan.outcome()).isEqualTo(Outcome.INFEASIBLE);
        assertThat(plan.nodes()[0][2]).isCloseTo(-1, within(1e-6));
    }

    @Test
    void neverCallsAPlanOptimalWhereTheModelIsUndefined() {
        OpenLoopOptimum optimum = optimum("""
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'log(1 + x) + u'}},
                'run': {'initial': {'x': 1}, 'stop': 2}""");
        double[][] guess = optimum.guesses(1).get(0);
        guess[5][0] = -2;
        assertThat(optimum.solve(guess).outcome()).isEqualTo(Outcome.NOT_CONVERGED);
    }

    @Test
    void refusesARunThatIsTooLong() {
        assertThatThrownBy(() -> optimum("'plant': 'hovercraft', 'run': {'stop': 100000}"))
                .hasMessageContaining("1000000 steps")
                .hasMessageContaining("run.stop");
    }
}
