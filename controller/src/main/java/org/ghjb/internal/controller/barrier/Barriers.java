package org.ghjb.internal.controller.barrier;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.barrier.Demand.Option;
import org.ghjb.internal.controller.barrier.Funnel.Easing;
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
    private final Problem problem;
    private final Probes probes;
    private final RelativeDegree degrees;
    private final List<Expr> drift;

    /**
     * How many gains a constraint has use for.
     *
     * @param first the count if each barrier stopped where the input first appears
     */
    public record Orders(int first, int steering) {}

    /** The levels ψ₀ to ψᵣ of one branch, and what must be at least 0 for the branch to hold. */
    private record Chain(List<Expr> levels, Expr kept) {
        int degree() {
            return levels.size() - 1;
        }
    }

    public Barriers(Problem problem) {
        this.problem = problem;
        probes = new Probes(problem);
        degrees = new RelativeDegree(probes);
        drift = probes.atMiddle(probes.rates);
    }

    /** The barriers of every constraint, enabled or not, in the constraints' order. */
    public static List<Barrier> of(Problem problem) {
        List<Barrier> barriers = new ArrayList<>();
        Barriers builder = problem.constraints().isEmpty() ? null : new Barriers(problem);
        for (int index = 0; index < problem.constraints().size(); index++) {
            try {
                barriers.addAll(builder.of(index));
            } catch (BadInputException e) {
                throw new BadInputException(
                        "constraint " + problem.constraints().get(index).name() + ": " + e.getMessage(), e);
            }
        }
        return barriers;
    }

    /** Throws {@link BadInputException}, with the cause alone, if the input cannot keep the constraint. */
    public Orders orders(Constraint constraint) {
        List<Demand> demands = Demand.of(constraint, probes, degrees);
        return new Orders(
                demands.stream().mapToInt(Demand::first).max().orElse(0),
                demands.stream().mapToInt(Demand::degree).max().orElse(0));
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
            // Scaled so that near the boundary it equals the margin. A bound of 0 has no scale, and gets 1.
            Expr size = large.apply(Op.ABS);
            Expr scale = Expr.constant(0.5).divide(size.plus(Expr.ONE.minus(size.apply(Op.SIGN))));
            // Where the root is undefined the margin is too, and the square must not hide that.
            Expr domain = isNeverNegative(small.left())
                    ? Expr.ZERO
                    : Expr.of(Op.IF, small.left(), Expr.ZERO, Expr.constant(Double.NaN));
            forms.add(large.times(size).minus(small.left()).times(scale).plus(domain));
        } else {
            forms.add(margin);
        }
    }

    /** By its form, as a sum of squares is. */
    private static boolean isNeverNegative(Expr radicand) {
        Set<Expr> found = new HashSet<>();
        for (Expr e : Graph.order(List.of(radicand))) {
            boolean isSo =
                    switch (e.op()) {
                        case CONSTANT -> e.value() >= 0;
                        case ABS, EXP -> true;
                        case MULTIPLY -> e.left() == e.right() || found.containsAll(e.operands());
                        case ADD, DIVIDE -> found.containsAll(e.operands());
                        default -> false;
                    };
            if (isSo) {
                found.add(e);
            }
        }
        return found.contains(radicand);
    }

    private List<Barrier> of(int index) {
        Constraint constraint = problem.constraints().get(index);
        List<Demand> demands = Demand.of(constraint, probes, degrees);
        Iterator<Expr> regrouped = problem.plant()
                .regrouped(demands.stream()
                        .flatMap(demand -> demand.options().stream())
                        .map(option -> option.steering().output())
                        .toList())
                .iterator();
        List<Barrier> barriers = new ArrayList<>();
        for (Demand demand : demands) {
            List<Expr> outputs =
                    demand.options().stream().map(option -> regrouped.next()).toList();
            barriers.add(demand.degree() == 0 ? instant(index, demand, outputs) : dynamic(index, demand, outputs));
        }
        return barriers;
    }

    /** The branches that hold the input take over when the others fail, so the row is theirs from then on. */
    private Barrier instant(int index, Demand demand, List<Expr> outputs) {
        List<Expr> direct = new ArrayList<>();
        List<Expr> others = new ArrayList<>(demand.waivers());
        for (int i = 0; i < outputs.size(); i++) {
            Option option = demand.options().get(i);
            if (option.steering().degree() == 0) {
                direct.add(outputs.get(i));
            } else {
                others.add(option.branch().function());
            }
        }
        Expr level = greatest(Stream.concat(direct.stream(), others.stream()));
        Expr condition =
                others.isEmpty() ? level : Expr.of(Op.IF, greatest(others.stream()), level, greatest(direct.stream()));
        return barrier(index, demand, List.of(level), condition);
    }

    private Barrier dynamic(int index, Demand demand, List<Expr> outputs) {
        Constraint constraint = problem.constraints().get(index);
        List<Chain> chains = new ArrayList<>();
        for (int i = 0; i < outputs.size(); i++) {
            Option option = demand.options().get(i);
            Expr output = outputs.get(i);
            Expr function = option.branch().function();
            Expr kept = option.steering().output() == function ? output : Expr.of(Op.MIN, output, function);
            output = output.minus(Expr.constant(option.steering().room()));
            Funnel funnel = new Funnel(probes, degrees, constraint, option.steering());
            if (!demand.waivers().isEmpty()) {
                Easing easing = funnel.of(option.branch(), demand.waivers());
                output = output.plus(easing.wide());
                kept = kept.plus(easing.narrow());
            }
            chains.add(new Chain(levels(constraint, output, option.steering(), funnel), kept));
        }
        Chain chain = chains.size() == 1 ? chains.get(0) : union(constraint, demand, chains);
        List<Expr> levels = new ArrayList<>(chain.levels.subList(0, chain.degree()));
        levels.set(0, chain.kept);
        return barrier(index, demand, levels, chain.levels.get(chain.degree()));
    }

    /** ψ₀ to ψᵣ. */
    private List<Expr> levels(Constraint constraint, Expr output, Steering steering, Funnel funnel) {
        List<Expr> levels = new ArrayList<>(List.of(output));
        for (int order = 1; order <= steering.degree(); order++) {
            Expr psi = levels.get(order - 1);
            boolean isTop = order == steering.degree();
            Expr rate = Matrix.dot(Calculus.gradient(psi, probes.x), isTop ? probes.rates : drift);
            if (!isTop) {
                rate = TableSlopes.worstCase(funnel.bridged(rate, order));
                rate = order < steering.first() ? rate : rate.minus(passedOver(psi));
            }
            levels.add(rate.plus(constraint.gain(order - 1).times(psi)).minus(spread(psi)));
        }
        return levels;
    }

    /** The most that the inputs, within their limits, take from a level's rate. It is smooth in the state. */
    private Expr passedOver(Expr psi) {
        List<Expr> coefficients = probes.atMiddle(probes.coefficients(psi));
        Expr sum = Expr.ZERO;
        for (int j = 0; j < coefficients.size(); j++) {
            Expr slope = coefficients.get(j);
            Expr size = Graph.dependsOn(slope, probes.x)
                    ? slope.pow(2)
                            .plus(Expr.constant(probes.typical(slope)).pow(2))
                            .apply(Op.SQRT)
                    : slope.apply(Op.ABS);
            Expr middle = Expr.constant(probes.middle[j]);
            Expr reach = Expr.of(
                    Op.MAX,
                    problem.upper().get(j).minus(middle),
                    middle.minus(problem.lower().get(j)));
            sum = sum.plus(size.times(Double.isFinite(probes.atStart(reach)) ? reach : Expr.constant(probes.reach[j])));
        }
        return sum;
    }

    /**
     * Each branch has a set that its condition keeps, and so their union is kept by the condition of the branch in whose
     * set the state is deepest. Depths are measured in the unit of the first branch.
     */
    private Chain union(Constraint constraint, Demand demand, List<Chain> chains) {
        List<Expr> kept = new ArrayList<>();
        Expr deepest = null;
        Expr condition = null;
        for (int i = 0; i < chains.size(); i++) {
            Chain chain = chains.get(i);
            Expr unit = Expr.constant(weight(demand, i));
            kept.add(chain.kept.times(unit));
            Expr depth = chain.levels.get(0).times(unit);
            for (int k = 1; k < chain.degree(); k++) {
                unit = unit.divide(constraint.gain(k - 1));
                depth = Expr.of(Op.MIN, depth, chain.levels.get(k).times(unit));
            }
            Expr own = chain.levels.get(chain.degree()).times(unit.divide(constraint.gain(chain.degree() - 1)));
            condition = i == 0 ? own : Expr.of(Op.IF, deepest.minus(depth), condition, own);
            deepest = i == 0 ? depth : Expr.of(Op.MAX, deepest, depth);
        }
        List<Expr> levels = new ArrayList<>();
        Expr gains = Expr.ONE;
        for (int k = 0; k < demand.degree(); k++) {
            levels.add(deepest.times(gains));
            gains = gains.times(constraint.gain(k));
        }
        levels.add(condition.times(gains));
        return new Chain(levels, greatest(kept.stream()));
    }

    /** What brings a branch into the unit of the first. */
    private double weight(Demand demand, int option) {
        return option == 0
                ? 1
                : probes.sizes.span(demand.options().get(0).branch().function())
                        / probes.sizes.span(
                                demand.options().get(option).branch().function());
    }

    private Barrier barrier(int index, Demand demand, List<Expr> levels, Expr condition) {
        List<Expr> branches = new ArrayList<>();
        for (Option option : demand.options()) {
            branches.add(option.branch().function().times(weight(demand, branches.size())));
        }
        Expr function = greatest(branches.stream());
        for (Expr waiver : demand.waivers()) {
            function = Expr.of(Op.IF, waiver, Expr.constant(probes.sizes.span(branches.get(0))), function);
        }
        List<Expr> a = Calculus.gradient(condition, probes.u);
        Expr b = Calculus.isAffine(List.of(condition), probes.u)
                ? problem.plant().withoutInput(List.of(condition)).get(0)
                : condition.minus(Matrix.dot(a, probes.u));
        String remark = Stream.concat(
                        demand.options().stream()
                                .map(option -> option.steering().remark()),
                        Stream.of(
                                branches.size() > 1 ? "the condition is that of the branch with the most room" : "",
                                demand.waivers().isEmpty() ? "" : "it is eased while waived, less as that runs out"))
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining("; "));
        List<Expr> spreads = levels.stream().map(this::spread).toList();
        return new Barrier(index, demand.degree(), function, levels, spreads, condition, a, b, remark);
    }

    private static Expr greatest(Stream<Expr> functions) {
        return functions.reduce((a, b) -> Expr.of(Op.MAX, a, b)).orElseThrow();
    }

    /** Σ |∂ψ/∂zᵢ| dᵢ over the disturbed states and moving parameters zᵢ. */
    private Expr spread(Expr psi) {
        Map<Expr, Expr> disturbance = problem.disturbance();
        List<Expr> slopes = Calculus.gradient(psi, List.copyOf(disturbance.keySet()));
        return Matrix.dot(
                slopes.stream().map(e -> e.apply(Op.ABS)).toList(),
                disturbance.values().stream().map(e -> e.apply(Op.ABS)).toList());
    }
}
