package org.ghjb.internal.controller.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Rounding;

/** The value of every symbol at time zero, with the schedule applied, the gains capped and the input at its trim. */
final class Start {
    /** A share of a size that is rounding. */
    static final double ROUNDING = 1e-9;

    final Sizes sizes;

    private final Map<Expr, Double> values;

    Start(Problem problem) {
        sizes = Sizes.of(problem);
        values = new HashMap<>(problem.parameterValues());
        values.put(Problem.TIME, 0.0);
        for (Constraint constraint : problem.constraints()) {
            values.put(Expr.variable(constraint.enabledName()), constraint.enabled() ? 1.0 : 0.0);
            for (int k = 0; k < constraint.alpha().size(); k++) {
                values.put(constraint.gain(k), constraint.alpha().get(k));
            }
        }
        Map<Expr, Double> unscheduled = Map.copyOf(values);
        for (Change change : problem.run().schedule()) {
            if (change.at() == 0) {
                values.put(Expr.variable(change.parameter()), Graph.evaluate(List.of(change.value()), unscheduled)[0]);
            }
        }
        for (Constraint constraint : problem.constraints()) {
            double highest =
                    of(constraint.highestGain(Expr.constant(problem.run().step())));
            for (int k = 0; k < constraint.alpha().size(); k++) {
                values.merge(constraint.gain(k), highest, Math::min);
            }
        }
        List<Expr> x = problem.plant().x();
        for (int i = 0; i < x.size(); i++) {
            values.put(x.get(i), problem.run().initial().get(i));
        }
        List<Expr> u = problem.plant().u();
        for (int j = 0; j < u.size(); j++) {
            values.put(u.get(j), of(problem.operatingPoint().input().get(j)));
        }
    }

    double of(Expr expression) {
        return of(List.of(expression))[0];
    }

    double[] of(List<Expr> expressions) {
        return Graph.evaluate(expressions, values);
    }

    /** How far below 0 a margin can be at a point by rounding alone. */
    double rounding(Expr margin, Map<Expr, Double> point) {
        return ROUNDING * Graph.evaluate(List.of(Rounding.size(margin, sizes.all())), point)[0];
    }

    boolean enforces(Constraint constraint) {
        return values.get(Expr.variable(constraint.enabledName())) != 0;
    }

    /** A copy of the values, to change. */
    Map<Expr, Double> values() {
        return new HashMap<>(values);
    }
}
