package org.ghjb.internal.controller.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;

/** What is likely to disappoint in a problem's sensors and estimates. */
final class SensingDoubts {
    private SensingDoubts() {}

    static List<String> of(Problem problem, Start start, List<Barrier> barriers) {
        Sensing sensing = problem.sensing();
        List<String> found = new ArrayList<>();
        if (!sensing.isEstimated()) {
            return found;
        }
        List<Expr> hidden = Observability.hidden(problem, start);
        if (!hidden.isEmpty()) {
            found.add((sensing.hasSensors() ? "sensors: they cannot observe " : "estimate: the states cannot observe ")
                    + hidden.stream().map(Expr::name).collect(Collectors.joining(", "))
                    + "; the estimate of " + (hidden.size() == 1 ? "it" : "these")
                    + " rests on the start and the model, and the margins grow with its deviation");
        }
        for (Barrier barrier : barriers) {
            Constraint constraint = problem.constraints().get(barrier.constraint());
            double margin = start.of(barrier.function());
            double needed = sensing.deviations(barriers.size()) * deviation(problem, start, barrier.function());
            if (barrier.degree() > 0 && start.enforces(constraint) && margin >= 0 && margin < needed) {
                found.add("estimate: the start is " + Numbers.show(margin, 3) + " inside " + constraint.name()
                        + ", and its deviations ask for " + Numbers.show(needed, 3)
                        + "; the controller does not vouch until readings have narrowed that, or it has moved away");
            }
        }
        return found;
    }

    /** To first order, before any reading. Exact states have none. */
    private static double deviation(Problem problem, Start start, Expr function) {
        Sensing sensing = problem.sensing();
        double[] slopes = start.of(Calculus.gradient(function, sensing.symbols()));
        double deviation = 0;
        for (int i = sensing.hasSensors() ? 0 : problem.plant().x().size(); i < slopes.length; i++) {
            Sensing.Unknown unknown = sensing.unknowns().get(i);
            double own = start.of(unknown.deviation(start.sizes));
            deviation = Math.hypot(deviation, slopes[i] * own);
        }
        return deviation;
    }
}
