package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Cost;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * An optimal control problem on a grid, with exact first and second derivatives. With wₖ = (xₖ, uₖ):
 *
 * <pre>minimize Σ l(wₖ) + e(x_N)  subject to  xₖ₊₁ = F(wₖ),  g(wₖ) ≥ 0,  x₀ given.</pre>
 *
 * One pair of routines serves every node. Their second argument holds the multipliers of F, those of g, and the weights
 * of l and e at that node. It is immutable, so threads may share it.
 */
final class Transcription {
    /** Writes F, then g, then the weighted cost. */
    static final String VALUES = "values";
    /** Writes the weighted cost's gradient, then the entries of the three patterns. */
    static final String DERIVATIVES = "derivatives";

    final int states;
    final int inputs;
    final int constraints;
    final List<Inequality> rows;
    final Kernels kernels;
    /** ∂F/∂w. */
    final Pattern dynamics;
    /** ∂g/∂w. */
    final Pattern slopes;
    /** The Hessian of the Lagrangian. */
    final Pattern hessian;

    private final Scheme scheme;

    /**
     * The expressions F, l and e.
     *
     * @param firstWeight the weight of l at the first node
     * @param reach how many integrators the input passes in one step
     */
    record Scheme(List<Expr> next, Expr stageCost, Expr endCost, double firstWeight, int reach) {
        /** The explicit midpoint rule, with the run's own cost rule and a free end. */
        static Scheme ofRun(Problem problem) {
            double h = problem.run().step();
            Scheme exact = midpoint(problem, Expr.ZERO);
            Cost cost = problem.cost();
            Expr atNode = problem.runningCost().times(h);
            return switch (cost.rule()) {
                case EXACT -> exact;
                case RECTANGLE -> new Scheme(exact.next, atNode, Expr.ZERO, 1, 2);
                case TRAPEZOID ->
                    new Scheme(exact.next, atNode, cost.ofState(cost.q()).times(h / 2), 0.5, 2);
            };
        }

        /** The explicit midpoint rule, for the cost too. */
        static Scheme midpoint(Problem problem, Expr endCost) {
            double h = problem.run().step();
            List<Expr> dynamics = problem.plant().dynamics();
            var atMiddle = Graph.pairs(problem.plant().x(), advance(problem, dynamics, h / 2));
            List<Expr> next = advance(problem, Graph.substitute(dynamics, atMiddle), h);
            return new Scheme(
                    next, Graph.substitute(problem.runningCost(), atMiddle).times(h), endCost, 1, 2);
        }

        static Scheme euler(Problem problem, Expr endCost) {
            double h = problem.run().step();
            List<Expr> next = advance(problem, problem.plant().dynamics(), h);
            return new Scheme(next, problem.runningCost().times(h), endCost, 1, 1);
        }

        private static List<Expr> advance(Problem problem, List<Expr> rate, double span) {
            return Matrix.vector(problem.plant().x())
                    .zip(Matrix.vector(rate), (x, slope) -> x.plus(slope.times(span)))
                    .entries();
        }
    }

    /** Where a sparse matrix is among the derivatives: row i has the entries from {@code start[i]} to the next start. */
    record Pattern(int[] start, int[] column) {
        /** Appends the matrix's entries that are not zero. */
        static Pattern append(Matrix matrix, List<Expr> entries) {
            int[] start = new int[matrix.rows() + 1];
            int[] column = new int[entries.size() + matrix.entries().size()];
            for (int i = 0; i < matrix.rows(); i++) {
                start[i] = entries.size();
                for (int j = 0; j < matrix.columns(); j++) {
                    if (!matrix.get(i, j).isZero()) {
                        column[entries.size()] = j;
                        entries.add(matrix.get(i, j));
                    }
                }
            }
            start[matrix.rows()] = entries.size();
            return new Pattern(start, column);
        }

        /** Row i of the matrix, times a vector. */
        double times(int i, double[] entries, double[] vector) {
            double sum = 0;
            for (int e = start[i]; e < start[i + 1]; e++) {
                sum += entries[e] * vector[column[e]];
            }
            return sum;
        }

        /** Adds a multiple of row i of the matrix to a vector. */
        void addTo(double[] vector, double factor, int i, double[] entries) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                vector[column[e]] += factor * entries[e];
            }
        }
    }

    Transcription(Problem problem, Scheme scheme, List<Inequality> rows) {
        this.scheme = scheme;
        this.rows = List.copyOf(rows);
        states = problem.plant().x().size();
        inputs = problem.plant().u().size();
        constraints = problem.constraints().size();
        List<Expr> w = join(problem.plant().x(), problem.plant().u());
        List<Expr> g = rows.stream().map(Inequality::value).toList();
        // No name from a problem file holds a space.
        List<Expr> weights = IntStream.range(0, weightsSize())
                .mapToObj(i -> Expr.variable("weight " + i))
                .toList();
        List<Expr> costs = List.of(scheme.stageCost, scheme.endCost);
        Expr cost = Matrix.dot(weights.subList(states + g.size(), weights.size()), costs);
        Expr lagrangian = Matrix.dot(
                weights, join(join(scheme.next, g.stream().map(Expr::negate).toList()), costs));

        List<Expr> derivatives = new ArrayList<>(Calculus.gradient(cost, w));
        dynamics = Pattern.append(Calculus.jacobian(scheme.next, w), derivatives);
        slopes = Pattern.append(Calculus.jacobian(g, w), derivatives);
        hessian = Pattern.append(Calculus.hessian(lagrangian, w), derivatives);
        List<Routine> routines = List.of(
                new Routine(VALUES, "One node.", w, weights, join(join(scheme.next, g), List.of(cost))),
                new Routine(DERIVATIVES, "One node's derivatives.", w, weights, derivatives));
        kernels = new Program(Tunables.of(problem).symbols(), routines).compile();
    }

    static <T> List<T> join(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    int weightsSize() {
        return states + rows.size() + 2;
    }

    int derivativesSize() {
        return hessian.start[states + inputs];
    }

    /** Writes the weights of l and e at node k of a grid with this many steps. */
    void weigh(int k, int steps, double scale, double[] weights) {
        weights[weights.length - 2] = k == steps ? 0 : k == 0 ? scale * scheme.firstWeight : scale;
        weights[weights.length - 1] = k == steps ? scale : 0;
    }

    /** Whether an input has a say in the row at node k. The rest are left out, since no choice can mend them. */
    boolean reaches(Inequality row, int k, int steps) {
        return row.degree() == 0 ? k < steps : k * scheme.reach >= row.degree();
    }
}
