package org.ghjb.internal.controller.sos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.sdp.SdpSolution.Outcome;
import org.ghjb.internal.controller.sdp.SdpSolver;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.parse.ExpressionParser;
import org.ghjb.internal.symbolic.parse.Scope;
import org.ghjb.internal.symbolic.polynomial.Expansion;
import org.ghjb.internal.symbolic.polynomial.Polynomial;
import org.junit.jupiter.api.Test;

class SosProgramTest {
    private static final List<Expr> VARIABLES = List.of(Expr.variable("x"), Expr.variable("y"));

    private static Polynomial parse(String text) {
        Scope scope = new Scope();
        VARIABLES.forEach(variable -> scope.put(variable.name(), Matrix.scalar(variable)));
        return Expansion.expand(ExpressionParser.parse(text, scope).get(0, 0), VARIABLES);
    }

    /** Maximizes c subject to p − c ≥ 0. */
    private static SosProgram lowerBound(String p, List<Polynomial> region) {
        return new SosProgram(
                2, new double[] {-1}, List.of(new Nonnegativity(parse(p), List.of(parse("-1")), region, 2, false)));
    }

    @Test
    void findsTheMinimumOfTheSixHumpCamelFunctionInTwoParityBlocks() {
        SosProgram program = lowerBound("4 * x^2 - 2.1 * x^4 + x^6 / 3 + x * y - 4 * y^2 + 4 * y^4", List.of());
        assertThat(program.toSdp().blockSizes()).containsExactly(6, 4);
        assertThat(SdpSolver.solve(program.toSdp()).free()[0]).isCloseTo(-1.0316285, within(1e-5));
    }

    @Test
    void findsAMinimumOnARegionWithACertificateThatChecks() {
        SosProgram program = lowerBound("x + y", List.of(parse("1 - x^2 - y^2")));
        SdpSolution solution = SdpSolver.solve(program.toSdp());
        assertThat(solution.free()[0]).isCloseTo(-Math.sqrt(2), within(1e-7));
        SosProgram.Check check = program.check(solution.free(), solution.blocks());
        assertThat(check.residual()).isLessThan(1e-7);
        assertThat(check.leastEigenvalue()).isGreaterThan(-1e-12);
    }

    @Test
    void theCheckSeesAnIndefiniteGramMatrix() {
        Nonnegativity saddle = new Nonnegativity(parse("x^2 - y^2"), List.of(), List.of(), 0, true);
        SosProgram program = new SosProgram(2, new double[0], List.of(saddle));
        SosProgram.Check check = program.check(new double[0], List.of(new DMatrixRMaj(2, 2, true, 1, 0, 0, -1)));
        assertThat(check.residual()).isZero();
        assertThat(check.leastEigenvalue()).isLessThan(-0.5);
        assertThat(SdpSolver.solve(program.toSdp()).outcome()).isEqualTo(Outcome.INFEASIBLE);
    }

    @Test
    void motzkinsPolynomialIsNoSumOfSquares() {
        Nonnegativity motzkin =
                new Nonnegativity(parse("x^4 * y^2 + x^2 * y^4 - 3 * x^2 * y^2 + 1"), List.of(), List.of(), 0, true);
        assertThat(SdpSolver.solve(new SosProgram(2, new double[0], List.of(motzkin)).toSdp())
                        .outcome())
                .isEqualTo(Outcome.INFEASIBLE);
    }
}
