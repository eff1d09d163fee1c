package org.ghjb.internal.controller.value;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.sdp.SdpSolution.Outcome;
import org.ghjb.internal.controller.sos.Nonnegativity;
import org.ghjb.internal.controller.sos.SosProgram;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Expansion;
import org.ghjb.internal.symbolic.polynomial.Monomial;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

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
    private final BiFunction<Sdp, Optional<SdpSolution>, SdpSolution> solver;
    private final int valueDegree;
    private final boolean even;
    private final List<Monomial> basis;

    /** The programs that prove the last value. */
    private List<Solved> proofs = List.of();

    /** What V must stay above, once V ≥ 0 has been found to bind. */
    private Optional<Polynomial> floor = Optional.empty();

    private record Solved(SosProgram program, SdpSolution solution) {
        boolean isOptimal() {
            return solution.outcome() == Outcome.OPTIMAL;
        }
    }

    SumOfSquares(
            Regulator regulator,
            Box box,
            List<Integer> degrees,
            BiFunction<Sdp, Optional<SdpSolution>, SdpSolution> solver) {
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
        List<Expr> closedLoop = regulator.closedLoop(policy);
        // The loop's own unit of time leaves V as it is, and gives the solver the same program in any unit.
        double unit = 1 / regulator.speed(closedLoop, box);
        // The terms that these cuts drop are rounding errors of the shift to the operating point.
        List<Polynomial> loop = Expansion.expand(closedLoop, x).stream()
                .map(rate -> rate.fromDegree(1).times(unit))
                .toList();
        Polynomial cost =
                Expansion.expand(regulator.runningCost(policy), x).fromDegree(2).times(unit);

        List<Polynomial> terms = basis.stream().map(m -> Polynomial.of(m, 1)).toList();
        Nonnegativity decrease = onBox(
                cost.times(-1), terms.stream().map(p -> p.times(-1).along(loop)).toList());
        Monomial one = Monomial.one(x.size());
        double[] means = basis.stream().mapToDouble(m -> box.mean(m, one)).toArray();
        // V ≥ 0 seldom binds and nearly doubles the work, so it is first left out and then proved.
        if (floor.isEmpty()) {
            Solved relaxed = solve(means, decrease);
            if (relaxed.solution.outcome() == Outcome.INFEASIBLE) {
                throw failure(relaxed.solution);
            }
            Polynomial value = Polynomial.of(basis, relaxed.solution.free());
            Optional<Solved> positivity = relaxed.isOptimal() ? proveNonnegative(value) : Optional.empty();
            if (positivity.isPresent()) {
                proofs = List.of(relaxed, positivity.get());
                return value;
            }
            floor = Optional.of(floor());
        }
        Solved whole = solve(means, decrease, onBox(floor.get().times(-1), terms));
        if (!whole.isOptimal()) {
            throw failure(whole.solution);
        }
        proofs = List.of(whole);
        return Polynomial.of(basis, whole.solution.free());
    }

    /** Tries multipliers of a lower degree first, which usually do and cost next to nothing. */
    private Optional<Solved> proveNonnegative(Polynomial value) {
        for (int degree : new TreeSet<>(List.of((valueDegree - 1) / 2 * 2, multiplierDegree(valueDegree)))) {
            Solved proof = solve(new double[0], new Nonnegativity(value, List.of(), box.sides(), degree, even));
            if (proof.isOptimal()) {
                return Optional.of(proof);
            }
        }
        return Optional.empty();
    }

    /**
     * V ≥ 0 binds where trajectories leave the box, for the program counts no cost after that. V would be zero there,
     * and its policy would steer out of the box. The linearization's value stands in for the missing cost.
     */
    private Polynomial floor() {
        try {
            return regulator.riccatiValue();
        } catch (BadInputException noLinearRegulator) {
            return Polynomial.ZERO;
        }
    }

    private Solved solve(double[] cost, Nonnegativity... demands) {
        SosProgram program = new SosProgram(regulator.x().size(), cost, List.of(demands));
        return new Solved(
                program,
                solver.apply(program.toSdp(), proofs.stream().findFirst().map(Solved::solution)));
    }

    private static Unsound failure(SdpSolution solution) {
        if (solution.outcome() == Outcome.INFEASIBLE) {
            return new Unsound("no polynomial of these degrees proves that the first policy has a finite cost on the"
                    + " whole domain (the SOS program is infeasible)");
        }
        return new Unsound(String.format(
                Locale.ROOT, "the SDP solver failed numerically, at a relative error of %.1e", solution.error()));
    }

    private Nonnegativity onBox(Polynomial constant, List<Polynomial> terms) {
        int degree = terms.stream().mapToInt(Polynomial::degree).reduce(constant.degree(), Math::max);
        return new Nonnegativity(constant, terms, box.sides(), multiplierDegree(degree), even);
    }

    @Override
    public boolean provesEachValue() {
        return true;
    }

    @Override
    public Map<String, Object> evidence(Polynomial value) {
        return Map.of("certificate", certificate(value));
    }

    /** Whether the certificate of the last value passes its check. */
    boolean certifies(Polynomial value) {
        return certificate(value).get("passed").equals(true);
    }

    private Map<String, Object> certificate(Polynomial value) {
        SosProgram.Check check = proofs.stream()
                .map(proof -> proof.program.check(proof.solution.free(), proof.solution.blocks()))
                .reduce(SosProgram.Check::worst)
                .orElseThrow();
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
        certificate.put("riccatiFloor", floor.filter(p -> p.degree() > 0).isPresent());
        return certificate;
    }
}
