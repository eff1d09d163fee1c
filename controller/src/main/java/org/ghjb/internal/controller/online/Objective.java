package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.polynomial.Slopes;

/** The QP minimizes ∇V·g u + (u - u*)ᵀR(u - u*). A filter has V = 0 and its nominal input as u*. */
final class Objective {
    private Objective() {}

    /** 2 R. */
    static Matrix hessian(Problem problem) {
        return problem.cost().r().map(entry -> entry.times(2));
    }

    /** The linear term, V, and how far the state is outside V's domain. The inputs' symbols are the nominal input. */
    static List<Expr> terms(Problem problem, Optional<ValueFunction> value) {
        List<Expr> u = problem.plant().u();
        List<Expr> terms = new ArrayList<>();
        List<Expr> pull = hessian(problem)
                .times(value.isPresent() ? problem.operatingPoint().input() : u);
        if (value.isEmpty()) {
            pull.forEach(entry -> terms.add(entry.negate()));
            terms.addAll(List.of(Expr.ZERO, Expr.ZERO));
            return terms;
        }
        List<Expr> errors = problem.cost().error();
        Matrix g = problem.plant().inputMatrix();
        List<List<Expr>> effects = IntStream.range(0, u.size())
                .mapToObj(j -> Calculus.along(errors, problem.plant().x(), g.column(j)))
                .toList();
        List<Integer> driven = IntStream.range(0, errors.size())
                .filter(k -> effects.stream().anyMatch(effect -> !effect.get(k).isZero()))
                .boxed()
                .toList();
        Slopes v = Slopes.of(value.get().polynomial(), errors, driven);
        for (int j = 0; j < u.size(); j++) {
            List<Expr> effect = driven.stream().map(effects.get(j)::get).toList();
            terms.add(Matrix.dot(effect, v.slopes()).minus(pull.get(j)));
        }
        terms.add(v.value());
        terms.add(value.get().domain().map(box -> distanceOutside(errors, box)).orElse(Expr.ZERO));
        return terms;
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
