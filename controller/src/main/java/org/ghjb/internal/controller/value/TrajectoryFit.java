package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.dense.NormalEquations;
import org.ghjb.internal.controller.value.Simulation.Rules;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * Policy iteration on the states that trajectories visit, from Riccati's V. Each round simulates seeded starts, finds
 * the true cost J and its gradient along them, and fits V to those by least squares. The gradient counts only as far as
 * it sets the input, ∫ Δuᵀ R Δu dt, which is what a wrong input adds to the cost. So a round is a Gauss-Newton step on the
 * starts' mean log J, and it is shortened until that falls. A start that the policy cannot bring back waits nearer to
 * the origin, and moves out as the policy improves. The optimum is a local one.
 */
final class TrajectoryFit {
    private static final int FEWEST_STARTS = 200;
    private static final int MOST_VISITS_PER_START = 16;
    private static final int STARTS_PER_TERM = 2;
    private static final int MOST_STARTS = 1600;
    private static final int FEWEST_ROWS_PER_TERM = 8;

    private static final int FEWEST_ROUNDS = 6;
    private static final int MOST_ROUNDS = 40;

    /** The multiplications of the least squares, in one round and in all, above which visits and rounds are cut. */
    private static final double ROUND_BUDGET = 2e9;

    private static final double WHOLE_BUDGET = 2e10;

    /** The factor by which a start moves out in a round, or in after it has failed. */
    private static final double GROWTH = 1.15;

    /** A start that fails at this share of its distance is given up. */
    private static final double NEAREST = 0.01;

    /** The weight of V's squared relative error, beside the relative cost of a wrong input. */
    private static final double VALUE_WEIGHT = 0.01;

    /**
     * Times the squared number of terms, the ridge that damps a step. The more terms there are, the more of their
     * combinations the visits hardly see, and those would throw the loop off between the visits.
     */
    private static final double RIDGE = 1e-8;

    /** A start that fails is lost, and counts as if its cost had grown by this factor. */
    private static final double LOSS = 1e4;

    /** So is one that takes this many times the steps of its last trajectory, or of a short one: it has begun to circle. */
    private static final int DETOUR = 8;

    private static final int SHORT_TRAJECTORY = 50;

    /** The weight of a start outside the box's ellipsoid. Trajectories seldom go there, and V can only do so much. */
    private static final double CORNER_WEIGHT = 0.2;

    /** A start whose cost a full step would double is stiffened by this factor, which then wears off round by round. */
    private static final double STIFFENING = 10;

    private static final double EASING = 0.7;

    private static final double[] STEPS = {1, 0.5, 0.2, 0.05};

    /** The relative fall of the cost, and the starts' mean move outwards, below which a round gains nothing. */
    private static final double STALLED = 3e-4;

    /** A relative rise of the cost that may be the simulation's error. */
    private static final double NOISE = 1e-4;

    private final Box box;
    private final LinearRegulator linear;
    private final Feedback feedback;
    private final Basis basis;
    private final Positivity positivity;
    private final Rules rules;
    private final int terms;
    private final Random random = new Random(2);
    private final List<Seed> seeds;

    private double[] coefficients;

    /** A start of the fit, which is so far a share of the way out to its goal. */
    private final class Seed {
        final double[] goal;
        final double weight;
        double share = 1;

        /** How much more than their weight its rows resist a change of the input. */
        double stiffness = 1;

        Trajectory trajectory;
        Trajectory tried;

        Seed(double[] goal, double weight) {
            this.goal = goal;
            this.weight = weight;
        }

        Trajectory simulate(double[] candidate, double at) {
            Rules bounded = trajectory == null || trajectory.failed()
                    ? rules
                    : rules.within(DETOUR
                            * Math.max(SHORT_TRAJECTORY, trajectory.knots().size()));
            return Simulation.of(feedback, candidate, bounded, DenseLoops.times(at, goal));
        }

        void moveInUntilItReturns() {
            while (trajectory.failed() && share > NEAREST) {
                share /= GROWTH * GROWTH;
                trajectory = simulate(coefficients, share);
            }
        }

        void moveOut() {
            if (share < 1 && !trajectory.failed()) {
                double farther = Math.min(1, share * GROWTH);
                Trajectory there = simulate(coefficients, farther);
                if (!there.failed()) {
                    share = farther;
                    trajectory = there;
                }
            }
            moveInUntilItReturns();
        }

        boolean counts() {
            return !trajectory.failed() && trajectory.knots().size() > 1 && trajectory.cost() > 0;
        }

        /** The factor by which the step that was tried multiplies the cost. */
        double rise() {
            return counts() ? Math.min(LOSS, tried.cost() / trajectory.cost()) : 1;
        }
    }

    /** A row of the least squares: V's slope along a direction or, with none, V itself should change by so much. */
    private record Row(double[] state, double[] direction, double change, double weight) {}

    TrajectoryFit(Regulator regulator, Box box, List<Integer> degrees, LinearRegulator linear) {
        this.box = box;
        this.linear = linear;
        feedback = Feedback.forFitting(regulator, monomials(regulator, degrees));
        basis = feedback.basis;
        positivity = new Positivity(box, basis, linear);
        rules = Rules.ideal(Optional.of(linear));
        terms = basis.size();
        coefficients = basis.coefficients(linear.value());
        seeds = IntStream.range(0, Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, STARTS_PER_TERM * terms)))
                .mapToObj(this::seed)
                .toList();
    }

    /**
     * Where the linearization's cost is blind to some states, V has no quadratic terms in them. If nothing at all
     * happens that costs while the others are zero, V is level there too. A fit would only add noise of either sign.
     */
    private List<Monomial> monomials(Regulator regulator, List<Integer> degrees) {
        int[] seen = linear.seenStates();
        boolean level = regulator.isFreeWithout(seen, box);
        return Monomial.all(regulator.x().size(), degrees).stream()
                .filter(term -> Arrays.stream(seen).map(term::exponent).sum() >= 2 || !level && term.degree() > 2)
                .toList();
    }

    /** A quarter are anywhere in the box, a quarter are inside its ellipsoid, and half are on that. */
    private Seed seed(int k) {
        if (k % 4 == 0) {
            double[] goal = box.anywhere(random);
            return new Seed(goal, box.radius(goal) > 1 ? CORNER_WEIGHT : 1);
        }
        return new Seed(DenseLoops.times(k % 4 == 1 ? random.nextDouble(0.1, 1) : 1, box.onEllipsoid(random)), 1);
    }

    PolicyIteration run(Consumer<String> progress) {
        forEachSeed(seed -> {
            seed.trajectory = seed.simulate(coefficients, 1);
            seed.moveInUntilItReturns();
        });
        double rowsPerVisit = seeds.size() * (feedback.inputs + 1.0);
        double workPerRow = terms * terms / 2.0;
        double rows = Math.max(FEWEST_ROWS_PER_TERM * terms, ROUND_BUDGET / workPerRow);
        int visits = (int) Math.min(MOST_VISITS_PER_START, Math.ceil(rows / rowsPerVisit));
        double work = visits * rowsPerVisit * workPerRow;
        int rounds = (int) Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, WHOLE_BUDGET / work));
        List<Double> integrals = new ArrayList<>();
        for (int round = 1, stalls = 0; round <= rounds && stalls < 2; round++) {
            double reach = mean(seed -> seed.share);
            double stiffness = mean(seed -> seed.stiffness);
            double fall = stepTowards(positivity.solve(leastSquares(visits), coefficients));
            forEachSeed(Seed::moveOut);
            boolean gained = fall > STALLED
                    || mean(seed -> seed.share) > reach + STALLED
                    || mean(seed -> seed.stiffness) > stiffness;
            stalls = gained ? 0 : stalls + 1;
            integrals.add(box.integral(value()));
            progress.accept(String.format(
                    Locale.ROOT,
                    "round %d on trajectories: the cost falls by %.2f %%, %d of %d starts are at their full distance",
                    round,
                    100 * (1 - Math.exp(-Math.max(0, fall))),
                    seeds.stream().filter(seed -> seed.share == 1).count(),
                    seeds.size()));
        }
        return new PolicyIteration(value(), integrals);
    }

    private void forEachSeed(Consumer<Seed> action) {
        DenseLoops.inParallel(seeds.size(), k -> action.accept(seeds.get(k)));
    }

    private double mean(ToDoubleFunction<Seed> quantity) {
        return seeds.stream().mapToDouble(quantity).average().orElseThrow();
    }

    private Polynomial value() {
        return Polynomial.of(basis.terms, coefficients);
    }

    private NormalEquations leastSquares(int visits) {
        double[] offsets = random.doubles(seeds.size()).toArray();
        List<Row> rows = IntStream.range(0, seeds.size())
                .parallel()
                .filter(k -> seeds.get(k).counts())
                .mapToObj(k -> rowsOf(seeds.get(k), visits, offsets[k]))
                .flatMap(List::stream)
                .toList();
        NormalEquations equations = new NormalEquations(terms, RIDGE * terms * terms);
        equations.add(rows, row -> {
            double[] entries = Arrays.copyOf(
                    row.direction == null ? basis.at(row.state) : basis.slopes(row.state, row.direction), terms + 1);
            entries[terms] = row.change;
            return DenseLoops.times(Math.sqrt(row.weight), entries);
        });
        return equations;
    }

    private List<Row> rowsOf(Seed seed, int count, double offset) {
        double cost = seed.trajectory.cost();
        Feedback.Law law = feedback.law(coefficients);
        List<Visit> visits = Visit.along(seed.trajectory, law, linear, count, offset);
        List<Row> rows = new ArrayList<>();
        double promised = 0;
        for (Visit visit : visits) {
            for (double[] direction : law.directions(visit.state())) {
                double change = DenseLoops.dot(direction, visit.costate())
                        - DenseLoops.dot(coefficients, basis.slopes(visit.state(), direction));
                promised += change * change * visit.duration() / cost;
                rows.add(new Row(visit.state(), direction, change, visit.duration() / cost));
            }
        }
        // Near the edge of what the policy brings back, the gradient promises to save more than the whole cost.
        double trust = 1 / Math.sqrt(1 + promised);
        double weight = seed.weight / seeds.size();
        rows.replaceAll(row -> new Row(
                row.state, row.direction, row.change * trust / seed.stiffness, row.weight * weight * seed.stiffness));
        for (Visit visit : visits) {
            double change = visit.costToGo() - DenseLoops.dot(coefficients, basis.at(visit.state()));
            double relative = Math.pow(trust / visit.costToGo(), 2);
            rows.add(new Row(visit.state(), null, change, VALUE_WEIGHT * weight * relative / visits.size()));
        }
        return trust > 0 ? rows : List.of();
    }

    /** Takes the longest step that does no harm, if any, and returns the fall of the mean log J. */
    private double stepTowards(double[] fitted) {
        for (double step : STEPS) {
            double[] candidate = DenseLoops.combine(1 - step, coefficients, step, fitted);
            if (!positivity.holds(candidate)) {
                continue;
            }
            forEachSeed(seed -> seed.tried = seed.simulate(candidate, seed.share));
            if (step == 1) {
                seeds.forEach(seed ->
                        seed.stiffness = Math.max(1, seed.stiffness * (seed.rise() > 2 ? STIFFENING : EASING)));
            }
            double fall = -mean(seed -> seed.weight * Math.log(seed.rise()));
            if (fall > -NOISE) {
                coefficients = candidate;
                seeds.forEach(seed -> seed.trajectory = seed.tried);
                return fall;
            }
        }
        return 0;
    }
}
