package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * A regulator under the policy of V = Σ cₖφₖ, as routines whose parameters are the coefficients c. Threads may share it,
 * each with a workspace of its own.
 */
final class Feedback {
    private static final String POLICY = "policy";
    private static final String PLANT = "plant";
    private static final String ADJOINT = "adjoint";
    private static final String GAIN = "gain";

    final Regulator regulator;
    final Basis basis;

    /** From x, the input. */
    final Kernel policy;

    /** From x and u, ẋ and then the running cost. */
    final Kernel plant;

    private final Kernels kernels;

    private Feedback(Regulator regulator, List<Monomial> terms, boolean fitting) {
        this.regulator = regulator;
        basis = new Basis(terms);
        List<Expr> x = regulator.x();
        List<Expr> coefficients = symbols("coefficient", basis.size());
        List<Expr> u = symbols("input", regulator.g().columns());
        List<Expr> input = regulator.policyFor(slopes(coefficients));
        List<Expr> rates = new ArrayList<>(regulator.closedLoop(u));
        rates.add(regulator.runningCost(u));
        List<Routine> routines = new ArrayList<>();
        routines.add(new Routine(POLICY, "", x, List.of(), input));
        routines.add(new Routine(PLANT, "", x, u, rates));
        if (fitting) {
            List<Expr> costate = symbols("costate", x.size());
            Expr hamiltonian = Matrix.dot(costate, regulator.closedLoop(input)).plus(regulator.runningCost(input));
            routines.add(new Routine(ADJOINT, "", x, costate, Calculus.gradient(hamiltonian, x)));
            routines.add(new Routine(
                    GAIN, "", x, List.of(), regulator.weightedGain().transpose().entries()));
        }
        Program program = new Program(coefficients, routines);
        kernels = fitting ? program.compile() : program.interpret();
        policy = kernels.get(POLICY);
        plant = kernels.get(PLANT);
    }

    /** For a few simulations of these values: it starts at once. */
    static Feedback forTrying(Regulator regulator, List<Polynomial> values) {
        return new Feedback(
                regulator,
                values.stream()
                        .flatMap(value -> value.terms().keySet().stream())
                        .distinct()
                        .toList(),
                false);
    }

    /** For many, and with {@link #adjoint} and {@link #gain}. */
    static Feedback forFitting(Regulator regulator, List<Monomial> terms) {
        return new Feedback(regulator, terms, true);
    }

    /** No formula can spell these names. */
    private static List<Expr> symbols(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> Expr.variable(name + " " + k))
                .toList();
    }

    /** Only the slopes by the states that the inputs drive matter. */
    private List<Expr> slopes(List<Expr> coefficients) {
        return IntStream.range(0, regulator.x().size())
                .mapToObj(i -> regulator.g().row(i).stream().allMatch(Expr::isZero)
                        ? Expr.ZERO
                        : basis.slope(coefficients, regulator.x(), i))
                .toList();
    }

    double[] workspace(double[] coefficients) {
        return kernels.workspace(coefficients);
    }

    /** From x and a costate λ, the gradient of λ · ẋ + the running cost, through the policy too. */
    Kernel adjoint() {
        return kernels.get(ADJOINT);
    }

    /** From x, the columns of {@link Regulator#weightedGain}, one after the other. */
    Kernel gain() {
        return kernels.get(GAIN);
    }
}
