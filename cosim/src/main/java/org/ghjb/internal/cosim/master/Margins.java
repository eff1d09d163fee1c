package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Interval;
import org.ghjb.internal.symbolic.Rounding;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * The code that judges each scalar comparison of a problem's constraints. A <i>point</i> is the states and then the time. A
 * <i>box</i> is a point, its radii, the point's slope, and that slope's radii. Threads may share it.
 */
final class Margins {
    /** A margin is violated below minus this share of its {@link Rounding#size}. */
    private static final double OF_SIZE = 1e-9;

    /** An offset or a far start makes the size large. So it is also violated below minus this share of its scale. */
    private static final double OF_SCALE = 1e-6;

    /** Rounding may leave this share of the size that it has with no typical sizes added, whatever the scale. */
    private static final double ROUNDING = 1e-13;

    private final Problem problem;
    private final Sizes sizes;
    private final Function<List<Routine>, Kernels> compiler;
    private final List<Expr> written = new ArrayList<>();
    private final List<Expr> margins;

    private final int[] constraints;
    private final List<Expr> point;
    private final List<Expr> slope;
    private final List<Expr> boxSymbols;
    private final Map<Expr, Interval> box = new HashMap<>();
    private final Map<Integer, Closeup> closeups = new ConcurrentHashMap<>();

    /**
     * The code for one margin alone. Its routines are {@code margin} and {@code scales} at a point, and {@code bounds} over
     * a box: the margin's lower bound, and those of its slope, which are NaN if it may jump.
     *
     * @param span see {@link Sizes#span}
     */
    record Closeup(Kernels kernels, double span) {
        /** From the three {@code scales}. The margin's scale is its span, or the size of its sides at the origin if less. */
        double tolerance(double size, double sides, double local) {
            double known = Double.isFinite(size) ? size : span;
            double scale = sides > 0 && sides < span ? sides : span;
            return Math.min(OF_SIZE * known, OF_SCALE * scale + (Double.isFinite(local) ? ROUNDING * local : 0));
        }
    }

    Margins(Problem problem, Sizes sizes, Function<List<Routine>, Kernels> compiler) {
        this.problem = problem;
        this.sizes = sizes;

        this.compiler = compiler;
        problem.constraints().forEach(constraint -> written.addAll(constraint.margins()));
        margins = Schedule.inTime(problem, written);
        constraints = IntStream.range(0, problem.constraints().size())
                .flatMap(c -> problem.constraints().get(c).margins().stream().mapToInt(margin -> c))
                .toArray();
        point = point(problem);
        slope = symbols("slope");
        List<Expr> radii = symbols("radius");
        List<Expr> slopeRadii = symbols("slopeRadius");
        boxSymbols =
                Stream.of(point, radii, slope, slopeRadii).flatMap(List::stream).toList();
        for (int i = 0; i < point.size(); i++) {
            box.put(point.get(i), Interval.around(point.get(i), radii.get(i)));
            box.put(slope.get(i), Interval.around(slope.get(i), slopeRadii.get(i)));
        }
    }

    static List<Expr> point(Problem problem) {
        return Stream.concat(problem.plant().x().stream(), Stream.of(Problem.TIME))
                .toList();
    }

    int count() {
        return constraints.length;
    }

    /** The position of the constraint that a margin is from. */
    int constraint(int margin) {
        return constraints[margin];
    }

    List<Routine> routines() {
        List<Expr> floors =
                Interval.of(margins, box).stream().map(Interval::low).toList();
        return List.of(routine("margins", point, margins), routine("floors", boxSymbols, floors));
    }

    /** It is made when it is first needed, which for most margins of a large problem is never. */
    Closeup closeup(int margin) {
        return closeups.computeIfAbsent(margin, this::newCloseup);
    }

    private Closeup newCloseup(int position) {
        Expr margin = margins.get(position);
        Expr rate = Calculus.along(List.of(margin), point, slope).get(0);
        List<Interval> bounds = Interval.of(List.of(margin, rate), box);
        Expr jumps = Interval.zeroIfContinuous(margin, box);
        List<Expr> results = List.of(
                bounds.get(0).low(),
                bounds.get(1).low().plus(jumps),
                bounds.get(1).high().plus(jumps));
        Kernels kernels = compiler.apply(List.of(
                routine("margin", point, List.of(margin)),
                routine("bounds", boxSymbols, results),
                routine("scales", point, Schedule.inTime(problem, scales(written.get(position))))));
        return new Closeup(kernels, sizes.span(written.get(position)));
    }

    private List<Expr> scales(Expr margin) {
        Map<Expr, Expr> origin = new HashMap<>();
        problem.plant().statesAndInputs().forEach(variable -> origin.put(variable, Expr.ZERO));
        Map<Expr, Double> none = new HashMap<>(sizes.all());
        none.replaceAll((variable, size) -> 0.0);
        return List.of(
                Rounding.size(margin, sizes.all()),
                Graph.substitute(Rounding.terms(margin), origin),
                Rounding.size(margin, none));
    }

    private Routine routine(String name, List<Expr> x, List<Expr> results) {
        return new Routine(name, "For the judge.", x, problem.plant().u(), results);
    }

    private List<Expr> symbols(String kind) {
        return IntStream.range(0, point.size())
                .mapToObj(i -> Expr.variable("judge." + kind + "." + i))
                .toList();
    }
}
