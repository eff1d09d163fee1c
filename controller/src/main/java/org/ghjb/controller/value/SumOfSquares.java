package org.ghjb.controller.value;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.controller.sdp.Sdp;
import org.ghjb.controller.sdp.SdpSolution;
import org.ghjb.controller.sos.Nonnegativity;
import org.ghjb.controller.sos.SosProgram;
import org.ghjb.symbolic.Expr;
import org.ghjb.symbolic.polynomial.Expansion;
import org.ghjb.symbolic.polynomial.Monomial;
import org.ghjb.symbolic.polynomial.Polynomial;

/**
 * Policy evaluation by sum-of-squares programming (Jiang and Jiang, 2015): minimize ∫V over the box such that V ≥ 0 and
 * L = −∇V · (f + g u) − q − uᵀRu ≥ 0 on it. V then bounds the cost of every trajectory that stays in the box. It takes
 * polynomial data only, and its size grows steeply with the states and the degree.
 */
final class SumOfSquares implements PolicyEvaluation {
    private static final int MAX_EQUATIONS = 4000;
    private static final int MAX_DEGREE = 40;

    /** The largest relative defect with which a certificate passes. */
    private static final double CERTIFIED = 1e-6;

    private final Regulator regulator;
    private final Box box;
    private final Function<Sdp, SdpSolution> solver;
    private final int valueDegree;
    private final boolean even;
    private final List<Monomial> basis;

    private SosProgram program;
    private SdpSolution solution;

    SumOfSquares(Regulator regulator, Box box, List<Integer> degrees, Function<Sdp, SdpSolution> solver) {
        this.regulator = regulator;
        this.box = box;
        this.solver = solver;
        valueDegree = Collections.max(degrees);
        even = box.isSymmetric() && degrees.stream().allMatch(degree -> degree % 2 == 0);
        requireAffordable(degrees);
        basis = Monomial.all(regulator.x().size(), degrees);
    }

    /** Refuses data that are not polynomial. The regulator is unscaled, so that the user knows the term again. */
    static void requirePolynomial(Regulator regulator) {
        for (int i = 0; i < regulator.x().size(); i++) {
            String place = "the derivative of " + regulator.x().get(i);
            requirePolynomial(List.of(regulator.f().get(i)), place);
            requirePolynomial(regulator.g().row(i), place);
        }
        requirePolynomial(List.of(regulator.q()), "cost.q");
        regulator.initialPolicy().ifPresent(policy -> requirePolynomial(policy, "value.initialPolicy"));
    }

    private static void requirePolynomial(List<Expr> expressions, String place) {
        Expansion.obstacle(expressions).ifPresent(term -> {
            throw new BadInputException("the method \"sos\" needs polynomials, but " + place + " has the term " + term
                    + ". Use \"galerkin\", which takes any smooth expression");
        });
    }

    private void requireAffordable(List<Integer> degrees) {
        int n = regulator.x().size();
        int gain = Expansion.degreeBound(regulator.g().entries());
        int policy = Math.max(
                gain + valueDegree - 1,
                regulator.initialPolicy().map(Expansion::degreeBound).orElse(1));
        int rate = valueDegree - 1 + Math.max(Expansion.degreeBound(regulator.f()), gain + policy);
        int cost = Math.max(2 * policy, Expansion.degreeBound(List.of(regulator.q())));
        int degree = multiplierDegree(Math.max(rate, cost)) + 2;
        double equations = Monomial.count(n + 1, List.of(degree)) - n - 1;
        if (equations > MAX_EQUATIONS || degree > MAX_DEGREE) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "too large for sos: with degrees %s in %d states the HJB inequality has degree %d, %,.0f equations"
                            + " and a Gram matrix of size %,.0f; the limits are degree %d and %,d equations. Lower"
                            + " value.degrees, leave states out of cost.states, or use \"galerkin\" or \"riccati\"",
                    degrees,
                    n,
                    degree,
                    equations,
                    Monomial.count(n + 1, List.of(degree / 2)) - 1,
                    MAX_DEGREE,
                    MAX_EQUATIONS));
        }
    }

    /** That of V, as in the paper, or more if λᵢgᵢ would not otherwise reach the polynomial's degree. */
    private int multiplierDegree(int degree) {
        return 2 * Math.max(valueDegree / 2, (degree - 1) / 2);
    }

    @Override
    public Polynomial valueOf(List<Expr> policy) {
        List<Expr> x = regulator.x();
        // The terms that these cuts drop are rounding errors of the shift to the operating point.
        List<Polynomial> loop = Expansion.expand(regulator.closedLoop(policy), x).stream()
                .map(rate -> rate.fromDegree(1))
                .toList();
        Polynomial cost = Expansion.expand(regulator.runningCost(policy), x).fromDegree(2);

        List<Polynomial> terms = basis.stream().map(m -> Polynomial.of(m, 1)).toList();
        Nonnegativity decrease = onBox(
                cost.times(-1), terms.stream().map(p -> p.times(-1).along(loop)).toList());
        Monomial one = Monomial.one(x.size());
        double[] means = basis.stream().mapToDouble(m -> box.mean(m, one)).toArray();
        boolean first = program == null;
        program = new SosProgram(x.size(), means, List.of(decrease, onBox(Polynomial.ZERO, terms)));
        solution = solver.apply(program.toSdp());
        return switch (solution.outcome()) {
            case OPTIMAL -> Polynomial.of(basis, solution.free());
            case INFEASIBLE ->
                throw new GhjbException("no polynomial of these degrees proves that the "
                        + (first ? "first" : "improved") + " policy has a finite cost on the whole domain (the SOS"
                        + " program is infeasible). " + PolicyIteration.ADVICE);
            case UNBOUNDED, NUMERICAL_FAILURE ->
                throw new GhjbException(String.format(
                        Locale.ROOT,
                        "the SDP solver failed numerically, at a relative error of %.1e; the problem may still have a"
                                + " solution. %s",
                        solution.error(),
                        PolicyIteration.ADVICE));
        };
    }

    private Nonnegativity onBox(Polynomial constant, List<Polynomial> terms) {
        int degree = terms.stream().mapToInt(Polynomial::degree).reduce(constant.degree(), Math::max);
        return new Nonnegativity(constant, terms, box.sides(), multiplierDegree(degree), even);
    }

    @Override
    public Map<String, Object> evidence(Polynomial value) {
        SosProgram.Check check = program.check(solution.free(), solution.blocks());
        Samples samples = new Samples(regulator, box, value);
        double leastValue = samples.leastValue();
        double leastMargin = samples.leastHjbMargin();
        Map<String, Object> certificate = new LinkedHashMap<>();
        certificate.put(
                "passed",
                check.leastEigenvalue() >= -CERTIFIED
                        && check.residual() <= CERTIFIED
                        && leastValue > 0
                        && leastMargin >= -CERTIFIED);
        certificate.put("minGramEigenvalue", check.leastEigenvalue());
        certificate.put("identityResidual", check.residual());
        certificate.put("samples", Samples.COUNT);
        certificate.put("minValue", leastValue);
        certificate.put("minHjbMargin", leastMargin);
        return Map.of("certificate", certificate);
    }
}
