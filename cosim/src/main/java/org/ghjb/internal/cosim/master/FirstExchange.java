package org.ghjb.internal.cosim.master;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Problem;

/**
 * Initializes both units. A swapped plant's start may depend on its first input, which depends on that start, so the
 * two are iterated to agreement. Aitken's relaxation makes that converge under a high gain too.
 */
final class FirstExchange {
    private static final int ROUNDS = 30;

    /** A share of each variable's size. */
    private static final double AGREEMENT = 1e-9;

    private final PlantLink plant;
    private final ControllerLink controller;
    private final double[] stateSizes;
    private final double[] inputSizes;

    FirstExchange(Experiment experiment, PlantLink plant, ControllerLink controller) {
        this.plant = plant;
        this.controller = controller;
        Problem problem = experiment.problem();
        stateSizes = experiment.sizes().of(problem.plant().x());
        inputSizes = experiment.sizes().of(problem.plant().u());
    }

    /** Finds the first state x and the first input u, and returns a warning if they do not agree. */
    Optional<String> run(double[] x, double[] u) {
        plant.link().initialize();
        plant.link().read(x);
        controller.initialize(x, u);
        // A plant that can be watched is one of ours, and starts where its parameters say.
        if (plant.pointsPerHold().isEmpty()) {
            return Optional.empty();
        }
        double[] guess = u.clone();
        double share = 1;
        double[] lastGap = null;
        for (int round = 0; round < ROUNDS; round++) {
            double[] before = x.clone();
            plant.link().write(guess);
            plant.link().initialize();
            plant.link().read(x);
            if (!Arrays.equals(before, x)) {
                controller.initialize(x, u);
            }
            double[] gap = difference(u, guess, inputSizes);
            if (isSmall(gap) && isSmall(difference(x, before, stateSizes))) {
                return Optional.empty();
            }
            share = lastGap == null ? share : relaxed(share, lastGap, gap);
            lastGap = gap;
            for (int j = 0; j < u.length; j++) {
                guess[j] += share * (u[j] - guess[j]);
            }
        }
        return Optional.of("The plant's start depends on its inputs, and no first input was found that agrees with it."
                + " The run begins with a jump of the input.");
    }

    /** The share of the gap to close next, by the secant. It is at most 1, so that guesses stay within the limits. */
    private static double relaxed(double share, double[] lastGap, double[] gap) {
        double along = 0;
        double square = 0;
        for (int j = 0; j < gap.length; j++) {
            along += lastGap[j] * (lastGap[j] - gap[j]);
            square += Math.pow(lastGap[j] - gap[j], 2);
        }
        double secant = share * along / square;
        return secant > 0 ? Math.min(1, secant) : share;
    }

    private static double[] difference(double[] a, double[] b, double[] sizes) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> (a[i] - b[i]) / sizes[i])
                .toArray();
    }

    private static boolean isSmall(double[] difference) {
        return Arrays.stream(difference).allMatch(share -> Math.abs(share) <= AGREEMENT);
    }
}
