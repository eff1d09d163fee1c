package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Routine;

/** The QP minimizes ∇V·g u + (u - u*)ᵀR(u - u*). A filter has V = 0 and its nominal input as u*. */
final class Objective {
    @Shared("the QP's linear term")
    final int objectiveGradientAt;

    @Shared("V")
    final int objectiveValueAt;

    @Shared("how far the state is outside V's domain")
    final int objectiveOutsideAt;

    @Shared
    final int objectiveTerms;

    final Routine routine;
    /** The second derivatives of ∇V·ẋ + uᵀR u in the input. */
    final Matrix curvature;

    Objective(Problem problem, InternalModel model, Optional<ValueFunction> value) {
        List<Expr> u = problem.plant().u();
        List<Expr> errors = problem.cost().error();
        List<Expr> pull = hessian(problem)
                .times(value.isPresent() ? problem.operatingPoint().input() : u);
        Matrix g = problem.plant().isAffine()
                ? problem.plant().inputMatrix()
                : Calculus.jacobian(problem.plant().dynamics(), u);
        List<Expr> deviations = problem.cost().states();
        Map<Expr, Expr> atErrors = Graph.pairs(deviations, errors);
        Expr v = value.map(ValueFunction::expression).orElse(Expr.ZERO);
        List<Expr> slopes = Graph.substitute(Calculus.gradient(v, deviations), atErrors);
        Sections y = new Sections();
        objectiveGradientAt = y.add(IntStream.range(0, u.size())
                .mapToObj(j -> Matrix.dot(Calculus.along(errors, problem.plant().x(), g.column(j)), slopes)
                        .minus(pull.get(j))));
        Matrix weight = hessian(problem);
        Matrix bend = Calculus.jacobian(y.toList(), u);
        curvature = value.isEmpty()
                ? weight
                : Matrix.of(u.size(), u.size(), (i, j) -> weight.get(i, j).plus(bend.get(i, j)));
        objectiveValueAt = y.add(Graph.substitute(v, atErrors));
        objectiveOutsideAt = y.add(value.flatMap(ValueFunction::domain)
                .map(box -> distanceOutside(errors, box))
                .orElse(Expr.ZERO));
        objectiveTerms = y.size();
        routine = new Routine(
                "objective",
                "The QP's objective; see Objective. u is a filter's nominal input, or the one to linearize about.",
                model.clocked,
                u,
                y.toList());
    }

    /** 2 R. */
    static Matrix hessian(Problem problem) {
        return problem.cost().r().map(entry -> entry.times(2));
    }

    private static Expr distanceOutside(List<Expr> errors, ValueFunction.Domain domain) {
        List<Expr> excesses = new ArrayList<>();
        for (int i = 0; i < errors.size(); i++) {
            Expr error = errors.get(i);
            Expr low = Expr.constant(domain.low().get(i));
            Expr high = Expr.constant(domain.high().get(i));
            excesses.add(
                    low == high.negate()
                            ? excess(error.apply(Op.ABS), high)
                            : excess(low, error).plus(excess(error, high)));
        }
        return Expr.sum(excesses);
    }

    /** Zero unless a > b, without a branch. */
    private static Expr excess(Expr a, Expr b) {
        return a.minus(b).plus(a.minus(b).apply(Op.ABS));
    }
}
