package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Equations and margins in some unknowns, as numbers, and Gauss and Newton's method on them. It finds a solution near its start. */
final class Equations {
    /** A residual is zero, and a margin kept, within this share of its magnitude. */
    private static final double SOLVED = 1e-11;

    /** Below this share of its magnitude, a slope or a part of a step is rounding. */
    private static final double NOISE = 1e-13;

    /** An unknown that one step shrinks by this factor is on its way to zero, which no relative test sees it reach. */
    private static final double VANISHING = 1e-8;

    /** A step must take away this share of the merit. */
    private static final double PROGRESS = 1e-6;

    /** An exponential that underflowed would pass for a root. This is lost beside any other term. */
    private static final Expr LEAST_EXPONENTIAL = Expr.constant(1e-200);

    private static final int STEPS = 100;
    private static final int HALVINGS = 50;

    private final int equations;
    private final int rows;
    private final int unknowns;
    private final Kernels kernels;
    private final double[] workspace;

    /** @param given the value of every other symbol */
    Equations(List<Expr> residuals, List<Expr> margins, List<Expr> unknowns, Map<Expr, Double> given) {
        List<Expr> all = Stream.concat(withoutUnderflow(residuals).stream(), margins.stream())
                .toList();
        equations = residuals.size();
        rows = all.size();
        this.unknowns = unknowns.size();
        List<Expr> others = new ArrayList<>(given.keySet());
        others.removeAll(unknowns);
        kernels = new Program(
                        others,
                        List.of(
                                withMagnitudes("values", unknowns, all),
                                withMagnitudes(
                                        "slopes",
                                        unknowns,
                                        Calculus.jacobian(all, unknowns).entries())))
                .interpret();
        workspace = kernels.workspace(others.stream().mapToDouble(given::get).toArray());
    }

    private static List<Expr> withoutUnderflow(List<Expr> residuals) {
        Map<Expr, Expr> floored = new HashMap<>();
        Graph.order(residuals).stream()
                .filter(e -> e.op() == Op.EXP)
                .forEach(e -> floored.put(e, e.plus(LEAST_EXPONENTIAL)));
        return Graph.substitute(residuals, floored);
    }

    private static Routine withMagnitudes(String name, List<Expr> unknowns, List<Expr> values) {
        List<Expr> both = Stream.concat(values.stream(), Magnitudes.of(values, Map.of()).stream())
                .toList();
        return new Routine(name, "", unknowns, List.of(), both);
    }

    /** The numbers, then their magnitudes, with 0 for a magnitude that is not finite. */
    private double[] run(String routine, double[] z, int count) {
        double[] y = new double[2 * count];
        kernels.get(routine).apply(z, null, workspace, y);
        for (int i = count; i < y.length; i++) {
            y[i] = Double.isFinite(y[i]) ? y[i] : 0;
        }
        return y;
    }

    /** The residuals, then the margins. */
    double[] values(double[] z) {
        return Arrays.copyOf(run("values", z, rows), rows);
    }

    double[] magnitudes(double[] z) {
        return Arrays.copyOfRange(run("values", z, rows), rows, 2 * rows);
    }

    /** Each residual and margin as a share of its magnitude; −∞ where it is not finite. */
    double[] shares(double[] z) {
        double[] y = run("values", z, rows);
        return IntStream.range(0, rows)
                .mapToDouble(i -> y[i] == 0 ? 0 : Double.isFinite(y[i]) ? y[i] / y[rows + i] : Double.NEGATIVE_INFINITY)
                .toArray();
    }

    boolean isSolution(double[] z) {
        return holds(z, equationRows());
    }

    private boolean holds(double[] z, int[] active) {
        double[] shares = shares(z);
        return Arrays.stream(active).allMatch(i -> Math.abs(shares[i]) <= SOLVED);
    }

    private int[] equationRows() {
        return IntStream.range(0, equations).toArray();
    }

    /** The position among the margins of the one that is broken most. */
    OptionalInt broken(double[] z) {
        double[] shares = shares(z);
        return IntStream.range(0, rows - equations)
                .filter(i -> shares[equations + i] < -SOLVED)
                .reduce((a, b) -> shares[equations + a] <= shares[equations + b] ? a : b);
    }

    Linearization linearize(double[] z, BitSet pinned) {
        return linearize(z, pinned, equationRows());
    }

    private Linearization linearize(double[] z, BitSet pinned, int[] active) {
        double[] y = run("slopes", z, rows * unknowns);
        double[][] slopes = new double[active.length][unknowns];
        for (int i = 0; i < active.length; i++) {
            for (int j = pinned.nextClearBit(0); j < unknowns; j = pinned.nextClearBit(j + 1)) {
                double slope = y[active[i] * unknowns + j];
                boolean counts =
                        Double.isFinite(slope) && Math.abs(slope) > NOISE * y[(rows + active[i]) * unknowns + j];
                slopes[i][j] = counts ? slope : 0;
            }
        }
        return new Linearization(slopes, pick(magnitudes(z), active), unknowns);
    }

    private static double[] pick(double[] values, int[] positions) {
        return Arrays.stream(positions).mapToDouble(i -> values[i]).toArray();
    }

    /** Moves the unknowns that are not pinned, and says whether they have come to solve the equations. */
    boolean settle(double[] z, BitSet pinned) {
        return settle(z, pinned, equationRows());
    }

    /** The same inside the margins: one that a solution breaks is held at zero from then on. */
    boolean settleInside(double[] z, BitSet pinned) {
        int[] active = equationRows();
        while (active.length <= rows && settle(z, pinned, active)) {
            OptionalInt broken = broken(z);
            if (broken.isEmpty()) {
                return true;
            }
            active = IntStream.concat(Arrays.stream(active), IntStream.of(equations + broken.getAsInt()))
                    .toArray();
        }
        return false;
    }

    private boolean settle(double[] z, BitSet pinned, int[] active) {
        for (int k = 0; k < STEPS; k++) {
            if (holds(z, active)) {
                return true;
            }
            if (!improve(z, pinned, active)) {
                return false;
            }
        }
        return false;
    }

    private boolean improve(double[] z, BitSet pinned, int[] active) {
        double[] residuals = pick(values(z), active);
        Linearization there = linearize(z, pinned, active);
        double merit = there.merit(residuals);
        if (!Double.isFinite(merit)) {
            return false;
        }
        double[] step = there.step(residuals);
        double longest = Arrays.stream(step).map(Math::abs).max().orElse(0);
        double[] next = z.clone();
        for (int k = 0; k < HALVINGS; k++) {
            for (int j = pinned.nextClearBit(0); j < unknowns; j = pinned.nextClearBit(j + 1)) {
                double unit = Math.scalb(there.unknownScale[j], -k);
                next[j] = z[j] + unit * step[j];
                next[j] = Math.abs(next[j]) < VANISHING * Math.abs(z[j]) + NOISE * unit * longest ? 0 : next[j];
            }
            if (there.merit(pick(values(next), active)) < (1 - PROGRESS) * merit) {
                System.arraycopy(next, 0, z, 0, unknowns);
                return true;
            }
        }
        return false;
    }
}
