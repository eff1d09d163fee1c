package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;

/**
 * The slopes of some equations at a point, scaled so that what follows from them does not depend on any unit. An
 * unknown's scale is the least change of it that matches the terms of an equation.
 */
final class Linearization {
    /** A direction counts if the scaled slope along it is at least this. */
    private static final double RANK = 1e-9;

    final double[] unknownScale;
    final double[] rowScale;
    private final double[][] slopes;
    private SimpleSVD<SimpleMatrix> svd;

    /** @param raw by equation and unknown; it is scaled in place */
    Linearization(double[][] raw, double[] magnitudes, int unknowns) {
        slopes = raw;
        unknownScale = new double[unknowns];
        rowScale = magnitudes.clone();
        for (int j = 0; j < unknowns; j++) {
            // Equations whose terms are all zero have no scale, and any one of their unknowns may set it.
            while (unknownScale[j] == 0) {
                unknownScale[j] = spread() ? unknownScale[j] : 1;
            }
        }
        for (int i = 0; i < raw.length; i++) {
            rowScale[i] = reach(i);
            for (int j = 0; j < unknowns; j++) {
                raw[i][j] = rowScale[i] > 0 ? raw[i][j] * unknownScale[j] / rowScale[i] : 0;
            }
        }
    }

    /** Gives a scale to the unknowns of each equation that has one, and says whether any was new. */
    private boolean spread() {
        Arrays.setAll(rowScale, i -> rowScale[i] > 0 ? rowScale[i] : reach(i));
        boolean grown = false;
        for (int j = 0; j < unknownScale.length; j++) {
            double least = Double.POSITIVE_INFINITY;
            for (int i = 0; i < slopes.length && unknownScale[j] == 0; i++) {
                double change = rowScale[i] / Math.abs(slopes[i][j]);
                least = change > 0 && change < least ? change : least;
            }
            if (least < Double.POSITIVE_INFINITY) {
                unknownScale[j] = least;
                grown = true;
            }
        }
        return grown;
    }

    private double reach(int row) {
        double sum = 0;
        for (int j = 0; j < unknownScale.length; j++) {
            sum += Math.abs(slopes[row][j]) * unknownScale[j];
        }
        return Double.isFinite(sum) ? sum : 0;
    }

    /** The sum of the squares of scaled residuals. */
    double merit(double[] residuals) {
        double sum = 0;
        for (int i = 0; i < residuals.length; i++) {
            sum += Math.pow(scaled(residuals, i), 2);
        }
        return sum;
    }

    private double scaled(double[] residuals, int row) {
        return rowScale[row] > 0 ? residuals[row] / rowScale[row] : 0 * residuals[row];
    }

    /** The shortest scaled step that takes away as much of the residuals as any. */
    double[] step(double[] residuals) {
        double[] step = new double[unknownScale.length];
        for (int k = 0; k < rank(); k++) {
            double along = 0;
            for (int i = 0; i < residuals.length; i++) {
                along += svd.getU().get(i, k) * scaled(residuals, i);
            }
            for (int j = 0; j < step.length; j++) {
                step[j] -= svd.getV().get(j, k) * along / svd.getSingleValue(k);
            }
        }
        return step;
    }

    /** Whether the unknown can move, to first order, while the equations stay as they are. */
    boolean isFree(int unknown) {
        return IntStream.range(0, rank())
                        .mapToDouble(k -> Math.pow(svd.getV().get(unknown, k), 2))
                        .sum()
                < 1 - RANK;
    }

    private int rank() {
        if (slopes.length == 0 || unknownScale.length == 0) {
            return 0;
        }
        if (svd == null) {
            svd = SimpleMatrix.wrap(new DMatrixRMaj(slopes)).svd(true);
        }
        return (int) Arrays.stream(svd.getSingularValues())
                .filter(value -> value > RANK)
                .count();
    }

    /** The first of these unknowns that can do all that any of them can. */
    List<Integer> independentUnknowns(List<Integer> preferred) {
        return independent(
                preferred,
                preferred.stream()
                        .map(j ->
                                Arrays.stream(slopes).mapToDouble(row -> row[j]).toArray())
                        .toList());
    }

    /** The first equations that determine these unknowns. */
    List<Integer> independentRows(List<Integer> unknowns) {
        return independent(
                IntStream.range(0, slopes.length).boxed().toList(),
                Arrays.stream(slopes)
                        .map(row -> unknowns.stream().mapToDouble(j -> row[j]).toArray())
                        .toList());
    }

    /** By Gram and Schmidt. */
    private static List<Integer> independent(List<Integer> names, List<double[]> vectors) {
        List<Integer> chosen = new ArrayList<>();
        List<SimpleMatrix> basis = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
            SimpleMatrix rest = new SimpleMatrix(vectors.get(k).length, 1, true, vectors.get(k));
            for (int pass = 0; pass < 2; pass++) {
                for (SimpleMatrix unit : basis) {
                    rest = rest.plus(-unit.dot(rest), unit);
                }
            }
            if (rest.normF() > RANK) {
                basis.add(rest.divide(rest.normF()));
                chosen.add(names.get(k));
            }
        }
        return chosen;
    }
}
