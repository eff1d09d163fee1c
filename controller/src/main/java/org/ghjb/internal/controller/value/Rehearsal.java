package org.ghjb.internal.controller.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.controller.value.Simulation.Rules;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * Tries a finished V as a run would use it, with the input held for the sample period: from seeded starts, and from the
 * run's own start with its input limits. It knows nothing of the constraints, so it says nothing of safety.
 */
final class Rehearsal {
    /** Every run pays for the trial of Riccati's V, which has no rival to be measured against. */
    private static final int RICCATI_STARTS = 16;

    /** How much wider than a trajectory's reach a suggested domain is, since another V will take another path. */
    private static final double ROOM = 1.3;

    /**
     * A state that the run leaves still has no reach of its own. It gets a share of the range at which it alone would
     * cost as much as the start. Stillness is relative to the same range.
     */
    private static final double IDLE_SHARE = 0.2;

    private static final double STILL = 1e-6;

    /**
     * All of a problem that a rehearsal depends on, besides the regulator and V. Its text is a key of the cache.
     *
     * @param start the run's first deviations
     * @param lower the input limits, as deviations
     * @param faithful whether the regulator is the plant's own, so that its motion says something of the run's
     */
    record Stage(
            Method method,
            Domain domain,
            boolean domainStated,
            double period,
            List<Double> start,
            List<Double> lower,
            List<Double> upper,
            boolean faithful,
            boolean planned) {
        static Stage of(Problem problem) {
            ValueSettings settings = problem.value();
            return new Stage(
                    settings.method(),
                    new Domain(settings.low(), settings.high()),
                    settings.domainStated(),
                    problem.run().step(),
                    atStart(problem, problem.cost().error()),
                    atStart(problem, problem.operatingPoint().inputDeviation(problem.lower())),
                    atStart(problem, problem.operatingPoint().inputDeviation(problem.upper())),
                    Regulator.simplification(problem).isEmpty(),
                    problem.controller().lookahead().isPresent());
        }

        private static List<Double> atStart(Problem problem, List<Expr> expressions) {
            Map<Expr, Double> values = new LinkedHashMap<>();
            List<Expr> states = problem.plant().x();
            IntStream.range(0, states.size())
                    .forEach(i ->
                            values.put(states.get(i), problem.run().initial().get(i)));
            return Arrays.stream(Graph.evaluate(problem.atStart(expressions), values))
                    .boxed()
                    .toList();
        }
    }

    private final Regulator regulator;
    private final ValueFunction value;
    private final Stage stage;
    private final List<String> warnings = new ArrayList<>();

    private Rehearsal(Regulator regulator, ValueFunction value, Stage stage) {
        this.regulator = regulator;
        this.value = value;
        this.stage = stage;
    }

    /** Returns JSON with the members {@code trial}, for value.json, {@code summary} and {@code warnings}. */
    static String of(Regulator regulator, ValueFunction value, Stage stage) {
        return new Rehearsal(regulator, value, stage).run();
    }

    private String run() {
        Domain region = value.domain()
                .or(() -> stage.domainStated ? Optional.empty() : linearReach().map(Rehearsal::symmetric))
                .orElse(stage.domain);
        Box box = new Box(region);
        Regulator scaled = regulator.scaledTo(box);
        Optional<LinearRegulator> linear = LinearRegulator.allowingConserved(scaled.hamiltonian());
        boolean riccati = stage.method == Method.RICCATI;
        Trial.Bench bench =
                new Trial.Bench(scaled, value.polynomial().stretched(box.scale), linear.filter(rival -> !riccati));
        Rules rules = Rules.ideal(linear).sampled(stage.period);
        Trial seeded = bench.run(rules, Trial.starts(box, riccati ? RICCATI_STARTS : Trial.STARTS));
        if (seeded.isWorseThanRiccati()) {
            warnings.add("the value function does worse than Riccati's in closed loop: " + seeded.comparison() + ". "
                    + advice());
        } else if (value.domain().isPresent() && 2 * seeded.failures() > Trial.STARTS) {
            warnings.add("in closed loop under the value function, only " + seeded.comparison() + ". Try a smaller"
                    + " value.domain, higher value.degrees or a shorter run.step");
        }
        if (stage.faithful && stage.start.stream().allMatch(Double::isFinite)) {
            Trial own = bench.run(rules.limited(stage.lower, stage.upper), List.of(box.scale(stage.start)));
            judgeRun(own);
            judgeDomain(own.own().get(0), box);
        }
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("trial", members(seeded, region));
        root.put("summary", seeded.comparison() + (rules.discount() > 0 ? "; any rest counts as settled" : ""));
        root.put("warnings", warnings);
        return ValueFile.print(root);
    }

    private String advice() {
        return stage.method == Method.FILE
                ? "Check that it was made for this plant and cost, or use value.method \"riccati\""
                : "Try other value.degrees, a value.domain that holds whole trajectories, a shorter run.step or another"
                        + " value.method";
    }

    private Map<String, Object> members(Trial trial, Domain region) {
        double starts = trial.own().size();
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("starts", starts);
        members.put("samplePeriod", stage.period);
        members.put("low", region.low());
        members.put("high", region.high());
        members.put("settled", Trial.settled(trial.own()) / starts);
        members.put("failed", trial.failures() / starts);
        members.put("meanCost", trial.meanCost(trial.own()));
        trial.riccati()
                .or(() -> Optional.of(trial.own()).filter(own -> stage.method == Method.RICCATI))
                .ifPresent(riccati -> {
                    members.put("riccatiSettled", Trial.settled(riccati) / starts);
                    members.put("riccatiMeanCost", trial.meanCost(riccati));
                    members.put("costRatio", trial.meanCost(trial.own()) / trial.meanCost(riccati));
                });
        return members;
    }

    private void judgeRun(Trial own) {
        String from = "from run.initial, in a trial without the constraints, ";
        if (own.failsMoreThanRiccati()) {
            warnings.add(
                    from + "the plant does not settle under the value function, but does under Riccati's. " + advice());
        } else if (own.isWorseThanRiccati()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%sthe value function costs %.3g times as much as Riccati's. %s",
                    from,
                    own.costRatio(),
                    advice()));
        } else if (own.failures() > 0 && !stage.planned && !regulator.isLinearQuadratic()) {
            warnings.add(from + "the plant does not settle under the value function. Try "
                    + (stage.method == Method.RICCATI
                            ? "value.method \"galerkin\" with \"degrees\": [2, 3, 4] and a domain that holds the run"
                            : "a value.domain that holds the run")
                    + ", controller.lookahead, wider limits or a shorter run.step");
        }
    }

    private void judgeDomain(Trajectory run, Box box) {
        if (stage.domainStated || stage.method == Method.FILE || value.domain().isEmpty()) {
            return;
        }
        int n = box.low.length;
        List<double[]> path = run.failed()
                ? List.of(box.scale(stage.start))
                : run.knots().stream().map(Trajectory.Knot::state).toList();
        Box asked = new Box(stage.domain);
        if (path.stream().allMatch(state -> asked.holds(box.unscale(state)))) {
            return;
        }
        double[] needed = linearReach().orElse(new double[n]);
        StringJoiner domain = new StringJoiner(", ", "\"domain\": {", "}");
        for (int i = 0; i < n; i++) {
            for (double[] state : path) {
                needed[i] = Math.max(needed[i], Math.abs(state[i]) * box.scale[i]);
            }
            double width = needed[i] > 0 ? roundedUp(ROOM * needed[i]) : asked.scale[i];
            domain.add('"' + regulator.x().get(i).name() + "\": " + Numbers.show(width));
        }
        warnings.add("the run leaves value.domain, whose default is 1 on each side of the operating point, and V is a"
                + " guess out there. Put this into the section \"value\": " + domain);
    }

    private static double roundedUp(double number) {
        return new BigDecimal(Double.toString((float) number))
                .round(new MathContext(2, RoundingMode.UP))
                .doubleValue();
    }

    /** How far each state goes in the linearized loop from the run's start; empty if there is no such motion. */
    private Optional<double[]> linearReach() {
        Box units = new Box(symmetric(regulator.hamiltonian().balancingUnits()));
        Regulator linearized = regulator.linearization().scaledTo(units);
        double[] start = units.scale(stage.start);
        return LinearRegulator.allowingConserved(linearized.hamiltonian())
                .filter(linear -> linear.valueAt(start) > 0 && Double.isFinite(linear.valueAt(start)))
                .map(linear -> units.unscale(reach(linearized, linear, start)));
    }

    private static double[] reach(Regulator linearized, LinearRegulator linear, double[] start) {
        Trajectory path = new Trial.Bench(linearized, linear.value(), Optional.empty())
                .run(Rules.ideal(Optional.of(linear)), List.of(start))
                .own()
                .get(0);
        double[] reach =
                IntStream.range(0, start.length).mapToDouble(path::peak).toArray();
        for (int i : linear.seenStates()) {
            double range = Math.sqrt(linear.valueAt(start) / linear.p().get(i, i));
            reach[i] = reach[i] > STILL * range ? reach[i] : IDLE_SHARE * range;
        }
        double widest = Arrays.stream(reach).max().orElseThrow();
        return Arrays.stream(reach).map(size -> size > 0 ? size : widest).toArray();
    }

    private static Domain symmetric(double[] halfWidths) {
        return new Domain(
                Arrays.stream(halfWidths).mapToObj(width -> -width).toList(),
                Arrays.stream(halfWidths).boxed().toList());
    }
}
