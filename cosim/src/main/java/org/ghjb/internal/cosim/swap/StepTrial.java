package org.ghjb.internal.cosim.swap;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** Finds out whether a plant heeds the size of a step, from two short runs with the inputs held off their trim. */
final class StepTrial {
    /** What the states did. */
    enum Finding {
        /** They moved in every step, and differently for another size. */
        FOLLOWS,
        /** They moved alike for both sizes: the plant takes one step of its own in each call. */
        IGNORES,
        /** They moved in some steps only: its own step is longer. */
        STALLS,
        /** They did not move, or the plant failed. */
        NOTHING
    }

    private static final int STEPS = 20;

    /** How far the inputs are from the trim, as a share of their sizes. */
    private static final double PUSH = 0.25;

    private StepTrial() {}

    /** The plant's first ports are the problem's inputs and states. It must be reset before its next use. */
    static Finding of(Block plant, Problem problem, double size) {
        int steps = (int) Math.min(STEPS, problem.run().stop() / size);
        double[] inputs = offTrim(problem);
        try {
            double[][] whole = path(plant, problem, inputs, size, steps);
            double[][] halved = path(plant, problem, inputs, size / 2, steps);
            if (Arrays.deepEquals(whole, halved)) {
                // A jump in the first step is no motion: a state may just pass an input through.
                boolean still = Arrays.stream(whole).skip(1).allMatch(states -> Arrays.equals(states, whole[steps]));
                return still ? Finding.NOTHING : Finding.IGNORES;
            }
            return keepsMoving(whole) && keepsMoving(halved) ? Finding.FOLLOWS : Finding.STALLS;
        } catch (GhjbException e) {
            // If it is not the step that the plant objects to, the run itself will report it.
            return Finding.NOTHING;
        }
    }

    private static double[][] path(Block plant, Problem problem, double[] inputs, double size, int steps) {
        plant.reset();
        System.arraycopy(inputs, 0, plant.values(), 0, inputs.length);
        plant.configure();
        plant.initialize(0);
        double[][] path = new double[steps + 1][];
        for (int k = 0; k <= steps; k++) {
            if (k > 0) {
                plant.step((k - 1) * size, size);
            }
            path[k] = Arrays.copyOfRange(
                    plant.values(),
                    inputs.length,
                    inputs.length + problem.plant().x().size());
        }
        return path;
    }

    /** In the second half, since an input may take some steps to reach the states. */
    private static boolean keepsMoving(double[][] path) {
        for (int k = path.length / 2; k < path.length; k++) {
            if (Arrays.equals(path[k], path[k - 1])) {
                return false;
            }
        }
        return true;
    }

    private static double[] offTrim(Problem problem) {
        double[] inputs = trim(problem);
        double[] sizes = Sizes.of(problem).of(problem.plant().u());
        double[] lower = atStart(problem, problem.lower());
        double[] upper = atStart(problem, problem.upper());
        for (int j = 0; j < inputs.length; j++) {
            double push = upper[j] - inputs[j] >= inputs[j] - lower[j] ? PUSH * sizes[j] : -PUSH * sizes[j];
            inputs[j] = Math.max(lower[j], Math.min(upper[j], inputs[j] + push));
        }
        return inputs;
    }

    /** The inputs of the operating point at time zero. */
    static double[] trim(Problem problem) {
        return atStart(problem, problem.operatingPoint().input());
    }

    private static double[] atStart(Problem problem, List<Expr> expressions) {
        return Graph.evaluate(problem.atStart(expressions), Map.of());
    }
}
