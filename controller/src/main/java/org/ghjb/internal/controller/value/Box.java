package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** A domain, scaled along each axis so that it just fits into [−1, 1]ⁿ. Synthesis works in these units. */
final class Box {
    final Domain domain;

    /** What one scaled unit is in the state's own unit. */
    final double[] scale;

    final double[] low;
    final double[] high;

    Box(Domain domain) {
        this.domain = domain;
        int n = domain.low().size();
        scale = new double[n];
        low = new double[n];
        high = new double[n];
        for (int i = 0; i < n; i++) {
            scale[i] = Math.max(-domain.low().get(i), domain.high().get(i));
            low[i] = domain.low().get(i) / scale[i];
            high[i] = domain.high().get(i) / scale[i];
        }
    }

    /** The mean of the product of two monomials over the box. */
    double mean(Monomial a, Monomial b) {
        double product = 1;
        for (int i = 0; i < low.length && product != 0; i++) {
            int exponent = a.exponent(i) + b.exponent(i);
            double upper = high[i];
            double lower = low[i];
            for (int k = 0; k < exponent; k++) {
                upper *= high[i];
                lower *= low[i];
            }
            product *= (upper - lower) / ((exponent + 1) * (high[i] - low[i]));
        }
        return product;
    }

    double mean(Polynomial p, Monomial factor) {
        double sum = 0;
        for (var term : p.terms().entrySet()) {
            sum += term.getValue() * mean(term.getKey(), factor);
        }
        return sum;
    }

    /** The integral over the unscaled domain. */
    double integral(Polynomial p) {
        double integral = mean(p, Monomial.one(low.length));
        for (int i = 0; i < low.length; i++) {
            integral *= (high[i] - low[i]) * scale[i];
        }
        return integral;
    }

    /** The polynomials gᵢ = (xᵢ − lowᵢ)(highᵢ − xᵢ), which are all nonnegative on the box and nowhere else. */
    List<Polynomial> sides() {
        Monomial one = Monomial.one(low.length);
        return IntStream.range(0, low.length)
                .mapToObj(i -> Polynomial.of(
                        List.of(one, one.times(i, 1), one.times(i, 2)),
                        new double[] {-low[i] * high[i], low[i] + high[i], -1}))
                .toList();
    }

    /** Whether a point in the states' own units is in the box. */
    boolean holds(double[] point) {
        return IntStream.range(0, low.length)
                .allMatch(i -> domain.low().get(i) <= point[i]
                        && point[i] <= domain.high().get(i));
    }

    boolean isSymmetric() {
        return IntStream.range(0, low.length).allMatch(i -> low[i] == -high[i]);
    }

    /** The point that lies these fractions of the way from the lower corner to the upper. */
    double[] at(double[] fractions) {
        return IntStream.range(0, low.length)
                .mapToDouble(i -> low[i] + fractions[i] * (high[i] - low[i]))
                .toArray();
    }

    /** Above 1 outside the ellipsoid that touches each side. */
    double radius(double[] point) {
        return DenseLoops.norm(IntStream.range(0, low.length)
                .mapToDouble(i -> point[i] == 0 ? 0 : point[i] / (point[i] > 0 ? high[i] : low[i]))
                .toArray());
    }

    double[] anywhere(Random random) {
        return at(random.doubles(low.length).toArray());
    }

    /** A point on the ellipsoid that touches each side. In a lopsided box, each orthant has its own. */
    double[] onEllipsoid(Random random) {
        double[] direction = new double[low.length];
        Arrays.setAll(direction, i -> random.nextGaussian());
        double length = DenseLoops.norm(direction);
        return IntStream.range(0, low.length)
                .mapToDouble(i -> direction[i] / length * (direction[i] > 0 ? high[i] : -low[i]))
                .toArray();
    }

    /** Seeded points, of which some are on faces and corners and some are near the origin. */
    List<double[]> samples(int count) {
        Random random = new Random(1);
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double overhang = k % 3 == 0 ? 1 : 0;
            double[] point = at(random.doubles(low.length, -overhang, 1 + overhang)
                    .map(t -> Math.max(0, Math.min(1, t)))
                    .toArray());
            double shrink = k % 3 == 1 ? Math.pow(0.01, random.nextDouble()) : 1;
            for (int i = 0; i < point.length; i++) {
                point[i] *= shrink;
            }
            points.add(point);
        }
        return points;
    }

    /** A function of the scaled states, as one of the states in their own units. */
    Polynomial unscale(Polynomial p) {
        return p.stretched(Arrays.stream(scale).map(unit -> 1 / unit).toArray());
    }

    double[] scale(List<Double> point) {
        return IntStream.range(0, low.length)
                .mapToDouble(i -> point.get(i) / scale[i])
                .toArray();
    }

    double[] unscale(double[] point) {
        return IntStream.range(0, low.length)
                .mapToDouble(i -> point[i] * scale[i])
                .toArray();
    }
}
