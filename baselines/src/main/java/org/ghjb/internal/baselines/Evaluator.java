package org.ghjb.internal.baselines;

import java.util.List;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Evaluates expressions of the {@link GridState} and the {@link Tunables}. It is for one thread. */
final class Evaluator {
    private final Kernels kernels;
    private final Kernel kernel;
    private final double[] c;
    private final double[] values;
    private double[] prepared;

    Evaluator(Problem problem, List<Expr> expressions) {
        Tunables tunables = Tunables.of(problem);
        Routine routine =
                new Routine("at", "Functions of the state.", new GridState(problem).symbols, List.of(), expressions);
        kernels = new Program(tunables.symbols(), List.of(routine)).compile();
        kernel = kernels.get("at");
        c = kernels.workspace(tunables.defaults());
        values = new double[expressions.size()];
    }

    /** The values, in an array that the next call reuses. Changed tunables must come in a new array. */
    double[] at(double[] x, double[] tunables) {
        if (tunables != prepared) {
            prepared = tunables;
            kernels.prepare(tunables, c);
        }
        kernel.apply(x, null, c, values);
        return values;
    }
}
