package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** A regulator under the policy of V = Σ cₖφₖ, for any coefficients c. Threads may share it, each with its own {@link Law}. */
final class Feedback {
    private static final String POLICY = "policy";
    private static final String PLANT = "plant";
    private static final String ADJOINT = "adjoint";
    private static final String GAIN = "gain";

    final Basis basis;
    final int states;
    final int inputs;

    /** The number of states that the inputs drive. The policy needs V's slopes by those alone. */
    private final int driven;

    private final Gradient gradient;
    private final Kernels kernels;

    private Feedback(Regulator regulator, List<Monomial> terms, boolean fitting) {
        List<Expr> x = regulator.x();
        basis = new Basis(terms);
        states = x.size();
        inputs = regulator.g().columns();
        int[] moved = IntStream.range(0, states)
                .filter(i -> !regulator.g().row(i).stream().allMatch(Expr::isZero))
                .toArray();
        driven = moved.length;
        gradient = new Gradient(terms, moved);

        List<Expr> slopes = symbols("slope", driven);
        List<Expr> allSlopes = new ArrayList<>(Collections.nCopies(states, Expr.ZERO));
        IntStream.range(0, driven).forEach(s -> allSlopes.set(moved[s], slopes.get(s)));
        List<Expr> input = regulator.policyFor(allSlopes);
        List<Expr> u = symbols("input", inputs);
        List<Routine> routines = new ArrayList<>();
        routines.add(new Routine(POLICY, "", x, slopes, input));
        routines.add(new Routine(PLANT, "", x, u, joined(regulator.closedLoop(u), List.of(regulator.runningCost(u)))));
        if (fitting) {
            List<Expr> costate = symbols("costate", states);
            Expr hamiltonian = Matrix.dot(costate, regulator.closedLoop(input)).plus(regulator.runningCost(input));
            routines.add(new Routine(
                    ADJOINT, "", x, joined(slopes, costate), Calculus.gradient(hamiltonian, joined(slopes, x))));
            routines.add(new Routine(
                    GAIN, "", x, List.of(), regulator.weightedGain().transpose().entries()));
        }
        Program program = new Program(List.of(), routines);
        kernels = fitting ? program.compile() : program.interpret();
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

    /** For many, and with {@link Law#adjoint} and {@link Law#directions}. */
    static Feedback forFitting(Regulator regulator, List<Monomial> terms) {
        return new Feedback(regulator, terms, true);
    }

    /** No formula can spell these names. */
    private static List<Expr> symbols(String name, int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> Expr.variable(name + " " + k))
                .toList();
    }

    private static List<Expr> joined(List<Expr> first, List<Expr> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    Law law(double[] coefficients) {
        return new Law(coefficients);
    }

    /** The loop for given coefficients, for one thread. */
    final class Law {
        private final Kernel policy = kernels.get(POLICY);
        private final Kernel plant = kernels.get(PLANT);
        private final double[] workspace = kernels.workspace(new double[0]);
        private final Gradient.Of slopes;

        /** V's slopes, and then a costate. */
        private final double[] arguments = new double[driven + states];

        private Law(double[] coefficients) {
            slopes = gradient.new Of(coefficients);
        }

        void decide(double[] x, double[] input) {
            slopes.at(x, arguments);
            policy.apply(x, arguments, workspace, input);
        }

        /** ẋ, and then the running cost. */
        double[] rate(double[] x, double[] input) {
            double[] rate = new double[states + 1];
            plant.apply(x, input, workspace, rate);
            return rate;
        }

        /** The gradient of costate · ẋ + the running cost, through the policy too. */
        double[] adjoint(double[] x, double[] costate) {
            slopes.at(x, arguments);
            System.arraycopy(costate, 0, arguments, driven, states);
            double[] partials = new double[driven + states];
            kernels.get(ADJOINT).apply(x, arguments, workspace, partials);
            double[] byState = Arrays.copyOfRange(partials, driven, partials.length);
            slopes.addCurvature(x, partials, byState);
            return byState;
        }

        /** The columns of {@link Regulator#weightedGain}. */
        List<double[]> directions(double[] x) {
            double[] gain = new double[inputs * states];
            kernels.get(GAIN).apply(x, null, workspace, gain);
            return IntStream.range(0, inputs)
                    .mapToObj(j -> Arrays.copyOfRange(gain, j * states, (j + 1) * states))
                    .toList();
        }
    }
}
