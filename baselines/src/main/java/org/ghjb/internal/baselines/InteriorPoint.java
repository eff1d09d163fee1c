package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.ghjb.internal.baselines.LineSearchFilter.Merit;
import org.ghjb.internal.baselines.OpenLoopPlan.Outcome;
import org.ghjb.internal.baselines.Transcription.Pattern;
import org.ghjb.internal.plants.Vectors;

/**
 * A primal-dual interior-point method with a filter line search, on the states and inputs of every node (multiple
 * shooting). Each Newton step is one {@link RiccatiRecursion}. It finds a local optimum near its starting guess, and it
 * needs smooth functions: a kink at the optimum keeps it from converging. It is for one thread.
 *
 * <p>The cost is scaled to one per step at the guess, and convergence is judged by Newton's decrement, so that the
 * problem's units hardly matter.
 */
final class InteriorPoint {
    private static final int MAX_ITERATIONS = 400;
    private static final double LAST_MU = 1e-8;
    /** The largest scaled residual, or violation of a row, in a solution. */
    private static final double FEASIBLE = 1e-8;
    /** A row that fails though violating it by its size at one node costs this many whole runs cannot be met. */
    private static final double HIGHEST_PENALTY = 1e6;
    /** How much dearer it is to violate an input limit. */
    private static final double LIMITS_FIRST = 1e3;

    /** A row that stays near 0 along the guess is scaled by this share of its typical size. */
    private static final double LEAST_ROW = 1e-3;

    private static final double SHORTEST_STEP = 1e-6;
    /** A guess is no measure of a cost that differs from its own by this factor. */
    private static final double DIVERGED_COST_RATIO = 30;

    private final Transcription transcription;
    private final Grid grid;
    private final RiccatiRecursion recursion;
    private final int n;
    private final int size;
    private final int steps;
    private final int constraints;
    /** By node and row; null where the row does not apply. */
    private final Slack[][] slacks;

    private final List<Slack> allSlacks = new ArrayList<>();
    private final double[][] step;
    private final double[][] newMultipliers;
    private final double[] scale;
    private double[][] nodes;
    private double[][] trial;
    private double guessCost;
    private double scaledCost;
    private double mu;
    private double penalty;
    private double stepLength;
    private double convexification;
    private double lastConvexification;
    private double largestResidual;
    private int iterations;

    /**
     * The ways to begin, each of which is tried if the one before it fails. A high price on violations keeps the path
     * on the guess's side of an obstacle, but can jam it there. A low one lets it slip through to an easier side.
     */
    enum Start {
        /** From the solution of a nearby problem. */
        WARM(1e-4, 1e-3, 1e4, 0.04),
        COLD(0.1, 0.1, 300, 0.04),
        LENIENT(1, 0.1, 10, 0);

        private final double mu;
        /** The least slack, against the row's size. */
        private final double push;

        private final double penalty;
        /** The running mean of the step lengths below which the method counts as jammed. */
        private final double slowest;

        Start(double mu, double push, double penalty, double slowest) {
            this.mu = mu;
            this.push = push;
            this.penalty = penalty;
            this.slowest = slowest;
        }
    }

    /** For a grid with these values of the {@link Tunables} at its nodes. */
    InteriorPoint(Transcription transcription, double[][] tunables) {
        this.transcription = transcription;
        grid = new Grid(transcription, tunables);
        steps = grid.steps;
        recursion = new RiccatiRecursion(transcription, steps);
        n = transcription.states;
        size = n + transcription.inputs;
        constraints = transcription.constraints;
        slacks = new Slack[steps + 1][transcription.rows.size()];
        step = new double[steps + 1][size];
        newMultipliers = new double[steps][n];
        scale = new double[size];
    }

    Grid grid() {
        return grid;
    }

    /** The gradient of the last plan's cost with respect to x₀. */
    double[] costGradient() {
        return Arrays.stream(recursion.firstGradient())
                .map(slope -> slope * guessCost / steps)
                .toArray();
    }

    /** Optimizes from a guess, whose first state is the fixed x₀. */
    OpenLoopPlan solve(double[][] guess, Start first) {
        iterations = 0;
        OpenLoopPlan plan = attempt(guess, first);
        // The accuracy is a fraction of the guess's cost, which is too little if the guess was wild.
        return plan.isOptimal() && guessCost > DIVERGED_COST_RATIO * costSize(plan.cost())
                ? attempt(plan.nodes(), Start.WARM)
                : plan;
    }

    /** A cost that is rounding is no scale, so a typical one takes its place. */
    private double costSize(double cost) {
        return Math.abs(cost) > Baselines.ROUNDING * transcription.holdCost ? Math.abs(cost) : transcription.holdCost;
    }

    private OpenLoopPlan attempt(double[][] guess, Start first) {
        trial = new double[steps + 1][size];
        Outcome outcome = Outcome.NOT_CONVERGED;
        for (Start start : EnumSet.range(first, Start.LENIENT)) {
            begin(guess, start);
            if (converge(start)) {
                boolean holds = allSlacks.stream().allMatch(slack -> slack.violation() <= FEASIBLE);
                outcome = holds ? Outcome.OPTIMAL : Outcome.INFEASIBLE;
                break;
            }
        }
        grid.reset(1);
        return new OpenLoopPlan(
                outcome, grid.evaluate(nodes), nodes, recursion.gains(), activeConstraints(), iterations);
    }

    /** Takes the scales from the guess, and starts the slacks. */
    private void begin(double[][] guess, Start start) {
        nodes = Arrays.stream(guess).map(double[]::clone).toArray(double[][]::new);
        for (int k = 0; k < steps; k++) {
            transcription.state.follow(nodes[k], nodes[k], n, nodes[k + 1]);
        }
        grid.reset(1);
        guessCost = costSize(grid.evaluate(nodes));
        grid.reset(steps / guessCost);
        Arrays.setAll(scale, i -> Math.max(transcription.sizes[i], largest(nodes, i)));
        mu = transcription.rows.isEmpty() ? LAST_MU : start.mu;
        penalty = start.penalty;
        lastConvexification = 0;
        allSlacks.clear();
        for (int r = 0; r < transcription.rows.size(); r++) {
            Inequality row = transcription.rows.get(r);
            double least = LEAST_ROW * transcription.rowSizes[r];
            double rowScale = Math.max(largest(grid.values, n + r), least > 0 ? least : Double.MIN_NORMAL);
            double rowPenalty = row.constraint() == Inequality.LIMIT ? LIMITS_FIRST * penalty : penalty;
            for (int k = 0; k <= steps; k++) {
                slacks[k][r] = grid.applies(row, k) ? new Slack(rowScale, rowPenalty) : null;
                if (slacks[k][r] != null) {
                    slacks[k][r].start(grid.values[k][n + r], start.push, mu);
                    allSlacks.add(slacks[k][r]);
                }
            }
        }
    }

    private static double largest(double[][] table, int column) {
        double largest = 0;
        for (double[] row : table) {
            largest = Math.max(largest, Math.abs(row[column]));
        }
        return largest;
    }

    private boolean converge(Start start) {
        Merit merit = meritAt(0);
        LineSearchFilter filter = new LineSearchFilter(steps, merit.residual());
        double pace = 1;
        for (int i = 0; i < MAX_ITERATIONS && pace >= start.slowest && factor(); i++) {
            iterations++;
            boolean isCentred = isCentred();
            if (isCentred && mu == LAST_MU && largestResidual <= FEASIBLE && !needsHigherPenalty()) {
                return true;
            }
            merit = search(filter, merit);
            if (merit == null) {
                return false;
            }
            pace += 0.2 * (stepLength - pace);
            if (isCentred && stepLength >= 0.5) {
                if (needsHigherPenalty() && scaledCost > DIVERGED_COST_RATIO * steps) {
                    // The guess was far cheaper than anything that keeps the rows, so its cost is no scale.
                    begin(nodes, start);
                } else if (needsHigherPenalty()) {
                    penalty *= 10;
                    allSlacks.forEach(slack -> slack.raisePrice(10));
                } else {
                    mu = Math.max(LAST_MU, Math.min(0.2 * mu, Math.pow(mu, 1.3)));
                }
                filter.clear();
                merit = meritAt(0);
            }
        }
        return false;
    }

    private boolean needsHigherPenalty() {
        return penalty < HIGHEST_PENALTY * steps && allSlacks.stream().anyMatch(Slack::isStrained);
    }

    /** Factors the Newton system, with the least multiple of the identity that makes it convex. */
    private boolean factor() {
        for (int k = 0; k <= steps; k++) {
            for (int r = 0; r < slacks[k].length; r++) {
                grid.weights[k][n + r] = slacks[k][r] == null ? 0 : slacks[k][r].multiplier();
            }
        }
        grid.differentiate(nodes);
        convexification = 0;
        while (!recursion.factor(this::addNode, grid.derivatives, grid.defects)) {
            convexification = convexification > 0 ? 8 * convexification : Math.max(1e-4, lastConvexification / 3);
            if (convexification > 1e20) {
                return false;
            }
        }
        lastConvexification = convexification > 0 ? convexification : lastConvexification;
        return true;
    }

    /** The Newton system of one node, with the rows' slacks and multipliers eliminated. */
    private void addNode(double[][] model, int k) {
        double[] entries = grid.derivatives[k];
        Pattern slopes = transcription.slopes;
        Vectors.copy(entries, model[size]);
        for (int i = 0; i < size; i++) {
            transcription.hessian.addTo(model[i], 1, i, entries);
            model[i][i] += convexification / (scale[i] * scale[i]);
        }
        for (int r = 0; r < slacks[k].length; r++) {
            Slack slack = slacks[k][r];
            if (slack != null) {
                slopes.addTo(model[size], -slack.multiplierAt(grid.values[k][n + r], mu), r, entries);
                double curvature = slack.curvature();
                for (int e = slopes.start()[r]; e < slopes.start()[r + 1]; e++) {
                    slopes.addTo(model[slopes.column()[e]], curvature * entries[e], r, entries);
                }
            }
        }
    }

    /** Whether the barrier problem is solved well enough for μ to fall. */
    private boolean isCentred() {
        return recursion.decrement() <= mu * steps
                && largestResidual <= Math.max(1e-4, 0.01 * mu)
                && convexification <= 1e-2
                && allSlacks.stream().allMatch(slack -> slack.complementarity() <= 100 * mu);
    }

    /** Takes the longest step that stays inside and that the filter accepts. Returns null if there is none. */
    private Merit search(LineSearchFilter filter, Merit from) {
        recursion.solve(grid.derivatives, grid.defects, step, newMultipliers);
        double boundary = Math.max(0.99, 1 - mu);
        double primalUse = boundary;
        double dualUse = boundary;
        double slope = 0;
        for (int k = 0; k <= steps; k++) {
            slope += Vectors.dot(grid.derivatives[k], 0, step[k], 0, size);
            for (int r = 0; r < slacks[k].length; r++) {
                Slack slack = slacks[k][r];
                if (slack != null) {
                    double change = transcription.slopes.times(r, grid.derivatives[k], step[k]);
                    slope += slack.aim(grid.values[k][n + r] + change, mu);
                    primalUse = Math.max(primalUse, slack.primalUse());
                    dualUse = Math.max(dualUse, slack.dualUse());
                }
            }
        }
        double longest = boundary / primalUse;
        for (double length = longest; length > SHORTEST_STEP * longest; length /= 2) {
            Merit merit = meritAt(length);
            if (filter.accepts(from, merit, slope, length)) {
                move(length, boundary / dualUse);
                stepLength = length;
                return merit;
            }
        }
        return null;
    }

    /** Evaluates the grid at this fraction of the step. */
    private Merit meritAt(double length) {
        for (int k = 0; k <= steps; k++) {
            for (int i = 0; i < size; i++) {
                trial[k][i] = length == 0 ? nodes[k][i] : nodes[k][i] + length * step[k][i];
            }
        }
        scaledCost = grid.evaluate(trial);
        double cost = scaledCost;
        double sum = 0;
        largestResidual = 0;
        for (int k = 0; k <= steps; k++) {
            double residual = 0;
            for (int i = 0; k < steps && i < n; i++) {
                residual += Math.abs(grid.defects[k][i]) / scale[i];
            }
            for (int r = 0; r < slacks[k].length; r++) {
                if (slacks[k][r] != null) {
                    cost += slacks[k][r].barrierCost(length, mu);
                    residual += slacks[k][r].residual(grid.values[k][n + r], length);
                }
            }
            sum += residual;
            largestResidual = Math.max(largestResidual, residual);
        }
        return new Merit(cost, sum);
    }

    private void move(double primal, double dual) {
        double[][] old = nodes;
        nodes = trial;
        trial = old;
        for (int k = 0; k <= steps; k++) {
            for (int i = 0; k < steps && i < n; i++) {
                grid.weights[k][i] += primal * (newMultipliers[k][i] - grid.weights[k][i]);
            }
        }
        allSlacks.forEach(slack -> slack.move(primal, dual, mu));
    }

    private boolean[][] activeConstraints() {
        boolean[][] active = new boolean[steps + 1][constraints + 1];
        for (int k = 0; k <= steps; k++) {
            for (int r = 0; r < slacks[k].length; r++) {
                active[k][transcription.rows.get(r).flag(active[k].length)] |=
                        slacks[k][r] != null && isAtBoundary(k, r);
            }
        }
        return active;
    }

    /** Whether a tiny change of the node's scaled variables would bring the row to zero. */
    private boolean isAtBoundary(int k, int r) {
        Pattern slopes = transcription.slopes;
        double reach = 0;
        for (int e = slopes.start()[r]; e < slopes.start()[r + 1]; e++) {
            reach += Math.abs(grid.derivatives[k][e]) * scale[slopes.column()[e]];
        }
        return grid.values[k][n + r] <= 1e-5 * reach;
    }
}
