package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.trim.Balance.Row;
import org.ghjb.internal.controller.trim.Request.Bound;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;

/**
 * Looks for the solutions of a balance from many seeded starts, and takes the one inside the bounds at which the most
 * unknowns have the value that is wished for them, and then the nearest. It can miss a solution that no start leads to.
 */
final class RestSearch {
    /**
     * What is solved for. Earlier ones get their wish first.
     *
     * @param wish the value that it keeps if it can; NaN for none
     * @param near the value that it is otherwise to be near
     * @param low the least value worth trying, or −∞
     */
    record Unknown(Expr symbol, boolean state, double wish, double near, double low, double high) {
        /** Whether the value was chosen for it, and not forced by the equations. */
        boolean isChosen(double value) {
            return value == wish || value == near || Math.min(value - low, high - value) <= SAME * Math.abs(value);
        }
    }

    /** Values that differ by this share of their scale are the same. */
    private static final double SAME = 1e-8;

    /** A solution beyond this only shows where an equation tends to. */
    private static final double EXTREME = 1e100;

    private static final int MOST_STARTS = 40;
    private static final int FEWEST_STARTS = 2;

    /** The starts together get about this many operations of linear algebra per step. */
    private static final double WORK = 3e6;

    /** While nothing is found, this many times the starts are tried, over ever more orders of magnitude. */
    private static final int PERSISTENCE = 5;

    private static final double DECADES = 12;

    /** A start is far if it is scattered over this many times the unknowns' scales. */
    private static final double FAR = 100;

    final List<Row> rows;
    final List<Unknown> unknowns;
    final List<Bound> bounds;
    final Map<Expr, Double> given;
    final Equations equations;

    private final Random random = new Random(1);
    private final BitSet none = new BitSet();
    private double[] first;
    private double[] best;
    private double[] outside;
    private double[] closest;

    /** @param given the value of every other symbol */
    RestSearch(List<Row> rows, List<Unknown> unknowns, List<Bound> bounds, Map<Expr, Double> given) {
        this.rows = rows;
        this.unknowns = unknowns;
        this.bounds = bounds;
        this.given = given;
        equations = new Equations(
                Balance.residuals(rows), bounds.stream().map(Bound::margin).toList(), symbols(), given);
    }

    List<Expr> symbols() {
        return unknowns.stream().map(Unknown::symbol).toList();
    }

    /** @param persistent whether to try much longer if nothing is found */
    RestSearch run(boolean persistent) {
        boolean affine = Calculus.isAffine(Balance.residuals(rows), symbols());
        int starts = (int) Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, WORK / Math.pow(unknowns.size(), 3)));
        attempt(each(u -> Double.isNaN(u.wish) ? u.near : u.wish));
        double[] near = each(Unknown::near);
        attempt(near.clone());
        if (unknowns.isEmpty() || (affine && (best != null || outside == null))) {
            return this;
        }
        double[] scale = equations.linearize(near, none).unknownScale;
        double[] terms = equations.magnitudes(near);
        for (int k = 0; k < (best == null && persistent ? PERSISTENCE * starts : starts); k++) {
            double decades = k % 4 == 3 ? DECADES * Math.min(1, (k + 1.0) / starts) : 1;
            double reach = Math.pow(10, random.nextDouble(-decades, decades));
            double[] z = scattered(scale, reach);
            if (reach < FAR || !isMirage(z, terms)) {
                attempt(z);
            }
        }
        return this;
    }

    /** The best solution inside the bounds. */
    Optional<double[]> solution() {
        return Optional.ofNullable(best);
    }

    /** The best solution, if need be outside the bounds. */
    Optional<double[]> anySolution() {
        return Optional.ofNullable(best == null ? outside : best);
    }

    /** Without a solution, the point that came closest. */
    double[] closest() {
        return closest;
    }

    /** Whether, at a solution, these unknowns can make up for any small change of the others. */
    boolean isAnsweredBy(List<Expr> some, double[] z) {
        Linearization there = equations.linearize(z, none);
        return there.independentUnknowns(some.stream().map(symbols()::indexOf).toList())
                        .size()
                == there.independentUnknowns(
                                IntStream.range(0, z.length).boxed().toList())
                        .size();
    }

    /** Every symbol's value, with these for the unknowns. */
    Map<Expr, Double> numbers(double[] z) {
        Map<Expr, Double> numbers = new HashMap<>(given);
        IntStream.range(0, z.length).forEach(j -> numbers.put(unknowns.get(j).symbol, z[j]));
        return numbers;
    }

    private double[] each(ToDoubleFunction<Unknown> value) {
        return unknowns.stream().mapToDouble(value).toArray();
    }

    /** Half of the starts are positive, where roots and logarithms are defined. */
    private double[] scattered(double[] scale, double reach) {
        boolean positive = random.nextBoolean();
        double[] z = new double[scale.length];
        for (int j = 0; j < z.length; j++) {
            Unknown u = unknowns.get(j);
            double size = Math.max(Math.abs(u.near), first == null ? 0 : Math.abs(first[j]));
            z[j] = u.near + reach * random.nextGaussian() * (size > 0 ? size : scale[j]);
            z[j] = positive ? Math.abs(z[j]) : z[j];
            if (Double.isFinite(u.high - u.low) && random.nextBoolean()) {
                z[j] = u.low + random.nextDouble() * (u.high - u.low);
            }
        }
        return z;
    }

    /**
     * Settles a far start, and says whether it then only seems a solution: huge terms that cancel hide a residual that counts
     * beside the usual terms.
     */
    private boolean isMirage(double[] z, double[] usualTerms) {
        if (!equations.settle(z, none)) {
            return true;
        }
        double[] residuals = equations.values(z);
        return IntStream.range(0, rows.size())
                .anyMatch(i -> usualTerms[i] > 0 && Math.abs(residuals[i]) > usualTerms[i] / FAR);
    }

    private void attempt(double[] z) {
        if (!equations.settle(z, none) || Arrays.stream(z).anyMatch(value -> Math.abs(value) > EXTREME)) {
            closest = closest == null || miss(z) < miss(closest) ? z : closest;
            return;
        }
        tidy(z);
        first = first == null ? z : first;
        double[] inside = z.clone();
        if (equations.settleInside(inside, none)) {
            grantWishes(inside);
            tidy(inside);
            best = best == null || isBetter(inside, best) ? inside : best;
        } else {
            outside = outside == null || isBetter(z, outside) ? z : outside;
        }
    }

    private double miss(double[] z) {
        return Arrays.stream(equations.shares(z), 0, rows.size()).map(Math::abs).sum();
    }

    /** Takes whole turns off what turns out to be an angle, and rounding off what is as wished. */
    private void tidy(double[] z) {
        double[] scale = equations.linearize(z, none).unknownScale;
        for (int j = 0; j < z.length; j++) {
            Unknown u = unknowns.get(j);
            replace(z, j, z[j] - 2 * Math.PI * Math.rint((z[j] - u.near) / (2 * Math.PI)));
            if (Math.abs(z[j] - u.wish) <= SAME * scale[j]
                    || Math.abs(Math.IEEEremainder(z[j] - u.wish, 2 * Math.PI)) <= SAME * Math.abs(z[j])) {
                replace(z, j, u.wish);
            }
        }
    }

    private void replace(double[] z, int j, double value) {
        double[] other = z.clone();
        other[j] = value;
        if (value != z[j]
                && equations.isSolution(other)
                && (equations.broken(other).isEmpty() || equations.broken(z).isPresent())) {
            z[j] = value;
        }
    }

    /** Spends the freedom that the equations leave: on wishes, and then on nearness. */
    private void grantWishes(double[] z) {
        BitSet pinned = new BitSet();
        for (double[] targets : List.of(each(Unknown::wish), each(Unknown::near))) {
            Linearization there = null;
            for (int j = pinned.nextClearBit(0); j < z.length; j = pinned.nextClearBit(j + 1)) {
                there = there == null && z[j] != targets[j] ? equations.linearize(z, pinned) : there;
                if (z[j] == targets[j] || (!Double.isNaN(targets[j]) && there.isFree(j))) {
                    double[] other = z.clone();
                    other[j] = targets[j];
                    pinned.set(j);
                    pinned.set(j, equations.settleInside(other, pinned));
                    if (pinned.get(j)) {
                        System.arraycopy(other, 0, z, 0, z.length);
                        there = null;
                    }
                }
            }
        }
    }

    private boolean isBetter(double[] a, double[] b) {
        List<Comparator<double[]>> tests = List.of(
                Comparator.comparingLong(z -> -wishes(z, true)),
                Comparator.comparingLong(z -> -wishes(z, false)),
                (p, q) -> compareDistances(p, q, true),
                (p, q) -> compareDistances(p, q, false),
                Comparator.comparingLong(
                        z -> Arrays.stream(z).filter(value -> value < 0).count()));
        return tests.stream().reduce(Comparator::thenComparing).orElseThrow().compare(a, b) < 0;
    }

    private long wishes(double[] z, boolean states) {
        return IntStream.range(0, z.length)
                .filter(j -> unknowns.get(j).state == states && z[j] == unknowns.get(j).wish)
                .count();
    }

    /** The elements of a vector share a unit. Each variable then votes by how much nearer it is, as a share. */
    private int compareDistances(double[] a, double[] b, boolean states) {
        Map<String, List<Integer>> variables = new HashMap<>();
        for (int j = 0; j < a.length; j++) {
            if (unknowns.get(j).state == states) {
                variables
                        .computeIfAbsent(unknowns.get(j).symbol.name().split("\\[")[0], key -> new ArrayList<>())
                        .add(j);
            }
        }
        double votes = 0;
        for (List<Integer> elements : variables.values()) {
            double first = squaredDistance(a, elements);
            double second = squaredDistance(b, elements);
            double size = elements.stream().mapToDouble(j -> a[j] * a[j]).sum();
            votes += first == second ? 0 : (first - second) / (first + second + SAME * size);
        }
        return Math.abs(votes) < SAME ? 0 : (int) Math.signum(votes);
    }

    private double squaredDistance(double[] z, List<Integer> elements) {
        return elements.stream()
                .mapToDouble(j -> Math.pow(z[j] - unknowns.get(j).near, 2))
                .sum();
    }
}
