package org.ghjb.internal.controller.barrier;

import static org.ghjb.internal.io.Numbers.show;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.barrier.Probes.Region;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * What a barrier differentiates to keep B ≥ 0, and how often. Mostly that is B, until the input appears.
 *
 * <p>But the input's first effect may be the reverse of its lasting one, as with an elevator's own lift: B has a zero z
 * in the right half-plane. A barrier on that first effect diverges. So B is written as y − ẏ/z, where y is the mean of
 * B's future, discounted at the rate z. The input reaches y one order later and the right way, and B cannot be kept for
 * good unless y ≥ 0. A zero that is too fast for a hold is taken out in the same way.
 *
 * @param output B, or y
 * @param room how far above 0 the output is steered, for the reverse response
 * @param first the order at which the input first appears in B
 * @param degree the order that steers the output; whatever the input does before it counts as a disturbance
 */
record Steering(Expr output, double room, int first, int degree, String remark) {
    /** The share of the points that must agree on the zeros. */
    private static final double AGREEING = 0.75;

    /** A reverse response within this share of the margin's span is given away. A larger one gets its own barrier. */
    private static final double WEAK = 0.02;

    /** An input in B itself does not steer if it moves B by at most this share of its span. */
    private static final double SLIGHT = 0.125;

    /** With several zeros it cannot get one, and up to this share is given away. */
    private static final double AFFORDABLE = 0.5;

    /** The share of the span by which y's barrier stays inside B's. From B's very boundary the plant could never leave. */
    private static final double CLEARANCE = 1e-3;

    /** On a nonlinear plant y keeps some of the input's first effect. With more than this share it is of no use. */
    private static final double REMNANT = 0.25;

    /** B's slope along the input may change by this share within the zero's time constant. */
    private static final double STEADY = 0.3;

    /** y has enough terms when it is within this share of the linearization's. */
    private static final double EXACT = 1e-9;

    private static final int LARGEST_TERM = 600;

    /** One or two, for a function whose relative degree is {@code first}. The first of them keeps the function itself. */
    static List<Steering> of(Probes probes, RelativeDegree degrees, Expr function, int first) {
        List<Response> all = Response.of(probes, function, first);
        Optional<Response> found = agreed(all).filter(response -> isSteady(probes, degrees, function, first, response));
        if (found.isEmpty()) {
            return Stream.concat(
                            Stream.of(direct(degrees, function, first)),
                            first == 0 ? behindWeakInput(probes, degrees, function).stream() : Stream.empty())
                    .toList();
        }
        Response response = found.get();
        double span = probes.sizes.span(function);
        double undershoot = all.stream()
                .filter(other -> isLike(other, response))
                .mapToDouble(other -> other.undershoot(first))
                .max()
                .orElseThrow();
        Expr y = steered(probes, degrees, function, response);
        int degree = first + response.passed().size();
        double hold = probes.problem.run().step();
        String why = "the input's effect at order " + first
                + (response.reversals() > 0 ? " is reversed" : " is outweighed") + " within about "
                + show(response.lag() * hold, 2) + " s";
        double remnant = Probes.median(Arrays.stream(degrees.authority(y, Math.max(first, 1), Region.NEAR)));
        boolean fits = first == 0 || remnant * Math.pow(hold, first) <= REMNANT * response.authority();
        // The two rows of B and y can be met together only if one zero lies between them.
        boolean isSingle = response.reversals() <= 1;
        // From a start within the room, making that room would itself take B out.
        double start = probes.atStart(y);
        boolean isCramped = fits && isSingle && start >= 0 && start < undershoot;
        if (first > 0 && !isCramped && undershoot <= (fits && !isSingle ? AFFORDABLE : WEAK) * span) {
            String room = undershoot > 0 ? ", and B keeps " + show(undershoot, 2) + " in hand for that" : "";
            return List.of(new Steering(y, undershoot, first, degree, why + room));
        }
        if (fits && isSingle) {
            double clearance = Math.min(Math.min(undershoot, CLEARANCE * span), Math.max(0, start / 2));
            return List.of(
                    new Steering(function, 0, first, first, ""),
                    new Steering(
                            y, clearance, first, degree, why + ", so this barrier is on what B comes to after that"));
        }
        return List.of(new Steering(function, 0, first, first, why + " near the start, which is not allowed for"));
    }

    private static Steering direct(RelativeDegree degrees, Expr function, int first) {
        int degree = first;
        while (degree > 0 && degree < RelativeDegree.HIGHEST && degrees.isOutweighed(function, degree)) {
            degree++;
        }
        String remark = degree > first ? "the input's effect at order " + first + " is too weak to steer by" : "";
        return new Steering(function, 0, first, degree, remark);
    }

    /**
     * For a function that holds the input. If that can hardly move it within the limits, it cannot stop the momentum of
     * the states in it either, so those need a barrier of their own.
     */
    private static Optional<Steering> behindWeakInput(Probes probes, RelativeDegree degrees, Expr function) {
        List<Expr> slopes = Calculus.gradient(function, probes.u);
        double authority = 0;
        for (int j = 0; j < slopes.size(); j++) {
            double range = probes.atStart(
                    probes.problem.upper().get(j).minus(probes.problem.lower().get(j)));
            authority += slopes.get(j).isZero() ? 0 : probes.typical(slopes.get(j)) * range / 2;
        }
        double span = probes.sizes.span(function);
        if (!(authority <= SLIGHT * span)) {
            return Optional.empty();
        }
        // What the input must make up at y's boundary, so that no more than a weak effect is given away.
        Expr y = probes.atMiddle(List.of(function)).get(0).plus(Expr.constant(Math.max(0, authority - WEAK * span)));
        int degree = degrees.of(y).orElse(0);
        // Where the plant's own forces outdo the inputs, as a stiff spring does, that barrier could only be infeasible.
        if (degree < 2
                || probes.typical(degrees.derivative(y, degree))
                        > Probes.median(Arrays.stream(degrees.authority(y, degree, Region.NEAR)))) {
            return Optional.empty();
        }
        String why = "the input in it is too weak to stop the states, so this barrier is on them";
        return Optional.of(new Steering(y, 0, 0, degree, why));
    }

    /** The median of the responses, if nearly all have the same kinds of zeros to pass. */
    private static Optional<Response> agreed(List<Response> all) {
        return all.stream()
                .filter(one -> !one.passed().isEmpty())
                .map(one -> all.stream()
                        .filter(other -> isLike(other, one))
                        .sorted(Comparator.comparingDouble(Response::lag))
                        .toList())
                .filter(alike -> alike.size() >= AGREEING * all.size())
                .findFirst()
                .map(alike -> alike.get(alike.size() / 2));
    }

    /**
     * Whether B's slope along the input outlasts the zero's time constant. If not, as with a braking distance near rest,
     * the zero is the linearization's and not the plant's.
     */
    private static boolean isSteady(
            Probes probes, RelativeDegree degrees, Expr function, int first, Response response) {
        List<Expr> slopes = first == 0
                ? Calculus.gradient(function, probes.u)
                : Calculus.gradient(degrees.derivative(function, first - 1), probes.x);
        List<Expr> rates = Calculus.along(slopes, probes.x, probes.rates);
        List<Expr> changes = first == 0 ? rates : probes.inputColumns.times(rates);
        double change = Probes.median(probes.at(Region.NEAR, changes).stream()
                .mapToDouble(values -> IntStream.range(0, values.length)
                        .mapToDouble(j -> Math.abs(values[j]) * probes.reach[j])
                        .sum()));
        return change * Math.pow(probes.problem.run().step(), first + 1) * response.lag()
                <= STEADY * response.authority();
    }

    private static boolean isLike(Response one, Response other) {
        return one.passed().size() == other.passed().size() && one.reversals() == other.reversals();
    }

    /**
     * y as B plus multiples of its derivatives, which follows the coordinates and the parameters as B does. For a linear
     * plant that is exact (Cayley and Hamilton).
     */
    private static Expr steered(Probes probes, RelativeDegree degrees, Expr function, Response response) {
        Expr base = probes.atMiddle(List.of(function)).get(0);
        SimpleMatrix wanted = response.steered().minus(response.output()).transpose();
        SimpleMatrix basis = new SimpleMatrix(wanted.getNumRows(), 0);
        SimpleMatrix weights = new SimpleMatrix(0, 1);
        SimpleMatrix row = response.output();
        List<Expr> terms = new ArrayList<>();
        Expr derivative = base;
        double scale = 1;
        while (terms.size() < wanted.getNumRows()) {
            row = row.mult(response.flow());
            derivative = degrees.derivative(derivative, 1);
            double length = row.normF();
            if (!(length > 0)
                    || (!terms.isEmpty() && Graph.order(List.of(derivative)).size() > LARGEST_TERM)) {
                break;
            }
            row = row.divide(length);
            scale *= probes.problem.run().step() / length;
            terms.add(derivative.times(scale));
            basis = basis.concatColumns(row.transpose());
            weights = basis.pseudoInverse().mult(wanted);
            if (basis.mult(weights).minus(wanted).normF() <= EXACT * wanted.normF()) {
                break;
            }
        }
        for (int k = 0; k < terms.size(); k++) {
            base = base.plus(terms.get(k).times(weights.get(k)));
        }
        return base;
    }
}
