package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Rounding;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * An optimal control problem on a grid, with exact first and second derivatives. With xₖ the {@link GridState} and wₖ = (xₖ, uₖ):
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

    final GridState state;

    /** A typical size of each element of w and of each row, and of the cost of a step. */
    final double[] sizes;

    final double[] rowSizes;
    final double holdCost;

    private final Scheme scheme;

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
        state = new GridState(problem);
        states = state.symbols.size();
        inputs = problem.plant().u().size();
        constraints = problem.constraints().size();
        List<Expr> node = join(state.symbols, problem.plant().u());
        // Time is not free, so nothing is differentiated by it.
        List<Expr> w = node.stream()
                .map(z -> z == Problem.TIME ? Expr.variable("fixed time") : z)
                .toList();
        List<Expr> g = rows.stream().map(Inequality::value).toList();
        // No name from a problem file holds a space.
        List<Expr> weights = IntStream.range(0, weightsSize())
                .mapToObj(i -> Expr.variable("weight " + i))
                .toList();
        List<Expr> costs = List.of(scheme.stageCost(), scheme.endCost());
        Expr cost = Matrix.dot(weights.subList(states + g.size(), weights.size()), costs);
        Expr lagrangian = Matrix.dot(
                weights, join(join(scheme.next(), g.stream().map(Expr::negate).toList()), costs));

        List<Expr> derivatives = new ArrayList<>(Calculus.gradient(cost, w));
        dynamics = Pattern.append(Calculus.jacobian(scheme.next(), w), derivatives);
        slopes = Pattern.append(Calculus.jacobian(g, w), derivatives);
        hessian = Pattern.append(Calculus.hessian(lagrangian, w), derivatives);
        List<Routine> routines = List.of(
                new Routine(VALUES, "One node.", node, weights, join(join(scheme.next(), g), List.of(cost))),
                new Routine(DERIVATIVES, "One node's derivatives.", node, weights, derivatives));
        kernels = new Program(Tunables.of(problem).symbols(), routines).compile();

        Sizes typical = Sizes.of(problem);
        Map<Expr, Double> sizeOf = new HashMap<>(typical.all());
        IntStream.of(state.limited)
                .forEach(j ->
                        sizeOf.put(state.last(j), typical.of(problem.plant().u().get(j))));
        sizes = node.stream().mapToDouble(sizeOf::get).toArray();
        Map<Expr, Double> start = Tunables.of(problem).bySymbol();
        double[] first = Arrays.copyOf(state.first(), node.size());
        IntStream.range(0, first.length).forEach(i -> start.put(node.get(i), first[i]));
        rowSizes =
                Graph.evaluate(g.stream().map(row -> Rounding.size(row, sizeOf)).toList(), start);
        holdCost = Baselines.noCost(problem) / Baselines.ROUNDING;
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
        weights[weights.length - 2] = k == steps ? 0 : k == 0 ? scale * scheme.firstWeight() : scale;
        weights[weights.length - 1] = k == steps ? scale : 0;
    }

    /** Whether an input has a say in the row at node k. The rest are left out, since no choice can mend them. */
    boolean reaches(Inequality row, int k, int steps) {
        return row.degree() == 0 ? k < steps : k * scheme.reach() >= row.degree();
    }
}
