package org.ghjb.internal.controller.online;

import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/** How far the estimate may be off in the coming hold, as the rows and the guard need it. The twin of {@code caution.c}. */
final class Caution {
    @Shared(
            "proposals keep back this many times as far as the guard, so that the next reading undoes that as seldom as the risk")
    static final double RESERVE = Math.sqrt(2);

    @Shared("a pivot below this share of its variance is rounding")
    private static final double NEGLIGIBLE = 1e-14;

    /** The {@link CautionTerms}. */
    final double[] terms;

    /** After {@link #factor}: row by row, independent errors of the unknowns, each of the size that the guard keeps back. */
    final double[] errors;

    private final CautionTerms at;
    private final int n;
    private final Kernel kernel;
    private final double[] c;
    /** The covariance, followed by the input. */
    private final double[] arguments;

    Caution(ControllerLayout layout, Kernels kernels, double[] c) {
        this.c = c;
        at = layout.cautionTerms;
        n = layout.estimatorTerms.unknowns;
        kernel = kernels.get("caution");
        terms = new double[at.cautionTerms];
        errors = new double[n * n];
        arguments = new double[n * n + layout.inputs];
    }

    /** Takes in the covariance at the start of the hold. */
    void assess(double[] covariance, Situation now) {
        System.arraycopy(covariance, 0, arguments, 0, n * n);
        System.arraycopy(now.held, 0, arguments, n * n, now.held.length);
        kernel.apply(now.state, arguments, c, terms);
    }

    /** An allowance that is undefined is left to the guard, which needs no slopes. */
    double allowance(int row) {
        return Double.isFinite(terms[at.allowanceAt + row]) ? terms[at.allowanceAt + row] : 0;
    }

    /** Finds the {@link #errors}, by Cholesky's method. */
    void factor() {
        double square = at.keptDeviations * at.keptDeviations;
        for (int i = 0; i < n; i++) {
            double variance = square * terms[at.varianceAt + i];
            for (int j = i; j < n; j++) {
                errors[i * n + j] = j == i ? variance : square * arguments[i * n + j];
                for (int k = 0; k < i; k++) {
                    errors[i * n + j] -= errors[k * n + i] * errors[k * n + j];
                }
            }
            double share = errors[i * n + i] <= NEGLIGIBLE * variance ? 0 : 1 / Math.sqrt(errors[i * n + i]);
            for (int j = i; j < n; j++) {
                errors[i * n + j] *= share;
            }
        }
    }
}
