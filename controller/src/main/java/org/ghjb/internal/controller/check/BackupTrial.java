package org.ghjb.internal.controller.check;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.ControllerSettings.Backup;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Tries whether the backup comes to rest within its horizon. The plant follows the input that it would get without
 * constraints, for as long as the barriers and the backup would let it. From some states on the way, the backup is run
 * for its horizon and then on, to see whether a margin still falls. It takes one Runge-Kutta step a hold, and has no doubt
 * where that diverges.
 */
final class BackupTrial {
    /** The backup goes on for this many further horizons. */
    private static final int FURTHER = 2;

    /** A margin is at rest if it then falls by less than this share of its span, or of its fall within the horizon. */
    private static final double STILL = 0.05;

    /** The most holds that are simulated in all. */
    private static final int BUDGET = 20_000;

    private final Problem problem;
    private final List<Barrier> barriers;
    private final double[] spans;
    private final int horizon;
    private final Kernel rates;
    private final Kernel wanted;
    private final Kernel backup;
    private final Kernel margins;
    private final Kernel levels;
    private final double[] c;
    private final double[] terms;
    private final double[] u;
    private final double[] levelValues;
    private int holds;

    /** For the barriers that are on, and the input that the controller wants, of states, time and parameters. */
    BackupTrial(Problem problem, Start start, List<Barrier> enforced, List<Expr> input) {
        this.problem = problem;
        Backup settings = problem.controller().backup().orElseThrow();
        barriers = enforced.stream().filter(barrier -> barrier.degree() > 0).toList();
        spans = barriers.stream()
                .mapToDouble(barrier -> start.sizes.span(barrier.function()))
                .toArray();
        horizon = (int) Math.ceil(settings.horizon() / problem.run().step());
        Plant plant = problem.plant().withClock();
        List<Expr> all = barriers.stream().flatMap(b -> b.levels().stream()).toList();
        List<Expr> x = plant.x();
        List<Expr> fixed = start.values().keySet().stream()
                .filter(symbol -> !plant.statesAndInputs().contains(symbol))
                .toList();
        List<Expr> functions = barriers.stream().map(Barrier::function).toList();
        Kernels kernels = new Program(
                        fixed,
                        List.of(
                                new Routine("rates", "", x, plant.u(), plant.dynamics()),
                                new Routine("wanted", "", x, List.of(), withLimits(input)),
                                new Routine("backup", "", x, List.of(), withLimits(settings.policy())),
                                new Routine("margins", "", x, List.of(), functions),
                                new Routine("levels", "", x, List.of(), all)))
                .interpret();
        rates = kernels.get("rates");
        wanted = kernels.get("wanted");
        backup = kernels.get("backup");
        margins = kernels.get("margins");
        levels = kernels.get("levels");
        c = kernels.workspace(start.of(fixed));
        u = new double[input.size()];
        terms = new double[4 * u.length];
        levelValues = new double[all.size()];
    }

    private List<Expr> withLimits(List<Expr> policy) {
        List<Expr> all = new ArrayList<>(policy);
        List.of(problem.lower(), problem.upper(), problem.operatingPoint().input())
                .forEach(all::addAll);
        return all;
    }

    /** The doubt, if there is one, for a run from this state and time. */
    Optional<String> from(double[] first) {
        double[] x = first.clone();
        long steps = Math.round(problem.run().stop() / problem.run().step());
        Optional<String> doubt = Optional.empty();
        for (int k = 0, next = 0; k <= steps && holds < BUDGET && doubt.isEmpty(); k++) {
            levels.apply(x, null, c, levelValues);
            if (k > 0 && Arrays.stream(levelValues).anyMatch(level -> !(level >= 0))) {
                break;
            }
            if (k == next) {
                next = Math.max(2 * k, 2);
                double[] state = x.clone();
                double[] before = least(state, 0);
                double[] within = least(state, horizon);
                if (Arrays.stream(within).anyMatch(margin -> !(margin >= 0))) {
                    break;
                }
                doubt = stillFalling(before, within, least(state, FURTHER * horizon));
            }
            hold(wanted, x, false);
        }
        return doubt;
    }

    private Optional<String> stillFalling(double[] before, double[] within, double[] after) {
        return IntStream.range(0, spans.length)
                .filter(r -> Double.isFinite(after[r])
                        && within[r] - after[r] > STILL * Math.min(spans[r], within[r])
                        && within[r] - after[r] > STILL * (before[r] - within[r]))
                .mapToObj(r -> "controller.backup: it does not come to rest within its horizon of "
                        + show(problem.controller().backup().orElseThrow().horizon()) + " s: in a trial, the margin of "
                        + problem.constraints()
                                .get(barriers.get(r).constraint())
                                .name() + " fell by another "
                        + show(within[r] - after[r], 2) + " after that; lengthen the horizon, or let the policy brake"
                        + " harder")
                .findFirst();
    }

    /** Moves the state under the backup, and returns each barrier's least value on the way. */
    private double[] least(double[] x, int count) {
        double[] least = new double[spans.length];
        double[] now = new double[spans.length];
        margins.apply(x, null, c, least);
        for (int k = 0; k < count; k++) {
            hold(backup, x, true);
            margins.apply(x, null, c, now);
            Arrays.setAll(least, r -> Math.min(least[r], now[r]));
        }
        return least;
    }

    /** The controller clips the input that it wants, and shrinks the backup's towards the trim. */
    private void hold(Kernel policy, double[] x, boolean shrinks) {
        holds++;
        policy.apply(x, null, c, terms);
        int m = u.length;
        double share = 1;
        for (int j = 0; j < m; j++) {
            u[j] = Vectors.clamp(terms[j], terms[m + j], terms[2 * m + j]);
            terms[3 * m + j] = Vectors.clamp(terms[3 * m + j], terms[m + j], terms[2 * m + j]);
            double part = (u[j] - terms[3 * m + j]) / (terms[j] - terms[3 * m + j]);
            share = part > 0 ? Math.min(share, part) : share;
        }
        for (int j = 0; shrinks && j < m; j++) {
            double shrunk = terms[3 * m + j] + share * (terms[j] - terms[3 * m + j]);
            u[j] = Vectors.clamp(shrunk, terms[m + j], terms[2 * m + j]);
        }
        double h = problem.run().step();
        double[] from = x.clone();
        double[] stage = x.clone();
        double[] slope = new double[x.length];
        for (int s = 0; s < 4; s++) {
            rates.apply(stage, u, c, slope);
            for (int i = 0; i < x.length; i++) {
                x[i] += h * slope[i] / (s == 0 || s == 3 ? 6 : 3);
                stage[i] = from[i] + h * slope[i] * (s < 2 ? 0.5 : 1);
            }
        }
    }
}
