package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/** Derives a problem's barriers. The gain αₖ is the symbol named {@link Constraint#alphaName}. */
public final class Barriers {
    private final Plant plant;
    private final List<Expr> x;
    private final List<Expr> drift;
    private final Matrix inputColumns;
    private final Map<Expr, Expr> disturbance;

    private Barriers(Problem problem) {
        plant = problem.plant();
        x = plant.x();
        drift = plant.drift();
        inputColumns = plant.inputMatrix().transpose();
        disturbance = problem.disturbance();
    }

    /** The barriers of every constraint, enabled or not, in the constraints' order. */
    public static List<Barrier> of(Problem problem) {
        Barriers builder = new Barriers(problem);
        RelativeDegree degrees = new RelativeDegree(
                problem.plant(), problem.parameterValues(), problem.run().step());
        List<Barrier> barriers = new ArrayList<>();
        for (int index = 0; index < problem.constraints().size(); index++) {
            Constraint constraint = problem.constraints().get(index);
            List<Expr> functions = constraint.margins().stream()
                    .flatMap(margin -> smoothForms(margin, problem.plant()).stream())
                    .toList();
            List<Expr> regrouped = problem.plant().regrouped(functions);
            for (int i = 0; i < functions.size(); i++) {
                Expr function = functions.get(i);
                int degree = degrees.of(function)
                        .orElseThrow(() -> new BadInputException("constraint " + constraint.name()
                                + ": the input never reaches " + function + ", so no controller can keep it"));
                barriers.add(builder.derive(index, constraint, function, regrouped.get(i), degree));
            }
        }
        return barriers;
    }

    /**
     * Functions that are all non-negative exactly where the margin is, without the kinks that have no barrier: a bound
     * on {@code abs} or {@code max} and a floor under {@code min} become two, and a bound on a norm is squared.
     */
    public static List<Expr> smoothForms(Expr margin, Plant plant) {
        List<Expr> moving = plant.statesAndInputs();
        List<Expr> forms = new ArrayList<>();
        split(margin, moving, forms);
        List<Expr> varying =
                forms.stream().filter(f -> Graph.dependsOn(f, moving)).toList();
        return varying.size() == forms.size() ? forms : List.of(margin);
    }

    private static void split(Expr margin, List<Expr> moving, List<Expr> forms) {
        Expr large = margin.op() == Op.SUBTRACT ? margin.left() : margin.op() == Op.NEGATE ? Expr.ZERO : margin;
        Expr small = margin.op() == Op.SUBTRACT ? margin.right() : margin.op() == Op.NEGATE ? margin.left() : Expr.ZERO;
        boolean smallMoves = Graph.dependsOn(small, moving);
        if (smallMoves && (small.op() == Op.ABS || small.op() == Op.MAX)) {
            split(large.minus(small.left()), moving, forms);
            split(large.minus(small.op() == Op.ABS ? small.left().negate() : small.right()), moving, forms);
        } else if (large.op() == Op.MIN && Graph.dependsOn(large, moving)) {
            split(large.left().minus(small), moving, forms);
            split(large.right().minus(small), moving, forms);
        } else if (small.op() == Op.SQRT && smallMoves && !Graph.dependsOn(large, moving)) {
            // Scaled so that near the boundary it equals the margin.
            Expr size = large.apply(Op.ABS);
            Expr scale = Expr.constant(0.5).divide(Expr.of(Op.MAX, size, Expr.constant(1e-6)));
            forms.add(large.times(size).minus(small.left()).times(scale));
        } else {
            forms.add(margin);
        }
    }

    private Barrier derive(int index, Constraint constraint, Expr function, Expr regrouped, int degree) {
        if (degree == 0) {
            List<Expr> a = plant.withoutInput(Calculus.gradient(regrouped, plant.u()));
            Expr b = plant.withoutInput(List.of(regrouped)).get(0);
            return new Barrier(index, 0, function, List.of(regrouped), List.of(spread(regrouped)), a, b);
        }
        List<Expr> levels = new ArrayList<>();
        List<Expr> spreads = new ArrayList<>();
        Expr psi = regrouped;
        List<Expr> gradient = List.of();
        for (int k = 0; k < degree; k++) {
            levels.add(psi);
            spreads.add(spread(psi));
            gradient = Calculus.gradient(psi, x);
            psi = Matrix.dot(gradient, drift)
                    .plus(constraint.gain(k).times(psi))
                    .minus(spreads.get(k));
        }
        return new Barrier(index, degree, function, levels, spreads, inputColumns.times(gradient), psi);
    }

    /** Σ |∂ψ/∂zᵢ| dᵢ over the disturbed states and moving parameters zᵢ. */
    private Expr spread(Expr psi) {
        List<Expr> slopes = Calculus.gradient(psi, List.copyOf(disturbance.keySet()));
        return Matrix.dot(
                slopes.stream().map(e -> e.apply(Op.ABS)).toList(),
                disturbance.values().stream().map(e -> e.apply(Op.ABS)).toList());
    }
}
