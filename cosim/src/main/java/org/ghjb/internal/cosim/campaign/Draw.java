package org.ghjb.internal.cosim.campaign;

import java.util.List;
import java.util.SplittableRandom;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;

/** The distribution of one scalar, vector or matrix. It uses StrictMath, so a seed gives the same cases everywhere. */
sealed interface Draw {
    double[] next(SplittableRandom random);

    /** Each element by itself, between its bounds. */
    record Uniform(double[] low, double[] high) implements Draw {
        @Override
        public double[] next(SplittableRandom random) {
            double[] values = new double[low.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = low[i] + (high[i] - low[i]) * random.nextDouble();
            }
            return values;
        }
    }

    /** Each element by itself, by the Box-Muller transform. */
    record Normal(double[] mean, double[] deviation) implements Draw {
        @Override
        public double[] next(SplittableRandom random) {
            double[] values = new double[mean.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = mean[i] + deviation[i] * standardNormal(random);
            }
            return values;
        }
    }

    /** A vector of a given length that is equally likely to point any way. */
    record Direction(int size, double length) implements Draw {
        @Override
        public double[] next(SplittableRandom random) {
            double[] values = new double[size];
            double squares = 0;
            while (squares == 0) {
                for (int i = 0; i < size; i++) {
                    values[i] = standardNormal(random);
                    squares += values[i] * values[i];
                }
            }
            for (int i = 0; i < size; i++) {
                values[i] *= length / Math.sqrt(squares);
            }
            return values;
        }
    }

    /** Reads the distribution of a variable with these symbols. Its numbers may be expressions of parameters. */
    static Draw read(Json node, Matrix symbols, ProblemFile file) {
        if (!node.isObject()
                || node.allowKeys("uniform", "normal", "direction").members().size() != 1) {
            throw node.error("expected one of {\"uniform\": [low, high]}, {\"normal\": [mean, deviation]} and"
                    + " {\"direction\": length}");
        }
        Json arguments = node.members().values().iterator().next();
        if (arguments.key().equals("direction")) {
            if (symbols.columns() > 1) {
                throw arguments.error("a matrix has no direction");
            }
            return new Direction(symbols.rows(), numbers(arguments, Matrix.scalar(Expr.ZERO), file)[0]);
        }
        boolean uniform = arguments.key().equals("uniform");
        if (!arguments.isList() || arguments.elements().size() != 2) {
            throw arguments.mismatch(uniform ? "[low, high]" : "[mean, deviation]");
        }
        double[] first = numbers(arguments.elements().get(0), symbols, file);
        double[] second = numbers(arguments.elements().get(1), symbols, file);
        for (int i = 0; i < first.length; i++) {
            if (second[i] < (uniform ? first[i] : 0)) {
                throw arguments.error("for " + symbols.entries().get(i)
                        + (uniform ? ", the lower bound is above the upper" : ", the deviation is negative"));
            }
        }
        return uniform ? new Uniform(first, second) : new Normal(first, second);
    }

    private static double[] numbers(Json node, Matrix symbols, ProblemFile file) {
        List<Expr> entries =
                Formulas.spread(node, Formulas.read(node, file.scope()), symbols.rows(), symbols.columns());
        Formulas.only(node, entries, file.problem().parameterValues().keySet(), "parameters");
        double[] values = file.problem().evaluate(entries);
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw node.error("with the parameters' values, this is " + value);
            }
        }
        return values;
    }

    private static double standardNormal(SplittableRandom random) {
        double radius = Math.sqrt(-2 * StrictMath.log(1 - random.nextDouble()));
        return radius * StrictMath.cos(2 * Math.PI * random.nextDouble());
    }
}
