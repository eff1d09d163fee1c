package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.controller.barrier.Probes.Region;
import org.ghjb.internal.controller.problem.Modes;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/**
 * How a function answers the input, linearized at one point, along the direction of the inputs that moves it first. Time
 * is counted in holds, and each state in its size.
 *
 * @param flow the states' rates, and in a last row and column those of the constant 1
 * @param output the function, as a row over the states and that constant
 * @param authority how far the inputs move the first derivative that they appear in
 * @param passed the zeros that a barrier must not cancel: it would make each a pole of the loop
 */
record Response(SimpleMatrix flow, SimpleMatrix output, double authority, List<Complex_F64> passed) {
    /** A zero is apart from the poles if it is this many times as fast as all of them. */
    private static final double APART = 2;

    /** A zero within this share of a pole is that pole, which the function does not see or the input does not move. */
    private static final double SAME = 1e-2;

    private static final int SLICES = 400;
    private static final int MOST_STATES = 60;

    /** The other points are not tried if so many have no zero to pass, which is the usual case. */
    private static final int FIRST_POINTS = 5;

    /** At each point near the start at which it is defined. There is none where there can be no zero. */
    static List<Response> of(Probes probes, Expr function, int degree) {
        Map<Expr, Expr> rateOf = Graph.pairs(probes.x, probes.rates);
        Set<Expr> seen = new LinkedHashSet<>(Graph.variables(List.of(function)));
        seen.retainAll(rateOf.keySet());
        for (int before = -1; before < seen.size() && seen.size() <= MOST_STATES; ) {
            before = seen.size();
            seen.addAll(Graph.variables(seen.stream().map(rateOf::get).toList()));
            seen.retainAll(rateOf.keySet());
        }
        if (seen.size() <= degree || seen.size() > MOST_STATES) {
            return List.of();
        }
        List<Expr> variables = new ArrayList<>(seen);
        variables.addAll(probes.u);
        List<Expr> rows = new ArrayList<>(seen.stream().map(rateOf::get).toList());
        rows.add(function);
        List<Expr> entries = new ArrayList<>();
        for (Expr row : rows) {
            entries.addAll(Calculus.gradient(row, variables));
            entries.add(row);
        }
        int n = seen.size();
        double hold = probes.problem.run().step();
        double[] scale = Arrays.copyOf(probes.sizes.of(variables), variables.size() + 1);
        System.arraycopy(probes.reach, 0, scale, n, probes.reach.length);
        scale[variables.size()] = 1;
        SimpleMatrix rowScale = SimpleMatrix.diag(IntStream.rangeClosed(0, n)
                .mapToDouble(i -> i < n ? hold / scale[i] : 1)
                .toArray());
        List<Response> responses = new ArrayList<>();
        for (double[] values : probes.at(Region.NEAR, probes.atMiddle(entries))) {
            SimpleMatrix system = rowScale.mult(new SimpleMatrix(n + 1, scale.length, true, values))
                    .mult(SimpleMatrix.diag(scale));
            at(system, degree, hold / probes.problem.run().stop()).ifPresent(responses::add);
            if (responses.size() == FIRST_POINTS
                    && responses.stream().allMatch(response -> response.passed.isEmpty())) {
                break;
            }
        }
        return responses;
    }

    /**
     * From the system [A B f; c d y].
     *
     * @param slowest the least rate of growth that shows within the run
     */
    private static Optional<Response> at(SimpleMatrix system, int degree, double slowest) {
        int n = system.getNumRows() - 1;
        int last = system.getNumCols() - 1;
        SimpleMatrix a = system.extractMatrix(0, n, 0, n);
        SimpleMatrix b = system.extractMatrix(0, n, n, last);
        SimpleMatrix c = system.extractMatrix(n, n + 1, 0, n);
        SimpleMatrix first = system.extractMatrix(n, n + 1, n, last);
        for (int k = 0; k < degree; k++) {
            first = c.mult(b);
            c = c.mult(a);
        }
        // Holding the function at rest leaves the zeros as modes, and one mode at the origin for each order.
        SimpleMatrix held = a.minus(b.mult(first.transpose()).mult(c).divide(first.dot(first)));
        if (system.hasUncountable() || held.hasUncountable()) {
            return Optional.empty();
        }
        List<Complex_F64> zeros = Modes.of(held).stream().skip(degree).toList();
        SimpleMatrix affine = system.cols(0, n).concatColumns(system.cols(last, last + 1));
        return Optional.of(new Response(
                affine.rows(0, n).concatRows(new SimpleMatrix(1, n + 1)),
                affine.rows(n, n + 1),
                first.elementOp((int row, int column, double value) -> Math.abs(value))
                        .elementSum(),
                passed(zeros, Modes.of(a), slowest)));
    }

    /**
     * Those that turn the response round, and those that are too fast for a hold. Any that is about as fast as one of the
     * first kind goes with it, so that the step has no say there.
     */
    private static List<Complex_F64> passed(List<Complex_F64> zeros, List<Complex_F64> poles, double slowest) {
        double growth = (1 + SAME) * poles.stream().mapToDouble(p -> p.real).reduce(slowest, Math::max);
        double fastest = poles.stream().mapToDouble(Complex_F64::getMagnitude).reduce(0, Math::max);
        double fast = zeros.stream()
                .filter(z -> z.real > growth)
                .mapToDouble(z -> z.getMagnitude() / APART)
                .reduce(1, Math::min);
        return zeros.stream()
                .filter(z -> z.real > growth || z.getMagnitude() > Math.max(fast, APART * fastest))
                .toList();
    }

    /** How many of the passed zeros are in the right half-plane. */
    int reversals() {
        return (int) passed.stream().filter(z -> z.real > 0).count();
    }

    /** The time constant of the slowest of the passed zeros. */
    double lag() {
        return 1 / passed.get(0).getMagnitude();
    }

    /** The coefficients of N(s) = Π (1 − s/z) over the passed zeros, from the constant up. */
    private double[] numerator() {
        Complex_F64[] product = new Complex_F64[passed.size() + 1];
        Arrays.setAll(product, k -> new Complex_F64(k == 0 ? 1 : 0, 0));
        for (Complex_F64 zero : passed) {
            for (int k = passed.size(); k > 0; k--) {
                product[k] = product[k].minus(product[k - 1].divide(zero));
            }
        }
        return Arrays.stream(product).mapToDouble(Complex_F64::getReal).toArray();
    }

    /** The row of the function y without the passed zeros, for which N(d/dt) y is the function itself. */
    SimpleMatrix steered() {
        SimpleMatrix identity = SimpleMatrix.identity(flow.getNumRows());
        SimpleMatrix polynomial = identity.scale(0);
        double[] numerator = numerator();
        for (int k = passed.size(); k >= 0; k--) {
            polynomial = polynomial.mult(flow).plus(numerator[k], identity);
        }
        return polynomial.transpose().solve(output.transpose()).transpose();
    }

    /**
     * How far the function can go the wrong way while y leaves its boundary: the inputs' whole range, times the negative
     * part of the impulse response of N(s)/sʳ, where r is the relative degree of y.
     */
    double undershoot(int degree) {
        double[] numerator = numerator();
        int order = degree + passed.size();
        double slice = 2 * order * lag() / SLICES;
        double area = 0;
        for (int i = 0; i < SLICES; i++) {
            double response = 0;
            double term = 1;
            for (int power = 0; power < order; power++) {
                int k = order - 1 - power;
                response += k < numerator.length ? numerator[k] * term : 0;
                term *= (i + 0.5) * slice / (power + 1);
            }
            area += Math.max(0, -response) * slice;
        }
        double highest = numerator[passed.size()];
        return 2 * authority / Math.abs(highest) * (area + (degree == 0 ? Math.max(0, -highest) : 0));
    }
}
