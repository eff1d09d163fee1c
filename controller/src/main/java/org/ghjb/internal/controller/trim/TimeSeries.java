package org.ghjb.internal.controller.trim;

import java.util.List;
import java.util.Map;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Evaluates formulas of time, and of some other symbols, again and again at the same parameters. */
final class TimeSeries {
    private final Kernels kernels;
    private final double[] workspace;
    private final int size;

    TimeSeries(List<Expr> formulas, List<Expr> others, Map<Expr, Double> parameters) {
        List<Expr> symbols = List.copyOf(parameters.keySet());
        kernels =
                new Program(symbols, List.of(new Routine("at", "", List.of(Plant.TIME), others, formulas))).interpret();
        workspace =
                kernels.workspace(symbols.stream().mapToDouble(parameters::get).toArray());
        size = formulas.size();
    }

    double[] at(double time, double... others) {
        double[] values = new double[size];
        kernels.get("at").apply(new double[] {time}, others, workspace, values);
        return values;
    }
}
