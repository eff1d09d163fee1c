package org.ghjb.internal.controller.choice;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.choice.DryRuns.Result;
import org.ghjb.internal.controller.plan.PlanGrid;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Numbers;

/**
 * The search for a {@link Choice}. First come the gains, under which the plain QP does best, since it is the plan's way
 * on. Then comes the horizon, the longest that does about as well as any, since other starts may need it. Last come the
 * stages, the fewest that do. All candidates are counted in holds, so units play no part.
 */
final class Audition {
    /** The candidates for a gain are the highest that is used, halved up to this many times. */
    private static final int HALVINGS = 8;

    /** The plan then tries these too. */
    private static final int[] BOLDER = {3, 1};

    /** With more constraints than this, they are all halved alike. */
    private static final int MOST_APART = 8;

    /** The first horizon, as a share of the run. Each further one is half the last. */
    private static final double LONGEST = 0.8;

    private static final int FEWEST_HOLDS = 12;

    /** The horizons are tried with the second of these. */
    private static final int[] STAGES = {12, 20, 32, 48};

    /** A share of the cost that is not worth a shorter horizon, more stages or a higher gain. */
    private static final double SLIGHT = 0.002;

    /** A share that the fewest stages may cost, for the time that they save at each sample. */
    private static final double AFFORDABLE = 0.005;

    /** Once a safe horizon is known, one that costs this share more ends the search for a shorter. */
    private static final double CLEARLY = 0.02;

    /** What a share of the inputs' total variation counts, against the same share of the cost. */
    private static final double ROUGHNESS = 0.015;

    /** A run counts as costing this share more for a status that is not safe, and for a broken constraint. */
    private static final double DOUBTED = 2;

    private static final double BROKEN = 20;

    private final Problem problem;
    private final Function<PlanGrid, Blueprint> controllers;
    private final Consumer<String> progress;
    private final Blueprint plain;
    private final DryRuns dryRuns;
    private final List<Constraint> open;
    private final Map<Choice, Tried> known = new HashMap<>();

    /** A choice, and how it did from each start. */
    private record Tried(Choice choice, List<Result> results) {
        /** By what share it does worse than another, on average. The file's start counts double. */
        double excessOver(Tried other) {
            double sum = 0;
            for (int s = 0; s < results.size(); s++) {
                Result own = results.get(s);
                Result theirs = other.results.get(s);
                double excess = own.broken() || theirs.broken()
                        ? 0
                        : share(own.cost(), theirs.cost()) + ROUGHNESS * share(own.variation(), theirs.variation());
                sum += (s == 0 ? 2 : 1) * (excess + penalty(own) - penalty(theirs));
            }
            return sum / (results.size() + 1);
        }

        private static double share(double own, double other) {
            return own == other ? 0 : (own - other) / Math.max(Math.abs(own), Math.abs(other));
        }

        private static double penalty(Result result) {
            return result.broken() ? BROKEN : result.doubted() ? DOUBTED : 0;
        }
    }

    Audition(Problem problem, Function<PlanGrid, Blueprint> controllers, Consumer<String> progress) {
        this.problem = problem;
        this.controllers = controllers;
        this.progress = progress;
        open = problem.constraints().stream().filter(Constraint::alphaOmitted).toList();
        plain = controllers.apply(PlanGrid.NONE);
        dryRuns = new DryRuns(problem, plain.program().compile());
    }

    Choice choose() {
        progress.accept("choosing the look-ahead, by runs from " + dryRuns.starts() + " starts");
        Tried first = chooseHorizon(raiseGains(chooseGains()));
        return lengthen(first.choice, chooseStages(first)).choice;
    }

    private Map<String, Double> chooseGains() {
        Tried best = null;
        for (int halvings = HALVINGS; halvings > 0 && !open.isEmpty(); halvings--) {
            best = betterGains(best, alike(halvings));
        }
        for (int i = 0; open.size() > 1 && open.size() <= MOST_APART && i < open.size(); i++) {
            for (int halvings = HALVINGS; halvings > 0; halvings--) {
                Map<String, Double> gains = new LinkedHashMap<>(best.choice.gains());
                gains.put(open.get(i).name(), gain(open.get(i), halvings));
                best = betterGains(best, gains);
            }
        }
        return best == null ? Map.of() : best.choice.gains();
    }

    /** Where the QP does badly under any gains, its best are too timid for a plan. */
    private Map<String, Double> raiseGains(Map<String, Double> plainBest) {
        if (open.isEmpty()) {
            return plainBest;
        }
        double horizon = Math.max(FEWEST_HOLDS, (int) (LONGEST * dryRuns.holds) / 2)
                * problem.run().step();
        Tried best = tryOut(horizon, STAGES[0], plainBest);
        for (int halvings : BOLDER) {
            Map<String, Double> gains = alike(halvings);
            gains.replaceAll((name, gain) -> Math.max(gain, plainBest.get(name)));
            Tried tried = tryOut(horizon, STAGES[0], gains);
            best = tried.excessOver(best) < -SLIGHT ? tried : best;
        }
        return best.choice.gains();
    }

    private Map<String, Double> alike(int halvings) {
        Map<String, Double> gains = new LinkedHashMap<>();
        open.forEach(c -> gains.put(c.name(), gain(c, halvings)));
        return gains;
    }

    private double gain(Constraint constraint, int halvings) {
        return Math.scalb(1 / (constraint.alpha().size() * problem.run().step()), -halvings);
    }

    private Tried betterGains(Tried best, Map<String, Double> gains) {
        Choice choice = new Choice(PlanGrid.NONE, gains);
        Tried tried = new Tried(choice, dryRuns.run(plain, choice.parameters(problem)));
        return best == null || tried.excessOver(best) < -SLIGHT ? tried : best;
    }

    private Tried chooseHorizon(Map<String, Double> gains) {
        int holds = Math.max(FEWEST_HOLDS, (int) (LONGEST * dryRuns.holds));
        Tried best = tryOut(holds * problem.run().step(), STAGES[1], gains);
        for (holds /= 2; holds >= FEWEST_HOLDS; holds /= 2) {
            Tried tried = tryOut(holds * problem.run().step(), STAGES[1], gains);
            double excess = tried.excessOver(best);
            if (excess > CLEARLY && !best.results.get(0).doubted()) {
                break;
            }
            best = excess < -SLIGHT / 2 ? tried : best;
        }
        return best;
    }

    private Tried chooseStages(Tried first) {
        double horizon = first.choice.grid().horizon();
        Map<String, Double> gains = first.choice.gains();
        for (double share : new double[] {1, 0.5}) {
            Tried fewer = tryOut(share * horizon, STAGES[0], gains);
            if (fewer.excessOver(first) < AFFORDABLE && !fewer.results.get(0).doubted()) {
                return fewer;
            }
        }
        Tried best = first;
        for (int i = 2; i < STAGES.length; i++) {
            Tried more = tryOut(horizon, STAGES[i], gains);
            if (more.excessOver(best) < -SLIGHT) {
                best = more;
            } else if (!best.results.get(0).doubted()) {
                break;
            }
        }
        return best;
    }

    /** Where the next longer horizon did clearly worse, it may only have lacked stages. */
    private Tried lengthen(Choice first, Tried best) {
        Tried longer = known.values().stream()
                .filter(tried -> tried.choice.grid().stages() == STAGES[1]
                        && tried.choice.grid().horizon() > first.grid().horizon())
                .min(Comparator.comparingDouble(tried -> tried.choice.grid().horizon()))
                .orElse(best);
        boolean erratic = longer.excessOver(best) > CLEARLY;
        for (int i = 2; erratic && i < STAGES.length; i++) {
            Tried more = tryOut(longer.choice.grid().horizon(), STAGES[i], first.gains());
            best = more.excessOver(best) < -AFFORDABLE ? more : best;
        }
        return best;
    }

    private Tried tryOut(double horizon, int stages, Map<String, Double> gains) {
        return known.computeIfAbsent(new Choice(new PlanGrid(horizon, stages), gains), this::tryOut);
    }

    private Tried tryOut(Choice choice) {
        List<Result> results = dryRuns.run(controllers.apply(choice.grid()), choice.parameters(problem));
        Result own = results.get(0);
        String outcome = own.broken() ? "unsafe" : "cost " + Numbers.show(own.cost(), 6);
        progress.accept("look-ahead of " + choice.describe() + ": " + outcome
                + (own.doubted() && !own.broken() ? ", but not vouched for" : ""));
        return new Tried(choice, results);
    }
}
